// Regressions of the shop whose result looks sound.
export default [
  {
    id: 'shop-cheapest-last',
    app: 'shop',
    kind: 'silent',
    what: '"Lowest price" sorts the other way.',
    edits: [{ file: 'src/pages/Catalog.jsx', from: 'a.price - b.price', to: 'b.price - a.price' }],
  },
  {
    id: 'shop-sold-out-early',
    app: 'shop',
    kind: 'silent',
    what: 'A product that is in stock is marked sold out.',
    edits: [{ file: 'src/pages/Catalog.jsx', from: 'product.stock === 0 &&', to: 'product.stock < product.id + 1 &&' }],
  },
  {
    id: 'shop-line-price',
    app: 'shop',
    kind: 'silent',
    what: 'A line of the cart ignores its quantity.',
    edits: [
      { file: 'src/pages/Cart.jsx', from: 'formatPrice(line.price * line.quantity)', to: 'formatPrice(line.price)' },
    ],
  },
  {
    id: 'shop-take-out-all',
    app: 'shop',
    kind: 'silent',
    what: '"Take one out" adds one.',
    edits: [{ file: 'src/pages/Cart.jsx', from: 'add(line, -1)', to: 'add(line, +1)' }],
  },
  {
    id: 'shop-orders-net',
    app: 'shop',
    kind: 'silent',
    what: 'The list of orders shows the price of the first line.',
    edits: [
      { file: 'src/pages/Orders.jsx', from: 'formatPrice(order.total)', to: 'formatPrice(order.lines[0].price)' },
    ],
  },
  {
    id: 'shop-orders-hidden',
    app: 'shop',
    kind: 'silent',
    what: 'The oldest order is missing.',
    edits: [
      {
        file: 'server/orders.js',
        from: 'response.json(ordersOf(request.user));',
        to: 'response.json(ordersOf(request.user).slice(1));',
      },
    ],
  },
  {
    id: 'shop-wrong-category',
    app: 'shop',
    kind: 'silent',
    what: 'The catalogue shows the material as the category.',
    edits: [
      {
        file: 'server/products.js',
        from: '({ id, name, category, price, stock }) => (',
        to: '({ id, name, material: category, price, stock }) => (',
      },
    ],
  },
  {
    id: 'shop-newsletter-flipped',
    app: 'shop',
    kind: 'silent',
    what: 'The newsletter setting is stored the other way round.',
    edits: [{ file: 'server/session.js', from: 'newsletter: Boolean(newsletter)', to: 'newsletter: !newsletter' }],
  },
];
