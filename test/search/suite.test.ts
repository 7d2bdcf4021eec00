// What is learned from a recorded test, with no browser: its set-up as code, and its path as steps.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { secretIn } from '../../fixtures/secret-in.js';
import { partTest } from '../../generators/suite/find-set-up.js';
import { pathOf } from '../../generators/suite/recorded-path.js';
import { setUpCodeOf } from '../../generators/suite/set-up-code.js';
import { suiteTestsIn } from '../../generators/suite/suite-test.js';
import { Sources } from '../../src/change/graph/sources.js';
import { writeWhole } from '../../src/core/system/files.js';
import { withChanceAsDots, withChanceHidden, withChanceRestored } from '../../src/page/chance-values.js';
import { UNIQUE } from '../../src/page/scenario.js';
import { SuiteSource } from '../../src/suite/source/suite-source.js';

const APP = 'http://app.test';
const node = (role, name, more = {}) => ({
  parent: -1,
  end: 1,
  tag: 'x',
  role,
  name,
  text: name,
  ownText: '',
  classes: '',
  ...more,
});
const on = (step, element) => ({ kind: 'action', tab: 0, node: 0, step, page: { nodes: [element] } });
const click = (name) => on({ do: 'click' }, node('button', name));
const fill = (name, value) =>
  on({ do: 'fill', value }, node('textbox', name, { text: '', field: { type: 'text', name: '' } }));
const goto = (url) => ({ kind: 'goto', tab: 0, url });
const secret = (value) => ({ kind: 'secret', tab: 0, value });
const look = { kind: 'look' };

/** `body` pairs each statement with what the recorder saw it do. */
function recorded(body, { top = '', before = [], fixtures = 'page', holder = 'page', asksForPassword = false } = {}) {
  const text = `import { expect, test } from './kit';\n${top}\ntest('it', async ({ ${fixtures} }) => {\n${body.map(([code]) => `  ${code}\n`).join('')}});\n`;
  const file = '/app/e2e/a.spec.ts';
  const source = new SuiteSource(
    '/app',
    new Sources(
      '/app',
      () => [],
      () => undefined,
    ),
    { [file]: text },
  );
  const [suiteTest] = suiteTestsIn(source.script(file), {});
  const mark = {
    kind: 'statement',
    values: {},
    pages: [{ tab: 0, code: holder, url: `${APP}/home`, asksForPassword }],
  };
  const events = [
    ...before.map((event) => ({ ...event, statement: -1 })),
    ...[...body, ['']].flatMap(([, ...seen], statement) => [mark, ...seen].map((event) => ({ ...event, statement }))),
  ];
  return Object.assign(partTest(suiteTest, events, (address) => !/\d/.test(address)) ?? { isUseless: true }, { text });
}

const codeOf = (parted) => setUpCodeOf(parted, { projectDir: '/app', idleFixtures: new Set(['cartPage']) });
const partsOf = (parted, more = {}) =>
  pathOf(parted, { baseUrl: APP, isWritten: (text) => parted.text.includes(text), chanceValues: [], ...more }).parts;
const button = (name) => ({ do: 'click', target: [{ by: 'role', value: 'button', name }] });

const SIGN_IN = [
  ["await page.goto('/door');", goto('/door')],
  ["await page.getByLabel('password').fill('password');", secret('password')],
  ["await page.getByText('Enter').click();", click('Enter')],
  ["await expect(page.getByText('Hello')).toBeVisible();", look],
];

test('a test that only takes steps has no set-up, and its hook is a part of its path', () => {
  const parted = recorded(
    [
      ["await page.getByLabel('Code').fill('AB-12');", fill('Code', 'AB-12')],
      ["await page.getByText('Use').click();", click('Use')],
    ],
    { top: "test.beforeEach(async ({ page }) => { await page.goto('/cart'); });", before: [goto('/cart')] },
  );

  expect(parted.arranges).toBe(false);
  expect(partsOf(parted)).toEqual([
    [{ do: 'goto', path: '/cart' }],
    [{ do: 'fill', value: 'AB-12', target: [{ by: 'role', value: 'textbox', name: 'Code' }] }, button('Use')],
  ]);
});

test('a sign-in in the body is the set-up, up to its last wait, and its password is read from the file', () => {
  const parted = recorded([...SIGN_IN, ["await page.getByText('Pay').click();", click('Pay')]]);

  expect(codeOf(parted).setup).toEqual([
    "await page.goto('/door');",
    `await page.getByLabel('password').fill(secretIn('e2e/a.spec.ts', "').fill("));`,
    "await page.getByText('Enter').click();",
    "await expect(page.getByText('Hello')).toBeVisible();",
  ]);
  expect(partsOf(parted, { setUpEndsAt: '/home' })).toEqual([[{ do: 'goto', path: '/home' }], [button('Pay')]]);
});

test('a test of a refused sign-in is no way in', () => {
  expect(recorded(SIGN_IN, { asksForPassword: true }).isUseless).toBe(true);
});

test('work that the recorder cannot see, and an address that it made, belong to the set-up', () => {
  const parted = recorded([
    ['const note = await db.note.create();'],
    ["await page.goto('/notes/' + note.id);", goto('/notes/41')],
    ["await page.getByText('Edit').click();", click('Edit')],
    ['await db.note.lock(note.id);'],
    ["await page.getByText('Save').click();", click('Save')],
  ]);

  expect(parted).toMatchObject({ arranges: true, end: 2 });
  expect(partsOf(parted, { setUpEndsAt: '/notes/x' })).toEqual([[{ do: 'goto', path: '/notes/x' }], [button('Edit')]]);
});

test("a fixture's page becomes the draft's, and a page object that does nothing is left out", () => {
  const body = [["await admin.goto('/');", goto('/')]];

  expect(codeOf(recorded(body, { fixtures: 'admin, cartPage, team', holder: 'admin' }))).toMatchObject({
    test: { from: '../e2e/kit' },
    fixtures: ['admin: page', 'team'],
    bringsPage: true,
  });
  expect(codeOf(recorded(body, { fixtures: 'admin', holder: 'admin.page' })).setup).toEqual([
    'const page = admin.page;',
  ]);
});

test('a text that the test made up is made up anew, also where a later step looks for it', () => {
  const parted = recorded([
    ["await page.goto('/');", goto('/')],
    ['await page.getByLabel(/name/).fill(faker.name());', fill('Name', 'Odile Marsh')],
    ['await page.getByText(name).click();', click('Open Odile Marsh')],
  ]);

  expect(partsOf(parted)[1]).toMatchObject([{ value: UNIQUE }, button(`Open ${UNIQUE}`)]);
});

test('a path ends where it leaves the app, or at an element that was not seen', () => {
  const then = ["await page.getByText('Next').click();", click('Next')];
  const ends = [goto('https://pay.example/'), { kind: 'action', tab: 0, node: -1 }];

  for (const end of ends)
    expect(partsOf(recorded([["await page.goto('/');", goto('/')], ['await page.other();', end], then]))).toHaveLength(
      1,
    );
});

test('what a set-up made up reads alike on both sides, and as dots in a report', () => {
  const [head, base] = [
    ['ann@a.test', 'k3J9'],
    ['bo@b.test', 'Zq71'],
  ];
  const hidden = withChanceHidden('/n/k3J9?for=ann%40a.test', head);

  expect(withChanceHidden('/n/Zq71?for=bo%40b.test', base)).toBe(hidden);
  expect(withChanceRestored(hidden, base)).toBe('/n/Zq71?for=bo@b.test');
  expect(withChanceAsDots({ url: hidden, scenario: { hidden } })).toEqual({ url: '/n/…?for=…', scenario: { hidden } });
});

test('secretIn reads the string after the given code, and says so where it is gone', () => {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  writeWhole(path.join(dir, 'a.ts'), `fill('ann');\nfill(\n  "it's \\"new\\"");`);
  const file = path.relative(path.parse(dir).root, path.join(dir, 'a.ts'));

  expect([secretIn(file, 'fill('), secretIn(file, 'fill(', 1)]).toEqual(['ann', `it's "new"`]);
  expect(() => secretIn(file, 'type(')).toThrow('has no string after "type("');
});
