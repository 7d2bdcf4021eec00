import { expect, test } from '@playwright/test';

test('a search leads to a product and its reviews', async ({ page }) => {
  await page.goto('/');
  await page.getByLabel('Search').fill('lamp');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(['Desk lamp', 'Floor lamp']);

  await page.getByRole('link', { name: 'Desk lamp' }).click();
  await page.getByRole('tab', { name: 'Reviews' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Reaches every corner of my desk.');
});

test('orders ask a guest to sign in', async ({ page }) => {
  await page.goto('/orders');

  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
});
