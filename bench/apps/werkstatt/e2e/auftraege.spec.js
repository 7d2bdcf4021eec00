const { expect, test } = require('./fixtures');

test('die Theke nimmt einen Auftrag an', async ({ theke }) => {
  await theke.getByRole('link', { name: 'Neuer Auftrag' }).click();
  await theke.getByLabel('Kunde').fill('Blumenladen West');
  await theke.getByLabel('Rad', { exact: true }).fill('Hollandrad');
  await theke.getByLabel('Rahmennummer').fill('WK204817');
  await theke.getByLabel('Leistung').selectOption('Schlauchwechsel');
  await theke.getByRole('button', { name: 'Annehmen' }).click();
  await expect(theke.getByRole('status')).toContainText('angenommen');
});

test('die Suche findet einen Kunden', async ({ theke }) => {
  await theke.getByLabel('Suchbegriff').fill('Kurierdienst');
  await theke.getByRole('button', { name: 'Suchen' }).click();
  await expect(theke.getByRole('link', { name: 'Nr. 102' })).toBeVisible();
});
