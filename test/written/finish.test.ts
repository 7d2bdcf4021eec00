// What finishes a flow besides the reader: the page, the project's own code, and a person.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { hasTerminal, inTerminal } from '../drafts/suite.js';
import { createSite, generate, page } from '../support/site.js';

const HOME = page(
  'Home',
  `<button onclick="out.textContent='Slid'">Slide</button><button onclick="out.textContent='Confirmed'">Slide to confirm</button>
  <ul><li>Lamp <button onclick="out.textContent='No lamp'">Drop</button><li>Rug <button>Drop</button></ul><p id="out"></p>`,
);
const STEPS = `import { expect } from '@playwright/test';
import { createBdd } from 'playwright-bdd';
import { helper } from './helper';
const { When, Then } = createBdd();
When('I get rid of the {word}', async ({ page }, name: string) => {
  await page.getByRole('listitem').filter({ hasText: name }).getByRole('button').click();
});
Then(/^the shop says "(.*)"$/, async ({ page }, text: string) => {
  await expect(page.locator('#out')).toHaveText(text);
});
When('I do magic', async ({ page }) => helper(page));
`;
const PLAN = `**Seed:** tests/seed.spec.js
### TC-1: Slides
**File:** tests/home.spec.js
- Click Slide to confirm
- Assert "Confirmed" is visible
### TC-2: Idle
- Click "Slide"
`;
const SUITE = `const { expect, test } = require('@playwright/test');

test('greets', async ({ page }) => {
  await page.goto('/shop');
  await expect(page.getByRole('heading')).toBeVisible();
});
`;

test("the page and the project's own code come before the reader, and a test joins the spec that its plan names", {
  tags: 'long',
}, async () => {
  const site = await createSite({
    'package.json': '{ "devDependencies": { "playwright-bdd": "*" } }',
    'public/index.html': page('Empty'),
    'public/shop.html': HOME,
    'steps/shop.ts': STEPS,
    'steps/helper.ts': "export const helper = (page) => page.getByText('Slide', { exact: true }).click();",
    'tests/home.spec.js': SUITE,
    'tests/seed.spec.js': SUITE.replace('greets', 'seed'),
    'flows/plan.md': PLAN,
    'flows/shop.feature': `Feature: Shop
      Scenario: Drops
        Given I am on "/shop"
        When I get rid of the Lamp
        Then the shop says "No lamp"
      Scenario: Magic
        Given I am on "/shop"
        When I do magic
        Then I see "Slid"
      Scenario: Locked out
        Given I click "Unlock"
        Then I see "Home"`,
  });
  const { items } = await generate(site, 1, ['--from', 'flows']);
  expect(items.map(({ status, evidence, reason }) => (status === 'pass' ? status : `${reason}\n${evidence}`))).toEqual([
    'pass',
    expect.stringContaining('it checks nothing'),
    'pass',
    'pass',
    expect.stringMatching(/^a prerequisite failed/),
  ]);

  const promoted = await site.proctor(['promote', 'slides', 'idle', '--yes']);
  expect(promoted.stdout).toMatch(
    /Added from \.draft\/slides[\s\S]*not whole|not whole[\s\S]*Added from \.draft\/slides/,
  );
  expect(site.read('tests/home.spec.js')).toContain(SUITE);
  expect(site.read('tests/home.spec.js').match(/require\(|import |test\('\w+/g)).toEqual([
    'require(',
    "test('greets",
    "test('Slides",
  ]);

  const { routes, flows } = JSON.parse((await site.proctor(['routes', '--from', 'flows/plan.md', '--json'])).stdout);
  expect(flows).toMatchObject([{ tests: ['tests/home.spec.js'] }, { tests: [], drafts: ['.draft/idle.spec.ts'] }]);
  expect(routes.find(({ name }) => name.startsWith('/shop')).tests).toContain('tests/home.spec.js');
});

test.runIf(hasTerminal)('a person picks among the candidates', async () => {
  const site = await createSite({
    'public/index.html': HOME,
    'a.md': '#Case 1: Drop\nClick "Drop"\n"No lamp" is shown',
  });
  const output = await inTerminal(site, 'generate --from a.md', ['1\n'], 'Enter leaves it open');
  expect(output).toMatch(/1 {2}the "Drop" button in the listitem "Lamp[\s\S]*Kept 1 answer[\s\S]*1 draft passes/);
});

test('an answers file that is damaged, and an answer that does more than Claude may, are refused', async () => {
  const site = await createSite({ 'a.md': '#Case 1: a\nDance' });
  const input = JSON.stringify({ id: 'x', steps: [{ do: 'evaluate', script: '1' }] });
  site.write({ 'reply.json': input });
  const run = (...args) => site.proctor(['generate', '--from', 'a.md', ...args]);
  expect(await run('--answers', 'reply.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('reply.json cannot be read: 0.steps.0.do'),
  });
  site.write({ 'proctor-answers.json': '{ "format": 2 }' });
  expect(await run('--list')).toMatchObject({ code: 2, stderr: expect.stringContaining('update proctor') });
});

test.runIf(spawnSync('Xvfb', ['-help']).status === 0)('login keeps a sign-in out of git', async () => {
  const site = await createSite({
    'public/index.html': page('In', "<script>document.cookie = 'session=abc'</script>"),
  });
  const screen = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp']);
  const app = spawn(process.execPath, ['server.js'], { cwd: site.dir, env: site.env });
  onTestFinished(() => void [screen, app].map((one) => one.kill()));
  const [[display]] = await Promise.all([once(screen.stdout, 'data'), once(app.stdout, 'data')]);

  const blind = await site.proctor(['login'], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });
  expect(blind.stderr).toContain('there is no display');
  const { stdout } = await site.proctor(['login', 'admin'], {
    env: { DISPLAY: `:${String(display).trim()}` },
    input: '\n',
  });
  expect(stdout).toContain('Kept the sign-in in .auth/admin.json');
  expect(JSON.parse(site.read('.auth/admin.json')).cookies).toMatchObject([{ name: 'session' }]);
  expect(site.git('status', '--porcelain')).toBe('');
});
