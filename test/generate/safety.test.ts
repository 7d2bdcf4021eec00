import { expect, test } from 'vitest';
import { configWith, createSite, generate, page, proofsOf } from '../support/site.js';

const LOGIN = {
  'public/index.html': page('Home', '<a href="/account">Account</a>'),
  'public/login.html': page(
    'Sign in',
    '<form method="post" action="/login"><label>User <input name="user"></label><label>Password <input name="password" type="password"></label><button>Sign in</button></form>',
  ),
  'api.js': `const session = 'id=' + Math.random();
const go = (location, headers) => ({ status: 303, headers: { location, ...headers } });
exports['POST /login'] = ({ body }) => body === 'user=ada&password=hunter-2-planted' ? go('/account', { 'set-cookie': session }) : go('/login');
exports['GET /account'] = ({ cookie }) => cookie === session ? { html: '<h1>Your account</h1>' } : go('/login');
`,
};

test('a login wall is reported as one, and credentials from the environment get past it', {
  tags: 'long',
}, async () => {
  const site = await createSite(LOGIN);
  site.replace('api.js', 'Your account', 'Your profile');

  const walled = await site.proctor(['generate']);
  expect(walled.stderr).toContain('proctor: a login wall hid /account');
  expect(walled.code).toBe(2);

  const results = await generate(site, 0, [], {
    env: { PROCTOR_USERNAME: 'ada', PROCTOR_PASSWORD: 'hunter-2-planted' },
  });
  expect(proofsOf(results)).toEqual(['proven']);
  expect(site.read(results.items[0].file)).toContain('process.env.PROCTOR_PASSWORD');
  expect(() => site.git('grep', '--no-index', 'hunter-2-planted', '.draft', '.proctor')).toThrow();
});

test('a login wall elsewhere does not fail a change that open pages show too', async () => {
  const home = page('Home', '<link rel="stylesheet" href="/site.css"><a href="/account">Account</a>');
  const site = await createSite({ ...LOGIN, 'public/index.html': home, 'public/site.css': 'h1 {\n  color: red;\n}\n' });
  site.replace('public/site.css', 'red', '#f00');

  expect((await generate(site, 0)).items).toEqual([]);
});

test('a global setup signs in on each side, and the stored state is left as it was', async () => {
  const site = await createSite({
    ...LOGIN,
    'playwright.config.js': configWith(
      "globalSetup: './sign-in.js', projects: [{ name: 'ada', use: { storageState: 'state.json' } }],",
    ),
    'state.json': '{ "cookies": [], "origins": [] }',
    'sign-in.js': `module.exports = async ({ projects }) => {
  const client = await require('@playwright/test').request.newContext({ baseURL: projects[0].use.baseURL });
  await client.post('/login', { form: { user: 'ada', password: 'hunter-2-planted' } });
  await client.storageState({ path: 'state.json' });
};`,
  });
  site.replace('api.js', 'Your account', 'Your profile');

  expect(proofsOf(await generate(site, 0))).toEqual(['proven']);
  expect(site.git('status', '--porcelain')).toBe(' M api.js');
});

test('no start command migrates a hosted database, and the base not even with consent', async () => {
  const site = await createSite({
    '.gitignore': '.env',
    'migrate.js': "require('node:fs').appendFileSync(process.env.MIGRATIONS, 'ran\\n');",
    '.pr-test.yml': 'setup:\n  - node migrate.js\n  - node server.js\n',
  });
  site.write({ '.env': 'DATABASE_URL=postgres://db.example.test/dev' });
  site.env.MIGRATIONS = `${site.dir}/../migrations`;
  site.replace('public/index.html', 'Home', 'Welcome');

  const refused = await site.proctor(['generate']);
  expect(refused.stderr).toContain('"allow_writes_to: [db.example.test:5432]"');
  expect([refused.code, site.exists('../migrations')]).toEqual([2, false]);

  site.write({ '.pr-test.yml': `${site.read('.pr-test.yml')}allow_writes_to: db.example.test\n` });
  const results = await generate(site, 0);
  expect(results.items).toMatchObject([{ proof: 'unproven', reason: expect.stringContaining('base_env') }]);
  expect(site.read('../migrations')).toBe('ran\n');
});

test('a page that hangs, a native dialog and a popup do not stop the run', { tags: 'long' }, async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      `<button onclick="alert('hello')">Greet</button><button onclick="open('/')">Pop</button><button onclick="for (;;);">Hang</button>`,
    ),
  });
  site.replace('public/index.html', 'Home', 'Welcome');

  expect(proofsOf(await generate(site, 0, ['--budget', '30']))).toEqual(['proven']);
});
