import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkLock } from '../../src/heal/edits/lock.js';
import { printValue } from '../../src/page/locator-calls.js';
import { absolute, SPEC, spec, suiteOf } from './suite-of.js';

function verdict(files: Record<string, string>, file: string, from: string, to: string): string {
  expect(files[file]).toContain(from);
  const violation = checkLock(suiteOf(files), absolute({ [file]: files[file]?.replace(from, () => to) ?? '' }));
  return violation ? `${violation.isAcceptable ? 'ask' : 'never'}: ${violation.reason}` : 'free';
}

const CLICK = "await page.getByText('Save').click();";
const TOTAL = "await expect(page.getByTestId('total')).toHaveText('€5');";
const SAVED = "await expect(page.getByText('Saved')).toBeVisible();";
const SHARED = "const save = page.getByText('Save');";

describe('an edit of one spec', () => {
  test.each([
    [CLICK, "'Save'", "'Store'", /^free/],
    [CLICK, "getByText('Save')", "getByRole('form').getByRole('button', { name: 'Save' })", /^free/],
    ["page.goto('/old');", "page.goto('/old')", "await page.goto('/new')", /^free/],
    ["await page.fill('#a', 'Ada');", '#a', '#b', /^free/],
    [TOTAL, 'total', 'sum', /^free/],
    [SAVED, "'Saved'", "'Saved', { exact: true }", /^free/],
    [`${SHARED} await save.click(); await expect(save).toBeHidden();`, "'Save'", "'Store'", /^free/],
    [TOTAL, '€5', '€6', /^ask/],
    [SAVED, 'Saved', 'Stored', /^ask/],
    ["await page.getByText('Saved').waitFor();", 'Saved', 'Stored', /^ask/],
    ["expect(await page.getByText('Saved').isVisible()).toBe(true);", 'Saved', 'Stored', /^ask/],
    [`${SHARED} await save.click(); await expect(save).toBeVisible();`, "'Save'", "'Store'", /^ask/],
    [
      "const name = 'Save'; await page.getByText(name).click(); await expect(page).toHaveTitle(name);",
      'Save',
      'Store',
      /^ask/,
    ],
    ["const check = (title) => expect(page).toHaveTitle(title); await check('Paid');", 'Paid', 'Due', /^ask/],
    [SAVED, "getByText('Saved')", "locator('body')", /^never: the edit weakens/],
    [TOTAL, "'€5'", '/.*/', /^never: the edit weakens/],
    [TOTAL, 'toHaveText', 'toContainText', /^never/],
    [TOTAL, '.toHaveText', '.not.toHaveText', /^never/],
    [TOTAL, TOTAL, '', /^never/],
    [TOTAL, 'await ', '', /^never: the edit removes an await/],
    [TOTAL, TOTAL, `try { ${TOTAL} } catch {}`, /^never/],
    [TOTAL, "'€5'", "'€5', { timeout: 60000 }", /^never: the edit changes a timeout/],
    ['await page.locator("a").click({ timeout: 10 });', '10', '9000', /^never/],
    ["await expect(page.getByTestId('spinner')).toBeHidden();", 'spinner', 'loader', /^never: .* absence/],
    ["await expect(page.locator('.error')).toHaveCount(0);", 'error', 'fault', /^never: .* absence/],
    [`${SHARED} await expect(save).not.toBeVisible();`, "'Save'", "'Store'", /^never: .* absence/],
    [CLICK, '.click', '.first().click', /^never: .* position/],
    [CLICK, "getByText('Save')", "locator('button >> nth=1')", /^never: .* position/],
    [CLICK, 'click()', 'click({ force: true })', /^never: .* forces/],
    [CLICK, 'await', 'test.skip(); await', /^never: .* skips/],
    [CLICK, 'await', 'await page.waitForTimeout(500); await', /^never: .* sleep/],
    [CLICK, 'await', "await page.route('**', (route) => route.fulfill()); await", /^never/],
    ["await page.getByLabel('Age').fill('17');", '17', '18', /^never/],
    [CLICK, '.click()', '.click(', /^never: .* does not parse/],
  ])('%s: %s to %s', (body, from, to, expected) => {
    expect(verdict({ [SPEC]: spec(body) }, SPEC, from, to)).toMatch(expected);
  });
});

test('a check in a spec protects the words of a page object', () => {
  const files = {
    'tests/cart.ts': "export class Cart { constructor(page) { this.note = page.getByText('Empty'); } }",
    [SPEC]: spec('await expect(new Cart(page).note).toBeVisible();', "import { Cart } from './cart';"),
  };
  expect(verdict(files, 'tests/cart.ts', 'Empty', 'Full')).toMatch(/^ask: .* at tests\/a.spec.ts:3/);
});

test("a table of selectors is the application's once the application imports it", () => {
  const files = {
    'shared/selectors.ts': "export const SAVE = '#save';",
    [SPEC]: spec('await page.locator(SAVE).click();', "import { SAVE } from '../shared/selectors';"),
  };
  expect(verdict(files, 'shared/selectors.ts', 'save', 'store')).toBe('free');
  const used = { ...files, 'src/main.ts': "import { SAVE } from '../shared/selectors';" };
  expect(verdict(used, 'shared/selectors.ts', 'save', 'store')).toBe('never: shared/selectors.ts is application code');
});

test('any text from a page stays text in a spec', () => {
  const text = fc
    .array(fc.oneof(fc.constantFrom("'", '"', '`', '\\', '${', '\n', '\u2028'), fc.string()))
    .map((all) => all.join(''));
  fc.assert(
    fc.property(text, fc.constantFrom("'", '"', '`'), (value, quote) => {
      expect(new Function(`return ${printValue(value, quote)}`)()).toBe(value);
    }),
    { seed: 5 },
  );
});
