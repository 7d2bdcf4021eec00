// The search reads what guards the changed lines, and supplies it.
import { expect, test } from 'vitest';
import { conditionsIn } from '../../generators/paths/conditions.js';
import { compare } from './model/compare.js';

const guardsOf = (source: string) =>
  conditionsIn('a.ts', source, [source.split('\n').findIndex((line) => line.includes('CHANGED')) + 1]).map(
    ({ values, edge, input }) => [...values, ...(edge ?? []), ...(input ? [`${input.from} ${input.name}`.trim()] : [])],
  );

test.each([
  ["if (role === 'owner' && seats >= 5) {\n  CHANGED\n}", [['owner'], [5, 4]]],
  ["switch (kind) {\n  case 'gift':\n    CHANGED\n}", [['gift']]],
  ["if (['de', 'at'].includes(country))\n  CHANGED", [['de', 'at']]],
  ['title: z.string().max(60, CHANGED),', [[60, 61]]],
  ['<Input minLength={8} CHANGED />', [[8, 7]]],
  ['const MOST = 12; // CHANGED\nif (items.length > MOST) stop();', [[12, 13]]],
  ["const tab = params.get('view');\nif (tab === 'map') {\n  CHANGED\n}", [['map', 'query view']]],
  ['const { coupon } = req.query;\nif (coupon) {\n  CHANGED\n}', [['query coupon']]],
  ["const KEY = 'theme';\nif (localStorage.getItem(KEY) === 'dark')\n  CHANGED", [['dark', 'localStorage theme']]],
  [
    "def view():\n    if request.args.get('sort') != 'new':\n        return old()\n    CHANGED",
    [['new', 'query sort']],
  ],
  ['@media (max-width: 900px) {\n  CHANGED\n}', [[900, 901, 'width']]],
  ["if (typeof name === 'string') {\n  CHANGED\n}", []],
  ['const user = await db.query.users.findFirst({ CHANGED });', []],
  ["if (a === 'one') {\n  other();\n}\nCHANGED", []],
])('reads %j', (source, expected) => {
  expect(guardsOf(source)).toEqual(expected);
});

const formApp = (fields: string, condition: string): string => `
const form = '<h1>Order</h1><form method="post">${fields}<button>Send</button></form>';
app.get('/', (req, res) => res.send(form));
app.post('/', (req, res) => {
  if (${condition}) {
    return res.send(form + '<p role="status">Old answer</p>');
  }
  res.send(form + '<p role="status">Thank you</p>');
});`;
const pageApp = (condition: string): string => `
app.get('/', (req, res) => {
  if (${condition}) {
    return res.send('<h1>Home</h1><p>Old answer</p>');
  }
  res.send('<h1>Home</h1>');
});`;
const edits: [string, string][] = [['Old answer', 'Better words']];

const COUNTRIES = `<label>Country <select name="country">${Array.from({ length: 90 }, (_, at) => `<option value="c${at}">Land ${at}</option>`).join('')}</select></label>`;
const PLANS = ['free', 'team', 'corp']
  .map((value, at) => `<label><input type="radio" name="plan" value="${value}"> Size ${at}</label>`)
  .join('');

test.each([
  ['an option far down a list', formApp(COUNTRIES, "req.body.country === 'c77'"), "selectOption({ label: 'Land 77' })"],
  ['a radio', formApp(PLANS, "req.body.plan === 'corp'"), "name: 'Size 2' }).check()"],
  [
    'two things at once',
    formApp(COUNTRIES + PLANS, "req.body.country === 'c77' && req.body.plan === 'team'"),
    'Land 77',
  ],
  [
    'a code',
    formApp('<label>Voucher <input name="voucher"></label>', "req.body.voucher === 'half off'"),
    "fill('half off')",
  ],
  [
    'an unchanged limit',
    formApp('<label>Remark <input name="remark"></label>', 'req.body.remark.length > 140'),
    'padEnd(141',
  ],
  ['a query', pageApp("req.query.view === 'map'"), "goto('/?view=map')"],
  ['a cookie', pageApp("req.cookies.region === 'north'"), "addCookies([{ name: 'region', value: 'north'"],
  ['a stored value', pageApp("localStorage.getItem('units') === 'miles'"), "localStorage.setItem('units', 'miles')"],
  ['a referrer', pageApp("document.referrer.includes('partner.test')"), "referer: 'https://partner.test/'"],
  ['a width', pageApp('window.innerWidth < 700'), 'width: 699'],
])('supplies %s', async (_, routes, code) => {
  const { changes, drafts } = await compare({ routes, edits });
  expect(changes).toEqual(['"Old answer" → "Better words"']);
  expect(drafts.join()).toContain(code);
});

test('takes input from a test that changed with the diff', async () => {
  const routes = formApp('<label>Parcel <input name="parcel"></label>', '/^[A-Z]{2}-\\d{3}$/.test(req.body.parcel)');
  const files = {
    'tests/parcel.test.js': "test('knows a parcel', () => {\n  expect(isParcel('DE-123')).toBe(true);\n});\n",
  };
  expect((await compare({ routes, edits, files })).drafts.join()).toContain("fill('DE-123')");
});

test('opens a record of the kind that the condition asks for', async () => {
  const { changes, paths } = await compare({
    db: { orders: Array.from({ length: 80 }, (_, id) => ({ id, state: id === 71 ? 'refunded' : 'paid' })) },
    routes: `app.get('/orders', (req, res) => {
  res.send('<ul>' + db.orders.map(({ id, state }) => '<li><a href="/orders/' + id + '">Order ' + id + '</a> ' + state + '</li>').join('') + '</ul>');
});
app.get('/orders/:id', (req, res) => {
  if (db.orders[req.params.id]?.state === 'refunded') {
    return res.send('<p>Old answer</p>');
  }
  res.send('<p>Fine</p>');
});`,
    edits,
  });
  expect(changes).toEqual(['"Old answer" → "Better words"']);
  expect(paths.find((path) => /\d/.test(path))).toBe('/orders/71');
});

test.each([
  ["process.env.MODEL_BETA === 'on'", 'it depends on the environment variable MODEL_BETA'],
  ["req.cookies.session === 'root'", "no step reached it; it lies behind if (req.cookies.session === 'root')"],
])('a miss names what it lacks: %s', async (condition, reason) => {
  const { missed, drafts } = await compare({ routes: pageApp(condition), edits });
  expect([missed.map((one) => one.reason), drafts]).toEqual([[reason], []]);
});
