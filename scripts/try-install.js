// Installs the packed package into a new project as a user would, and runs commands there. It needs the registry.
//   node scripts/try-install.js [MANAGER…] [--playwright VERSION] [--oldest] [--generate | --every-command]
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { freePort } from '../dist/src/app/ports.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

const NPM = { bin: 'npm', add: 'install --save-dev', run: 'exec --no --' };
const MANAGERS = {
  npm10: { ...NPM, tool: 'npm@10' },
  npm11: { ...NPM, tool: 'npm@11' },
  npm12: { ...NPM, tool: 'npm@12', strict: ['--min-release-age=14'] },
  pnpm: { tool: 'pnpm@12', bin: 'pnpm', add: 'add --save-dev', run: 'exec' },
  yarn1: { tool: 'yarn@1', bin: 'yarn', add: 'add --dev', run: '--silent run' },
  yarn4: {
    tool: '@yarnpkg/cli-dist@4',
    bin: 'yarn',
    add: 'add --dev',
    run: 'run',
    files: { '.yarnrc.yml': 'nodeLinker: node-modules\n' },
  },
  'yarn4-pnp': { tool: '@yarnpkg/cli-dist@4', bin: 'yarn', add: 'add --dev', run: 'run' },
  bun: { tool: 'bun@1', bin: 'bun', add: 'add --dev', run: 'run' },
};

const APP = {
  'package.json': '{ "name": "app", "private": true }',
  '.gitignore': 'node_modules\n.yarn\n.pnp.*\ntest-results\n',
  'index.html': '<!doctype html><title>Shop</title><main><h1>Shop</h1>\n<button>Send order</button>\n</main>\n',
  'server.js': `require('node:http')
  .createServer((_, response) => response.setHeader('content-type', 'text/html').end(require('node:fs').readFileSync('index.html')))
  .listen(process.env.PORT);`,
  'playwright.config.ts': `import { defineConfig } from '@playwright/test';
const baseURL = \`http://localhost:\${process.env.PORT}\`;
export default defineConfig({
  testDir: 'tests',
  use: { baseURL, actionTimeout: 3000, launchOptions: { executablePath: process.env.PROCTOR_CHROMIUM } },
  webServer: { command: 'node server.js', url: baseURL },
});`,
  'tests/order.spec.ts': `import { expect, test } from '@playwright/test';
test('orders', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Send order' }).click();
  await expect(page.getByRole('heading')).toHaveText('Shop');
});`,
  'flows.feature': 'Feature: Shop\n  Scenario: The shop opens\n    Given I open "/"\n    Then I see "Shop"\n',
};

const INITIALIZE = {
  jsonrpc: '2.0',
  id: 1,
  method: 'initialize',
  params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'try-install', version: '1' } },
};
const SCENARIO = {
  steps: [{ do: 'goto', path: '/' }],
  checks: [{ is: 'visible', target: 'button "Send your order"' }],
};

/** @typedef {[command: string, code: number, output: RegExp, input?: object][]} Steps */
/** @type {Steps} */
const QUICK = [
  ['proctor --help', 0, /generate/],
  ['proctor analyze', 0, /index\.html/],
  ['proctor check', 0, /No weak spot in 1 file/],
  ['proctor doctor', 0, /Playwright/],
];
/** @type {Steps} */
const GENERATE = [
  ['proctor generate --budget 20', 0, /proven/],
  ['playwright test .draft --reporter=proctor', 0, /1 passed/],
];
/** `publish` and `login` have nobody to talk to here, so they show their refusals. @type {Steps} */
const OTHERS = [
  ['proctor report', 0, /PRoctor report/],
  ['proctor plan', 0, /t-001/],
  ['proctor routes', 0, /./],
  ['proctor blame', 1, /index\.html/],
  ['proctor test', 1, /orders/],
  ['proctor heal', 0, /Send your order/],
  ['proctor promote --all --yes', 0, /tests\//],
  ['proctor generate --from flows.feature', 0, /\.draft\//],
  ['proctor prove -', 0, /proven/, SCENARIO],
  ['proctor discard --all --yes', 0, /\.draft\//],
  ['proctor run --budget 20', 0, / 0 failed/],
  ['proctor verify-fix', 0, /./],
  ['proctor accept --all', 0, /./],
  ['proctor publish', 2, /token|repository/],
  ['proctor login', 2, /display|terminal|answer/],
  ['proctor init --ci --yes', 0, /proctor\.yml/],
  ['proctor mcp', 0, /"serverInfo"/, INITIALIZE],
];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    playwright: { type: 'string', default: manifest.devDependencies['@playwright/test'].slice(1) },
    oldest: { type: 'boolean' },
    generate: { type: 'boolean' },
    'every-command': { type: 'boolean' },
  },
});
const steps = [
  ...QUICK,
  ...(flags.generate || flags['every-command'] ? GENERATE : []),
  ...(flags['every-command'] ? OTHERS : []),
];

/** The number of packages and of bytes in a node_modules folder. */
function weigh(folder) {
  const files = fs.readdirSync(folder, { recursive: true });
  const isManifest = (file) => /(^|node_modules[\\/])(@[^\\/]+[\\/])?[^\\/]+[\\/]package\.json$/.test(file);
  const stats = files.map((file) => fs.lstatSync(path.join(folder, file)));
  const sum = (sizeOf) => stats.reduce((total, one) => total + sizeOf(one), 0) / 2 ** 20;
  return [files.filter(isManifest).length, sum((one) => (one.isFile() ? one.size : 0)), sum((one) => one.blocks * 512)];
}

async function tryWith(name, home, tarball) {
  const { tool, bin, add, run, files, strict = [] } = MANAGERS[name];
  const [tools, dir] = ['tools', 'app'].map((folder) => path.join(home, name, folder));
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(npm_(?!config)|GITHUB_|GH_)/.test(key))),
    PATH: [path.join(tools, 'node_modules/.bin'), process.env.PATH].join(path.delimiter),
    PORT: String(await freePort()),
    PROCTOR_CACHE_DIR: path.join(home, name, 'cache'),
  };
  const call = (file, ...args) => execFileSync(file, args, { cwd: dir, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  for (const [file, text] of Object.entries({ ...APP, ...files })) {
    fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    fs.writeFileSync(path.join(dir, file), text);
  }
  call('npm', 'install', '--prefix', tools, tool);
  console.log(`${name}: ${bin} ${call(bin, '--version')}, Playwright ${flags.playwright}, Node ${process.version}`);

  call(bin, ...add.split(' '), `@playwright/test@${flags.playwright}`);
  const before = bin === 'npm' && weigh(path.join(dir, 'node_modules'));
  const oldest = Object.entries(manifest.dependencies).map(([key, range]) => `${key}@${/[\d.]+/.exec(range)}`);
  if (flags.oldest) call(bin, ...add.split(' '), '--save-exact', ...oldest);
  call(bin, ...add.split(' '), ...strict, bin === 'yarn' ? `proctor@file:${tarball}` : tarball);
  if (before) {
    const [packages, size, onDisk] = weigh(path.join(dir, 'node_modules')).map((now, at) => now - before[at]);
    console.log(`  adds ${packages} packages and ${size.toFixed(1)} MB, ${onDisk.toFixed(1)} MB in disk blocks`);
  }

  call('git', 'init', '--initial-branch=main');
  call('git', 'add', '--all');
  call('git', '-c', 'user.name=Scratch', '-c', 'user.email=scratch@example.com', 'commit', '--message=Start');
  fs.writeFileSync(path.join(dir, 'index.html'), APP['index.html'].replace('Send order', 'Send your order'));
  for (const [command, code, expected, input] of steps) {
    const options = { cwd: dir, env, encoding: 'utf8', input: input && `${JSON.stringify(input)}\n` };
    const { status, stdout, stderr } = spawnSync(bin, `${run} ${command}`.split(' '), options);
    const isRight = status === code && expected.test(stdout + stderr);
    console.log(isRight ? `  ok    ${command}` : `  FAIL  ${command} exited ${status}\n${stdout}${stderr}`);
    if (!isRight) process.exitCode = 1;
  }
}

const unknown = positionals.find((name) => !MANAGERS[name]);
if (unknown) {
  console.error(`There is no manager "${unknown}". Choose from ${Object.keys(MANAGERS).join(', ')}.`);
  process.exit(2);
}
const home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'proctor-install-')));
try {
  execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', home], { cwd: root, stdio: 'pipe' });
  const tarball = path.join(home, `proctor-${manifest.version}.tgz`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(MANAGERS)) {
    await tryWith(name, home, tarball).catch(({ message, stdout = '' }) => {
      console.log(`  FAIL  ${message}\n${stdout}`);
      process.exitCode = 1;
    });
  }
} finally {
  if (process.env.PROCTOR_TEST_KEEP) console.log(`Kept ${home}`);
  else fs.rmSync(home, { recursive: true, force: true });
}
