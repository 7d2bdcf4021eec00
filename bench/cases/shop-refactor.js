// Changes to the shop that no user can see.
export default [
  {
    id: 'shop-extract-card',
    app: 'shop',
    kind: 'refactor',
    what: 'The product card becomes a component.',
    edits: [
      {
        file: 'src/pages/Catalog.jsx',
        from: '        <li key={product.id} className="card">\n          <h2>\n            <Link to={`/products/${product.id}`}>{product.name}</Link>\n          </h2>\n          <p className="muted">{product.category}</p>\n          <p>{formatPrice(product.price)}</p>\n          {product.stock === 0 && <p className="badge">Sold out</p>}\n        </li>\n',
        to: '        <ProductCard key={product.id} {...product} />\n',
      },
      {
        file: 'src/pages/Catalog.jsx',
        from: 'function ProductList(',
        to: 'function ProductCard({ id, name, category, price, stock }) {\n  return (\n    <li className="card">\n      <h2>\n        <Link to={`/products/${id}`}>{name}</Link>\n      </h2>\n      <p className="muted">{category}</p>\n      <p>{formatPrice(price)}</p>\n      {stock === 0 && <p className="badge">Sold out</p>}\n    </li>\n  );\n}\n\nfunction ProductList(',
      },
    ],
  },
  {
    id: 'shop-totals-loop',
    app: 'shop',
    kind: 'refactor',
    what: 'The totals are added up in a loop, with the comparison turned round.',
    edits: [
      {
        file: 'src/cart/totals.js',
        from: 'const subtotal = lines.reduce((sum, line) => sum + line.price * line.quantity, 0);',
        to: 'let subtotal = 0;\n  for (const { price, quantity } of lines) subtotal += price * quantity;',
      },
      {
        file: 'src/cart/totals.js',
        from: 'subtotal >= FREE_SHIPPING_FROM ? 0 : SHIPPING',
        to: 'subtotal < FREE_SHIPPING_FROM ? SHIPPING : 0',
      },
    ],
  },
  {
    id: 'shop-rename-class',
    app: 'shop',
    kind: 'refactor',
    what: 'A class is renamed in the stylesheet and wherever it is used.',
    edits: [
      { file: 'src/styles.css', from: '.muted', to: '.quiet' },
      { file: 'src/pages/Catalog.jsx', from: '"muted"', to: '"quiet"' },
      { file: 'src/pages/Account.jsx', from: '"muted"', to: '"quiet"' },
    ],
  },
  {
    id: 'shop-rename-parameter',
    app: 'shop',
    kind: 'refactor',
    what: "The search's query parameter is renamed in the page and the API alike.",
    edits: [
      { file: 'src/pages/Catalog.jsx', from: '?q=', to: '?search=' },
      { file: 'server/products.js', from: 'request.query.q ', to: 'request.query.search ' },
    ],
  },
];
