// The commands that run the app, in repositories as people have them. test/change covers how the base is chosen.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createSite, generate, proofsOf } from '../support/site.js';

const WORKTREE = "../Zoë's work (2) & more";

/** A monorepo whose change lies in a package that the app reaches through a link, as package managers lay it. */
async function createMonorepo(lockfile: string, linkIn: string) {
  const site = await createSite(
    { 'api.js': "exports['GET /'] = () => ({ html: '<h1>' + require('@shop/words').greeting + '</h1>' });" },
    'apps/my site/',
  );
  site.write({
    [lockfile]: '{}\n',
    'package.json': '{ "private": true, "workspaces": ["apps/*", "packages/*"] }',
    'packages/words/package.json': '{ "name": "@shop/words", "version": "1.0.0" }',
    'packages/words/index.js': "exports.greeting = 'Hello';\n",
  });
  site.commit('Add a package');
  site.git('branch', '--move', 'trunk');
  site.git('worktree', 'add', '--quiet', '--detach', WORKTREE);

  const root = path.join(site.dir, WORKTREE);
  const link = (to: string, file: string): void => {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    symlinkSync(to, path.join(root, file), 'junction');
  };
  for (const name of ['@playwright', 'proctor'])
    link(path.join(site.dir, 'node_modules', name), `node_modules/${name}`);
  link(path.relative(`${linkIn}/@shop`, 'packages/words'), `${linkIn}/@shop/words`);
  writeFileSync(path.join(root, 'packages/words/index.js'), "exports.greeting = 'Good day';\n");
  return site;
}

test('npm or yarn workspaces, in a detached worktree with an odd path, from the folder of the changed package', {
  tags: 'long',
}, async () => {
  const site = await createMonorepo('package-lock.json', 'node_modules');

  const results = await generate(site, 0, [], { cwd: `${WORKTREE}/packages/words` });
  expect(results.behaviour).toMatchObject([{ before: '"Hello"', after: '"Good day"' }]);
  expect(proofsOf(results)).toEqual(['proven']);

  const promoted = await site.proctor(['promote', '--all', '--yes'], { cwd: `${WORKTREE}/apps/my site/public` });
  expect(promoted.code, promoted.stdout + promoted.stderr).toBe(0);
  expect(site.git('-C', WORKTREE, 'status', '--porcelain')).toBe(
    ' M packages/words/index.js\n?? "apps/my site/tests/"',
  );
  expect(site.git('status', '--porcelain')).toBe('');
});

test("pnpm's links in each package, from the root", async () => {
  const site = await createMonorepo('pnpm-lock.yaml', 'apps/my site/node_modules');

  const { behaviour } = await generate(site, 0, ['--list'], { cwd: WORKTREE });
  expect(behaviour).toMatchObject([{ before: '"Hello"', after: '"Good day"' }]);
});

test('a failure is placed and healed in a folder whose name has a bracket', { tags: 'long' }, async () => {
  const app = 'site (2)/';
  const site = await createSite(
    { 'api.js': "exports['GET /'] = () => ({ html: '<button>Send order</button>' });" },
    app,
  );
  site.write({
    [`${app}tests/order.spec.js`]: `const { test } = require('@playwright/test');
test('order', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Send order' }).click({ timeout: 1000 });
});`,
  });
  site.commit('Add a test');
  site.replace(`${app}api.js`, 'Send order', 'Place order');

  const { stdout } = await site.proctor(['test', 'order', '--json'], { cwd: app });
  expect(JSON.parse(stdout).items[0].triage.location).toBe('tests/order.spec.js:4');
  await site.proctor(['heal'], { cwd: app });
  expect(site.read(`${app}tests/order.spec.js`)).toContain('Place order');
});
