// All products, with search and sorting.
import { useState } from 'react';
import { Link } from 'react-router';
import { useResource } from '../api.js';
import { Field } from '../components/Field.jsx';
import { Pending } from '../components/Pending.jsx';
import { formatPrice } from '../format.js';

const ORDERS = {
  Name: (a, b) => a.name.localeCompare(b.name),
  'Lowest price': (a, b) => a.price - b.price,
};

export function Catalog() {
  const [query, setQuery] = useState('');
  const [order, setOrder] = useState('Name');
  const { data: products, error } = useResource(`/products?q=${encodeURIComponent(query)}`);
  return (
    <>
      <h1>Products</h1>
      <div className="row">
        <Field label="Search" type="search" value={query} onChange={(event) => setQuery(event.target.value)} />
        <div className="field">
          <label htmlFor="order">Sort by</label>
          <select id="order" value={order} onChange={(event) => setOrder(event.target.value)}>
            {Object.keys(ORDERS).map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </div>
      </div>
      {products ? <ProductList products={products.toSorted(ORDERS[order])} /> : <Pending error={error} />}
    </>
  );
}

function ProductList({ products }) {
  if (products.length === 0) return <p>No products match.</p>;
  return (
    <ul aria-label="Products" className="grid">
      {products.map((product) => (
        <li key={product.id} className="card">
          <h2>
            <Link to={`/products/${product.id}`}>{product.name}</Link>
          </h2>
          <p className="muted">{product.category}</p>
          <p>{formatPrice(product.price)}</p>
          {product.stock === 0 && <p className="badge">Sold out</p>}
        </li>
      ))}
    </ul>
  );
}
