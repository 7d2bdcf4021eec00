import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { configWith, createSite } from '../support/site.js';

const CASES = {
  'a config that does not load': [
    { 'playwright.config.js': 'module.exports = {' },
    /playwright.config.js does not load:\n.*Unexpected token/s,
  ],
  'a wrong key in the settings': [
    { '.pr-test.yml': 'auto_fix: true\nbaseurl: x\n' },
    /\.pr-test\.yml:2: unknown key "baseurl"\.\nDid you mean "base_url"/,
  ],
  'a wrong value in the settings': [
    { '.pr-test.yml': '\nbase_url: 3000\n' },
    /\.pr-test\.yml:2: base_url: expected a URL/,
  ],
  'settings that are no YAML': [{ '.pr-test.yml': 'setup: [npm start\n' }, /\.pr-test\.yml:\d: .*\nCorrect the YAML/],
  'a missing browser': [
    { 'playwright.config.js': configWith("use: { launchOptions: { executablePath: '/no/such/browser' } }") },
    /no browser at \/no\/such\/browser/,
  ],
  'an app that exits': [
    { 'api.js': "console.log('no database'); process.exit(3);" },
    /"node server.js" exited with code 3\. Its log ends:\n {2}no database/,
  ],
  'an app that never answers': [
    {
      'server.js': "console.log('thinking'); setInterval(() => {}, 1000);",
      '.pr-test.yml': 'start_timeout_seconds: 4',
    },
    /after 4 s http:\S+ did not answer\. Its log ends:\n {2}thinking/,
  ],
  'no way to start the app': [
    { 'playwright.config.js': 'module.exports = {};', 'package.json': '{}' },
    /cannot tell how to start the app/,
  ],
  'a Playwright that is too old': [
    { 'node_modules/@playwright': null, 'node_modules/@playwright/test/package.json': '{ "version": "1.44.0" }' },
    /has Playwright 1\.44\.0, and proctor needs 1\.59/,
  ],
};

async function refusal(site, args = []) {
  site.replace('public/index.html', 'Home', 'Welcome');
  const before = site.git('status', '--porcelain');
  const { code, stdout, stderr } = await site.proctor(['generate', ...args]);
  expect([code, stdout, site.git('status', '--porcelain')]).toEqual([2, '', before]);
  expect(stderr.match(/^proctor: /gm)).toHaveLength(1);
  expect(stderr).not.toMatch(/^\s+at .*:\d+:\d+|did not expect/m);
  return stderr;
}

test.each(Object.keys(CASES))('%s gets one clear message', async (name) => {
  const [files, message] = CASES[name];
  const site = await createSite();
  site.write(files);
  expect(await refusal(site)).toMatch(message);
});

test('a port that another program holds is not taken for the head', async () => {
  const site = await createSite();
  const other = createServer((_, response) => response.end('another app')).listen(Number(site.env.PORT));
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  expect(await refusal(site)).toContain(`port ${site.env.PORT} is taken by another program`);
});

test.each([
  [['--base', 'nowhere'], 'nowhere'],
  [['--budget', 'soon'], 'Give a number of seconds'],
])('generate %s is refused', async (args, message) => {
  expect(await refusal(await createSite(), args)).toContain(message);
});

test('an empty diff exits 0 and says that nothing was proven', async () => {
  const { code, stdout } = await (await createSite()).proctor(['generate']);
  expect(stdout).toMatch(/There are no changes[\s\S]+Nothing was proven/);
  expect(code).toBe(0);
});
