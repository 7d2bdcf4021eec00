import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { hasOtherEdits, withCustom } from '../../generators/written/custom.js';
import { describedSource } from '../../generators/written/requirements/source.js';
import { readSources } from '../../generators/written/sources.js';

const dir = realpathSync(mkdtempSync(path.join(tmpdir(), 'proctor-formats-')));
afterAll(() => rmSync(dir, { recursive: true }));

async function read(name: string, content: string | Uint8Array) {
  writeFileSync(path.join(dir, name), content);
  return (await readSources(dir, dir, [name]))[0].flows;
}

const meaning = (flows) =>
  flows.map(({ title, url, tags, skipped, steps }) => ({
    title,
    url,
    tags,
    skipped,
    steps: steps.map(({ intents, manual }) => intents ?? manual),
  }));
const curly = (text) => text.replace(/"([^"\n]*)"/g, '“$1”');
const CP1252 = { '“': 0x93, '”': 0x94 };
const SAVED = {
  'a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'a code fence around it': (text) => `\`\`\`text\n${text}\`\`\`\n`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'curly quotes in Windows-1252': (text) =>
    Buffer.from([...curly(text)].map((letter) => CP1252[letter] ?? letter.charCodeAt(0))),
};
const TYPED = {
  'other bullets': (text) => text.replace(/^(\s*)- /gm, '$1• ').replace(/^(\d+)\. /gm, '$1) '),
  'a title on top': (text) => `Our tests, second edition\n\n${text}`,
  'other letter case': (text) =>
    text
      .replace(
        /Workflow|Case|Feature|Scenario Outline|Given|Then|Examples|Steps|expect|Preconditions|Verify|Click/g,
        (word) => word.toUpperCase(),
      )
      .replace('MANUAL', 'manual'),
};

test.each(['workflows.md', 'cases.txt', 'plan.md', 'catalogue.feature', 'dialog.json'])(
  '%s reads the same however it was saved',
  async (name) => {
    const text = readFileSync(`examples/library/flows/${name}`, 'utf8');
    const clean = meaning(await read(name, text));
    expect(clean[0].steps.length).toBeGreaterThan(2);
    expect(clean[0].steps).not.toContain(undefined);
    for (const [how, save] of Object.entries({ ...SAVED, ...(!name.endsWith('.json') && TYPED) })) {
      expect(meaning(await read(name, save(text))), how).toEqual(clean);
    }
  },
);

test('an accent that is stored apart from its letter reads as one with it', async () => {
  const [{ steps }] = await read('accent.md', '#Case 1: a\nClick Café'.normalize('NFD'));
  expect(steps[0].intents).toEqual([{ do: 'click', target: { name: 'Café' } }]);
});

test("a test spec's keywords may have other letter case and spaces", async () => {
  const spec = { assertions: [{ postcondition: { element: '#a', expect: ' Hidden ' } }] };
  const [{ steps }] = await read('case.json', JSON.stringify(spec));
  expect(steps.at(-1).intents).toMatchObject([{ see: 'element', not: true }]);
});

test('steps indented beneath a label are not the bullets of the line above it', async () => {
  const text = '## Workflow: Renew\n- Open /loans\n- Admire the shelf\n- **Steps**:\n  1. Click "Renew"\n';
  const [{ steps }] = await read('label.md', text);
  expect(steps.map(({ intents }) => intents?.length)).toEqual([1, undefined, 1]);
});

test('a step may point at the text beneath it', async () => {
  const text = 'Scenario: Due\n  Then the following text is shown\n    """\n    Due today\n    """\n';
  const [{ steps }] = await read('beneath.feature', text);
  expect(steps[0].intents).toEqual([{ see: 'element', target: { name: 'Due today', quoted: true } }]);
});

test('a table of one column may list the things that its step names', async () => {
  const text = 'Scenario: Loans\n  Then the following columns are shown\n    | Title |\n    | Due |\n';
  const [{ steps }] = await read('columns.feature', text);
  expect(steps[0].intents).toMatchObject(['Title', 'Due'].map((name) => ({ target: { name, kind: 'column' } })));
});

test.each([
  ['notes.md', '\n\nSome thoughts.\n', 'notes.md:3: no flow in a known format'],
  ['header.csv', 'Title,Steps,Expected\n', 'header.csv:1: it holds no flow'],
  ['empty.md', '', 'empty.md:1: it is empty'],
  ['a.md', '## Workflow: A\n<!-- auth: requird -->\n1. Open /', 'a.md:2: auth is "required" or "none"'],
  [
    'a.feature',
    'Feature: A\n  Scenario: B\n    Given I am on "/"\n    Whn I click "A"\n',
    'a.feature:4: Gherkin does not allow',
  ],
  [
    'b.feature',
    'Feature: A\n  Scenario: B\n    Gven I am on "/"\n    When I click "A"\n',
    'b.feature:3: a step begins with',
  ],
  ['a.json', '{\n "bugId": "1",\n "assertions": [,]\n}', 'a.json:3: this is not valid JSON'],
  [
    'b.json',
    '{ "testSpec": { "assertions": [\n { "action":\n { "type": "poke" } } ] } }',
    'b.json:3: testSpec.assertions.0.action.type',
  ],
])('%s is refused with its line', async (name, text, message) => {
  await expect(read(name, text)).rejects.toMatchObject({
    message: expect.stringContaining(message),
    remedy: expect.stringMatching(/workflow.*Case.*Gherkin/),
  });
});

test('a numbered step is taken unless its bullets take it', async () => {
  const [flow] = await read(
    'a.md',
    '## Workflow: A\n1. Go to the cart page\n   - Verify "Cart" is visible\n   - Click "Pay"\n2. Click "Save"\n   - Click the "Save" button\n3. Tidy up\n   - Verify "Done" is visible',
  );
  expect(flow.steps.map(({ intents }) => intents?.map((one) => one.do ?? one.see).join())).toEqual([
    'visit',
    'element',
    'click',
    '',
    'click',
    undefined,
    'element',
  ]);
});

test("Gherkin's tables fill fields, and its tags choose the sign-in or skip", async () => {
  const [filled, skipped] = await read(
    'a.feature',
    'Feature: A\n  Scenario: B\n    Given I am logged in\n    When I fill in the following:\n      | Title | Emma |\n      | Year | 1815 |\n  @wip\n  Scenario: C\n    When I click "A"',
  );
  expect(filled).toMatchObject({
    auth: 'required',
    steps: [
      { intents: [] },
      { line: 4, intents: [{ target: { name: 'Title' }, value: { text: 'Emma' } }, { value: { text: '1815' } }] },
    ],
  });
  expect(skipped.skipped).toBe('tagged @wip');
});

const verbsOf = ({ steps }) => steps.map(({ intents }) => intents?.map((one) => one.do ?? one.see).join());

test('a numbered step that quotes more than its bullets is not passed over', async () => {
  const [flow] = await read(
    'a.md',
    '## Workflow: A\n1. Verify "Due" turns amber\n   - Verify "Loans" is visible\n2. Verify these are not shown:\n   - "Fine"\n3. Enter "Emma" in Title\n   - Result: "1 book" is shown',
  );
  expect(verbsOf(flow)).toEqual([undefined, 'element', '', undefined, 'fill', 'element']);
});

test('a list of fields gives values without their remarks, and never a description', async () => {
  const [{ steps }] = await read(
    'a.md',
    '## Workflow: A\n1. Fill in the form:\n   - Year: 18 (too short)\n   - Title: [any]',
  );
  expect(steps.slice(1)).toMatchObject([
    { intents: [{ target: { name: 'Year' }, value: { text: '18' } }] },
    { line: 4, problem: expect.stringContaining('describes a value') },
  ]);
});

test("a plan's empty step only holds expectations", async () => {
  const [flow] = await read('a.md', '# A\n1. -\n   - expect: "A" is visible\n2.\n   - expect: the URL is /a');
  expect(verbsOf(flow)).toEqual(['element', 'url']);
});

test('a passive Given acts, and one that only states a value is not understood', async () => {
  const [flow] = await read(
    'a.feature',
    'Feature: A\n Scenario: B\n  Given the reader is signed in and on the loans page\n  And the Title field is filled with "Emma"\n  And the year is "1815"\n  When the Add button is clicked\n  Then the Title field is filled with ""',
  );
  expect(flow.auth).toBe('required');
  expect(verbsOf(flow)).toEqual(['visit', 'fill', undefined, 'click', 'value']);
});

test('so does the passive When of a criterion', async () => {
  const { flows } = await describedSource(
    'Given I am on /loans, when "Renew" is clicked, then I see "Renewed"',
    undefined,
  );
  expect(flows.map(verbsOf)).toEqual([['open', 'click', 'element']]);
});

test('a role is assumed, and a sign-in halfway is a step', async () => {
  const [role, halfway] = await read(
    'a.feature',
    'Feature: A\n Scenario: B\n  Given I am logged in as an admin user\n Scenario: C\n  When I click "Lend"\n  Given I am logged in',
  );
  expect(role).toMatchObject({ auth: 'required', steps: [{ assumed: true }] });
  expect([halfway.auth, verbsOf(halfway)]).toEqual([undefined, ['click', 'sign-in']]);
});

test('the first row of a table without a header is checked too', async () => {
  const [{ steps }] = await read(
    'a.feature',
    'Feature: A\n Scenario: B\n  Then I see the rows:\n   | Emma | 1815 |\n   | Opticks | 1704 |',
  );
  expect(steps[0].intents).toMatchObject([{ value: '1815' }, { value: '1704' }]);
});

test('a test spec may have a title and other letter case, but no check that cannot fail', async () => {
  const [{ title, steps }] = await read(
    'a.json',
    'Our spec\n{ "BugId": "7", "Assertions": [\n{ "Postcondition": { "Element": "#a", "Operator": "contains" } } ] }',
  );
  expect(title).toBe('7');
  expect(steps[1]).toMatchObject({ line: 3, problem: '"contains" needs an "expect"' });
});

test('marked code follows its step, and is told from other edits', () => {
  const spec = (...lines) =>
    [
      "import { test } from 'x';",
      '',
      '// From a',
      "test('A', async () => {",
      ...lines.map((line) => line && `  ${line}`),
      '});',
      '',
    ].join('\n');
  const own = ['// CUSTOM: mine', 'if (a) {', '', '  mine();', '}'];
  const earlier = spec('// Open', 'open();', '', '// Save', 'fill();', 'save();');
  const edited = `${spec('// Open', 'open();', '', '// Save', 'fill();', ...own, 'save();')}\n// CUSTOM: more\ntest('B', () => {});\n`;
  const next = spec('// Sign in', 'signIn();', '', '// Open', 'open();', '', '// Save', 'fill();', 'save();');
  expect(withCustom(next, edited, earlier)).toBe(
    `${spec('// Sign in', 'signIn();', '', '// Open', 'open();', '', '// Save', 'fill();', ...own, 'save();')}\n// CUSTOM: more\ntest('B', () => {});\n`,
  );
  expect(hasOtherEdits(edited, earlier)).toBe(false);
  expect(hasOtherEdits(edited.replace('open()', 'other()'), earlier)).toBe(true);
});

test("Gherkin is taken as Cucumber's parser takes it", async () => {
  const dutch = '# language: nl\nFunctionaliteit: Mand\n  Scenario: Leeg\n    Als I open /cart\n    Dan I see "Leeg"\n';
  const ability = `@shop\nAbility: Cart\n  Scenario: Empty\n    Whenever I come back it is empty.\n    When I open /cart\n    Then I see "It’s empty"\n`;

  expect(meaning(await read('nl.feature', dutch))).toMatchObject([{ steps: [[{ do: 'open' }], [{}]] }]);
  const [flow] = meaning(await read('ability.feature', ability));
  expect(flow.tags).toEqual(['shop']);
  expect(JSON.stringify(flow.steps)).toContain('It’s empty');
});

test("OpenAPI's parameters are written as their styles say, and a 2XX body is checked", async () => {
  vi.stubEnv('PROCTOR_API_TOKEN', 'dummy-token');
  onTestFinished(() => void vi.unstubAllEnvs());
  const flows = await read(
    'openapi.yaml',
    `openapi: 3.1.0
security: [{ key: [] }]
paths:
  /plants:
    get:
      parameters:
        - { in: query, name: tag, required: true, example: [a, b] }
        - { in: query, name: size, required: true, style: deepObject, example: { max: 3 } }
        - { in: query, name: off, required: true, schema: { type: integer, exclusiveMaximum: 0 } }
      responses:
        2XX:
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Page', required: [total], properties: { total: { type: integer } } }
components:
  securitySchemes: { key: { type: apiKey, in: query, name: api_key } }
  schemas: { Page: { type: object } }`,
  );
  const text = JSON.stringify(flows[0]);

  expect(decodeURI(text)).toContain('/plants?tag=a&tag=b&size[max]=3&off=-1');
  expect(text).toContain('"isInQuery":true');
  expect(text).toContain('"path":["total"]');
});
