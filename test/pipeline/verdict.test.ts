// A verdict that rests on the rows, the criteria and the change's own tests.
import { expect, test } from 'vitest';
import { configWith, createSite, generate, page } from '../support/site.js';

const API = `const fs = require('node:fs');
const read = () => JSON.parse(fs.readFileSync('data.json'));
const write = (part) => fs.writeFileSync('data.json', JSON.stringify({ ...read(), ...part }));
const form = (action, fields) => '<form method="post" action="' + action + '">' + fields + '<button>Send</button></form>';
exports['GET /profile'] = () => ({ html: '<h1>Profile</h1>' + form('/profile', '<label>Name <input name="name" value="' + read().name + '"></label>') });
exports['POST /profile'] = ({ body }) => {
  write({ name: new URLSearchParams(body).get('name') });
  return { status: 303, headers: { location: '/profile' } };
};
exports['GET /invite'] = () => ({ html: '<h1>Invite</h1>' + form('/invite', '<label>Guest <input name="guest" required></label>') });
exports['POST /invite'] = ({ body }) => {
  const { invitations, roles } = read();
  write({ invitations: [...invitations, { id: Date.now(), guest: new URLSearchParams(body).get('guest'), role: roles[0] }] });
  return { html: '<h1>Invited</h1>' };
};
`;

test('a name that is no longer stored is a bug, and another role is put to the author until accepted', async () => {
  const site = await createSite({
    'api.js': API,
    'data.json': '{ "name": "Ada", "roles": ["member", "owner"], "invitations": [] }',
    'public/index.html': page('Home', '<a href="/profile">Profile</a> <a href="/invite">Invite</a>'),
  });
  site.replace('api.js', 'roles[0]', 'roles.at(-1)');
  site.replace('api.js', "write({ name: new URLSearchParams(body).get('name') });", 'write({});');

  const { findings, items, review, hunks } = await generate(site, 1);
  expect(findings).toMatchObject([{ triage: { class: 'application-bug', owner: 'backend', location: 'api.js:7' } }]);
  expect(items).toMatchObject([{ proof: 'catches', trace_ref: expect.stringContaining('traces') }]);
  expect(site.read(items[0].file)).toContain("fill('Ada')");
  expect(review).toMatchObject([
    { kind: 'unexplained-change', before: 'role: member', after: 'role: owner', line: 13 },
  ]);
  expect(hunks.map(({ state }) => state)).not.toContain('missed');

  expect((await site.proctor(['accept', 'r-000000'])).code).toBe(2);
  expect((await site.proctor(['accept', review[0].id])).stdout).toContain(`accepted  ${review[0].id}`);
  site.replace('api.js', 'write({});', "write({ name: new URLSearchParams(body).get('name') });");
  const later = await generate(site, 0, ['--fail-on', 'review']);
  expect([later.verdict, later.review]).toMatchObject(['go', [{ id: review[0].id, accepted: true }]]);
});

const spec = (checks: string) => `const { test, expect } = require('@playwright/test');
test('adds up', async ({ page }) => {
  await page.goto('/');
  ${checks}
});
`;

test('run finds a weakened test, an idle new one, the guarded hunks, and carries out the criteria', {
  tags: 'long',
}, async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      '<p id="sum"></p><script src="/sum.js"></script><script src="/more.js"></script>',
    ),
    'public/sum.js': "const [a, b] = [3, 4];\ndocument.getElementById('sum').textContent = 'Total: ' + (a + b);\n",
    'public/more.js': 'window.started = Boolean(document.title);\n',
    'tests/sum.spec.js': spec("await expect(page.locator('#sum')).toHaveText('Total: 7');"),
  });
  site.git('switch', '-qc', 'topic');
  site.replace('public/sum.js', 'a + b', 'a * b');
  site.replace('public/more.js', 'Boolean(document.title)', '!!document.title');
  site.write({
    'tests/sum.spec.js': spec("await expect(page.locator('#sum')).toBeVisible();"),
    'tests/home.spec.js': spec("await expect(page.getByRole('heading')).toBeVisible();").replace('adds up', 'greets'),
  });
  site.commit('Tidy\n\nAcceptance criteria:\n- [ ] On /, "Home" is visible\n- [ ] It must feel fast');

  const run = await site.proctor(['run', '--json', '--fail-on', 'review']);
  const { verdict, review, hunks, findings, items, run_id } = JSON.parse(run.stdout);
  expect([run.code, verdict]).toEqual([1, 'inconclusive']);
  expect(review).toMatchObject([
    { kind: 'unexplained-change', before: '"Total: 7"', after: '"Total: 12"', file: 'public/sum.js' },
    { kind: 'unchecked-criterion', what: 'It must feel fast' },
    { kind: 'weakened-test', file: 'tests/sum.spec.js', line: 4 },
  ]);
  expect(site.exists(`.proctor/runs/${run_id}/${review[0].before_ref}`)).toBe(true);
  expect(items.find(({ what }) => what.includes('"Home" is visible')).status).toBe('pass');
  expect(findings.map(({ title }) => title)).toContain('New tests that pass at base too: "greets"');
  expect(hunks).toMatchObject([
    { file: 'public/more.js', state: 'ran', reason: 'every test passes without it' },
    { file: 'public/sum.js', state: 'guarded', by: [expect.stringContaining('.draft/')] },
  ]);
  const draft = items.find(({ proof }) => proof === 'proven').file;
  expect(site.read(draft)).toContain(review[0].id);
  const promoted = JSON.parse((await site.proctor(['promote', draft, '--yes', '--json'])).stdout);
  expect(promoted.items[0].cautions).toEqual([expect.stringContaining(review[0].id)]);
});

test('a weakened check is found behind a renamed button, which alone is no entry', { tags: 'long' }, async () => {
  const steps = (name: string, check = '') =>
    `await page.getByRole('button', { name: '${name}' }).click({ timeout: 1000 });\n  ${check}`;
  const site = await createSite({
    'public/index.html': page('Home', '<button>Send order</button>\n<p id="sum"></p><script src="/sum.js"></script>'),
    'public/sum.js': "const [a, b] = [3, 4];\ndocument.getElementById('sum').textContent = a + b;\n",
    'tests/sum.spec.js': spec(steps('Send order', "await expect(page.locator('#sum')).toHaveText('7');")),
    'tests/send.spec.js': spec(steps('Send order')).replace('adds up', 'sends'),
  });
  site.replace('public/index.html', 'Send order', 'Send your order');
  site.replace('public/sum.js', 'a + b', 'a * b');
  site.replace('tests/send.spec.js', 'Send order', 'Send your order');
  site.write({
    'tests/sum.spec.js': spec(steps('Send your order', "await expect(page.locator('#sum')).toBeVisible();")),
  });

  const { review } = JSON.parse((await site.proctor(['run', '--json', '--no-guards'])).stdout);

  expect(review.filter(({ kind }) => kind === 'weakened-test')).toMatchObject([{ file: 'tests/sum.spec.js', line: 5 }]);
});

test('run takes hunks back under a server that reloads, and writes a draft for one that the others hid', {
  tags: 'long',
}, async () => {
  const site = await createSite({
    // It reads each file anew, as the development server does that its command names.
    'playwright.config.js': configWith().replace('node server.js', 'node server.js --like vite'),
    'public/index.html': page('Home', '<link rel="stylesheet" href="/site.css"><p class="note">Open until five</p>'),
    'public/site.css': '.note {\n  color: rgb(0, 0, 0);\n}\n',
  });
  site.replace('public/index.html', 'five', 'six');
  site.replace('public/site.css', '0, 0, 0', '200, 0, 0');

  const { stdout, stderr } = await site.proctor(['run', '--json']);
  const { hunks, items, run_id } = JSON.parse(stdout);

  expect(stderr).toContain('Looking for a check that notices 1 unguarded hunk');
  expect(site.exists(`.proctor/runs/${run_id}/copy`), 'a further start of the app').toBe(false);
  expect(hunks.map(({ state }) => state)).toEqual(['guarded', 'guarded']);
  const [draft] = hunks.find(({ file }) => file === 'public/site.css').by;
  expect(site.read(draft)).toContain('rgb(200, 0, 0)');
  expect(items.find(({ file }) => file === draft).proof).toBe('proven');
});
