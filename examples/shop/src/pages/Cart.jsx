// The cart's lines and what they cost.
import { Link } from 'react-router';
import { Summary } from '../cart/Summary.jsx';
import { useCart } from '../cart/store.jsx';
import { Confirm } from '../components/Confirm.jsx';
import { formatPrice } from '../format.js';

export function Cart() {
  const { lines, add, clear } = useCart();
  return (
    <>
      <h1>Your cart</h1>
      {lines.length === 0 ? (
        <p>Your cart is empty.</p>
      ) : (
        <>
          <table aria-label="Cart">
            <thead>
              <tr>
                <th>Product</th>
                <th>Quantity</th>
                <th>Price</th>
                <th>Change</th>
              </tr>
            </thead>
            <tbody>
              {lines.map((line) => (
                <tr key={line.id}>
                  <th scope="row">{line.name}</th>
                  <td>{line.quantity}</td>
                  <td>{formatPrice(line.price * line.quantity)}</td>
                  <td className="row">
                    <button type="button" onClick={() => add(line, 1)}>
                      Add one
                    </button>
                    <button type="button" onClick={() => add(line, -1)}>
                      Take one out
                    </button>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          <Summary lines={lines} />
          <div className="row">
            <Link to="/checkout" className="primary">
              Check out
            </Link>
            <Confirm
              label="Empty cart"
              question="Take everything out of your cart?"
              answer="Empty it"
              onConfirm={clear}
            />
          </div>
        </>
      )}
    </>
  );
}
