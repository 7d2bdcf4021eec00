const { expect, test } = require('./fixtures');

test('das Meisterbüro sieht die Kasse', async ({ meister }) => {
  await meister.getByRole('link', { name: 'Kasse' }).click();
  await expect(meister.getByText('Eingenommen')).toBeVisible();
});
