import { expect, test } from '@playwright/test';
import { ProductPage } from '../pages/product-page';

test('a cart adds up and can be emptied', async ({ page }) => {
  const product = new ProductPage(page);
  await product.open('Notebook');
  await product.addToCart(2);
  await page.getByRole('link', { name: 'Cart (2)' }).click();
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('Total: €21.90');

  await page.getByRole('button', { name: 'Empty cart' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Empty it' }).click();
  await expect(page.getByText('Your cart is empty.')).toBeVisible();
});
