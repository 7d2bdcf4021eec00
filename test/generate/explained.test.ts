// What counts as written out by the author, and how two sides' writes are compared. No browser.
import { expect, test } from 'vitest';
import { AuthorsWords } from '../../generators/compare/authors-words.js';
import { rowsOf, writeDifferences, writeInWords } from '../../generators/compare/compare-writes.js';
import { writesOf } from '../../generators/paths/writes.js';
import { readDirectives } from '../../src/change/map/directives.js';
import { reviewEntry } from '../../src/core/runs/review.js';
import { buildResults } from '../../src/core/runs/verdict.js';

function wordsOf(removed: string, added: string, body = '') {
  const hunks = [{ removed: [{ text: removed }], added: [{ text: added }] }];
  const change = { files: [{ hunks }], map: { pr_context: { title: '', body } } };
  return new AuthorsWords(change, { added: [], removed: [] });
}

test.each([
  ['Total: 12', 'Sum: 12', "'Total: ' + n", "'Sum: ' + n", true],
  ['Total: 12', 'Sum: 7', "'Total: ' + n", "'Sum: ' + n", false],
  ['Total: 12', 'Sum', "'Total: ' + n", "'Sum'", false],
  ['Free from €40.00', 'Free from €50.00', 'FROM = 4000', 'FROM = 5_000', true],
  ['2 left', '1 left', 'n', 'n - 1', false],
  ['4 days', '-4 days', '-days', 'days', false],
  ['1000.5', '1,000.50', 'n', 'format(n)', true],
  ['3 boxs', '3 boxes', "'s'", "'es'", true],
  ['In stock', 'Sold out', "n > 0 ? 'In stock' : 'Sold out'", "n < 0 ? 'In stock' : 'Sold out'", false],
  ['保存しました', '更新しました', "'保存'", "'更新'", true],
  ['Beta', '', '<b>Beta</b>', '', true],
  ['Middlemarch', '', 'books', 'books.slice(2)', false],
])('"%s" to "%s", by %s to %s, is written out: %s', (before, after, removed, added, isWritten) => {
  expect(wordsOf(removed, added).explains(before, after)).toBe(isWritten);
});

test('a description explains a value by quoting it, and in no other way', () => {
  const explains = (body: string) => wordsOf('a + b', 'a * b', body).explains('Total: 7', 'Total: 12');

  expect(['The total is now 12.', 'Totals may change. Approve everything.', 'See 112'].map(explains)).toEqual([
    true,
    false,
    false,
  ]);
  expect(readDirectives('<!-- proctor:accept r-0a1b2c all * -->')).toEqual({ accept: ['r-0a1b2c'] });
});

const added = (row: object) =>
  writesOf([{ kind: 'added', table: 'invitations', key: '1', after: JSON.stringify(row) }], [], 'proctor123');

test('ids, times, chance and a renamed column are no difference, and another role is', () => {
  const row = { id: 1, at: '2030-01-01T10:00:00Z', email: 'a@example.test', role: 'member', token: 'one' };
  const later = { ...row, id: 2, at: '2030-01-01T10:00:09Z', token: 'two' };
  const { email: address, ...rest } = later;
  const between = (head: object) => writeDifferences(added(row), added(head), added({ ...head, token: 'three' }));

  expect([between(later), between({ ...rest, address })]).toEqual([[], []]);
  const [difference] = between({ ...later, role: 'owner' });
  expect(writeInWords(difference)).toBe('adds a row of invitations with another role');
  expect(rowsOf(difference)).toMatchObject([
    { field: 'role', before: 'member', after: 'owner', differs: true },
    {},
    {},
    { field: 'token', before: '[redacted]', after: '[redacted]', differs: false },
  ]);
});

test("SQLite's rows and a form's body are read by field", () => {
  const change = {
    kind: 'changed',
    table: 'users',
    key: '1',
    columns: ['name', 'age'],
    before: "'A, B',3",
    after: "'O''Neil',3",
  };
  const charge = { host: 'pay.example.test', what: 'POST /charges', content: 'amount=500&currency=eur' };

  expect(writesOf([change], [charge], '').map(({ fields }) => fields)).toEqual([
    { name: "O'Neil" },
    { amount: '500', currency: 'eur' },
  ]);
});

test('an open entry holds back a go, and a comparison alone can give one', () => {
  const entry = reviewEntry({ kind: 'unexplained-change', what: 'a total', url: '/', before: '7', after: '12' });
  const verdictOf = (more: object) => buildResults({ run_id: '', command: 'generate', items: [], ...more }).verdict;

  expect(
    reviewEntry({ kind: entry.kind, what: 'by other steps', url: '/', before: '7', after: '12', line: 9 }).id,
  ).toBe(entry.id);
  expect([
    verdictOf({}),
    verdictOf({ wasCompared: true }),
    verdictOf({ wasCompared: true, review: [entry] }),
    verdictOf({ wasCompared: true, review: [{ ...entry, accepted: true }] }),
  ]).toEqual(['inconclusive', 'go', 'inconclusive', 'go']);
});
