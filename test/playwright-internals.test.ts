// Each thing that src/playwright-internals takes for granted, tried on the real runner. PROCTOR_TEST_PLAYWRIGHT names
// another node_modules folder: run this on the oldest release of the peer range and on the newest.
import { expect, test } from 'vitest';
import { addingReporter } from '../src/playwright-internals/added-reporter.js';
import { locationOf } from '../src/playwright-internals/error-location.js';
import { createSite } from './support/site.js';

const INTERNALS = './node_modules/proctor/dist/src/playwright-internals';

/** Logs each step, and sends those on "Old" to "New". */
const PRELOAD = `
const processes = require('${INTERNALS}/processes.cjs');
const edited = (name) => require('node:path').join(__dirname, 'tests', name);
processes.serveInsteadOfFiles({ [edited('word.ts')]: "export const word = 'edited';", [edited('word.mts')]: "export const word = 'edited';" });
if (processes.isWorker()) {
  Object.assign(globalThis, { steps: [], contexts: [] });
  const handle = ({ chain: { links }, method, purpose }) => {
    steps.push([method, purpose, ...links.map((link) => link.method + ':' + link.stack[0]?.line)].join(' '));
    const renamed = links.map(({ method, args }) => ({ method, args: args.map((arg) => (arg === 'Old' ? 'New' : arg)) }));
    return { before: Promise.resolve(renamed) };
  };
  require('${INTERNALS}/intercept-steps.js').interceptSteps(require('@playwright/test'), handle, (one) => contexts.push(one));
}`;

const SPEC = `import { execFileSync } from 'node:child_process';
import { expect, mergeExpects, test } from '@playwright/test';
import { word } from './word';
import { alias } from '~/alias';
test.beforeEach(({ page }) => page.setContent('<p><button>New</button></p>').then(() => void steps.splice(0)));
test('each call is known with its line', async ({ page }) => {
  const paragraph = page.locator('p');
  await paragraph.getByText('New').first().click();
  await page.click('button');
  await expect(paragraph).not.toBeVisible({ visible: false });
  expect(steps).toEqual(['click action locator:7 getByText:8 first:8', 'click action locator:9', 'toBeVisible presence locator:7']);
});
test('every kind of expect goes on with other calls', async ({ page }) => {
  await page.getByText('Old').click();
  for (const one of [expect, expect.soft, expect.configure({}), expect.extend({}), mergeExpects(expect)])
    await one(page.getByText('Old')).toHaveText('New');
});
test('each context is seen', async ({ browser, context }) => {
  const second = await browser.newContext();
  expect([context, second].map((one) => contexts.includes(one))).toEqual([true, true]);
});
test('edits are compiled, and a child process sees the file', () => {
  const onDisk = execFileSync(process.execPath, ['-p', "fs.readFileSync(path.resolve('tests/word.ts'), 'utf8')"]);
  expect([word, alias, String(onDisk)]).toEqual(['edited', 1, expect.stringContaining('on disk')]);
});
test('an action fails', ({ page }) => page.getByText('Gone').click({ timeout: 50 }));
test('a call fails', ({ request }) => request.get('/nowhere', { failOnStatusCode: true }));
`;

const REPORTER = `module.exports = class {
  results = [];
  onTestEnd({ title }, { status, errors, attachments }) {
    this.results.push({ title, status, errors, attached: attachments.map(({ name }) => name) });
  }
  onEnd() { require('node:fs').writeFileSync('results.json', JSON.stringify(this.results)); }
};`;

test('Playwright is as its patches expect', async () => {
  const site = await createSite({
    'preload.cjs': PRELOAD,
    'reporter.cjs': REPORTER,
    'tsconfig.json': '{ "compilerOptions": { "paths": { "~/*": ["./tests/*"] } } }',
    'tests/alias.ts': 'export const alias = 1;',
    'tests/word.ts': "export const word = 'on disk';",
    'tests/word.mts': "export const word = 'on disk';",
    'tests/steps.spec.ts': SPEC,
    'tests/module.spec.mts': `import { expect, test } from '@playwright/test';
      import { word } from './word.mts';
      test('an ES module gets the edits and the same expect', async ({ page }) => {
        await page.setContent(word + '<p>New</p>');
        await expect(page.getByText('Old')).toBeVisible();
        expect(word).toBe('edited');
      });`,
    'tests/a (2)/path.spec.ts': "import { test } from '@playwright/test';\ntest('it throws', () => JSON.parse('{'));",
  });
  const { evidenceTsconfig } = await import('../dist/src/playwright-internals/evidence-tsconfig.js');
  const tsconfig = evidenceTsconfig({ dir: site.dir, configFile: undefined });
  const { version } = JSON.parse(site.read('node_modules/@playwright/test/package.json'));
  const added = addingReporter(version, `${site.dir}/reporter.cjs`);

  const { stdout, stderr } = await site.playwright(['test', '--workers=1', `--tsconfig=${tsconfig}`, ...added.args], {
    env: { ...added.env, NODE_OPTIONS: `--require ${JSON.stringify(`${site.dir}/preload.cjs`)}` },
  });

  expect(site.exists('results.json'), stdout + stderr).toBe(true);
  const results = JSON.parse(site.read('results.json'));
  const endOf = ({ status, errors: [error] }) => {
    const place = error && locationOf(error);
    return place ? `${place.file.slice(site.dir.length + 1)}:${place.line}` : status;
  };
  expect(Object.fromEntries(results.map((one) => [one.title, endOf(one)])), stdout).toEqual({
    'each call is known with its line': 'passed',
    'every kind of expect goes on with other calls': 'passed',
    'each context is seen': 'passed',
    'edits are compiled, and a child process sees the file': 'passed',
    'an ES module gets the edits and the same expect': 'passed',
    'an action fails': 'tests/steps.spec.ts:26',
    'a call fails': 'tests/steps.spec.ts:27',
    'it throws': 'tests/a (2)/path.spec.ts:2',
  });
  expect(results.filter(({ attached }) => !attached.includes('proctor-evidence'))).toEqual([]);
  // The config's own reporter still runs.
  expect(stdout).toContain('3 failed');
});
