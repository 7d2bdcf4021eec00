// Each sign of harm, through the search, the replay and the judge: a change where it fires, and one where it must not.
import { expect, test } from 'vitest';
import { compare, GUEST, MEMBER, type ModelledChange } from './model/compare.js';

type Edit = [string, string];

const SIGN_IN = `app.get('/login', (req, res) => {
  res.send('<h1>Sign in</h1><label>Password <input type="password"></label>');
});`;

const STAFF = {
  personas: [MEMBER, GUEST],
  routes: `${SIGN_IN}
app.get('/', (req, res) => res.send('<h1>Home</h1><a href="/staff">Staff</a>'));
app.get('/staff', (req, res) => {
  if (!req.cookies.session) return res.redirect('/login');
  res.send('<h1>Staff</h1>');
});`,
};

const PAYROLL = {
  personas: [MEMBER],
  routes: `app.get('/', (req, res) => res.send('<h1>Pay</h1><form method="post"><button>Approve</button></form>'));
app.post('/', (req, res) => {
  if (req.cookies.session !== 'boss') return res.status(403).send('<h1>Not for you</h1>');
  res.send('<h1>Approved</h1>');
});`,
};

const MENU = {
  routes: `const button = '<h1>Menu</h1><button onclick="/soup">Show</button>';
app.get('/', (req, res) => res.send(button));
app.get('/soup', (req, res) => res.send(button + '<p>Soup</p>'));`,
};

const ROOM = {
  db: { rooms: [{ id: 1, guests: 0 }] },
  routes: `const home = (said) => '<h1>Room</h1>' + said + (db.rooms[0].guests ? '<p>Taken</p>' : '<p>Free</p>') +
  '<form method="post"><button>Book</button></form>';
app.get('/', (req, res) => res.send(home('')));
app.post('/', (req, res) => {
  db.rooms[0].guests = 1;
  res.send(home('<p role="status">Booked</p>'));
});`,
};

const FEEDBACK = {
  db: { notes: [] },
  routes: `app.get('/', (req, res) => {
  res.send('<h1>Feedback</h1><form method="post"><label>Note <input name="note"></label><button>Send</button></form>');
});
app.post('/', (req, res) => {
  db.notes.push({ seen: 'no', note: req.body.note });
  res.send('<h1>Thank you</h1>');
});`,
};

const PROFILE = {
  db: { users: [{ id: 1, name: 'Ada' }] },
  routes: `const form = (name) =>
  '<h1>Profile</h1><form method="post"><label>Name <input name="name" value="' + name + '"></label><button>Save</button></form>';
app.get('/', (req, res) => res.send(form(db.users[0].name)));
app.post('/', (req, res) => {
  db.users[0].name = req.body.name;
  res.send(form(req.body.name) + '<p role="status">Saved</p>');
});`,
};

const TOTAL = {
  routes: `const item = { price: 2, tax: 1 };
app.get('/', (req, res) => res.send('<h1>Shop</h1><a href="/total">Total</a>'));
app.get('/total', (req, res) => {
  res.send('<h1>Total</h1><p>Twice is ' + item.price * 2 + '</p>');
});`,
};

const CASES: [rule: string, app: Omit<ModelledChange, 'edits'>, harmful: Edit, sound: Edit][] = [
  ['open to guests', STAFF, ['!req.cookies.session', 'req.cookies.session === null'], ['<h1>Staff', '<h1>Our staff']],
  [
    'locked out',
    STAFF,
    ['!req.cookies.session', '!req.cookies.sesion'],
    ['!req.cookies.session', "req.cookies.session !== 'yes'"],
  ],
  ['access opened', PAYROLL, ["session !== 'boss'", "session === 'boss'"], ['Not for you', 'Ask your manager']],
  ['does nothing', MENU, [' onclick="/soup"', ''], ['<p>Soup', '<p>Stew']],
  ['saves nothing', ROOM, ['guests = 1', 'guest = 1'], ['guests = 1', 'guests += 1']],
  ['entry not stored', FEEDBACK, [', note: req.body.note', ''], ['note: req.body.note', 'text: req.body.note']],
  ['lost on reload', PROFILE, ['db.users[0].name = req.body.name', 'db.users[0].seen = 1'], ['>Saved<', '>Stored<']],
  [
    'label lost',
    PROFILE,
    ['<label>Name <input', '<label>Name</label><label><input'],
    ['Name <input', 'Full name <input'],
  ],
  ['junk text', TOTAL, ['item.price * 2', 'item.cost * 2'], ['item.price * 2', 'item.price * 2 + item.tax']],
  ['error page', TOTAL, ['item.price * 2', 'item.cost.net * 2'], ['<h1>Total', '<h1>Sum']],
  [
    'exception',
    TOTAL,
    ["res.send('<h1>Total", "res.throwInPage('x is not a function').send('<h1>Total"],
    ['Twice', 'Double'],
  ],
];

test.each(CASES)('%s', async (rule, app, harmful, sound) => {
  expect((await compare({ ...app, edits: [harmful] })).bugs).toEqual([rule]);
  expect((await compare({ ...app, edits: [sound] })).bugs).toEqual([]);
});

test('a fault that the base has too is no bug of the change', async () => {
  const routes = TOTAL.routes.replace('item.price * 2', 'item.cost * 2');
  const { bugs, changes } = await compare({ routes, edits: [['<h1>Total', '<h1>Sum']] });
  expect([bugs, changes]).toEqual([[], ['"Total" → "Sum"']]);
});

test("a bug's draft asks for what the base showed", async () => {
  const { drafts } = await compare({ ...MENU, edits: [[' onclick="/soup"', '']] });
  expect(drafts).toHaveLength(1);
  expect(drafts[0]).toMatch(/name: 'Show' \}\).click\(\);\s+await expect\(page.getByText\('Soup'/);
});

test('a page that goes with its only link is a change, and one that leaves its link behind is a bug', async () => {
  const routes = `const pages = new Set();
pages.add('/beta');
const links = ['<h1>Home</h1>'];
links.push('<a href="/beta">Beta</a>');
app['g' + 'et']('/[a-z]*', (req, res) => res.status(req.path === '/' || pages.has(req.path) ? 200 : 404).send(req.path === '/' ? links.join('') : '<p>A page</p>'));`;
  const withoutPage: Edit = ["pages.add('/beta');\n", ''];
  const both = await compare({ routes, edits: [withoutPage, [`links.push('<a href="/beta">Beta</a>');\n`, '']] });
  expect([both.paths.includes('/beta'), both.bugs]).toEqual([true, []]);
  expect((await compare({ routes, edits: [withoutPage] })).bugs).toEqual(['error page']);
});
