// Changes to the shop that their author meant.
export default [
  {
    id: 'shop-low-stock',
    app: 'shop',
    kind: 'intended',
    what: 'The one product that is nearly gone says so on its page.',
    edits: [
      {
        file: 'src/pages/Product.jsx',
        from: '      <Tabs\n',
        to: '      {product.stock > 0 && product.stock <= 5 && <p>Only {product.stock} left</p>}\n      <Tabs\n',
      },
    ],
  },
  {
    id: 'shop-kilograms',
    app: 'shop',
    kind: 'intended',
    what: 'The Details tab gives heavy products in kilograms.',
    edits: [
      {
        file: 'src/pages/Product.jsx',
        from: '{product.grams} g',
        to: '{product.grams >= 1000 ? `${product.grams / 1000} kg` : `${product.grams} g`}',
      },
    ],
  },
  {
    id: 'shop-review-stars',
    app: 'shop',
    kind: 'intended',
    what: 'The Reviews tab draws stars.',
    edits: [{ file: 'src/pages/Product.jsx', from: '{review.stars} of 5', to: "{'★'.repeat(review.stars)}" }],
  },
  {
    id: 'shop-quantity-limit',
    app: 'shop',
    kind: 'intended',
    what: 'At most six of a product can be added at once, down from ten.',
    edits: [{ file: 'src/pages/Product.jsx', from: 'MOST_PER_ORDER = 10', to: 'MOST_PER_ORDER = 6' }],
  },
  {
    id: 'shop-free-shipping',
    app: 'shop',
    kind: 'intended',
    what: 'Shipping is free from €50, up from €40.',
    edits: [{ file: 'src/cart/totals.js', from: '4000', to: '5000' }],
  },
  {
    id: 'shop-dialog-count',
    app: 'shop',
    kind: 'intended',
    what: 'The dialog that empties the cart counts its items.',
    edits: [
      { file: 'src/pages/Cart.jsx', from: '{ lines, add, clear }', to: '{ lines, count, add, clear }' },
      {
        file: 'src/pages/Cart.jsx',
        from: '"Take everything out of your cart?"',
        to: '{`Items in your cart: ${count}. Take them all out?`}',
      },
    ],
  },
  {
    id: 'shop-menu-returns',
    app: 'shop',
    kind: 'intended',
    what: 'The account menu links to the returns policy.',
    edits: [
      {
        file: 'src/components/AccountMenu.jsx',
        from: '          <button role="menuitem"',
        to: '          <Link role="menuitem" to="/returns">\n            Returns\n          </Link>\n          <button role="menuitem"',
      },
    ],
  },
  {
    id: 'shop-cheapest-in-stock',
    app: 'shop',
    kind: 'intended',
    what: 'Sorting by price leaves sold-out products out.',
    edits: [
      {
        file: 'src/pages/Catalog.jsx',
        from: '  return (\n    <>',
        to: "  const shown = order === 'Lowest price' ? products?.filter((product) => product.stock > 0) : products;\n  return (\n    <>",
      },
      { file: 'src/pages/Catalog.jsx', from: 'products.toSorted', to: 'shown.toSorted' },
    ],
  },
  {
    id: 'shop-search-category',
    app: 'shop',
    kind: 'intended',
    what: "The API's search matches categories too.",
    edits: [
      {
        file: 'server/products.js',
        from: 'product.name.toLowerCase()',
        to: '`${product.name} ${product.category}`.toLowerCase()',
      },
    ],
  },
  {
    id: 'shop-short-postcode',
    app: 'shop',
    kind: 'intended',
    what: 'Checkout accepts a postcode of four digits.',
    edits: [
      { file: 'src/pages/Checkout.jsx', from: '\\d{5}', to: '\\d{4,5}' },
      { file: 'src/pages/Checkout.jsx', from: 'has five digits', to: 'has four or five digits' },
    ],
  },
  {
    id: 'shop-delivery-time',
    app: 'shop',
    kind: 'intended',
    what: "Checkout's second step says when the order arrives.",
    edits: [
      {
        file: 'src/pages/Checkout.jsx',
        from: '      <Summary lines',
        to: '      <p>Arrives in two to four working days.</p>\n      <Summary lines',
      },
    ],
  },
  {
    id: 'shop-returns-window',
    app: 'shop',
    kind: 'intended',
    what: 'The returns page, which nothing links to, allows 30 days.',
    edits: [{ file: 'src/pages/Returns.jsx', from: '14 days', to: '30 days' }],
  },
  {
    id: 'shop-long-dates',
    app: 'shop',
    kind: 'intended',
    what: 'The shared date format spells out the month.',
    edits: [{ file: 'src/format.js', from: "'medium'", to: "'long'" }],
  },
  {
    id: 'shop-catalog-down',
    app: 'shop',
    kind: 'intended',
    what: 'When products cannot be loaded, the catalog apologises.',
    edits: [
      {
        file: 'src/pages/Catalog.jsx',
        from: '  return (\n    <>',
        to: '  if (error) return <p role="alert">Sorry, our shelves are out of reach. Come back in a minute.</p>;\n  return (\n    <>',
      },
    ],
  },
  {
    id: 'shop-no-orders',
    app: 'shop',
    kind: 'intended',
    what: 'A user without orders gets a sentence instead of an empty table.',
    edits: [
      {
        file: 'src/pages/Orders.jsx',
        from: '  return (\n    <>',
        to: '  if (orders.length === 0) return <p>You have not ordered anything yet.</p>;\n  return (\n    <>',
      },
    ],
  },
  {
    id: 'shop-accent-colour',
    app: 'shop',
    kind: 'intended',
    what: 'The accent colour turns from green to plum.',
    edits: [{ file: 'src/styles.css', from: '#1f5f4a', to: '#6b2d5c' }],
  },
  {
    id: 'shop-no-category',
    app: 'shop',
    kind: 'intended',
    what: 'Product cards lose their category.',
    edits: [{ file: 'src/pages/Catalog.jsx', from: '          <p className="muted">{product.category}</p>\n', to: '' }],
  },
  {
    id: 'shop-sign-in-refusal',
    app: 'shop',
    kind: 'intended',
    what: 'The API words its refusal of a sign-in differently.',
    edits: [{ file: 'server/session.js', from: 'Wrong email or password.', to: 'Those details match no account.' }],
  },
  {
    id: 'shop-phone-footer',
    app: 'shop',
    kind: 'intended',
    what: 'The footer is hidden on narrow screens.',
    edits: [
      {
        file: 'src/styles.css',
        from: '.brand,',
        to: '@media (max-width: 30rem) {\n  footer {\n    display: none;\n  }\n}\n\n.brand,',
      },
    ],
  },
];
