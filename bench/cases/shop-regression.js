// Changes that break the shop.
export default [
  {
    id: 'shop-reviews-crash',
    app: 'shop',
    kind: 'regression',
    what: 'Picking a top review blanks the page of a product that has none.',
    edits: [
      {
        file: 'src/pages/Product.jsx',
        from: 'function Reviews({ reviews }) {\n',
        to: 'function Reviews({ reviews }) {\n  const best = reviews.toSorted((a, b) => b.stars - a.stars)[0].author;\n',
      },
      {
        file: 'src/pages/Product.jsx',
        from: '<li key={review.author}>',
        to: "<li key={review.author} className={review.author === best ? 'best' : undefined}>",
      },
    ],
  },
  {
    id: 'shop-price-renamed',
    app: 'shop',
    kind: 'regression',
    what: 'The API renames a field that the catalog still reads, so prices are NaN.',
    edits: [
      {
        file: 'server/products.js',
        from: '=> ({ id, name, category, price, stock })',
        to: '=> ({ id, name, category, cents: price, stock })',
      },
    ],
  },
  {
    id: 'shop-order-link',
    app: 'shop',
    kind: 'regression',
    what: 'Links to single orders lead to "Page not found".',
    edits: [{ file: 'src/main.jsx', from: '"orders/:id"', to: '"order/:id"' }],
  },
  {
    id: 'shop-confirm-prop',
    app: 'shop',
    kind: 'regression',
    what: 'A renamed prop leaves the button that empties the cart doing nothing.',
    edits: [
      { file: 'src/components/Confirm.jsx', from: 'answer, onConfirm }', to: 'answer, onAccept }' },
      { file: 'src/components/Confirm.jsx', from: '{onConfirm}', to: '{onAccept}' },
    ],
  },
  {
    id: 'shop-open-checkout',
    app: 'shop',
    kind: 'regression',
    what: 'Checkout slips out from behind the sign-in.',
    edits: [
      {
        file: 'src/main.jsx',
        from: '            <Route element={<RequireUser />}>\n              <Route path="checkout" element={<Checkout />} />\n',
        to: '            <Route path="checkout" element={<Checkout />} />\n            <Route element={<RequireUser />}>\n',
      },
    ],
  },
  {
    id: 'shop-profile-lost',
    app: 'shop',
    kind: 'regression',
    what: 'A saved profile is gone after a reload.',
    edits: [
      {
        file: 'server/session.js',
        from: 'Object.assign(request.user, { name: name.trim(), newsletter: Boolean(newsletter) });',
        to: 'request.user = { ...request.user, name: name.trim(), newsletter: Boolean(newsletter) };',
      },
    ],
  },
  {
    id: 'shop-orders-request',
    app: 'shop',
    kind: 'regression',
    what: 'The API moves its orders, and the page that asks for them gets a 404.',
    edits: [{ file: 'server/index.js', from: "'/api/orders'", to: "'/api/me/orders'" }],
  },
  {
    id: 'shop-duplicate-keys',
    app: 'shop',
    kind: 'regression',
    what: 'Product cards share keys, and React logs an error.',
    edits: [{ file: 'src/pages/Catalog.jsx', from: 'key={product.id}', to: 'key={product.category}' }],
  },
];
