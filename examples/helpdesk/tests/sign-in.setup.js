const { expect, test } = require('@playwright/test');

for (const role of ['agent', 'customer']) {
  test(`sign in as the ${role}`, async ({ page }) => {
    await page.goto('/sign-in');
    await page.getByLabel('Email').fill(`${role}@example.com`);
    await page.getByLabel('Password').fill('helpdesk-demo');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await expect(page.getByRole('heading', { name: 'Tickets' })).toBeVisible();
    await page.context().storageState({ path: `.auth/${role}.json` });
  });
}
