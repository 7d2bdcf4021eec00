// One order.
import { Link, useParams } from 'react-router';
import { useResource } from '../api.js';
import { Pending } from '../components/Pending.jsx';
import { formatPrice } from '../format.js';

export function Order() {
  const { data: order, error } = useResource(`/orders/${useParams().id}`);
  if (!order) return <Pending error={error} />;
  return (
    <>
      <h1>Order {order.id}</h1>
      <p className="badge">{order.status}</p>
      <ul aria-label="Items">
        {order.lines.map((line) => (
          <li key={line.name}>
            {line.quantity} × {line.name}
          </li>
        ))}
      </ul>
      <p>
        Deliver to {order.address.street}, {order.address.postcode}
      </p>
      <p className="total">Total: {formatPrice(order.total)}</p>
      <Link to="/orders">All orders</Link>
    </>
  );
}
