// One product, and the form that puts it in the cart.
import { useState } from 'react';
import { useParams } from 'react-router';
import { useResource } from '../api.js';
import { useCart } from '../cart/store.jsx';
import { Field } from '../components/Field.jsx';
import { Pending } from '../components/Pending.jsx';
import { Tabs } from '../components/Tabs.jsx';
import { formatPrice } from '../format.js';

const MOST_PER_ORDER = 10;

export function Product() {
  const { data: product, error } = useResource(`/products/${useParams().id}`);
  if (!product) return <Pending error={error} />;
  return (
    <>
      <h1>{product.name}</h1>
      <p className="total">{formatPrice(product.price)}</p>
      {product.stock > 0 ? <AddToCart product={product} /> : <p className="badge">Sold out</p>}
      <Tabs
        label="About this product"
        panels={{
          Description: <p>{product.description}</p>,
          Details: <Details product={product} />,
          Reviews: <Reviews reviews={product.reviews} />,
        }}
      />
    </>
  );
}

function AddToCart({ product }) {
  const cart = useCart();
  const [outcome, setOutcome] = useState({});

  function submit(event) {
    event.preventDefault();
    const quantity = Number(new FormData(event.target).get('quantity'));
    if (!Number.isInteger(quantity) || quantity < 1) return setOutcome({ error: 'Choose at least one.' });
    if (quantity > MOST_PER_ORDER) return setOutcome({ error: `Choose ${MOST_PER_ORDER} at most.` });
    cart.add(product, quantity);
    setOutcome({ message: `Added ${quantity} to your cart.` });
  }

  return (
    <form onSubmit={submit} noValidate>
      <Field label="Quantity" name="quantity" type="number" defaultValue="1" error={outcome.error} />
      <button type="submit" className="primary">
        Add to cart
      </button>
      <p role="status">{outcome.message}</p>
    </form>
  );
}

function Details({ product }) {
  return (
    <ul>
      <li>Material: {product.material}</li>
      <li>Weight: {product.grams} g</li>
    </ul>
  );
}

function Reviews({ reviews }) {
  if (reviews.length === 0) return <p>No reviews yet.</p>;
  return (
    <ul>
      {reviews.map((review) => (
        <li key={review.author}>
          {review.author}, {review.stars} of 5: {review.text}
        </li>
      ))}
    </ul>
  );
}
