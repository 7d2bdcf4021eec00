import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createSite, generate, isListening, page, proofsOf } from '../support/site.js';

test("both sides move off a fixed port that the user's running server holds", async () => {
  const site = await createSite({ 'public/stock.html': page('Stock') });
  site.replace('server.js', 'listen(process.env.PORT', `listen(${site.env.PORT}`);
  site.commit('Fix the port');
  site.replace('public/index.html', 'Home', 'Welcome');
  const server = spawn(process.execPath, ['server.js'], { cwd: site.dir, env: site.env });
  onTestFinished(() => void server.kill());
  await once(server.stdout, 'data');

  const results = await generate(site, 0);
  expect(results.behaviour).toMatchObject([{ before: '"Home"', after: '"Welcome"' }]);
  expect(proofsOf(results)).toEqual(['proven']);
  expect(await isListening(site.env.PORT)).toBe(true);
});

test.each(['SIGINT', 'SIGKILL'])('%s leaves no server behind, and the next run works', async (signal) => {
  const site = await createSite();
  site.replace('public/index.html', 'Home', 'Welcome');
  const run = site.start(['generate']);
  await expect.poll(() => isListening(site.env.PORT), { timeout: 120_000, interval: 20 }).toBe(true);

  run.kill(signal);
  expect((await once(run, 'exit'))[0]).toBe(signal === 'SIGINT' ? 130 : null);
  await expect.poll(() => isListening(site.env.PORT), { timeout: 30_000 }).toBe(false);
  expect(site.git('status', '--porcelain')).toBe(' M public/index.html');
  expect((await generate(site, 0, ['--list'])).items).toHaveLength(1);
});

test('a base with other dependencies installs its own', async () => {
  const site = await createSite({
    'package.json': '{ "name": "site", "dependencies": { "greeting": "file:old" } }',
    'old/package.json': '{ "name": "greeting", "version": "1.0.0" }',
    'old/index.js': "module.exports = 'Hello';",
    'api.js': "exports['GET /'] = () => ({ html: '<h1>' + require('greeting') + '</h1>' });",
  });
  site.write({ 'node_modules/greeting/index.js': "module.exports = 'Good day';" });
  site.replace('package.json', '"file:old"', '"^2.0.0"');

  const results = await generate(site, 0, ['--list']);
  expect(results.behaviour).toMatchObject([{ before: '"Hello"', after: '"Good day"' }]);
});
