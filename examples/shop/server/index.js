// The shop's JSON API.
import express from 'express';
import { orderRoutes } from './orders.js';
import { productRoutes } from './products.js';
import { requireUser, sessionRoutes } from './session.js';

const app = express();
app.use(express.json());
app.use('/api/products', productRoutes);
app.use('/api/session', sessionRoutes);
app.use('/api/orders', requireUser, orderRoutes);

const port = Number(process.env.API_PORT ?? 4101);
app.listen(port, 'localhost', (error) => {
  if (error) throw error;
  console.log(`API listening on http://localhost:${port}`);
});
