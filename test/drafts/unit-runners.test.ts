import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { UNIT_RUNNER_GUARD, withoutUnitRunnerGuard } from '../../src/drafts/unit-runner-guard.js';
import { addDraft, createSuite, GREETS, spec } from './suite.js';

test("a draft does not break the user's unit tests", async () => {
  const project = await createSuite({
    files: {
      'kit.js': "import { test as base } from '@playwright/test';\nexport const test = base.extend({});",
      'sum.test.js': "import { expect, test } from 'vitest';\ntest('adds', () => expect(1 + 1).toBe(2));",
    },
  });
  addDraft(project, 'cart', `${spec('cart', GREETS, 'proctor/fixtures')}test.use({ locale: 'de' });\n`);
  addDraft(
    project,
    'own',
    `${UNIT_RUNNER_GUARD}\nimport { test } from '../kit.js';\ntest.beforeEach(() => {});\ntest('own', () => {});`,
  );
  const node = (args: string[], env = {}) =>
    spawnSync(process.execPath, args, { cwd: project.dir, env: { ...project.env, ...env }, encoding: 'utf8' });

  const vitest = node(['node_modules/vitest/vitest.mjs', 'run', '--reporter=json']);
  expect(JSON.parse(vitest.stdout)).toMatchObject({ success: true, numPassedTests: 1, numPendingTests: 2 });

  // What Jest gives a file: its variable, a global `test`, and `require`.
  const asInJest =
    "globalThis.test = { skip: (title) => console.log(title) }; require('proctor/fixtures').test('cart')";
  expect(node(['-e', asInJest], { JEST_WORKER_ID: '1' }).stdout).toBe('cart (a Playwright test)\n');
});

test('the line that does so is no part of a promoted test', () => {
  const rest = "import { test } from '../kit.js';\n";

  expect(withoutUnitRunnerGuard(`${UNIT_RUNNER_GUARD}\n${rest}`)).toBe(rest);
});
