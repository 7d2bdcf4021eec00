// The signed-in user's orders.
import { Link } from 'react-router';
import { useResource } from '../api.js';
import { Pending } from '../components/Pending.jsx';
import { formatDate, formatPrice } from '../format.js';

export function Orders() {
  const { data: orders, error } = useResource('/orders');
  if (!orders) return <Pending error={error} />;
  return (
    <>
      <h1>Your orders</h1>
      <table aria-label="Orders">
        <thead>
          <tr>
            <th>Order</th>
            <th>Placed</th>
            <th>Status</th>
            <th>Total</th>
          </tr>
        </thead>
        <tbody>
          {orders.map((order) => (
            <tr key={order.id}>
              <th scope="row">
                <Link to={`/orders/${order.id}`}>Order {order.id}</Link>
              </th>
              <td>{formatDate(order.placedAt)}</td>
              <td>{order.status}</td>
              <td>{formatPrice(order.total)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
