// Each rule of `proctor check`, with cases where it fires and cases where it must not.
import { expect, test } from 'vitest';
import { weaknessesIn } from '../../src/check/lint.js';

function lint(text: string, helpers = ''): string[] {
  const texts = new Map(Object.entries({ 'a.spec.ts': text, 'helpers.ts': helpers }));
  return weaknessesIn(texts, new Set(['a.spec.ts'])).map(({ line, kind }) => `${line} ${kind}`);
}

const inTest = (body: string): string => `test('a', async ({ page }) => { expect(1).toBe(1); ${body}\n});`;

test.each([
  ['no assertion', 'expect(await page.title());'],
  ['no assertion', 'await expect.soft(page).not;'],
  ['no assertion', 'expect(total).toBeTruthy;'],
  ['sleep', 'await this.adminPage.waitForTimeout(500);'],
  ['sleep', 'await sleep(500);'],
  ['sleep', 'await new Promise((done) => setTimeout(done, 500));'],
  ['position', "await page.getByRole('row').last().click();"],
  ['position', "await page.click('//ul/li[2]');"],
  ['missing await', "expect(page).not.toHaveURL('/');"],
  ['missing await', 'expect.poll(read).toBe(2);'],
  ['missing await', "test.expect(page).toHaveTitle('Shop').catch(log);"],
  ['missing await', "test.step('pay', pay);"],
  ['missing await', "const saved = page.waitForResponse('/save');"],
  ['missing await', "page.getByLabel('Name').clear();"],
  ['pause', 'await page.pause();'],
])('%s: %s', (kind, body) => {
  expect(lint(inTest(body))).toEqual([`1 ${kind}`]);
});

test.each([
  'const check = expect(total); check.toBe(1);',
  'expect.extend(matchers);',
  'await clickAndExpect(page);',
  'await video.pause();',
  'await new Promise((_, fail) => setTimeout(() => fail(late), 500));',
  "const saved = page.waitForResponse('/save'); await saved;",
  "waits.push(page.waitForResponse('/save'));",
  "await Promise.all([expect(page).toHaveURL('/'), page.click('a')]);",
  "return expect(page).toHaveURL('/');",
  'cells.fill(0); seen.clear();',
  'await page.evaluate(async () => { document.body.click(); });',
  "test.skip(isSlow, 'later');",
])('sound: %s', (body) => {
  expect(lint(inTest(body))).toEqual([]);
});

test('test and expect are known under other names', () => {
  const text = `import { test as base, expect as see } from '@playwright/test';
const it = base.extend({});
it.describe.only('cart', () => {
  it('checks nothing', async () => {});
  it('checks', async () => see(1).toBe(1));
  it.beforeEach('opens', async () => {});
});`;

  expect(lint(text)).toEqual(['3 only', '4 no assertion']);
});

test('a helper counts as an assertion only if it makes one, itself or through another', () => {
  const helpers =
    'const isShown = (it) => expect(it).toBeVisible();\nfunction isPaid() { isShown(1); }\nfunction verifyCart() {}';
  const calls = ['isPaid()', 'verifyCart()', 'verifyFromAPackage()'].map((call) => `test('a', () => ${call});`);

  expect(lint(calls.join('\n'), helpers)).toEqual(['2 no assertion']);
});

test("ESLint's disabling comments hold for their own rule and lines", () => {
  const text = `rows.first(); // eslint-disable-line playwright/no-nth-methods -- sorted by date
// eslint-disable-next-line no-console, playwright/no-page-pause
rows.first(page.pause());
/* eslint-disable */
rows.first();
/* eslint-enable */
rows.first();`;

  expect(lint(text)).toEqual(['3 position', '7 position']);
  expect(lint('/* eslint playwright/no-nth-methods: "off" */\nrows.first();')).toEqual([]);
});
