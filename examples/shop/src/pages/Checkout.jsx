// Two steps from a cart to an order: the address, then a review.
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { request } from '../api.js';
import { Summary } from '../cart/Summary.jsx';
import { useCart } from '../cart/store.jsx';
import { Field } from '../components/Field.jsx';

export function Checkout() {
  const { lines } = useCart();
  const [address, setAddress] = useState();
  const step = address ? <Review address={address} /> : <AddressForm onDone={setAddress} />;
  return (
    <>
      <h1>Checkout</h1>
      {lines.length === 0 ? <p>There is nothing to check out.</p> : step}
    </>
  );
}

function AddressForm({ onDone }) {
  const [errors, setErrors] = useState({});

  function submit(event) {
    event.preventDefault();
    const address = Object.fromEntries(new FormData(event.target));
    const found = {};
    if (!address.street.trim()) found.street = 'Enter your street.';
    if (!/^\d{5}$/.test(address.postcode)) found.postcode = 'A postcode has five digits.';
    setErrors(found);
    if (Object.keys(found).length === 0) onDone(address);
  }

  return (
    <form onSubmit={submit} noValidate>
      <h2>Delivery address</h2>
      <Field label="Street" name="street" autoComplete="street-address" error={errors.street} />
      <Field label="Postcode" name="postcode" autoComplete="postal-code" placeholder="10115" error={errors.postcode} />
      <button type="submit" className="primary">
        Continue
      </button>
    </form>
  );
}

function Review({ address }) {
  const { lines, clear } = useCart();
  const navigate = useNavigate();
  const [error, setError] = useState();

  async function placeOrder() {
    const order = await request('POST', '/orders', { lines, address }).catch(setError);
    if (!order) return;
    clear();
    navigate(`/orders/${order.id}`);
  }

  return (
    <>
      <h2>Review your order</h2>
      <p>
        Deliver to {address.street}, {address.postcode}
      </p>
      <Summary lines={lines} />
      {error && <p role="alert">{error.message}</p>}
      <button type="button" className="primary" onClick={placeOrder}>
        Place order
      </button>
    </>
  );
}
