// Lists, searches and shows products.
import { Router } from 'express';
import { products } from './data.js';

export const productRoutes = Router();

productRoutes.get('/', (request, response) => {
  const query = String(request.query.q ?? '').toLowerCase();
  const found = products.filter((product) => product.name.toLowerCase().includes(query));
  response.json(found.map(({ id, name, category, price, stock }) => ({ id, name, category, price, stock })));
});

productRoutes.get('/:id', (request, response) => {
  const product = products.find(({ id }) => id === Number(request.params.id));
  if (!product) return response.status(404).json({ error: 'We do not sell that product.' });
  response.json(product);
});
