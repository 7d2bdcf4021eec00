// proctor promote, through the real command line.
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { RECORD_BASE_PICTURES } from '../../src/core/runs/base-pictures.js';
import { fallbackChromium, findPlaywright } from '../../src/project/playwright-install.js';
import {
  addDraft,
  changedFiles,
  createSuite,
  GREETS,
  hasTerminal,
  inTerminal,
  listed,
  promote,
  spec,
} from './suite.js';

const TESTS = `testDir: 'tests'`;

test('moves the green drafts, refuses the rest, and overwrites nothing', async () => {
  const project = await createSuite({ config: TESTS, files: { 'tests/cart.spec.ts': spec('the older cart test') } });
  addDraft(project, 'cart', spec('cart', GREETS, 'proctor/fixtures'));
  addDraft(project, 'only', spec('only').replace('test(', 'test.only('));
  addDraft(project, 'red', spec('red', 'expect(1).toBe(2);'));
  addDraft(project, 'skips', spec('skips', 'test.skip();'));
  addDraft(project, 'stuck', spec('stuck', `expect(test.info().file).toContain('.draft');`));

  const { code, items, run_id } = await promote(project, '--all');

  expect(items).toMatchObject([
    { status: 'pass', file: 'tests/cart-2.spec.ts', proof: 'proven' },
    { status: 'fail', reason: expect.stringContaining('test.only') },
    { status: 'fail', reason: expect.stringContaining('it fails: expect(received).toBe') },
    { status: 'fail', reason: expect.stringContaining('only skipped') },
    { status: 'fail', reason: expect.stringContaining('as tests/stuck.spec.ts it fails') },
  ]);
  expect(code).toBe(1);
  expect(changedFiles(project)).toEqual(['tests/cart-2.spec.ts']);
  expect(project.read('tests/cart-2.spec.ts')).toBe(spec('cart'));
  expect(['cart', 'red', 'stuck'].map((stem) => project.exists(`.draft/${stem}.spec.ts`))).toEqual([false, true, true]);
  expect(project.exists(`.proctor/runs/${run_id}/report.md`)).toBe(true);
});

test('a draft that does not load holds no other back', async () => {
  const project = await createSuite({ config: TESTS });
  addDraft(project, 'broken', `import './gone';\n${spec('broken')}`);
  addDraft(project, 'fine');

  expect((await promote(project)).items).toMatchObject([
    {
      status: 'fail',
      reason: expect.stringContaining("does not load: Cannot find module './gone'"),
      triage: { class: 'test-code-error' },
    },
    { status: 'pass', file: 'tests/fine.spec.ts' },
  ]);
});

test('puts each draft where its own projects pick it up', async () => {
  const project = await createSuite({
    config: `${TESTS}, projects: [
      { name: 'setup', testMatch: '*.setup.ts' },
      { name: 'guest', testIgnore: '**/member/**' },
      { name: 'member', testIgnore: '**/guest/**', dependencies: ['setup'] },
    ]`,
    manifest: { type: 'module', devDependencies: { '@playwright/test': '*', proctor: 'github:someone/proctor' } },
    files: { 'tests/in.setup.ts': spec('in'), 'tests/guest/a.spec.ts': spec('a'), 'tests/member/b.spec.ts': spec('b') },
  });
  const guard = `test.skip(!['member'].includes(test.info().project.name), 'Members only');`;
  addDraft(project, 'all', spec('all', GREETS, 'proctor/fixtures'), ['guest', 'member']);
  addDraft(project, 'orders', spec('orders', `${guard}\n  ${GREETS}`), ['member']);

  expect(await promote(project)).toMatchObject({ code: 0, verdict: 'go', notes: [] });
  expect(await listed(project, 'all.spec', 'orders')).toEqual([
    'guest tests/all.spec.ts',
    'member tests/all.spec.ts',
    'member tests/member/orders.spec.ts',
    'setup tests/in.setup.ts',
  ]);
  expect(project.read('tests/all.spec.ts')).toContain("from 'proctor/fixtures'");
});

test('follows a JavaScript suite, and takes along what the draft needs', async () => {
  const project = await createSuite({
    config: `testDir: 'e2e', testMatch: '*.test.js'`,
    files: {
      'e2e/shop/signIn.test.js':
        'const { test } = require("@playwright/test")\n\ntest("in", () => {\n\tconsole.log("in")\n})\n',
      'support/words.js': `exports.hello = 'Hello';`,
    },
  });
  project.write({
    '.draft/pages/home.js': `exports.greeting = require('../../support/words').hello;`,
    '.draft/notes.md': 'mine',
    '.draft/cart-total.spec.ts': `import { expect, test } from 'proctor/fixtures';
import { greeting } from './pages/home';

test('total', async ({ request }) => {
  const errors: string[] = [];
  expect(await (await request.get('/')).text()).toContain(greeting);
  expect(greeting).toMatchSnapshot('greeting.txt');
});
`,
  });
  await project.proctor(['init']);
  await project.playwright(['test', '.draft', '--update-snapshots']);

  expect((await promote(project, 'cart-total')).items.map(({ reason }) => reason)).toEqual([undefined]);
  expect(changedFiles(project)).toEqual([
    'e2e/shop/cartTotal.test.js',
    `e2e/shop/cartTotal.test.js-snapshots/greeting-${process.platform}.txt`,
    'e2e/shop/pages/home.js',
  ]);
  expect(project.read('e2e/shop/cartTotal.test.js')).toBe(`const { expect, test } = require("@playwright/test")
const { greeting } = require("./pages/home")

test("total", async ({ request }) => {
\tconst errors = []
\texpect(await (await request.get("/")).text()).toContain(greeting)
\texpect(greeting).toMatchSnapshot("greeting.txt")
})
`);
  expect(['e2e/.draft', '.draft/pages', '.draft/notes.md'].map(project.exists)).toEqual([false, false, true]);
});

test('without a terminal or --yes, it lists the drafts and moves none', async () => {
  const project = await createSuite({ config: TESTS });
  addDraft(project, 'cart');

  const { code, stdout, stderr } = await project.proctor(['promote', '--all'], { input: 'y\n' });

  expect(stdout).toContain('proven   .draft/cart.spec.ts → tests/cart.spec.ts');
  expect(stderr).toContain('npx proctor promote --all --yes');
  expect([code, changedFiles(project)]).toEqual([2, []]);
});

test.runIf(hasTerminal)('in a terminal, it promotes only what the user says yes to', async () => {
  const project = await createSuite({ config: TESTS });
  for (const stem of ['a', 'b']) addDraft(project, stem);

  const output = await inTerminal(project, 'promote --to tests/new', ['\n', 'y\n']);

  expect(output).toContain('1 of 2 drafts promoted');
  expect(changedFiles(project)).toEqual(['tests/new/b.spec.ts']);
});

test('Ctrl-C while it checks the new place leaves everything as it was', async () => {
  const project = await createSuite({ config: TESTS });
  const hangs = `if (!test.info().file.includes('.draft')) await new Promise(() => {});`;
  addDraft(project, 'cart', spec('cart', hangs));

  const child = project.start(['promote', '--yes']);
  await expect.poll(() => project.exists('tests/cart.spec.ts'), { timeout: 120_000 }).toBe(true);
  child.kill('SIGINT');

  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(changedFiles(project)).toEqual([]);
  expect(['.draft/cart.spec.ts', '.proctor/lock'].map(project.exists)).toEqual([true, false]);
});

test('a test that spoils its own data is promoted with a warning', async () => {
  const project = await createSuite({ config: TESTS });
  addDraft(project, 'first', spec('first', `expect(await (await request.get('/visits')).text()).toBe('1');`));

  expect(await promote(project)).toMatchObject({ code: 0, notes: [expect.stringContaining('on a second try')] });
});

test('moves screenshots along a template, and records the baseline that a draft took from the base', {
  tags: 'long',
}, async () => {
  const project = await createSuite({
    config: `${TESTS}, snapshotPathTemplate: 'pictures/{testFileDir}/{arg}{ext}'`,
    manifest: { devDependencies: { '@playwright/test': '*', proctor: 'github:someone/proctor' } },
  });
  const looks = (title: string, check: string): string =>
    spec(title, `await page.goto('/');\n  await expect(page).${check};`, 'proctor/fixtures').replace('request', 'page');
  addDraft(project, 'fresh', looks('fresh', `toMatchBaseline('fresh')`));
  addDraft(project, 'stored', looks('stored', `toHaveScreenshot('stored.png')`));
  project.write({ 'pictures/.draft/other.png': 'of another draft' });
  const browser = JSON.stringify(fallbackChromium(findPlaywright(project.dir)));
  project.replace(
    'playwright.config.ts',
    'use: { baseURL',
    `use: { launchOptions: { executablePath: ${browser} }, baseURL`,
  );
  project.commit('Name a browser');
  await project.proctor(['init']);
  await project.playwright(['test', '--update-snapshots'], { env: { [RECORD_BASE_PICTURES]: '1' } });

  expect((await promote(project)).items.map(({ reason }) => reason)).toEqual([undefined, undefined]);
  expect(changedFiles(project)).toEqual([
    'pictures/fresh.png',
    'pictures/stored.png',
    'tests/fresh.spec.ts',
    'tests/stored.spec.ts',
  ]);
});

test.each([
  ['an unknown draft', TESTS, ['wrong'], 'Name one of: cart.spec.ts'],
  ['a folder outside the suite', TESTS, ['--to', 'src'], 'Name one in tests'],
  ['no config', undefined, [], 'npx proctor init'],
  ['a failing set-up', `${TESTS}, globalSetup: './setup.js'`, [], 'no database'],
])('%s exits 2 and changes nothing', async (_, config, args, message) => {
  const files = { 'setup.js': `module.exports = () => { throw new Error('no database'); };` };
  const project = await createSuite({ config, files });
  addDraft(project, 'cart');

  const { code, stderr } = await project.proctor(['promote', '--yes', ...args]);

  expect(stderr).toContain(message);
  expect([code, changedFiles(project), project.exists('.draft/cart.spec.ts')]).toEqual([2, [], true]);
});

test('a draft that is edited during its promotion stays, with the edit', async () => {
  const project = await createSuite({ config: TESTS });
  const edit = `if (!test.info().file.includes('.draft')) (await import('node:fs')).appendFileSync('${project.dir}/.draft/cart.spec.ts', '// mine');`;
  addDraft(project, 'cart', spec('cart', edit));

  expect((await promote(project)).items).toMatchObject([
    { status: 'fail', reason: expect.stringContaining('an edit') },
  ]);
  expect(project.read('.draft/cart.spec.ts')).toMatch(/\/\/ mine$/);
  expect(changedFiles(project)).toEqual([]);
});

test('nothing is promoted into a generated folder', async () => {
  const files = { 'tests/card.feature.spec.js': `// Generated from: card.feature\n${spec('card')}` };
  const project = await createSuite({ config: TESTS, files });
  addDraft(project, 'cart');

  expect((await promote(project)).items).toMatchObject([{ reason: expect.stringContaining('tests is generated') }]);
});
