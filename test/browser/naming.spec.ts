import { expect, test } from '@playwright/test';
import { nameElement } from '../../dist/src/page/name-element.js';
import { observe } from '../../dist/src/page/observe.js';
import { selectorCode } from '../../dist/src/page/selector-code.js';

const row = (name, mark = '') => `<tr><td>${name}</td><td><button ${mark}>Add one</button></td></tr>`;
const X = 'class="x"';

// The element to name has the class "x", which is too short to be used in a selector.
const CASES = [
  [`<button ${X}>Save</button>`, "getByRole('button', { name: 'Save' })"],
  [`<button ${X}>Save</button><button>Save all</button>`, "getByRole('button', { name: 'Save', exact: true })"],
  [`<label>Password <input ${X} type="password"></label>`, "getByLabel('Password')"],
  [`<input ${X} placeholder="Search…">`, "getByRole('textbox', { name: 'Search…' })"],
  [`<p ${X}>It's done</p>`, `getByText("It's done")`],
  [`<p ${X}>Done</p><p hidden>Done</p>`, "getByText('Done').filter({ visible: true })"],
  [`<button ${X} data-testid="close"></button><button></button>`, "getByTestId('close')"],
  [
    `<table>${row('Desk lamp', X)}${row('Chair')}</table>`,
    "getByRole('row', { name: 'Desk lamp' }).getByRole('button', { name: 'Add one' })",
  ],
  [
    `<ul><li>Tea <button>Buy</button></li><li>Rum <b>dark</b><button ${X}>Buy</button></li></ul>`,
    "getByRole('listitem').filter({ hasText: 'Rum' }).getByRole('button', { name: 'Buy' })",
  ],
  [
    `<button>OK</button><div role="dialog" aria-label="Sure?"><button ${X}>OK</button></div>`,
    "getByRole('dialog', { name: 'Sure?' }).getByRole('button', { name: 'OK' })",
  ],
  [
    `<div><template shadowrootmode="open"><button ${X}>Inside</button></template></div>`,
    "getByRole('button', { name: 'Inside' })",
  ],
  [
    `<iframe title="Pay" srcdoc='<button ${X}>Card</button>'></iframe>`,
    `frameLocator('iframe[title="Pay"]').getByRole('button', { name: 'Card' })`,
  ],
  [`<button ${X}></button><button></button>`, undefined],
];

for (const [html, expected] of CASES) {
  test(`${html} is named ${expected}`, async ({ page }) => {
    await page.setContent(html);
    const seen = await observe(page, { testIdAttribute: 'data-testid', styles: false });
    const selector = await nameElement(
      page,
      seen,
      seen.nodes.findIndex(({ classes }) => classes === 'x'),
    );
    expect(selector && selectorCode(selector)).toBe(expected);
  });
}
