// Each check is written as code and run by Playwright's own expect: it must pass at head and fail at base.
import { expect, test } from '@playwright/test';
import { chooseChecks } from '../../dist/generators/compare/choose-checks.js';
import { differencesOf } from '../../dist/generators/compare/differences.js';
import { DiffHints } from '../../dist/generators/paths/diff-hints.js';
import { writeSpec } from '../../dist/generators/spec/write-spec.js';
import { observe } from '../../dist/src/page/observe.js';

const hints = new DiffHints('.', { files: [] }, [], { places: [], files: new Map() });
const list = (...items) => `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;
const table = (price) => `<table><tr><td>Lamp</td><td>${price}</td></tr><tr><td>Rug</td><td>€7</td></tr></table>`;
const long = (word) => `<p>${'Many words come first. '.repeat(8)}It is ${word} by now.</p>`;

const CHANGES = [
  [
    '<p>Enter your email.</p>',
    '<p>Enter your email</p>',
    "getByText('Enter your email', { exact: true })).toBeVisible()",
  ],
  ['<p role="alert">No</p>', '<p role="alert">Not yet</p>', "getByRole('alert')).toHaveText('Not yet')"],
  [table('€5'), table('€7'), "getByRole('row', { name: 'Lamp' })).toContainText('€7')"],
  ['<h1>A</h1><a href="/x">Help</a>', '<h1>A</h1>', "getByRole('link', { name: 'Help', exact: true })).toBeHidden()"],
  ['<a href="/x">Help</a>', '<a href="/y">Help</a>', "toHaveAttribute('href', '/y')"],
  ['<button>Go</button>', '<button disabled>Go</button>', 'toBeDisabled()'],
  ['<button></button>', '<button aria-label="Close"></button>', "getByRole('button', { name: 'Close', exact: true })"],
  ['<input aria-label="Age" value="1">', '<input aria-label="Age" value="2">', "toHaveValue('2')"],
  [
    '<select aria-label="Size"><option>S</select>',
    '<select aria-label="Size"><option>S<option>M</select>',
    "getByRole('option', { name: 'M', exact: true })).toHaveCount(1)",
  ],
  [list('Ant', 'Bee', 'Cat'), list('Cat', 'Bee', 'Ant'), "getByRole('listitem')).toContainText(['Cat', 'Bee', 'Ant'])"],
  [list('Same', 'Same'), list('Same', 'Same', 'Same'), 'toHaveCount(3)'],
  [long('late'), long('early'), 'It is early by now.'],
  ['<button>Go</button>', '<button style="font-weight: 700">Go</button>', "toHaveCSS('font-weight', '700')"],
];

const REFACTORS = [
  ['<p>Total: 5</p>', '<p><span>Total:</span> <span>5</span></p>'],
  ['<button id="a" data-testid="a">Go</button>', '<button id="b" data-testid="b"><span>Go</span></button>'],
  ['<div style="padding: 4px"><div><p>Hi</p></div></div>', '<div><div style="padding: 4px"><p>Hi</p></div></div>'],
  ['<p style="text-align: left">Hi</p>', '<p style="text-align: start">Hi</p>'],
];

async function look(page, html) {
  await page.setContent(`<meta charset="utf-8">${html}`);
  return observe(page, { testIdAttribute: 'data-testid', styles: true });
}

for (const [before, after, expected] of CHANGES) {
  test(`a change is checked with ${expected}`, async ({ page }) => {
    const [base, head] = [await look(page, before), await look(page, after)];
    const chosen = await chooseChecks(differencesOf(head, base), 1, {
      pages: [head],
      others: [base],
      hints,
      confirms: async () => true,
    });
    const { text } = writeSpec(
      { title: '', use: {}, steps: [], anchors: [], checks: chosen.map(({ check }) => check) },
      { importFrom: '' },
    );
    expect(text).toContain(expected);

    const run = () =>
      new Function('test', 'expect', `return ${text.replace(/^import.*\s+/, '')}`)(
        (_, body) => body({ page }),
        expect.configure({ timeout: 1000 }),
      );
    await run();
    await look(page, before);
    await expect(run()).rejects.toThrow();
  });
}

for (const [before, after] of REFACTORS) {
  test(`${after} is no change`, async ({ page }) => {
    const [base, head] = [await look(page, before), await look(page, after)];
    expect(differencesOf(head, base)).toEqual([]);
  });
}
