// A side starts as Playwright would start it, and nothing of the user's is written.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configWith, createSite, generate, page, proofsOf } from '../support/site.js';

const FORM = '<form method="post" action="/save"><label>Note <input name="note"></label><button>Save</button></form>';

test('each side gets its own build, its global setup with what that sets, and a graceful end', async () => {
  const site = await createSite({
    '.gitignore': 'dist\n',
    'package.json': '{ "scripts": { "build": "node build.js" } }',
    'build.js': "require('node:fs').cpSync('src', 'dist', { recursive: true });",
    'src/server.js': `const log = (line) => require('node:fs').appendFileSync(process.env.CALLS, line + '\\n');
const server = require('node:http').createServer((request, out) => out.setHeader('content-type', 'text/html').end('<h1>Home</h1>'));
server.listen(0, () => console.log('up on ' + server.address().port));
process.on('SIGINT', () => process.exit(log('graceful')));`,
    'set-up.js': `const fs = require('node:fs');
module.exports = () => {
  process.env.SEEN = /<h1>(\\w+)/.exec(fs.readFileSync(__dirname + '/src/server.js', 'utf8'))[1];
  return () => fs.appendFileSync(process.env.CALLS, 'teardown ' + process.env.SEEN + '\\n');
};`,
    'playwright.config.js': `if (process.env.TEST_WORKER_INDEX) require('node:fs').appendFileSync(process.env.CALLS, 'test ' + process.env.SEEN + '\\n');
module.exports = {
  testDir: 'tests', globalSetup: './set-up.js', expect: { timeout: 1000 },
  use: { baseURL: 'http://localhost:' + process.env.APP_PORT },
  webServer: { command: 'node dist/server.js', wait: { stdout: /up on (?<app_port>\\d+)/ }, gracefulShutdown: { signal: 'SIGINT', timeout: 5000 } },
};`,
  });
  site.replace('src/server.js', 'Home', 'Welcome');

  expect(proofsOf(await generate(site, 0, [], { env: { CALLS: path.resolve(site.dir, '../calls') } }))).toEqual([
    'proven',
  ]);
  const calls = [...new Set(site.read('../calls').trim().split('\n'))];
  // Both sides are proved at once.
  expect(calls.slice(0, 2).sort()).toEqual(['test Home', 'test Welcome']);
  expect(calls.slice(2)).toEqual(['teardown Welcome', 'graceful', 'teardown Home']);
  expect(site.exists('dist')).toBe(false);
});

test("from a git hook, with a second project on another host: the commit is the user's, and that host gets no write", {
  tags: 'browser',
}, async () => {
  const writes: string[] = [];
  const production = http.createServer((request, response) => {
    if (request.method !== 'GET') writes.push(request.url);
    response.setHeader('access-control-allow-origin', '*').setHeader('content-type', 'text/html').end(FORM);
  });
  await once(production.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void production.close());
  const other = `http://127.0.0.1:${production.address().port}`;
  const site = await createSite({
    'playwright.config.js': configWith(
      `projects: [{ name: 'production', use: { baseURL: '${other}' } }, { name: 'local' }, { name: 'rare', default: false }],`,
    ),
    'public/index.html': page('Home', `${FORM}<script>fetch('${other}/on-load', { method: 'POST' })</script>`),
    'api.js': "exports['POST /save'] = () => ({ html: '<h1>Saved</h1><p>In ' + __dirname + '</p>' });",
  });
  site.replace('api.js', 'Saved', 'Your note was stored');
  site.write({ '.git/hooks/pre-commit': '#!/bin/sh\nproctor generate --json > ../results.json\n' });
  chmodSync(`${site.dir}/.git/hooks/pre-commit`, 0o755);

  await once(spawn('git', ['commit', '-qam', 'Reword'], { cwd: site.dir, env: site.env, stdio: 'ignore' }), 'exit');
  const results = JSON.parse(site.read('../results.json'));
  expect(site.git('show', '--name-only', '--format=%s')).toBe('Reword\n\napi.js');
  expect(results.behaviour).toMatchObject([{ before: '"Saved"', after: '"Your note was stored"' }]);
  expect(site.read(results.items[0].file)).toContain("!['local'].includes");
  expect(results.notes.join()).toContain('proctor stopped POST /on-load');
  expect(writes).toEqual([]);
});

test('a server that proctor cannot start is only read, until the user allows more', async () => {
  const site = await createSite({
    'playwright.config.js': configWith().replace("command: 'node server.js', ", ''),
    'public/index.html': page('Home', FORM),
    'api.js':
      "exports['POST /save'] = () => (require('node:fs').writeFileSync('../saved', ''), { html: '<h1>Saved</h1>' });",
  });
  site.replace('api.js', 'Saved', 'Stored');
  const server = spawn(process.execPath, ['server.js'], { cwd: site.dir, env: site.env });
  onTestFinished(() => void server.kill());
  await once(server.stdout, 'data');

  expect((await generate(site, 0)).notes.join()).toContain(`"allow_writes_to: [localhost:${site.env.PORT}]"`);
  expect(site.exists('../saved')).toBe(false);
  site.write({ '.pr-test.yml': `allow_writes_to: [localhost:${site.env.PORT}]\n` });
  await generate(site, 0);
  expect(site.exists('../saved')).toBe(true);
});

test("what a stopped write leads to is not called the app's bug, and is no go", async () => {
  const pay = "fetch('https://pay.example.test/charges', { method: 'POST' }).then((one) => one.json())";
  const site = await createSite({
    'public/index.html': page('Home', '<button>Pay</button><p></p><script src="/pay.js"></script>'),
    'public/pay.js': `document.querySelector('button').onclick = async () => {\n  const charge = await ${pay};\n  document.querySelector('p').textContent = charge.id;\n};\n`,
  });
  site.replace('public/pay.js', 'charge.id', 'charge.receipt.number');

  const results = await generate(site, 0);
  expect(results.verdict).toBe('inconclusive');
  expect(results.findings[0].description).toContain('POST /charges to pay.example.test');
  expect(results.findings.filter(({ severity }) => severity !== 'low')).toEqual([]);
});

test('what a server draws by chance at its start proves nothing, although both sides stay up', async () => {
  const site = await createSite({
    'api.js':
      "const tip = Math.random().toString(36).replace(/[^a-z]/g, '');\nexports['GET /'] = () => ({ html: '<h1>Home</h1><p>Try ' + tip + ' today</p>' });",
  });
  site.write({ 'api.js': site.read('api.js').replaceAll('tip', 'hint') });

  expect((await generate(site, 0)).items).toEqual([]);
});
