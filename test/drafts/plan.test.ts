// Where a draft goes and how it reads there, before anything runs.
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../dist/src/project/project.js';
import { syncLoaders } from '../../src/drafts/loaders.js';
import { conventionsOf } from '../../src/drafts/promote/conventions.js';
import { comesWithClone } from '../../src/drafts/promote/fresh-clone.js';
import { type PlannedMove, planMove } from '../../src/drafts/promote/plan.js';
import { mendReferences } from '../../src/drafts/promote/references.js';
import { restyle } from '../../src/drafts/promote/restyle.js';
import { stripTypes } from '../../src/drafts/promote/strip-types.js';
import { type Draft, listDrafts } from '../../src/drafts/store.js';
import { addDraft, createSuite, type SuiteOptions, spec } from './suite.js';

async function planned(options: SuiteOptions, text?: string): Promise<PlannedMove & { place: string }> {
  const scratch = await createSuite(options);
  addDraft(scratch, 'cart-total', text);
  const project = await loadProject({ cwd: scratch.dir });
  const planning = { project, entrances: syncLoaders(project), to: undefined, earlier: [], traced: [] };
  const move = planMove(planning, listDrafts(project.dir)[0] as Draft, ['']);
  return { ...move, place: path.relative(project.dir, move.file) };
}

test.each([
  ['tests/cart/cart_total.spec.ts', `testDir: 'tests'`, ['tests/cart/add_one.spec.ts', 'tests/user/a.spec.ts']],
  ['tests/CartTotal.test.js', `testDir: 'tests'`, ['tests/a/SignIn.test.js', 'tests/b/Search.test.js']],
  ['browser/cart-total.spec.ts', '', ['browser/a.spec.ts']],
  ['e2e/cart-total.spec.ts', '', []],
  ['specs/cart-total.e2e-spec.ts', `testMatch: 'specs/*.e2e-spec.ts'`, ['specs/a.e2e-spec.ts']],
  ['tests/test_cart_total.ts', `testDir: 'tests', testMatch: 'test_*.ts'`, ['tests/test_home.ts']],
])('goes to %s', async (place, config, suite) => {
  const unit = { 'src/sum.test.js': `import { test } from 'vitest';` };
  const files = { ...unit, ...Object.fromEntries(suite.map((file) => [file, spec('older')])) };

  expect((await planned({ config, files })).place).toBe(place);
});

test('says what a fresh clone would lack', async () => {
  const config = `testDir: 'tests'`;
  const files = { '.gitignore': 'local.js\n', 'local.js': '' };

  expect((await planned({ config, files }, `import '../local';\n${spec('a')}`)).notes).toEqual([
    expect.stringContaining('needs local.js, which git does not keep'),
  ]);
  await expect(planned({ config, files: { '.gitignore': 'tests\n' } })).rejects.toThrow('git would not keep tests/');
  await expect(planned({ config }, spec('a', `await expect(page).toMatchBaseline('a');`))).rejects.toThrow(
    'lack proctor',
  );
});

test('proctor comes with a clone only from a place that the clone can reach', async () => {
  const project = await createSuite({ files: { '.gitignore': 'ignored.tgz\n' } });
  const comes = (proctor: string): boolean => {
    project.write({ 'package.json': JSON.stringify({ devDependencies: { proctor } }) });
    return comesWithClone({ dir: project.dir, root: project.dir, configFile: undefined }, 'proctor');
  };
  const shared = ['^1.0.0', '~1.0.0', 'github:someone/proctor', 'file:vendor/proctor.tgz', 'workspace:*'];
  const local = ['file:../proctor.tgz', '../proctor', 'link:/opt/proctor', 'git+file:///opt/p', 'file:ignored.tgz'];

  expect([...shared, ...local].filter(comes)).toEqual(shared);
});

test.each([
  ['const errors: string[] = [];', 'const errors = [];'],
  ["import { type Page, test } from 'a';\nimport type { B } from 'b';\ntest();", "import { test } from 'a';\ntest();"],
  ['interface A {}\ntype B = 1;\nconst f = async <T,>(a?: T): Promise<void> => {};', 'const f = async (a) => {};'],
  ['const é = ((a ?? b) as any).c!.d<number>() satisfies E;', 'const é = ((a ?? b)).c.d();'],
  ['enum Size { Small }', undefined],
  ['class Cart { constructor(private page: Page) {} }', undefined],
])('as JavaScript: %s', (text, expected) => {
  expect(stripTypes({ file: 'a.ts', text })?.text).toBe(expected);
});

test('a new style leaves the meaning alone', () => {
  const suite = conventionsOf([{ file: 'a.spec.js', text: 'require("a")\ntest("a", () => {\n    b()\n})' }]);
  const text = `import page from './page';
test('it\\'s', () => {
  a('say "hi"', '\\u00a0', \`
  - list\`);
  [1].map(b);
});`;

  expect(restyle({ file: 'b.ts', text }, suite).text).toBe(`import page from "./page"
test("it's", () => {
    a('say "hi"', "\\u00a0", \`
  - list\`);
    [1].map(b)
})`);
});

test.each([
  ["import { a } from '../tests/pages/a.js';", "import { a } from '../pages/a.js';"],
  ["export * from './b';", "export * from './b';"],
  ["await import('../src/c');", "await import('../../src/c');"],
  ["new URL('../data/', import.meta.url);", "new URL('../../data/', import.meta.url);"],
  ["path.join(__dirname, '..', 'data', name);", "path.join(__dirname, '../../data', name);"],
  ["input.setInputFiles('.draft/cat.png');", "input.setInputFiles('tests/cart/cat.png');"],
  ["page.goto('../up');", "page.goto('../up');"],
])('from tests/cart: %s', (text, expected) => {
  expect(mendReferences({ file: '/app/.draft/a.spec.ts', text }, '/app', '/app/tests/cart').text).toBe(expected);
});
