import { expect, test } from '@playwright/test';
import { ProductPage } from '../pages/product-page';

test('the account menu leads to past orders', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Orders' }).click();

  await expect(page.getByRole('row', { name: 'Order 1001' })).toContainText('Delivered');
});

test('checking out places an order', async ({ page }) => {
  const product = new ProductPage(page);
  await product.open('Pencil set');
  await product.addToCart(1);
  await page.getByRole('link', { name: 'Cart (1)' }).click();
  await page.getByRole('link', { name: 'Check out' }).click();
  await page.getByLabel('Street').fill('3 Mill Lane');
  await page.getByLabel('Postcode').fill('20095');
  await page.getByRole('button', { name: 'Continue' }).click();
  await page.getByRole('button', { name: 'Place order' }).click();

  await expect(page.getByRole('list', { name: 'Items' })).toHaveText('1 × Pencil set');
});
