const { expect, test: base } = require('@playwright/test');

async function tretEin(page, kuerzel, kennwort) {
  await page.goto('/eingang');
  await page.getByLabel('Kürzel').fill(kuerzel);
  await page.getByLabel('Kennwort').fill(kennwort);
  await page.getByRole('button', { name: 'Eintreten' }).click();
  await expect(page.getByRole('heading', { name: 'Aufträge' })).toBeVisible();
  return page;
}

exports.expect = expect;
exports.test = base.extend({
  theke: async ({ page }, use) => use(await tretEin(page, 'theke', 'speiche-und-nabe')),
  meister: async ({ page }, use) => use(await tretEin(page, 'meister', 'kette-und-ritzel')),
});
