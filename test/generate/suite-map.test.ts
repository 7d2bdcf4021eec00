// The project's own tests tell the search who signs in and how, and lead it where it would never get alone.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createSite, generate, page } from '../support/site.js';

const API = `
const { randomUUID } = require('node:crypto');
const words = require('./words.js');
const PASSWORDS = { kim: 'kims-own-words', ida: 'idas-own-words' };
const parcels = new Map();
const html = (title, body = '') => ({ html: '<!doctype html><title>Post</title><main><h1>' + title + '</h1>' + body + '</main>' });
const go = (location, headers) => ({ status: 303, headers: { location, ...headers }, html: '' });
const as = (who, show) => (request) => (request.cookie.includes('user=' + who) ? show(request) : go('/door'));
const form = (action, label, name) => '<form action="' + action + '"><label>' + label + ' <input name="' + name + '"></label><button>Go on</button></form>';
module.exports = {
  'GET /door': () => html('Door', '<form method="post"><label>Who <input name="who"></label><label>Word <input name="word" type="password"></label><button>Enter</button></form>'),
  'POST /door': ({ body }) => {
    const { who, word } = Object.fromEntries(new URLSearchParams(body));
    return PASSWORDS[who] === word ? go('/', { 'set-cookie': 'user=' + who }) : go('/door');
  },
  'GET /': ({ cookie }) => (cookie ? html('Counter', '<a href="/send">Send</a>') : go('/door')),
  'GET /send': as('kim', () => html('Send', form('/weigh', 'Branch', 'branch'))),
  'GET /weigh': as('kim', ({ searchParams }) =>
    searchParams.get('branch') === process.env.BRANCH ? html('Weigh', form('/price', 'Tariff', 'tariff')) : html('No such branch')),
  'GET /price': as('kim', ({ searchParams }) =>
    html('Price', searchParams.get('tariff') === process.env.TARIFF ? '<p role="status">' + words.price() + '</p>' : '')),
  'GET /till': as('ida', () => html('Till', '<p role="status">' + words.till() + '</p>')),
  'POST /api/parcels': ({ body }) => {
    const id = randomUUID();
    parcels.set(id, JSON.parse(body).name);
    return { json: { id } };
  },
  'GET /parcel': ({ searchParams }) => {
    const name = parcels.get(searchParams.get('id'));
    return name ? html(name, '<p role="status">' + words.parcel() + '</p>') : { status: 404, html: '<h1>Not found</h1>' };
  },
};`;

const words = (price, till, parcel) =>
  `exports.price = () => {\n  return '${price}';\n};\nexports.till = () => {\n  return '${till}';\n};\nexports.parcel = () => {\n  return '${parcel}';\n};\n`;

const SUITE = {
  'tests/fixtures.js': `const base = require('@playwright/test');
exports.expect = base.expect;
exports.test = base.test.extend({
  clerk: async ({ browser }, use) => {
    const page = await browser.newPage();
    await page.goto('/door');
    await page.getByLabel('Who').fill('kim');
    await page.getByLabel('Word').fill('kims-own-words');
    await page.getByRole('button').click();
    await page.waitForURL('/');
    await use(page);
  },
});`,
  'tests/send.spec.js': `const { expect, test } = require('./fixtures');
test('prices a parcel', async ({ clerk }) => {
  await clerk.locator('a').first().click();
  await clerk.fill('[name=branch]', 'NW-4471');
  await clerk.keyboard.press('Enter');
  await clerk.getByLabel(/tariff/i).fill('T9/abroad');
  await clerk.getByRole('button').click();
  await expect(clerk.getByRole('heading')).toHaveText('Price');
});`,
  'tests/till.spec.js': `const { expect, test } = require('@playwright/test');
test.beforeEach(async ({ page }) => {
  await page.goto('/door');
  await page.getByLabel('Who').fill('ida');
  await page.getByLabel('Word').fill('idas-own-words');
  await page.getByRole('button').click();
  await page.waitForURL('/');
});
test('opens the till', async ({ page }) => {
  await page.goto('/till');
  await expect(page.getByRole('heading')).toHaveText('Till');
});`,
  'tests/parcel.spec.js': `const { expect, test } = require('@playwright/test');
async function addParcel(request) {
  const answer = await request.post('/api/parcels', { data: { name: 'Parcel ' + Date.now().toString(36) } });
  return answer.json();
}
test('shows a parcel', async ({ page }) => {
  const { id } = await addParcel(page.request);
  await page.goto('/parcel?id=' + id);
  await expect(page.getByRole('status')).toBeVisible();
});`,
};

const draftsOf = (site) =>
  readdirSync(path.join(site.dir, '.draft'))
    .filter((name) => name.includes('.spec.'))
    .map((name) => site.read(`.draft/${name}`));

test('a fixture, a hook and a helper each lead to a proven draft that begins as their test does', async () => {
  const site = await createSite({ 'api.js': API, 'words.js': words('Pay later', 'Open', 'Lying here'), ...SUITE });
  site.write({ 'words.js': words('Pay on delivery', 'Open until six', 'On its way') });

  const results = await generate(site, 0, [], { env: { BRANCH: 'NW-4471', TARIFF: 'T9/abroad' } });

  const draftOf = (text) => draftsOf(site).find((draft) => draft.includes(text));
  expect(
    results.items.map(({ proof }) => proof),
    JSON.stringify(results.notes),
  ).toEqual(['proven', 'proven', 'proven']);
  expect(results.review).toEqual([]);
  expect(draftOf('Pay on delivery')).toMatch(/from '\.\.\/tests\/fixtures'.*async \(\{ clerk: page \}\).*T9\/abroad/s);
  expect(draftOf('Open until six')).toContain(".fill(secretIn('tests/till.spec.js', ");
  expect(draftOf('On its way')).toContain('await addParcel(page.request);');
  expect(draftsOf(site).join() + JSON.stringify(results)).not.toContain('own-words');
});

test("the answers of a suite's routes serve the search too, and a red test is used as far as it gets", async () => {
  const script = (more) =>
    `fetch('/api/stock').then((answer) => answer.json()).then((stock) => {\n  for (const name of stock) list.insertAdjacentHTML('beforeend', '<li>' + name + '${more}</li>');\n});`;
  const site = await createSite({
    'public/index.html': page('Stock', '<ul id="list"></ul><script src="/stock.js"></script>'),
    'public/stock.js': script(''),
    'tests/stock.spec.js': `const { expect, test } = require('@playwright/test');
test.beforeEach(({ page }) => page.route('**/api/stock', (route) => route.fulfill({ json: ['Twine'] })));
test('lists the stock', async ({ page }) => {
  await page.goto('/');
  await expect(page.getByRole('listitem')).toHaveText('Twine');
});`,
  });
  site.write({ 'public/stock.js': script(' in store') });

  const results = await generate(site, 0);

  expect(results.items.map(({ proof }) => proof)).toEqual(['proven']);
  expect(draftsOf(site)[0]).toMatch(/test\.beforeEach\(.*page\.route.*Twine in store/s);
  expect(results.notes.join()).toContain('1 test of your suite failed at head');
});

test("a second project's own address is searched, and its draft runs there alone", { tags: 'long' }, async () => {
  const admin = (words) =>
    `require('node:http').createServer((_, response) => {\n  response.setHeader('content-type', 'text/html').end('<main><h1>Admin</h1><p role="status">${words}</p></main>');\n}).listen(process.env.API_PORT);`;
  const site = await createSite({
    'admin.js': admin('All quiet'),
    'playwright.config.js': `const [shop, admin] = [process.env.PORT, process.env.API_PORT].map((port) => 'http://localhost:' + port);
module.exports = {
  testDir: 'tests',
  expect: { timeout: 2000 },
  use: { launchOptions: { executablePath: process.env.SITE_BROWSER || undefined } },
  projects: [{ name: 'shop', use: { baseURL: shop } }, { name: 'admin', use: { baseURL: admin } }],
  webServer: [{ command: 'node server.js', url: shop }, { command: 'node admin.js', url: admin }],
};`,
  });
  site.write({ 'admin.js': admin('Nothing to do') });

  const results = await generate(site, 0);

  expect(results.items.map(({ proof }) => proof)).toEqual(['proven']);
  expect(draftsOf(site)[0]).toMatch(/\['admin'\]\.includes.*Nothing to do/s);
});
