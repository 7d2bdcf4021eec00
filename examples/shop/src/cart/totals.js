// Adds up a cart. The API uses this too, so that an order costs what the cart showed.
const SHIPPING = 490;
const FREE_SHIPPING_FROM = 4000;

export function totalsOf(lines) {
  const subtotal = lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
  const shipping = subtotal >= FREE_SHIPPING_FROM ? 0 : SHIPPING;
  return { subtotal, shipping, total: subtotal + shipping };
}
