// proctor init, through the real command line.
import { expect, test } from 'vitest';
import { addDraft, changedFiles, createSuite, listed, promote, SERVER } from '../drafts/suite.js';

test('writes a suite that passes without proctor or PORT, and a second run changes nothing', async () => {
  const project = await createSuite({ manifest: { devDependencies: {} }, files: { '.gitignore': 'dist' } });

  const first = await project.proctor(['init']);

  expect(first.stdout, first.stderr).toContain('npm install -D @playwright/test');
  expect(changedFiles(project)).toEqual(['.gitignore', 'e2e/start-page.spec.js', 'playwright.config.js']);
  expect(project.read('.gitignore')).toMatch(/^dist\n\n.*\/playwright-report\//s);
  expect(project.read('playwright.config.js')).not.toMatch(/\/usr\/|\/tmp\//);
  project.commit('Add Playwright');

  expect(await project.proctor(['init', '--yes'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('nothing was changed'),
  });
  project.write({ 'node_modules/proctor': null });
  expect((await project.playwright(['test'], { env: { PORT: undefined } })).stdout).toContain('1 passed');
  expect(changedFiles(project)).toEqual([]);
});

test('keeps out of the way of Vitest and of a folder in use, and brings the drafts along', async () => {
  const project = await createSuite({
    manifest: { type: 'module', devDependencies: { '@playwright/test': '*', vitest: '*' } },
    files: { 'tsconfig.json': '{}', 'e2e/home.cy.ts': '', 'src/sum.test.ts': `import 'vitest';` },
  });
  addDraft(project, 'cart');

  const { stdout } = await project.proctor(['init', '--json']);

  expect(JSON.parse(stdout).written).toEqual([
    'playwright.config.ts',
    'e2e-playwright/start-page.e2e.ts',
    '.gitignore',
  ]);
  expect(await listed(project)).toEqual(['.draft/cart.spec.ts', 'e2e-playwright/start-page.e2e.ts']);
  expect(project.exists('.draft-loaders')).toBe(false);
  expect(await promote(project)).toMatchObject({ items: [{ file: 'e2e-playwright/cart.e2e.ts' }], notes: [] });
});

test.each([
  ['exits', `throw new Error('no database');`, 'no database'],
  ['left its usual port', `console.log('Port 1234 is in use, trying another one');${SERVER}`, 'PROCTOR_BASE_URL'],
])('writes nothing for an app that %s', async (_, server, message) => {
  const project = await createSuite({ files: { 'server.cjs': server } });

  const { code, stderr } = await project.proctor(['init']);

  expect(stderr).toContain(message);
  expect([code, changedFiles(project)]).toEqual([2, []]);
});
