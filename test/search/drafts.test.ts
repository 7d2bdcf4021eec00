// A draft uses what is new and checks what lasts, and no difference is dropped in silence.

import { expect, test } from 'vitest';
import { isLasting } from '../../generators/paths/lasting.js';
import { asMoves } from '../../generators/paths/visit.js';
import { pageInWords, slugOf } from '../../generators/spec/words.js';
import { compare, GUEST, MEMBER } from './model/compare.js';

const page = (html: string): string => `app.get('/', (req, res) => {\n  res.send('${html}');\n});`;

test('a new field is saved, found again after a reload and on another page, and tried on both sides of its limit', async () => {
  const { drafts } = await compare({
    db: { users: [{ id: 1, name: 'Ada', job: '' }] },
    routes: `const field = (label, name) => '<label>' + label + ' <input name="' + name + '" value="' + db.users[0][name] + '"></label>';
const form = () => '<h1>Account</h1><form method="post">' +
  field('Name', 'name') +
  '<button>Save</button></form>';
app.get('/account', (req, res) => res.send(form()));
app.post('/account', (req, res) => {
  if (req.body.name.length < 2) return res.send(form() + '<p role="alert">The name is too short</p>');
  db.users[0].name = req.body.name;
  res.send(form() + '<p role="status">Account updated</p>');
});
app.get('/team', (req, res) => {
  res.send('<h1>Team</h1><p>' + db.users[0].name + '</p>');
});`,
    edits: [
      ["'name') +", "'name') +\n  field('Job title', 'job') +"],
      [
        '  db.users[0].name = req.body.name;',
        `  if (req.body.job.length > 60) return res.send(form() + '<p role="alert">That is too long</p>');
  db.users[0].job = req.body.job;
  db.users[0].name = req.body.name;`,
      ],
      ["name + '</p>')", "name + '</p><p>' + db.users[0].job + '</p>')"],
    ],
  });
  const steps = (...patterns: string[]) => expect.stringMatching(new RegExp(patterns.join('[^]*')));
  const uses = ["'Job title' \\}\\)\\).toBeVisible", "'Job title' \\}\\).fill"];
  expect(drafts).toContainEqual(
    steps(...uses, 'Account updated', "goto\\('/account'\\)", 'toHaveValue\\(.*unique', 'puts back'),
  );
  expect(drafts).toContainEqual(steps(...uses, "goto\\('/team'\\)", 'getByText\\(.*unique'));
  expect(drafts).toContainEqual(steps('padEnd\\(60', 'Account updated', 'padEnd\\(61', 'That is too long'));
  expect(drafts.join()).not.toContain('too short');
  expect(drafts).toHaveLength(4);
});

test('a limit that moved is crossed in one draft', async () => {
  const { drafts } = await compare({
    routes: `const form = '<form method="post"><label>Seats <input name="seats" type="number"></label><button>Book</button></form>';
app.get('/', (req, res) => res.send(form));
app.post('/', (req, res) => {
  res.send(form + (req.body.seats > 8 ? '<p role="alert">Too many</p>' : '<p role="status">Booked</p>'));
});`,
    edits: [['> 8', '> 6']],
  });
  expect(drafts).toEqual([expect.stringMatching(/fill\('6'\)[\s\S]*Booked[\s\S]*fill\('7'\)[\s\S]*Too many/)]);
});

test("a new page gets its main action, and a guest's redirect from it gets no draft", async () => {
  const { drafts, search } = await compare({
    personas: [MEMBER, GUEST],
    db: { wishes: [] },
    routes: `${page('<h1>Home</h1>')}
app.get('/login', (req, res) => res.send('<h1>Sign in</h1><label>Password <input type="password"></label>'));
// more`,
    edits: [
      [
        '// more',
        `app.get('/wishes', (req, res) => {
  if (!req.cookies.session) return res.redirect('/login');
  res.send('<h1>Wishes</h1><ul>' + db.wishes.map(({ text }) => '<li>' + text + '</li>').join('') +
    '</ul><form method="post"><label>Wish <input name="text"></label><button>Add</button></form>');
});
app.post('/wishes', (req, res) => {
  db.wishes.push(req.body);
  res.redirect('/wishes');
});`,
      ],
    ],
  });
  expect(drafts.join()).toMatch(/name: 'Add' \}\).click\(\);\s+await expect\(page.getByText\(.*unique/);
  expect(drafts.join()).not.toContain('/login');
  expect([...search.walls.hidden]).toEqual([]);
});

test.each([
  ['<option>Tea</option><option>Mate</option>', "name: 'Mate', exact: true })).toHaveCount(1)"],
  ['', "name: 'Tea', exact: true })).toHaveCount(0)"],
])('an option that comes or goes is checked alone', async (options, code) => {
  const routes = page('<h1>Bar</h1><label>Drink <select><option>Water</option><option>Tea</option></select></label>');
  const { drafts } = await compare({ routes, edits: [['<option>Tea</option>', options]] });
  expect(drafts[0]).toContain(code);
  expect(drafts[0]).not.toContain('Water');
});

test('before and after show the words that differ, however long the text', async () => {
  const terms = `${'These terms go on and on. '.repeat(60)}You may return it within a fortnight. That is all.`;
  const { changes, drafts } = await compare({ routes: page(`<p>${terms}</p>`), edits: [['a fortnight', 'one month']] });
  expect(changes).toEqual([expect.stringMatching(/^"….{0,40}a fortnight.* → "….{0,40}one month/)]);
  expect(drafts.join()).toContain('one month');
});

const SHELF = `app.get('/', (req, res) => {
  res.send('<h1>Shelf</h1><ul>' + ['Emma', 'Ulysses'].map((name, id) => '<li><a href="/books/' + id + '">' + name + '</a></li>').join('') + '</ul>');
});
app.get('/books/:id', (req, res) => res.send('<h1>A book</h1>'));
app.get('/titles/:id', (req, res) => res.send('<h1>A book</h1>'));`;

test('a link whose address changed is followed, and a dead one is a bug and no new behaviour', async () => {
  const dead = await compare({ routes: SHELF, edits: [['href="/books/', 'href="/book/']] });
  expect([dead.bugs, dead.changes]).toEqual([['error page'], []]);
  const moved = await compare({ routes: SHELF, edits: [['href="/books/', 'href="/titles/']] });
  expect([moved.bugs, moved.changes[0]]).toEqual([[], 'link address "/books/0" → link address "/titles/0"']);
});

test('a control that only the base can click is a bug, unless a new question covers it', async () => {
  const routes = `${page('<main><button onclick="/quote">Get a quote</button></main>')}
app.get('/quote', (req, res) => res.send('<p>Five euros</p>'));`;
  const { bugs, judge, drafts } = await compare({ routes, edits: [['<main>', '<main covered>']] });
  expect([bugs, judge.discoveries[0].scenario.newFromStep]).toEqual([['covered'], 1]);
  expect(drafts.join()).toContain('Five euros');
  const asked = await compare({ routes, edits: [['<main>', '<dialog><button>Agree</button></dialog><main covered>']] });
  expect(asked.bugs).toEqual([]);
});

test.each([
  ['de', 'Stand', 'Kontostand vom'],
  ['ja', '更新', '残高の基準日'],
  ['ar-EG', 'تحديث', 'الرصيد بتاريخ'],
])('of a text with the date in %s, only the fixed words are checked', async (language, old, words) => {
  const routes = page(`<p>${old} ' + new Date().toLocaleDateString("${language}", { dateStyle: "long" }) + '</p>`);
  const { drafts } = await compare({ routes, edits: [[old, words]] });
  expect(drafts).toEqual([expect.stringContaining(`await expect(page.getByText('${words}')).toBeVisible();\n});`)]);
});

test('a due date that moved gets no draft, and is still told', async () => {
  const routes = page(
    `<p>Due ' + new Date(Date.now() + 14 * 864e5).toLocaleDateString("en", { dateStyle: "long" }) + '</p>`,
  );
  const { drafts, judge } = await compare({ routes, edits: [['14 *', '21 *']] });
  expect([drafts, judge.uncheckable.length]).toEqual([[], 1]);
});

test.each([
  ['vor 4 Tagen', false],
  ['3日前', false],
  ['قبل يومين', false],
  ['il y a 2 heures', false],
  ['in 3 Tagen', false],
  ['Stand: 3. März 2031', false],
  ['2031年3月3日', false],
  ['28.02.31', false],
  ['Seite 3 von 3', true],
  ['3 Tage Lieferzeit', true],
  ['3. März 2019', true],
  ['Version 3.2', true],
])('%s lasts: %s', (text, lasts) => {
  expect(isLasting(text, new Date(2031, 2, 3, 14, 30))).toBe(lasts);
});

test("a draft's name stays telling in any script", () => {
  expect(slugOf('Größe ändern')).toBe('grosse-andern');
  expect(slugOf(`${pageInWords('/%E8%A8%AD%E5%AE%9A')} shows "保存しました"`)).toBe('設定-保存しました');
});

test('a backdrop that a drawer now has is no bug', async () => {
  const routes = `const main = '<button onclick="/api/drawer">Filters</button><button onclick="/">Refresh</button></main>';
app.get('/', (req, res) => res.send('<main>' + main));
app.get('/api/drawer', (req, res) => {
  res.send('<button onclick="/">Done</button><main >' + main);
});`;
  const moves = asMoves([{ do: 'click', target: [{ by: 'role', value: 'button', name: 'Refresh' }] }]);
  const behindIt = (from) => [{ ...from.candidate, from, moves, key: 'behind', fromSuite: true }];
  const { bugs, search } = await compare({
    routes,
    edits: [['<main >', '<main covered>']],
    search: {
      sources: [
        { first: () => [], after: (visit) => (visit.candidate.label.includes('Filters') ? behindIt(visit) : []) },
      ],
    },
  });
  expect(search.visits.some(({ head }) => head.stoppedAt !== undefined)).toBe(true);
  expect(bugs).toEqual([]);
});

test("a new row's key is not checked, since the next run gets another", async () => {
  const { drafts } = await compare({
    db: { orders: [] },
    routes: `app.get('/', (req, res) => res.send('<form method="post"><button>Order</button></form>'));
app.post('/', (req, res) => {
  db.orders.push({ id: 700 + db.orders.length });
  res.redirect('/');
});
app.get('/orders/:id', (req, res) => res.send('<h1>Accepted</h1>'));`,
    edits: [["redirect('/')", "redirect('/orders/' + db.orders.at(-1).id)"]],
  });
  expect(drafts).toEqual([expect.stringContaining('Accepted')]);
  expect(drafts[0]).not.toContain('700');
});
