// The cart, kept in local storage.
import { createContext, useContext, useEffect, useState } from 'react';

const CartContext = createContext();

export const useCart = () => useContext(CartContext);

export function CartProvider({ children }) {
  const [lines, setLines] = useState(() => JSON.parse(localStorage.getItem('cart') ?? '[]'));
  useEffect(() => {
    localStorage.setItem('cart', JSON.stringify(lines));
  }, [lines]);

  function add({ id, name, price }, quantity) {
    const known = lines.some((line) => line.id === id) ? lines : [...lines, { id, name, price, quantity: 0 }];
    const next = known.map((line) => (line.id === id ? { ...line, quantity: line.quantity + quantity } : line));
    setLines(next.filter((line) => line.quantity > 0));
  }

  const count = lines.reduce((sum, line) => sum + line.quantity, 0);
  return <CartContext value={{ lines, count, add, clear: () => setLines([]) }}>{children}</CartContext>;
}
