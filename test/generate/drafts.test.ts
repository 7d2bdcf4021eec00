import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createSite, generate, page, proofsOf } from '../support/site.js';

const draftsIn = (site) => readdirSync(`${site.dir}/.draft`).filter((name) => name.endsWith('.ts'));

test('later runs keep what the user edited, repeat nothing, and retire the rest', { tags: 'long' }, async () => {
  const site = await createSite({ 'public/a.html': page('Apples'), 'public/b.html': page('Beans', '<p>Green</p>') });
  site.replace('public/a.html', 'Apples', 'Apricots');
  site.replace('public/b.html', 'Green', 'Broad');

  const listed = await generate(site, 0, ['--list']);
  expect(site.exists('.draft')).toBe(false);
  expect(site.read(`.proctor/runs/${listed.run_id}/plan.txt`)).toMatch(
    /s-\w+ {2}a: shows the "Apricots" heading\n {2}primary · direct · public\/a.html:1/,
  );
  const first = await generate(site, 0, ['--only', listed.items.map(({ id }) => id).join()]);
  expect(proofsOf(first)).toEqual(['proven', 'proven']);

  const [edited, other] = draftsIn(site);
  const text = `${site.read(`.draft/${edited}`)}// mine\n`;
  site.write({ [`.draft/${edited}`]: text });
  const second = await generate(site, 0);
  expect(draftsIn(site)).toEqual([edited, other]);
  expect(second.items.map(({ reason }) => reason)).toContain('you edited this draft, so it was left as it is');

  site.commit('Rename the vegetables');
  site.write({ 'README.md': 'Only words.' });
  const third = await site.proctor(['generate']);
  expect([third.code, draftsIn(site), site.read(`.draft/${edited}`)]).toEqual([0, [edited], text]);
  expect(third.stdout).toContain('Nothing was proven.');
});

test('without a Playwright config, in a subfolder, it finds the app and names init', async () => {
  const site = await createSite({}, 'apps/web/');
  site.write({ 'apps/web/playwright.config.js': null, 'package.json': '{ "private": true }' });
  site.commit('Do without a config');
  site.replace('apps/web/public/index.html', 'Home', 'Welcome');

  const { code, stdout } = await site.proctor(['generate']);
  expect(stdout).toMatch(/proven +\.draft\/home-welcome-heading\.spec\.ts/);
  expect(stdout).toContain('Next, in apps/web: npx proctor init');
  expect(code).toBe(0);
});

test('drafts are unproven, and say why, when only the base will not run', async () => {
  const site = await createSite({ 'api.js': "throw new Error('no database');" });
  site.write({ 'api.js': null });
  site.replace('public/index.html', 'Home', 'Welcome');

  const results = await generate(site, 0);
  expect(results.verdict).toBe('inconclusive');
  expect(results.items).toMatchObject([{ proof: 'unproven', reason: expect.stringContaining('no database') }]);
});

test('with --mock required a draft needs no backend', async () => {
  const site = await createSite({
    'public/index.html': page('Home', '<p id="out"></p><script src="/home.js"></script>'),
    'public/home.js':
      "fetch('/api/me').then((response) => response.json()).then((me) => { out.textContent = 'Hi ' + me.name; });",
    'api.js': "exports['GET /api/me'] = () => ({ json: { name: 'Ada' } });",
  });
  site.replace('public/home.js', "'Hi '", "'Hello '");

  expect(proofsOf(await generate(site, 0, ['--mock', 'required']))).toEqual(['proven']);
  site.write({ 'api.js': null });
  expect((await site.playwright(['test', '--reporter=list'])).stdout).toContain('1 passed');
});
