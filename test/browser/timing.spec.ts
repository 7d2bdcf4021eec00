import { expect, faultsOf, like, test } from './app.js';

test('toNeverAppear sees what shows for a moment', async ({ page, show }) => {
  await show(
    `<button onclick="oops.hidden = false; setTimeout(() => oops.remove(), 600)">Save</button><p id="oops" hidden>Oops</p>`,
  );
  await expect(page.getByText('Oops')).toNeverAppear({ for: 100 });
  const during = () => page.getByRole('button').click();
  expect(await faultsOf(expect(page.getByText('Oops')).toNeverAppear({ during }))).toEqual([like(/appeared after/)]);
});

test('toFinishWithin times its action', async () => {
  await expect(() => {}).toFinishWithin(60_000);
  const slow = () => new Promise((resolve) => setTimeout(resolve, 50));
  expect(await faultsOf(expect(slow).toFinishWithin(10))).toEqual([like(/^It took \d+ ms, and may take 10 ms/)]);
});
