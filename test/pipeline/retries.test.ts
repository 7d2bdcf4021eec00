import { expect, test } from 'vitest';
import { createSite, page } from '../support/site.js';

const SPEC = `const { test } = require('@playwright/test');
for (const error of ['crashed', 'wrong'])
  test(error, () => { if (test.info().retry === 0) throw new Error(error); });
`;

test("the suite is retried as the config's list says, and for no other error", async () => {
  const site = await createSite({ 'public/index.html': page('Shop', ''), '.pr-test.yml': 'auto_fix: false\n' });
  site.replace('playwright.config.js', 'use:', 'retries: [{ count: 1, condition: /crashed/ }], use:');
  site.commit('Retry crashes');
  site.write({ 'tests/errors.spec.js': SPEC });
  const run = await site.proctor(['run', '--json']);
  const tests = JSON.parse(run.stdout).items.filter(({ file }) => file === 'tests/errors.spec.js');
  expect(Object.fromEntries(tests.map(({ what, status }) => [what, status]))).toEqual({
    crashed: 'pass',
    wrong: 'fail',
  });
});
