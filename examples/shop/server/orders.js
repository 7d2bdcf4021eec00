// Places and shows the signed-in user's orders.
import { Router } from 'express';
import { totalsOf } from '../src/cart/totals.js';
import { orders, products } from './data.js';

export const orderRoutes = Router();

const ordersOf = (user) => orders.filter((order) => order.userId === user.id);

orderRoutes.get('/', (request, response) => {
  response.json(ordersOf(request.user));
});

orderRoutes.get('/:id', (request, response) => {
  const order = ordersOf(request.user).find(({ id }) => id === Number(request.params.id));
  if (!order) return response.status(404).json({ error: 'We cannot find that order.' });
  response.json(order);
});

orderRoutes.post('/', (request, response) => {
  const lines = [];
  for (const { id, quantity } of request.body.lines ?? []) {
    const product = products.find((candidate) => candidate.id === id);
    if (!product || quantity > product.stock) return response.status(422).json({ error: 'We do not have that many.' });
    lines.push({ name: product.name, price: product.price, quantity });
  }
  if (lines.length === 0) return response.status(422).json({ error: 'Your cart is empty.' });
  const order = {
    id: orders.at(-1).id + 1,
    userId: request.user.id,
    placedAt: new Date().toISOString(),
    status: 'Received',
    address: request.body.address,
    lines,
    total: totalsOf(lines).total,
  };
  orders.push(order);
  response.status(201).json(order);
});
