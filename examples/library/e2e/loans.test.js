const { expect, test } = require('@playwright/test');

test('a lent book shows among the loans of its member until it is returned', async ({ page }) => {
  await page.goto('/books/4');
  await page.getByLabel('Member').selectOption('Yuki Mori');
  await page.getByRole('button', { name: 'Lend' }).click();
  await page.getByRole('link', { name: 'Yuki Mori' }).click();
  await expect(page.getByRole('row', { name: 'Leaves of Grass' })).toContainText('On loan');

  await page.getByRole('link', { name: 'Leaves of Grass' }).click();
  await page.getByRole('button', { name: 'Return' }).click();
  await expect(page.getByRole('status')).toHaveText('Book returned.');
});
