// Planted bugs in the app. Each test is right, and passes at base.

const click = (name) => `await page.getByRole('button', { name: '${name}' }).click();`;
const says = (text) => `await expect(page.locator('output')).toHaveText('${text}');`;
const form = (label) => `<button>${label}</button>\n<output></output>`;
const onClick = (body) => `$('button').onclick = async () => {\n${body}\n};`;
const submits = (route, done) =>
  onClick(
    `const response = await api('${route}', { amount: 2 });\n$('output').textContent = response.ok ? '${done}' : 'Something went wrong';`,
  );
const lists = (field) =>
  `const { rows } = await (await api('rows')).json();\n$('output').textContent = rows.map((row) => row.${field}).join(', ');`;

/** @type {import('./stage.js').Planted[]} */
export default [
  {
    name: 'handler throws on submit',
    page: form('Order'),
    script: submits('orders', 'Ordered'),
    api: '{\norders: (body) => [201, { total: body.amount.toFixed(2) }],\n}',
    change: { api: ['body.amount', 'body.quantity'] },
    test: click('Order') + says('Ordered'),
  },
  {
    name: 'list endpoint answers 500',
    page: '<output></output>',
    script: lists('title'),
    api: "{\nrows: () => [200, { rows: [{ title: 'Atlas' }] }],\n}",
    change: { api: ['[200, {', '[200, missing, {'] },
    test: says('Atlas'),
  },
  {
    name: 'request test gets 500',
    api: '{\nstock: () => [200, { left: [3].at(0) }],\n}',
    change: { api: ['[3]', 'null'] },
    test: "expect((await request.get('/api/HERE/stock')).status()).toBe(200);",
  },
  {
    name: 'click handler reads undefined',
    page: form('Greet'),
    script: `const user = { profile: { first: 'Ada' } };\n${onClick("$('output').textContent = 'Hi ' + user.profile.first;")}`,
    change: { script: ['user.profile.first', 'user.account.first'] },
    test: click('Greet') + says('Hi Ada'),
  },
  {
    name: 'module throws on load',
    page: '<main></main>',
    script:
      "const label = 'Begin';\n$('main').append(Object.assign(document.createElement('button'), { textContent: label }));",
    change: { script: ['const label', 'const caption'] },
    test: click('Begin'),
  },
  {
    name: 'module has a syntax error',
    page: form('Count'),
    script: onClick("$('output').textContent = String(1 + 1);"),
    change: { script: ['1 + 1)', '1 + 1'] },
    test: click('Count') + says('2'),
  },
  {
    name: 'error boundary logs the exception',
    page: '<output></output>',
    script:
      "const cart = { lines: [1] };\ntry {\n$('output').textContent = cart.lines.length + ' line';\n} catch (error) {\nconsole.error(error);\n$('output').textContent = 'Oops';\n}",
    change: { script: ['{ lines: [1] }', '{ entries: [1] }'] },
    test: says('1 line'),
  },
  {
    name: 'backend route renamed alone',
    page: form('Subscribe'),
    script: submits('subscribe', 'Subscribed'),
    api: '{\nsubscribe: () => [200, {}],\n}',
    change: { api: ['subscribe:', 'subscriptions:'] },
    test: click('Subscribe') + says('Subscribed'),
  },
  {
    name: 'page calls a mistyped route',
    page: form('Archive'),
    script: submits('archive', 'Archived'),
    api: '{\narchive: () => [200, {}],\n}',
    change: { script: ["api('archive'", "api('archvie'"] },
    test: click('Archive') + says('Archived'),
  },
  {
    name: 'validation refuses good input',
    page: form('Book'),
    script: submits('seats', 'Booked'),
    api: "{\nseats: (body) => (body.amount > 0 ? [201, {}] : [422, { error: 'bad amount' }]),\n}",
    change: { api: ['> 0', '< 0'] },
    test: click('Book') + says('Booked'),
  },
  {
    name: 'permission check inverted',
    page: form('Publish'),
    script: submits('publish', 'Published'),
    api: "{\npublish: () => (['editor'].includes('editor') ? [200, {}] : [403, {}]),\n}",
    change: { api: ["(['editor']", "(!['editor']"] },
    test: click('Publish') + says('Published'),
  },
  {
    name: 'cors header dropped',
    page: '<output></output>',
    script:
      "fetch('http://127.0.0.1:API_PORT/api/HERE/rate').then((r) => r.json()).then(({ rate }) => $('output').append(rate), () => {});",
    api: "{\nrate: () => [200, { rate: 'one to one' }, { 'access-control-allow-origin': '*' }],\n}",
    change: { api: [", { 'access-control-allow-origin': '*' }", ''] },
    test: says('one to one'),
  },
  {
    name: 'response field renamed',
    page: '<output></output>',
    script: lists('author'),
    api: "{\nrows: () => [200, { rows: [{ author: 'Woolf' }] }],\n}",
    change: { api: ['author:', 'writer:'] },
    test: says('Woolf'),
  },
  {
    name: 'response list wrapped in an object',
    page: '<output></output>',
    script: lists('city'),
    api: "{\nrows: () => [200, { rows: [{ city: 'Oslo' }] }],\n}",
    change: { api: ["[{ city: 'Oslo' }]", "{ page: [{ city: 'Oslo' }] }"] },
    test: says('Oslo'),
  },
  {
    name: 'request test reads a lost field',
    api: "{\nowner: () => [200, { owner: { name: 'Lin' } }],\n}",
    change: { api: ["{ owner: { name: 'Lin' } }", "{ name: 'Lin' }"] },
    test: "const body = await (await request.get('/api/HERE/owner')).json();\nexpect(body.owner.name).toBe('Lin');",
  },
  {
    name: 'page reads the wrong field',
    page: '<output></output>',
    script: lists('colour'),
    api: "{\nrows: () => [200, { rows: [{ colour: 'Teal' }] }],\n}",
    change: { script: ['row.colour', 'row.color'] },
    test: says('Teal'),
  },
  {
    name: 'total uses the wrong operator',
    page: '<output></output>',
    script: "const [price, amount] = [12, 3];\n$('output').textContent = 'Total ' + price * amount;",
    change: { script: ['price * amount', '(price + amount)'] },
    test: says('Total 36'),
  },
  {
    name: 'price becomes NaN',
    page: '<output></output>',
    script: "const item = { cents: 250 };\n$('output').textContent = '€' + (item.cents / 100).toFixed(2);",
    change: { script: ['item.cents', 'item.price'] },
    test: says('€2.50'),
  },
  {
    name: 'list is off by one',
    page: '<ul></ul>',
    script: "for (let i = 0; i < 3; i++) $('ul').append(document.createElement('li'));",
    change: { script: ['i = 0', 'i = 1'] },
    test: "await expect(page.locator('li')).toHaveCount(3);",
  },
  {
    name: 'sort order reversed',
    page: '<output></output>',
    script: "$('output').textContent = ['b', 'a'].sort().join();",
    change: { script: ['.sort()', '.sort().reverse()'] },
    test: says('a,b'),
  },
  {
    name: 'button removed',
    page: '<h1>Invoice</h1>\n<button>Download</button>\n<p>Paid</p>',
    change: { page: ['<button>Download</button>\n', ''] },
    test: click('Download'),
  },
  {
    name: 'button removed beside a similar one',
    page: '<button>Export report</button>\n<button>Import report</button>',
    change: { page: ['<button>Export report</button>\n', ''] },
    test: click('Export report'),
  },
  {
    name: 'button hidden by a wrong condition',
    page: '<button hidden>Refund</button>\n<button>Refuse</button>',
    script: "const isPaid = true;\n$('button').hidden = !isPaid;",
    change: { script: ['!isPaid', 'isPaid'] },
    test: click('Refund'),
  },
  {
    name: 'label shows a translation key',
    page: '<button>Checkout now</button>',
    change: { page: ['Checkout now', 'cart.checkout_label'] },
    test: click('Checkout now'),
  },
  {
    name: 'renamed and never rendered',
    page: '<main></main>',
    script: "const show = true;\nif (show) $('main').innerHTML = '<button>Invite</button>';",
    change: {
      script: [
        "true;\nif (show) $('main').innerHTML = '<button>Invite",
        "false;\nif (show) $('main').innerHTML = '<button>Add member",
      ],
    },
    test: click('Invite'),
  },
  {
    name: 'button stays disabled',
    page: '<input aria-label="Topic">\n<button disabled>Post</button>',
    script: "$('input').oninput = () => { $('button').disabled = $('input').value === ''; };",
    change: { script: ["=== ''", "!== ''"] },
    test: `await page.getByLabel('Topic').fill('Tea');${click('Post')}`,
  },
  {
    name: 'overlay covers the page',
    page: '<button>Accept</button>\n<div hidden style="position: fixed; inset: 0"></div>',
    change: { page: ['<div hidden', '<div'] },
    test: click('Accept'),
  },
  {
    name: 'handler never attached',
    page: form('Like'),
    script: onClick("$('output').textContent = 'Liked';"),
    change: { script: ['.onclick', '.onClick'] },
    test: click('Like') + says('Liked'),
  },
  {
    name: 'link leads nowhere',
    page: '<a href="/login">Members</a>',
    change: { page: ['/login', '/log-in'] },
    test: "await page.getByRole('link', { name: 'Members' }).click();\nawait expect(page.getByRole('heading')).toHaveText('Sign in');",
  },
  {
    name: 'row rendered twice',
    page: '<ul></ul>',
    script: "const add = () => $('ul').insertAdjacentHTML('beforeend', '<li>Milk</li>');\nadd();",
    change: { script: ['add();', 'add();\nadd();'] },
    test: "await expect(page.getByText('Milk')).toBeVisible();",
  },
  {
    name: 'endpoint never answers',
    page: '<output></output>',
    script: lists('tag'),
    api: "{\nrows: () => new Promise((done) => done([200, { rows: [{ tag: 'Ready' }] }])),\n}",
    change: { api: ['=> done(', '=> void ('] },
    test: says('Ready'),
  },
  {
    name: 'page points at a closed port',
    page: '<output></output>',
    script: "const host = '';\nfetch(host + '/api/HERE/ping').then(() => $('output').append('Online'), () => {});",
    api: '{\nping: () => [200, {}],\n}',
    change: { script: ["host = ''", "host = 'http://127.0.0.1:CLOSED_PORT'"] },
    test: says('Online'),
  },
  {
    name: 'set-up hook meets a 500',
    api: '{\nseed: (body) => [201, { made: body.rows.length }],\n}',
    change: { api: ['body.rows', 'body.records'] },
    before:
      "test.beforeEach(async ({ request }) => {\nawait expect(await request.post('/api/HERE/seed', { data: { rows: [] } })).toBeOK();\n});",
    test: 'expect(1).toBe(1);',
  },
  {
    name: 'wrong constant shown as it stands',
    page: '<p>Returns within <output>30 days</output></p>',
    change: { page: ['30 days', '3 days'] },
    test: says('30 days'),
  },
];
