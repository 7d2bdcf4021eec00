// What the cart costs.
import { formatPrice } from '../format.js';
import { totalsOf } from './totals.js';

export function Summary({ lines }) {
  const { subtotal, shipping, total } = totalsOf(lines);
  return (
    <section aria-label="Summary" className="card">
      <p>Subtotal: {formatPrice(subtotal)}</p>
      <p>Shipping: {shipping === 0 ? 'free' : formatPrice(shipping)}</p>
      <p className="total">Total: {formatPrice(total)}</p>
    </section>
  );
}
