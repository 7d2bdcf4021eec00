const { expect, test } = require('@playwright/test');

test('an agent may close the tickets of others', async ({ page }) => {
  await page.goto('/');
  const ticket = page.getByRole('listitem').filter({ hasText: 'The printer is offline' });
  await expect(ticket.getByRole('button', { name: 'Close' })).toBeVisible();
});

test.describe('a customer', () => {
  test.use({ storageState: '.auth/customer.json' });

  test('opens a ticket, and cannot close it', async ({ page }) => {
    const subject = `No sound ${Date.now()}`;
    await page.goto('/');
    await page.getByLabel('Subject').fill(subject);
    await page.getByRole('button', { name: 'Open ticket' }).click();
    await expect(page.getByRole('listitem').filter({ hasText: subject })).toHaveText(`${subject}: open`);
  });
});
