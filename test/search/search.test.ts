// The search, the replay and the judge, on modelled apps.
import { expect, test } from 'vitest';
import { withoutQuery } from '../../generators/paths/address.js';
import { compare, GUEST, MEMBER } from './model/compare.js';

const SEATS = `const form = '<h1>Seats</h1><form method="post"><label>Seats <input name="seats" type="number"></label><button>Book</button></form>';
app.get('/', (req, res) => res.send(form));
app.post('/', (req, res) => {
  const said = req.body.seats > 8 ? 'Too many' : 'Booked';
  res.send(form + '<p role="status">' + said + '</p>');
});`;

const BOOKS = {
  db: { books: Array.from({ length: 40 }, (_, id) => ({ id, title: `Volume ${id}` })) },
  routes: `app.get('/', (req, res) => res.send('<h1>Home</h1><a href="/about">About</a><a href="/books">Books</a>'));
app.get('/about', (req, res) => res.send('<h1>About</h1>'));
app.get('/books', (req, res) => {
  res.send('<h1>Books</h1><ul>' + db.books.map((one) => '<li><a href="/books/' + one.id + '">' + one.title + '</a></li>').join('') + '</ul>');
});
app.get('/books/:id', (req, res) => {
  const book = db.books[req.params.id];
  if (!book) return res.status(404).send('<h1>Not found</h1>');
  res.send('<h1>' + book.title + '</h1><p>On the shelf</p>');
});`,
};

test('finds a record through its list, tells the difference once, and does not open every record', async () => {
  const { changes, paths, missed } = await compare({ ...BOOKS, edits: [['On the shelf', 'Available']] });
  expect(changes).toEqual(['"On the shelf" → "Available"']);
  expect(paths.filter((path) => /books\/\d/.test(path)).length).toBeLessThan(10);
  expect(missed).toEqual([]);
});

test('types a number between an old limit and the new one', async () => {
  const { changes, drafts } = await compare({ routes: SEATS, edits: [['> 8', '> 6']] });
  expect(changes).toEqual(['"Booked" → "Too many"']);
  expect(drafts.join()).toMatch(/fill\('[78]'\)/);
});

test('compares what lies behind a control that was renamed', async () => {
  const { changes } = await compare({
    routes: SEATS,
    edits: [
      ['>Book<', '>Reserve<'],
      ['> 8', '> 6'],
    ],
  });
  expect(changes).toEqual(['"Book" → "Reserve"', '"Booked" → "Too many"']);
});

test('a refactor among random text shows nothing', async () => {
  const { judge } = await compare({
    routes: `app.get('/', (req, res) => {
  res.send('<h1>Home</h1><p>Ticket ' + Math.random().toString(36).slice(2) + '</p><p>Total: 5</p>');
});`,
    edits: [['<p>Total: 5</p>', '<div><p><span>Total:</span> <span>5</span></p></div>']],
  });
  expect([judge.discoveries, judge.questions, judge.uncheckable]).toEqual([[], [], []]);
});

test('reads before it writes', async () => {
  const { search } = await compare({ routes: SEATS, edits: [['> 8', '> 6']] });
  expect(search.visits.map(({ wrote }) => wrote).slice(0, 1)).toEqual([false]);
  expect(search.visits.some(({ wrote }) => wrote)).toBe(true);
});

test('stops when its share of the budget is spent, and says so', async () => {
  const full = await compare({ routes: SEATS, edits: [['> 8', '> 6']] });
  const short = await compare({ routes: SEATS, edits: [['> 8', '> 6']], budgetSeconds: 0.6 });
  expect([full.search.ranOutOfTime, short.search.ranOutOfTime]).toEqual([false, true]);
  expect(short.paths.length).toBeLessThan(full.paths.length);
});

test("without a base, the diff's new text still gives a draft, which says why it is unproven", async () => {
  const { judge, notes } = await compare({
    ...BOOKS,
    edits: [['On the shelf', 'Available']],
    baseFailure: 'it does not build',
  });
  expect(notes).toEqual(['Nothing could be proven, because it does not build']);
  expect(judge.discoveries).toMatchObject([{ noBase: 'it does not build', behaviour: { after: '"Available"' } }]);
});

test("a draft that overwrites a value puts it back, and one that deletes the user's row is withheld", async () => {
  const { judge } = await compare({
    db: { users: [{ id: 1, name: 'Ada' }], notes: [{ id: 1 }] },
    routes: `const home = (said) => '<h1>Account</h1>' + said + '<form method="post" action="/name"><label>Name <input name="name" value="' +
  db.users[0].name + '"></label><button>Save</button></form><form method="post" action="/tidy"><button>Tidy up</button></form>';
app.get('/', (req, res) => res.send(home('')));
app.post('/name', (req, res) => {
  db.users[0].name = req.body.name;
  res.send(home('<p role="status">Saved</p>'));
});
app.post('/tidy', (req, res) => {
  db.notes = [];
  res.send(home('<h2>Tidied</h2>'));
});`,
    edits: [
      ['>Saved<', '>Your name was stored<'],
      ['>Tidied<', '>All is tidy<'],
    ],
  });
  const about = (text: string) => judge.discoveries.find(({ behaviour }) => behaviour.after.includes(text));
  expect(about('was stored').scenario.putBack).toContainEqual(expect.objectContaining({ do: 'fill', value: 'Ada' }));
  expect(about('All is tidy').withheld).toContain('it deletes data');
});

const TICKET = `app.get('/', (req, res) => {
  const [ticket] = db.tickets;
  res.send(ticket.state === 'open' ? '<h1>Open</h1><form method="post"><button>Finish</button></form>' : '<h1>Done</h1>');
});
app.post('/', (req, res) => {
  db.tickets[0].state = 'done';
  db.mails.push({ to: 'customer' });
  res.redirect('/');
});`;

test('each path begins with the same rows, so a step that uses up its own control can be taken again', async () => {
  const db = { tickets: [{ id: 1, state: 'open' }], mails: [] };
  const { judge, paths } = await compare({ routes: TICKET, db, edits: [["to: 'customer'", 'to: db.tickets[0].id']] });
  expect(paths).toContain('/, clicking "Finish" and reloading');
  expect([judge.questions.map(({ what }) => what), judge.unconfirmed]).toEqual([
    [expect.stringContaining('"Finish" adds a row of mails with another')],
    0,
  ]);
});

test('a difference that cannot be looked at again is counted, not forgotten', async () => {
  const routes = `const ticket = { state: 'open' };\n${TICKET.replace('  const [ticket] = db.tickets;\n', '').replace('db.tickets[0]', 'ticket')}`;
  const { judge } = await compare({ routes, db: { mails: [] }, edits: [["to: 'customer'", 'to: ticket.state']] });
  expect([judge.questions, judge.unconfirmed]).toEqual([[], 1]);
});

test("a guest's view waits until the changed lines have been reached", async () => {
  const routes = SEATS.replace('res.send(form));', "res.send(form + '<p>Hello user</p>'));");
  const { search } = await compare({
    routes,
    personas: [MEMBER, GUEST],
    edits: [
      ['Hello user', 'Welcome user'],
      ['Booked', 'Reserved'],
    ],
  });
  const firstGuest = search.visits.findIndex(({ candidate }) => candidate.persona === GUEST);
  expect(firstGuest).toBeGreaterThan(search.visits.findIndex(({ newTexts }) => newTexts.includes('Reserved')));
  expect(search.shown).toContain('Reserved');
});

test('state in a fragment is no other page, and a hash route is one', () => {
  expect(['/map?a=1#zoom=3', '/#/cart?step=2', '/#!/cart'].map(withoutQuery)).toEqual(['/map', '/#/cart', '/#!/cart']);
});

test.each([
  [[GUEST], ['/staff']],
  [[GUEST, MEMBER], []],
])('a wall that a sign-in had no time to try is none', async (personas, hidden) => {
  const routes = `app.get('/login', (req, res) => res.send('<h1>Sign in</h1><label>Password <input type="password"></label>'));
app.get('/staff', (req, res) => {
  if (!req.cookies.session) return res.redirect('/login');
  res.send('<h1>Staff</h1>');
});`;
  const { search } = await compare({ routes, personas, edits: [['<h1>Staff', '<h1>Team']], budgetSeconds: 0.1 });
  expect([search.ranOutOfTime, [...search.walls.hidden]]).toEqual([true, hidden]);
});
