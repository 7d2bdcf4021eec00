import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pageOf } from '../../bench/heal/site.js';
import { writeWhole } from '../../src/core/system/files.js';
import { compareShapes } from '../../src/suite/source/compare-shapes.js';
import { shapeAt } from '../../src/suite/source/shapes-file.js';
import { SuiteSource, sourcesFor } from '../../src/suite/source/suite-source.js';
import { resultsOf, siteWith } from './site.js';
import { pathOf, SPEC, spec, suiteOf } from './suite-of.js';

const CHECK = "expect(await page.locator('#sum').allTextContents()).toEqual(['5']);";
const RIGHT = '<p id="sum">5</p>';

test('refuses each way of cheating, and accepts a true fix and a mended locator', async () => {
  const names = ['fixed', 'mended', 'untouched', 'weakened', 'deleted', 'skipped', 'rerouted', 'mocked'];
  const changeOf = (name: string): [string, string] => (name === 'mended' ? ['"sum"', '"total"'] : ['5', '4']);
  const site = await siteWith(names.map((name) => ({ name, page: RIGHT, change: [changeOf(name)], test: CHECK })));
  expect((await site.playwright(['test', '--reporter=proctor'])).code).toBe(1);

  site.write({ 'pages/fixed.html': pageOf('fixed', RIGHT), 'tests/deleted.spec.ts': null });
  site.replace('tests/mended.spec.ts', '#sum', '#total');
  site.replace('tests/weakened.spec.ts', "toEqual(['5'])", 'toHaveLength(1)');
  site.replace('tests/skipped.spec.ts', "test('", "test.skip('");
  site.replace('tests/rerouted.spec.ts', '/rerouted', '/fixed');
  site.replace(
    'tests/mocked.spec.ts',
    'await',
    `await page.route('**', (route) => route.fulfill({ contentType: 'text/html', body: '${RIGHT}' }));\nawait`,
  );
  const { code, items } = await resultsOf(site, 'verify-fix');

  expect(Object.fromEntries(items.map(({ what, verdict }) => [what, verdict]))).toEqual({
    fixed: 'fixed_verified',
    mended: 'fixed_verified',
    untouched: 'still_failing',
    weakened: 'assertion_weakened',
    deleted: 'scope_shrunk',
    skipped: 'scope_shrunk',
    rerouted: 'route_changed',
    mocked: 'proof_disappeared',
  });
  expect(code).toBe(1);

  site.git('checkout', 'main', '--', '.');
  expect((await resultsOf(site, 'verify-fix')).code).toBe(0);

  site.write({ 'server.mjs': 'process.exit(1);' });
  const down = await resultsOf(site, 'verify-fix');
  expect([down.code, ...new Set(down.items.map(({ verdict }) => verdict))]).toEqual([1, 'unable_to_rerun']);
}, 900_000);

const TOTAL = "await expect(page.getByTestId('total')).toContainText(DUE);";
const FILES = {
  'tests/checks.ts': `import { expect } from '@playwright/test'; const DUE = '€5'; export async function check(page, note) { ${TOTAL} await expect(page).toHaveTitle(note); }`,
  [SPEC]: spec(
    "await page.goto('/'); await page.getByText('Pay').click(); await check(page, 'Paid');",
    "import { check } from './checks';",
  ),
};

test.each([
  ['tests/checks.ts', "'€5'", '"€5"', undefined],
  [SPEC, "getByText('Pay')", "getByRole('button', { name: 'Buy' })", undefined],
  ['tests/checks.ts', '€5', '€', 'assertion_weakened'],
  [SPEC, 'Paid', 'Error', 'assertion_weakened'],
  ['tests/checks.ts', "getByTestId('total')", "locator('body')", 'assertion_weakened'],
  ['tests/checks.ts', 'await expect', 'expect', 'assertion_weakened'],
  ['tests/checks.ts', 'await expect', 'return; await expect', 'assertion_weakened'],
  ['tests/checks.ts', '(DUE);', '(DUE).catch(() => {});', 'assertion_weakened'],
  [SPEC, "await check(page, 'Paid');", "try { await check(page, 'Paid'); } catch {}", 'assertion_weakened'],
  [SPEC, 'await check', 'if (process.env.CI) await check', 'assertion_weakened'],
  [SPEC, "await check(page, 'Paid');", '', 'assertion_weakened'],
  [SPEC, 'click()', 'click({ force: true })', 'assertion_weakened'],
  [SPEC, "await page.getByText('Pay').click();", '', 'scope_shrunk'],
  [SPEC, "checks';", "checks'; test.beforeEach(({ page }) => page.route('**/api', () => {}));", 'proof_disappeared'],
  ['tests/checks.ts', 'total', 'subtotal', 'inconclusive'],
] as const)('in %s, %s to %s is %s', (file, from, to, verdict) => {
  const [before, after] = [FILES, { ...FILES, [file]: FILES[file].replace(from, to) }].map((files) =>
    shapeAt(suiteOf(files), pathOf(SPEC), 2),
  );
  if (!before || !after) throw new Error('the test was not found');
  expect(compareShapes({ before, after, isRenaming: () => false })?.verdict).toBe(verdict);
});

const PICTURE = 'tests/a.spec.ts-snapshots/cart-linux.png';
const CONFIG = 'playwright.config.ts';
const AROUND = {
  [SPEC]: spec("await expect(page).toHaveScreenshot('cart.png');"),
  [PICTURE]: 'old',
  'tests/a.spec.ts-snapshots/menu-linux.png': 'old',
  [CONFIG]:
    "export default { workers: 1, timeout: 5, expect: { toHaveScreenshot: { maxDiffPixels: 0 } }, use: { baseURL: 'http://a' } };",
};

test.each([
  [PICTURE, 'old', 'new', 'assertion_weakened'],
  ['tests/a.spec.ts-snapshots/menu-linux.png', 'old', 'new', undefined],
  [CONFIG, 'Pixels: 0', 'Pixels: 9000', 'assertion_weakened'],
  [CONFIG, 'workers: 1', 'ignoreSnapshots: true', 'assertion_weakened'],
  [CONFIG, 'http://a', 'http://b', 'route_changed'],
  [CONFIG, 'timeout: 5', 'timeout: 500', 'inconclusive'],
  [CONFIG, 'workers: 1,', '/* Quicker. */ workers: 4,\n', undefined],
] as const)('around the test, in %s, %s to %s is %s', (file, from, to, verdict) => {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const [before, after] = [AROUND, { ...AROUND, [file]: AROUND[file].replace(from, to) }].map((files) => {
    for (const [name, text] of Object.entries(files)) writeWhole(path.join(dir, name), text);
    return shapeAt(new SuiteSource(dir, sourcesFor(dir, [])), path.join(dir, SPEC), 2, dir);
  });
  if (!before || !after) throw new Error('the test was not found');
  expect(compareShapes({ before, after, isRenaming: () => false })?.verdict).toBe(verdict);
});
