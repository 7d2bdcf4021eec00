// The project's own step definitions, seeds, fixtures and page objects, which come before the reader.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readFlows } from '../../generators/written/formats.js';
import { describesFixture, valuesFor } from '../../generators/written/own-code/name-words.js';
import { seedStep } from '../../generators/written/own-code/seed.js';
import { define, stepDefinitionsIn } from '../../generators/written/own-code/step-definitions.js';
import { createSite, generate, page } from '../support/site.js';

function folderWith(files: Record<string, string>) {
  const dir = realpathSync(mkdtempSync(path.join(tmpdir(), 'proctor-own-code-')));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(dir, name), text);
  return dir;
}

async function defined(files: Record<string, string>, steps: string) {
  const definitions = stepDefinitionsIn(folderWith(files));
  const [flow] = await readFlows(`Feature: A\nScenario: B\n${steps}`, 'a.feature');
  for (const step of flow.steps) define(step, definitions);
  return flow.steps;
}

test.each([
  ['Add "Lamp" to the cart', 'addToCart', ['name'], ['Lamp']],
  ['The user logs in as "ada" with password "x1"', 'login', ['user', 'password'], ['ada', 'x1']],
  ['Log in with password "x1" as "ada"', 'logIn', ['user', 'password'], ['ada', 'x1']],
  ['Verify that the cart is empty', 'expectCartIsEmpty', [], []],
  ['Open the shop page', 'open', [], []],
  ['Log out', 'log', [], undefined],
  ['Log in', 'log', [], undefined],
  ['Verify the cart is not empty', 'expectCartIsEmpty', [], undefined],
  ['Add "Lamp" to the cart twice', 'addToCart', ['name'], undefined],
  ['Add "Lamp" and "Rug" to the cart', 'addToCart', ['name'], undefined],
  ['Add "Lamp"', 'addToCart', ['name'], undefined],
])('%s, held against %s', (sentence, name, parameters, values) => {
  expect(valuesFor(sentence, { className: 'ShopPage', name, parameters })).toEqual(values);
});

test('a precondition means a fixture only with just its words', () => {
  expect(describesFixture('The cart has items', 'cartWithItems')).toBe(true);
  expect(describesFixture('Given I am logged in', 'loggedInPage')).toBe(true);
  expect(describesFixture('The user is not logged in', 'loggedInPage')).toBe(false);
  expect(describesFixture('The cart has 2 items', 'cartWithItems')).toBe(false);
});

const BDD_FIXTURES = `import { createBdd, test as base } from 'playwright-bdd';
export const test = base.extend({ shop: async ({ page }, use) => use(new Shop(page)) });
export const { When, Then } = createBdd(test);`;

test('a definition brings its test, its fixtures and the helpers that it uses, and no others', async () => {
  const steps = `import { price, unused } from './prices';
import { Then, When } from './fixtures';
const VAT = 1.2;
const gross = (name: string) => price(name) * VAT;
When('I buy {int} of {word}', async ({ shop }, amount: number, name: string) => {
  await shop.buy({ name, amount: amount.toFixed() });
});
Then('I pay for {word}', async ({ shop }, name) => {
  const total = gross(name);
  await shop.expectTotal(total);
});
When('I note:', ({ shop }, text) => shop.note(text));
When('I tag it', async ({ $tags }) => {});
When('I hesitate', async () => {});
When(/^I hes.*/, async () => {});`;
  const [buy, pay, note, tag, twice] = await defined(
    { 'fixtures.ts': BDD_FIXTURES, 'steps.ts': steps },
    'When I buy 2 of Lamp\nThen I pay for Lamp\nWhen I note:\n"""\nFragile\n"""\nWhen I tag it\nWhen I hesitate',
  );
  expect(buy.ready).toMatchObject([
    {
      source: "await shop.buy({ name: 'Lamp', amount: (2).toFixed() });",
      checks: false,
      uses: { test: { from: '../fixtures', name: 'test' }, fixtures: ['shop'], imports: [] },
    },
  ]);
  expect(pay.ready[0]).toMatchObject({ source: expect.stringMatching(/\)\(\{ shop \}, 'Lamp'\);$/), checks: true });
  expect(pay.ready[0].uses.imports).toEqual([
    "import { price } from '../prices';",
    'const VAT = 1.2;',
    'const gross = (name: string) => price(name) * VAT;',
  ]);
  expect(note.ready[0].source).toBe("await shop.note('Fragile');");
  expect(tag.problem).toContain('steps.ts:13 needs $tags');
  expect(twice.problem).toBe('it fits several definitions: steps.ts:14, steps.ts:15');
});

test('a definition may be a decorated method, or use a world', async () => {
  const [decorated, worldly] = await defined(
    {
      'fixtures.ts': BDD_FIXTURES,
      'shop.ts': `import { Fixture, When } from 'playwright-bdd/decorators';
        export @Fixture('shop') class Shop { @When('I drop {string}') async drop(name: string) {} }`,
      'world.js': `const { createBdd } = require('playwright-bdd');
        const { test } = require('./fixtures');
        const { When } = createBdd(test, { worldFixture: 'world' });
        When('I keep {string}', async function (name) { this.kept = name; });`,
    },
    'When I drop "Rug"\nAnd I keep "Lamp"',
  );
  expect(decorated.ready).toMatchObject([{ source: "await shop.drop('Rug');", uses: { fixtures: ['shop'] } }]);
  expect(worldly.ready[0].source).toMatch(/\.call\(world, 'Lamp'\);$/);
});

test.each([
  ["test('a', () => {}); test('b', () => {});", 'a seed holds one test, and this has 2'],
  ["test.use({ locale: 'de' });\ntest('a', () => {});", 'a draft cannot take over what seed.spec.ts:2 sets up'],
])('a seed that a draft cannot take over says why: %s', (text, problem) => {
  const dir = folderWith({ 'seed.spec.ts': `import { test } from '@playwright/test';\n${text}` });
  expect(seedStep({ dir, root: dir }, { text: 'seed.spec.ts', line: 1 }).problem).toBe(problem);
});

const SHOP = page(
  'Shop',
  `<label>Item <input id="item"></label><button onclick="out.textContent += ' ' + item.value">Put</button>
  <button onclick="out.textContent += ' wrapped'">Wrap</button><p id="out"></p><script>out.textContent = localStorage.cart ?? ''</script>`,
);
const SUITE = {
  'public/shop.html': SHOP,
  'tests/pages.ts': `import { expect, type Page } from '@playwright/test';
export class ShopPage {
  constructor(private readonly page: Page) {}
  get item() { return this.page.getByLabel('Item'); }
  async addToCart(name: string) { await this.item.fill(name); await this.page.getByText('Put').click(); }
  async expectCartHolds(text: string) { await expect(this.page.locator('#out')).toHaveText(text); }
}
export class OutletPage {
  constructor(private readonly page: Page) {}
  get code() { return this.page.getByLabel('Code'); }
  async addToCart(name: string) { await this.code.fill(name); }
}`,
  'tests/fixtures.ts': `import { test as base } from '@playwright/test';
import { ShopPage } from './pages';
export { expect } from '@playwright/test';
export const test = base.extend({
  shop: async ({ page }, use) => use(new ShopPage(page)),
  cartWithRug: async ({ page }, use) => { await page.addInitScript(() => { localStorage.cart = 'Rug'; }); await use(true); },
});`,
  'tests/paths.ts': "export const SHOP: string = '/shop';",
  'tests/seed.spec.ts': `import { test } from './fixtures';
import { SHOP } from './paths';
test.beforeEach(async ({ page }) => { await page.goto(SHOP); });
test('seed', async ({ shop }) => { await shop.addToCart('Pen'); });`,
  'plan.md': `**Seed:** tests/seed.spec.ts
### TC-1: Cart
Precondition: The cart has a rug
1. Add "Lamp" to the cart
2. Click "Wrap"
3. Verify the cart holds "Rug Pen Lamp wrapped"`,
};

test("a flow runs on the project's fixture, its seed, and the method that fits the page", async () => {
  const site = await createSite(SUITE);
  const listed = await site.proctor(['generate', '--from', 'plan.md', '--list']);
  expect(listed.stdout).toContain('→ your fixture cartWithRug');
  expect(listed.stdout).toContain('→ call ShopPage.addToCart or OutletPage.addToCart, where it fits the page');

  const { items } = await generate(site, 0, ['--from', 'plan.md']);
  const draft = site.read(items[0].file);
  expect(draft).toMatch(/async \(\{ page, shop, cartWithRug \}\)[\s\S]*await shop\.addToCart\('Lamp'\);/);
  expect(draft).not.toContain('OutletPage');
  expect(site.git('status', '--porcelain')).toBe('');

  site.replace('public/shop.html', ' wrapped', ' torn');
  const run = await site.playwright(['test', '.draft', '--reporter=json']);
  expect(JSON.parse(run.stdout).stats).toMatchObject({ expected: 0, unexpected: 1 });
});
