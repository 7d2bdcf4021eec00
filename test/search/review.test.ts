// What is put to the author, through the search, the replay and the judge: changes that need a word, and ones that do not.
import { expect, test } from 'vitest';
import { compare, type ModelledChange } from './model/compare.js';

type App = Omit<ModelledChange, 'edits'>;
type Edit = [string, string];

const NOTES: App = {
  db: {
    notes: [
      { id: 1, team: 1, text: 'Buy lamps', paid: 'no' },
      { id: 2, team: 1, text: 'Call Ada', paid: 'no' },
      { id: 3, team: 2, text: 'Secret plan', paid: 'no' },
    ],
  },
  routes: `const shown = () => db.notes.filter((note) => note.team === 1);
const entry = (note) => '<li><span>' + note.text + '</span></li>';
app.get('/', (req, res) => {
  const amount = shown().length;
  res.send('<h1>Notes</h1><b>Beta</b><p>Open: ' + amount + '</p><ul>' + shown().map(entry).join('') + '</ul>');
});`,
};

const INVITE: App = {
  db: { users: [{ id: 1, role: 'owner' }], invitations: [] },
  routes: `const form = '<form method="post"><label>Guest <input name="guest"></label><button>Invite</button></form>';
app.get('/', (req, res) => res.send('<h1>Team</h1>' + form));
app.post('/', (req, res) => {
  const [owner] = db.users;
  db.invitations.push({ id: db.invitations.length + 1, guest: req.body.guest, role: 'member' });
  res.send('<h1>Team</h1><p role="status">Invited</p>');
});`,
};

const BILLS: App = {
  db: { bills: [1, 2, 3].map((id) => ({ id, paid: false })) },
  routes: `app.get('/', (req, res) => res.send('<h1>Bills</h1><form method="post"><button>Pay</button></form>'));
app.post('/', (req, res) => {
  for (const bill of db.bills.slice(0, 1)) bill.paid = true;
  res.send('<h1>Paid</h1>');
});`,
};

const SHELF: App = {
  db: { books: [] },
  routes: `const table = '<table><tr><th>Author</th></tr></table>';
app.get('/', (req, res) => {
  const body = table;
  res.send('<h1>Shelf</h1>' + body);
});`,
};

const NEW_HEADING: Edit = ['<h1>Notes</h1>', '<h1>Notes</h1><h2>Fresh today</h2>'];
const NEW_MESSAGE: Edit = ['Invited</p>', 'Invited</p><p>They will hear from us</p>'];
const INVITERS_ROLE: Edit = ["role: 'member'", 'role: owner.role'];
const NO_COUNT: Edit = ["<p>Open: ' + amount + '</p>", ''];
const LEAK: Edit = ['note.team === 1', 'note.team >= 1'];
const LOSS: Edit = ['note.team === 1', 'note.id === 1'];
const OTHER_COUNT: Edit = ['shown().length', 'db.notes.length'];

async function askedAbout(app: App, edits: Edit[]) {
  const { judge, bugs } = await compare({ ...app, edits });
  expect(bugs).toEqual([]);
  return [...judge.discoveries.flatMap(({ question }) => question ?? []), ...judge.questions];
}

test.each<[string, App, Edit[], RegExp]>([
  ['another count', NOTES, [OTHER_COUNT], /does not spell out/],
  ['a count that a heading level happens to match', NOTES, [OTHER_COUNT, ['<b>Beta</b>', '<h3>Beta</h3>']], /spell/],
  ['a count that a comment happens to hold', NOTES, [['shown().length;', 'db.notes.length; // step 3']], /spell/],
  ["another team's record", NOTES, [LEAK], /records that it did not show/],
  ['the same, beside a new label on every record', NOTES, [LEAK, ['</span>', '</span><i>Archived</i>']], /records/],
  ['a lost record, beside a new heading', NOTES, [LOSS, NO_COUNT, NEW_HEADING], /does not spell out/],
  ['a lost record, beside a removed badge', NOTES, [LOSS, NO_COUNT, ['<b>Beta</b>', '']], /does not spell out/],
  ['another text, beside a new heading', NOTES, [['note.text +', 'note.paid +'], NEW_HEADING], /does not spell out/],
  ['a role that only a variable is named after', INVITE, [INVITERS_ROLE], /another value for "role"/],
  ['the same, beside a new message', INVITE, [INVITERS_ROLE, NEW_MESSAGE], /another value for "role"/],
  ['a change to the wrong row', BILLS, [['slice(0, 1)', 'slice(1, -1)']], /changes another row of bills/],
  ['a change to further rows', BILLS, [['db.bills.slice(0, 1)', 'db.bills']], /changes 3 rows of bills instead of 1/],
])('the author is asked about %s', async (_, app, edits, what) => {
  expect((await askedAbout(app, edits)).map((entry) => entry.what)).toEqual([expect.stringMatching(what)]);
});

test.each<[string, App, Edit[]]>([
  ['a rewording', NOTES, [['Open: ', 'Still to do: ']]],
  ['other markup', NOTES, [['<b>Beta</b>', '<em class="tag">Beta</em>']]],
  ['a refactor', NOTES, [['note.team === 1', '[1].includes(note.team)']]],
  [
    'a sentence that stands in for a text of the app',
    SHELF,
    [['body = table', "body = db.books.length ? table : '<p>No books yet</p>'"]],
  ],
  ['a removed badge', NOTES, [['<b>Beta</b>', '']]],
  ['a new entry that the hunk spells out', NOTES, [["'</ul>'", "'<li><span>Add a note</span></li></ul>'"]]],
  ['a new label with its values', NOTES, [['</span>', "</span><i>Settled</i><u>' + note.paid + '</u>"]]],
  ['a role that the hunk spells out', INVITE, [["'member'", "'viewer'"]]],
  [
    'a further row that the hunk spells out',
    INVITE,
    [['const [owner]', "db.invitations.push({ id: 99, role: 'observer' });\n  const [owner]"]],
  ],
  ['a new column', INVITE, [["role: 'member'", "role: 'member', inviter: owner.id"]]],
  ['a limit that the hunk spells out', INVITE, [['name="guest"', 'name="guest" maxlength="1"']]],
  [
    'a new refusal, which saves nothing',
    INVITE,
    [
      [
        'const [owner]',
        `if (req.body.guest) return res.send('<h1>Team</h1><p role="alert">The team is full</p>');\n  const [owner]`,
      ],
    ],
  ],
])('nobody is asked about %s', async (_, app, edits) => {
  expect(await askedAbout(app, edits)).toEqual([]);
});

test.each(['package-lock.json', 'CHANGELOG.md', 'public/site.css'])(
  'a number in %s explains no count',
  async (file) => {
    expect(await askedAbout({ ...NOTES, files: { [file]: '{ "size": 3 }\n' } }, [OTHER_COUNT])).toHaveLength(1);
  },
);

test('a test that the change adds explains the value that it expects', async () => {
  const files = { 'tests/notes.spec.js': "await expect(page.getByText('Open: 3')).toBeVisible();\n" };
  expect(await askedAbout({ ...NOTES, files }, [OTHER_COUNT])).toEqual([]);
});

test('an entry shows its hunk and the rows, and its id changes with a further difference', async () => {
  const [entry] = await askedAbout(INVITE, [INVITERS_ROLE]);
  const more: Edit = ['const [owner] = db.users;', 'const [owner] = db.users;\n  owner.role = null;'];
  const [further] = await askedAbout(INVITE, [INVITERS_ROLE, more]);

  expect(entry?.diff).toMatch(/^-.*role: 'member'.*\n\+.*role: owner\.role/);
  expect(entry?.rows?.[0]).toEqual({
    where: 'invitations',
    field: 'role',
    before: 'member',
    after: 'owner',
    differs: true,
  });
  expect(new Set(further?.rows?.map(({ where }) => where))).toEqual(new Set(['invitations', 'users']));
  expect(further?.id).not.toBe(entry?.id);
});
