import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { createSite, generate, page, proofsOf } from '../support/site.js';

test('a change goes through generate, the reporter, heal and promote', async () => {
  const site = await createSite({
    'public/index.html': page('Home', `<button onclick="out.textContent = 'Sent'">Send order</button><p id="out"></p>`),
    'tests/order.spec.js': `const { test, expect } = require('@playwright/test');
test('sends', async ({ page }) => {
  test.setTimeout(8000);
  await page.goto('/');
  await page.getByRole('button', { name: 'Send order' }).click();
  await expect(page.locator('#out')).toHaveText('Sent');
});
`,
  });
  site.replace('public/index.html', 'Send order', 'Place order');
  const untouched = [
    site.git('status', '--porcelain'),
    site.git('rev-parse', 'HEAD'),
    site.git('stash', 'list'),
    site.git('worktree', 'list'),
  ];

  const generated = await site.proctor(['generate']);
  expect(generated.stdout).toMatch(
    /proven +\.draft\/home-place-order-button\.spec\.ts +\/ → "Send order" is now "Place order"/,
  );
  expect(generated.stdout).toContain('Next: npx playwright test --reporter=proctor');
  expect([
    site.git('status', '--porcelain'),
    site.git('rev-parse', 'HEAD'),
    site.git('stash', 'list'),
    site.git('worktree', 'list'),
  ]).toEqual(untouched);
  expect(site.read('.draft/home-place-order-button.spec.ts')).toBe(`import { expect, test } from 'proctor/fixtures';

test('home: shows the "Place order" button', async ({ page }) => {
  await page.goto('/');

  await expect(page.getByRole('button', { name: 'Place order', exact: true })).toBeVisible();
});
`);

  expect((await site.playwright(['test', '--reporter=proctor'])).code).toBe(1);
  const { items } = JSON.parse((await site.proctor(['report', '--json'])).stdout);
  expect(items.map(({ status, proof, triage }) => [status, proof ?? triage.class]).sort()).toEqual([
    ['fail', 'test-code-error'],
    ['pass', 'proven'],
  ]);

  expect((await site.proctor(['heal'])).code).toBe(0);
  expect(site.read('tests/order.spec.js')).toContain("name: 'Place order'");
  expect((await site.proctor(['promote', '--all', '--yes'])).code).toBe(0);
  expect((await site.playwright(['test', '--reporter=list'])).stdout).toContain('2 passed');
});

test('a draft behind the sign-in runs only where it holds, and is red at base', { tags: 'long' }, async () => {
  const shop = await createProject('examples/shop');
  shop.replace('src/pages/Orders.jsx', '<h1>Your orders</h1>', '<h1>Order history</h1>');

  const results = await generate(shop, 0);
  expect(proofsOf(results)).toEqual(['proven']);
  expect(shop.read(results.items[0].file)).toContain("['signed-in'].includes(test.info().project.name)");
  expect(shop.exists('.auth/ada.json')).toBe(false);

  expect((await shop.playwright(['test', '.draft', '--reporter=list'])).code).toBe(0);
  shop.git('checkout', '.');
  expect((await shop.playwright(['test', '.draft', '--reporter=list'])).stdout).toMatch(/1 failed\s+\[signed-in\]/);
});
