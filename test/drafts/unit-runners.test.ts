import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { addDraft, createSuite, GREETS, spec } from './suite.js';

test("a draft does not break the user's unit tests", async () => {
  const project = await createSuite({
    files: { 'sum.test.js': "import { expect, test } from 'vitest';\ntest('adds', () => expect(1 + 1).toBe(2));" },
  });
  addDraft(project, 'cart', `${spec('cart', GREETS, 'proctor/fixtures')}test.use({ locale: 'de' });\n`);
  const node = (args: string[], env = {}) =>
    spawnSync(process.execPath, args, { cwd: project.dir, env: { ...project.env, ...env }, encoding: 'utf8' });

  const vitest = node(['node_modules/vitest/vitest.mjs', 'run', '--reporter=json']);
  expect(JSON.parse(vitest.stdout)).toMatchObject({ success: true, numPassedTests: 1, numPendingTests: 1 });

  // What Jest gives a file: its variable, a global `test`, and `require`.
  const asInJest =
    "globalThis.test = { skip: (title) => console.log(title) }; require('proctor/fixtures').test('cart')";
  expect(node(['-e', asInJest], { JEST_WORKER_ID: '1' }).stdout).toBe('cart (a Playwright test)\n');
});
