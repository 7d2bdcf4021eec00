const { expect, test } = require('@playwright/test');

test('a search narrows the catalogue', async ({ page }) => {
  await page.goto('/books');
  await page.getByLabel('Search for').fill('time');
  await page.getByRole('button', { name: 'Search' }).click();

  await expect(page.getByRole('rowheader')).toHaveText(['The Time Machine']);
});

test('a book needs a title', async ({ page }) => {
  await page.goto('/books/new');
  await page.getByRole('button', { name: 'Add book' }).click();

  await expect(page.getByLabel('Title')).toHaveAccessibleDescription('Enter a title.');
});

test('a book can be added and removed', async ({ page }) => {
  await page.goto('/books/new');
  await page.getByLabel('Title').fill('Persuasion');
  await page.getByLabel('Author').fill('Jane Austen');
  await page.getByLabel('Year').fill('1817');
  await page.getByRole('button', { name: 'Add book' }).click();
  await expect(page.getByRole('heading', { name: 'Persuasion' })).toBeVisible();

  await page.getByRole('button', { name: 'Remove from catalogue' }).click();
  await page.getByRole('button', { name: 'Remove it' }).click();
  await expect(page.getByRole('status')).toHaveText('Book removed.');
});
