// Secrets of every kind, planted in an app that shows and logs them all, reach nothing that proctor writes or prints.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { expect, test } from 'vitest';
import { configWith, createSite, page } from './support/site.js';

/** None has the shape of a well-known key, and the app shows each without its name. */
const SECRETS = {
  cookie: 'c00k1e4f9a2b77d1qq',
  header: 'h3ad3r91c0ffee55ww',
  configHeader: 'c0nf1g77aa91bb22ee',
  url: 'ur1t0k3n5e5e5e01rr',
  body: 'b0dyt0k3n7a7a7a02t',
  typed: 'Tr0ub4dor-typed&3',
  variable: 'envvaluewithoutdigits',
  dotenv: 'd0t3nv8c8c8c03yyzz',
  database: 'dbpa55w0rd6d6d04uu',
  setting: 's3tt1ng5f5f5f05iio',
};

const API = `const dotenv = require('node:util').parseEnv(require('node:fs').readFileSync('.env', 'utf8'));
const planted = JSON.parse(process.env.PLANTED);
const all = Object.values({ ...planted, typed: '', setting: process.env.QUEUE_TOKEN }).join(' ');
console.log('Starting with', dotenv.MAIL_API_KEY, new URL(dotenv.STORE_URL).password, process.env.QUEUE_TOKEN);
exports['GET /planted.js'] = () => ({ html: 'const planted = ' + JSON.stringify([planted.header, planted.url]) });
exports['POST /login'] = ({ body }) => {
  console.log('Signing in', new URLSearchParams(body).get('password'));
  return { status: 303, headers: { location: '/account', 'set-cookie': 's=' + planted.cookie + '; HttpOnly' } };
};
exports['GET /account'] = ({ cookie }) =>
  cookie ? { file: 'member.html' } : { status: 303, headers: { location: '/login' } };
exports['GET /api/me'] = () => (console.log(all), { json: { token: planted.body, note: all } });
exports['GET /api/bill'] = () => ({ status: 200, json: { error: 'Refused for ' + all } });
`;

const MEMBER = page(
  'Account',
  `<p id="note"></p><a id="link">Share</a><button id="bill">Show bill</button>
<script src="/planted.js"></script>
<script>
const call = (path) => fetch(path + '?access_token=' + planted[1], { headers: { authorization: 'Bearer ' + planted[0] } });
call('/api/me').then((answer) => answer.json()).then((me) => {
  note.textContent = 'Your keys: ' + me.note;
  link.href = '/shared/' + me.token;
});
bill.onclick = async () => {
  const answer = await call('/api/bill');
  if (!answer.ok) throw new Error((await answer.json()).error);
  bill.after('Paid');
};
</script>`,
);

const SPEC = `const { test, expect } = require('@playwright/test');
test.beforeEach(async ({ page }) => {
  await page.goto('/login');
  await page.getByLabel('User').fill('ada');
  await page.getByLabel('Password').fill(JSON.parse(process.env.PLANTED).typed);
  await page.getByRole('button').click();
  await expect(page.locator('#note')).toContainText('keys');
});
test('bills', async ({ page }) => {
  await page.getByRole('button', { name: 'Show bill' }).click({ timeout: 1000 });
  await expect(page.locator('#note')).toHaveText('nothing', { timeout: 200 });
});
`;

test('no planted secret is in .proctor, .draft or the output of generate, test, heal and the reporter', async () => {
  const site = await createSite({
    '.gitignore': '.env\n.pr-test.yml\n',
    '.env': `MAIL_API_KEY=${SECRETS.dotenv}\nSTORE_URL=redis://app:${SECRETS.database}@localhost/0\n`,
    '.pr-test.yml': `head_env: { QUEUE_TOKEN: ${SECRETS.setting} }\nbase_env: { QUEUE_TOKEN: ${SECRETS.setting} }\n`,
    'playwright.config.js': configWith().replace(
      'use: { ',
      "use: { extraHTTPHeaders: { 'x-api-key': JSON.parse(process.env.PLANTED).configHeader }, ",
    ),
    'api.js': API,
    'public/index.html': page('Home', '<a href="/account">Account</a>'),
    'public/login.html': page(
      'Sign in',
      '<form method="post" action="/login"><label>User <input name="user"></label><label>Password <input name="password" type="password"></label><button>Sign in</button></form>',
    ),
    'member.html': MEMBER,
    'tests/account.spec.js': SPEC,
  });
  Object.assign(site.env, { PLANTED: JSON.stringify(SECRETS), PAYMENT_API_KEY: SECRETS.variable });
  const login = { env: { PROCTOR_USERNAME: 'ada', PROCTOR_PASSWORD: SECRETS.typed } };
  site.replace('member.html', '<h1>Account', '<h1>Your account');
  site.replace('member.html', "'/shared/'", "'/share/'");
  site.replace('api.js', 'status: 200', 'status: 500');

  const leaks = new Set<string>();
  const search = (command: string, { stdout, stderr }: { stdout: string; stderr: string }): string => {
    const files = fastGlob.sync('{.proctor,.draft,tests/.draft}/**', { cwd: site.dir, dot: true });
    const texts = files.map((file) => [file, `${file} ${readFileSync(path.join(site.dir, file), 'latin1')}`]);
    for (const [place, text = ''] of [[`the output of ${command}`, stdout + stderr], ...texts]) {
      // The start is enough: a secret that was cut short is still half given away.
      const found = Object.entries(SECRETS).filter(([, secret]) => text.includes(secret.slice(0, 9)));
      if (found.length > 0) leaks.add(`${place}: ${found.map(([kind]) => kind)}`);
    }
    return stdout;
  };

  const generated = search('generate', await site.proctor(['generate', '--mock', 'required'], login));
  expect.soft(generated).toMatch(/(bug|catches) .*Show bill[\s\S]*proven .*Your account/);
  expect.soft(generated).toContain('[redacted]');
  site.write({ '.draft': null });
  site.replace('member.html', 'Show bill', 'Show the bill');
  expect.soft(search('heal', await site.proctor(['heal', '--dry-run']))).toContain('bills');
  site.replace('member.html', 'Show the bill', 'Show bill');
  expect.soft(search('test', await site.proctor(['test']))).toContain('[redacted]');
  site.replace('tests/account.spec.js', '@playwright/test', 'proctor/fixtures');
  expect.soft(search('the reporter', await site.playwright(['test', '--reporter=proctor']))).toContain('[redacted]');
  expect([...leaks]).toEqual([]);
});
