// Whole files in each layout, against what their lines mean.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { linesOf, strayNote } from '../../generators/written/accounting.js';
import { readFlows } from '../../generators/written/formats.js';

const labels = parse(readFileSync('test/written/corpus-labels.yml', 'utf8'));
const textOf = (name) => readFileSync(`test/written/corpus/${name}`, 'utf8');

function inWords({ not, target, address, name, key, state, value, ...intent }) {
  const words = [not && 'not', intent.do ?? intent.see, target?.name ?? target?.kind, address, name, key, state];
  return [...words, value?.text ?? value].filter(Boolean).join(' ');
}

function readingOf(flow) {
  const steps = flow.steps.toSorted((a, b) => a.line - b.line);
  return linesOf(flow).map(({ kind, line }) => {
    const step = steps[0]?.line === line ? steps.shift() : undefined;
    if (!/step|check/.test(kind)) return kind;
    const words = step.isData ? 'data' : step.intents.map(inWords).join(' + ') || 'signed in';
    return step.role ? `as ${step.role} ${words}` : words;
  });
}

const read = async (text, name) =>
  Object.fromEntries((await readFlows(text, name)).map((flow) => [flow.title, readingOf(flow)]));

test.each(readdirSync('test/written/corpus'))('each line of %s is read as labelled', async (name) => {
  expect(await read(textOf(name), name)).toEqual(labels[name]);
});

const separated = (by) => (text) => text.replace(/,(?! a novel)/g, by);
test.each([
  ['semicolons', separated(';')],
  ['tabs', separated('\t')],
  ['a title and a hint above it', (text) => `sep=,\nRelease 4 cases,,\n\n${text}`],
  ['empty rows', (text) => text.replace(/\n(?=C13|,,,3)/g, '\n,,,,,\n\n')],
  ['capitals', (text) => text.replace(/.*/, (header) => header.toUpperCase())],
])('a CSV export reads the same with %s', async (_, save) => {
  expect(await read(save(textOf('export.csv')), 'export.csv')).toEqual(labels['export.csv']);
});

test.each([
  ['a.csv', 'Name,Owner\nSearch,Ada\n', /a\.csv:1: no row names a column of steps/],
  ['a.csv', 'Name,Steps,Expected\nSearch,"Open /,ok\n', /a\.csv:2: a quote that opens here is never closed/],
  ['a.graphql', 'type Query {\n  books: [\n}', /a\.graphql:3: this is no GraphQL schema/],
])('a broken %s names its cause', async (name, text, message) => {
  await expect(readFlows(text, name)).rejects.toThrow(message);
});

test('a plan gives its seed and its file, and data that no step takes is no licence to make a value up', async () => {
  expect((await readFlows(textOf('plan.md'), 'plan.md'))[0]).toMatchObject({
    seed: { text: 'tests/seed.spec.ts' },
    file: 'tests/adding.spec.ts',
  });
  const text = '#Case 1: a\nTest data: a locked account\nEnter the email';
  expect(await read(text, 'a.md')).toMatchObject({ a: ['refused', expect.stringContaining('fill email')] });
});

test('a GraphQL schema gives a request for each query that it can, and touches no mutation', async () => {
  const schema = `# url: /api/graphql
    type Book { id: ID! title: String author: Book }
    type Query { books(first: Int!): [Book!]! book(id: ID!): Book }
    type Mutation { burn(id: ID!): Book }`;
  const flows = await readFlows(schema, 'schema.graphql');
  expect(flows.map(({ steps, skipped }) => skipped ?? steps[0].ready[0].json.query)).toEqual([
    '{ books(first: 1) { id title } }',
    '{ books { id title } }',
    expect.stringContaining('it needs a value for id'),
    '{ book { id title } }',
    'a schema does not say what it changes',
  ]);
  expect(flows[0].steps[0].ready[0].path).toBe('/api/graphql');
});

test('a precondition that tells what somebody has done is assumed, and not done again', async () => {
  const text = '#Case 1: a\nPrecondition: Admin has set the status to "closed"\nOpen /';
  expect(await read(text, 'a.md')).toEqual({ a: ['assumed', 'open /'] });
});

test('steps outside any flow are named', async () => {
  const text = '1. Open /admin\n\n#Case 1: a\nOpen /\n"Home" is visible';
  expect(strayNote('a.md', text, await readFlows(text, 'a.md'))).toEqual([
    expect.stringMatching(/not read, at line 1\.$/),
  ]);
});

test('words in brackets are never dropped unsaid', async () => {
  const [flow] = await readFlows('#Case 1: a\nClick "Pay" (bottom right)\nPayment information (Visa) is shown', 'a.md');
  expect(linesOf(flow)).toMatchObject([
    { kind: 'step', reason: expect.stringContaining('remark') },
    { kind: 'refused' },
  ]);
});

test('a precondition in a table of details is one, and an expected result is no summary of its bullets', async () => {
  const text = `### TC-1: Shelf
| Field | Value |
| --- | --- |
| **Precondition** | The user is logged in |
| **Priority** | High |

1. Open /shelf

**Expected results:**
- The shelves are sorted:
  - "Poetry" is visible`;
  const [flow] = await readFlows(text, 'a.md');
  expect(flow.auth).toBe('required');
  expect(linesOf(flow).filter(({ kind }) => kind !== 'note')).toMatchObject([
    { line: 4, kind: 'step' },
    { line: 7, kind: 'step', reading: 'open /shelf' },
    { line: 10, kind: 'refused' },
    { line: 11, kind: 'check', reading: 'expect: "Poetry" shows' },
  ]);
});
