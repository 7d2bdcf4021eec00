// Credentials, labels, warnings and scripts from a second port, as ordinary apps have them.
import { readFileSync } from 'node:fs';
import fastGlob from 'fast-glob';
import { expect, test } from 'vitest';
import { secrecyOf } from '../../src/core/secrets/variable-secrecy.js';
import { createSite, generate, page } from '../support/site.js';

test.each([
  ['SECRET_KEY_BASE', '9f3ab61c0d7e42aa9f3ab61c0d7e42aa', 'credential'],
  ['SMTP_PASS', 'plain words only', 'credential'],
  ['ALERT_WEBHOOK', 'https://hooks.example.test/services/T01/B02/x7Kq2mZ9pL4v', 'credential'],
  ['SENTRY_DSN', 'https://a1b2c3d4e5f6a7b8@errors.example.test/4', 'credential'],
  ['PARTNER', 'acme-north-7', 'unknown'],
  ['APP_NAME', 'Plant Shop', 'public'],
  ['BASE_URL', 'http://localhost:3000', 'public'],
  ['VITE_API_URL', 'https://api.example.test/v1', 'public'],
])('%s=%s is %s', (name, value, secrecy) => {
  expect(secrecyOf({ name, value })).toBe(secrecy);
});

test('a shown credential and a lost label are bugs, a warning is none, and a second port has coverage', async () => {
  const site = await createSite({
    '.gitignore': '.env\n',
    '.env': 'SMTP_PASS=plain words only\n',
    'api.js': `process.loadEnvFile();
exports['GET /status'] = () => ({ html: '<h1>Status</h1><p>Mail is on</p>' });
exports['GET /hours'] = () => ({ html: '<h1>Hours</h1><p id="h"></p><script src="http://localhost:' + process.env.API_PORT + '/hours.js"></script>' });
require('node:http').createServer((_, out) => out.end(require('node:fs').readFileSync('hours.js'))).listen(process.env.API_PORT);`,
    'hours.js': "h.textContent = 'Open until five';\n",
    'public/index.html': page(
      'Home',
      '<a href="/status">Status</a> <a href="/hours">Hours</a>\n<label for="town">Town</label>\n<input id="town" name="town">',
    ),
  });
  site.replace('api.js', "is on</p>'", "is on: ' + process.env.SMTP_PASS");
  site.replace('public/index.html', 'id="town"', 'id="city"');
  site.write({ 'hours.js': "h.textContent = 'Open until six';\nconsole.error('Warning: `h` is deprecated');\n" });

  const { findings, behaviour, coverage } = await generate(site, 1);
  expect(findings.map(({ title }) => title).sort()).toEqual([
    expect.stringContaining('"Town" has lost its label'),
    expect.stringContaining('the value of SMTP_PASS'),
  ]);
  expect(behaviour.map(({ after }) => after)).toContain('"Open until six"');
  expect(coverage.exercised_lines).toBeGreaterThanOrEqual(2);
  const files = fastGlob.sync('{.proctor,.draft}/**', { cwd: site.dir, dot: true, absolute: true });
  expect(files.filter((file) => /plain.words/.test(file + readFileSync(file, 'latin1')))).toEqual([]);
});
