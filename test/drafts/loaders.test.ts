// A plain Playwright finds each draft once in each of its projects, whatever the config.
import { expect, test } from 'vitest';
import { syncLoaders } from '../../dist/src/drafts/loaders.js';
import { loadProject } from '../../dist/src/project/project.js';
import { addDraft, changedFiles, createSuite, listed, spec } from './suite.js';

const APART = `projects: [{ name: 'a', testDir: 'tests/a' }, { name: 'b', testDir: 'tests/b' }]`;
const CASES: [name: string, config: string | undefined, type: string, projects?: string[]][] = [
  ['a testDir', `testDir: 'tests'`, 'module'],
  ['no testDir', '', 'commonjs'],
  ['no config', undefined, 'module'],
  ['the root as testDir', `testDir: '.'`, 'commonjs'],
  ['a testDir for each project', APART, 'module', ['a', 'b']],
  ['a testDir for each project', APART, 'commonjs', ['a', 'b']],
  [
    'nested testDirs',
    `projects: [{ name: 'a', testDir: 'tests/a' }, { name: 'b', testDir: 'tests' }]`,
    'module',
    ['a', 'b'],
  ],
  ['a glob with a folder', `testMatch: 'e2e/**/*.pw.js'`, 'commonjs'],
  ['a regular expression', String.raw`testDir: 'tests', testMatch: /.*\.e2e\.mjs$/`, 'commonjs'],
  ['CommonJS tests', `testDir: 'tests', testMatch: '*.cjs'`, 'module'],
];

test.each(CASES)('%s (%#)', async (_, config, type, projects = ['']) => {
  const project = await createSuite({ config, manifest: { type }, files: { '.gitignore': '.draft\n' } });
  addDraft(project, 'cart', spec('cart'), projects);
  syncLoaders(await loadProject({ cwd: project.dir }));
  const once = projects.map((name) => `${name} .draft/cart.spec.ts`.trim());

  expect(await listed(project, '.draft/cart.spec.ts')).toEqual(once);
  expect(changedFiles(project)).toEqual([]);
});

test.each(['module', 'commonjs'])('drafts run beside the suite in a %s project, and may be deleted', async (type) => {
  const project = await createSuite({
    config: APART,
    manifest: { type },
    files: { 'tests/a/own.spec.ts': spec('own') },
  });
  addDraft(project, 'both', spec('both'), ['a', 'b']);
  addDraft(project, 'one', spec('one'), ['b']);
  syncLoaders(await loadProject({ cwd: project.dir }));

  expect((await project.playwright(['test', '--workers=1'])).stdout).toContain('4 passed');

  project.write({ '.draft': null });
  expect(await listed(project)).toEqual(['a tests/a/own.spec.ts']);
  syncLoaders(await loadProject({ cwd: project.dir }));
  expect(project.exists('tests/a/.draft')).toBe(false);
});

test('no loader imports a draft that one project finds by itself, which Playwright forbids', async () => {
  const config = `testDir: '.', projects: [{ name: 'a' }, { name: 'b', testMatch: '*.phone.ts' }]`;
  const project = await createSuite({ config });
  addDraft(project, 'cart', spec('cart'), ['a', 'b']);
  syncLoaders(await loadProject({ cwd: project.dir }));

  expect(await listed(project, '.draft')).toEqual(['a .draft/cart.spec.ts']);
});

test('a draft in a .draft that the user made is found once', async () => {
  const project = await createSuite({ config: '' });
  project.write({ '.draft/mine.spec.ts': spec('mine') });
  syncLoaders(await loadProject({ cwd: project.dir }));

  expect([await listed(project), changedFiles(project)]).toEqual([['.draft/mine.spec.ts'], []]);
});
