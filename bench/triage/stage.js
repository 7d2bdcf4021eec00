// Lays planted failures out as one project: a folder of the app and a test file for each.
import { freePort } from '../../dist/src/app/ports.js';
import { createScratch } from '../../scripts/scratch.js';

/**
 * @typedef {object} Planted
 * @property {string} name
 * @property {string} [page] the page's HTML, served at `/<slug>`
 * @property {string} [script] its module, which has `$` and `api(route, body?)`
 * @property {string} [api] an object of handlers by route, each `(body, request) => [status, json, headers?]`
 * @property {string} [built] HTML that is served in place of `page`, as an old build would be
 * @property {Record<string, [from: string, to: string]>} [change] the edit from base to head, by part
 * @property {string} test the test's body, run after the page has opened. `HERE` stands for the slug
 * @property {string} [before] code above the test
 * @property {boolean} [alone] it keeps Playwright from loading any test, so it needs a run of its own
 */

const SERVER = `import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

async function answer(request) {
  const [, first, ...rest] = new URL(request.url, 'http://app').pathname.split('/');
  const read = (name) => existsSync(\`app/\${first}/\${name}\`) && readFileSync(\`app/\${first}/\${name}\`, 'utf8');
  if (first === 'api') {
    const handler = (await import(\`./app/\${rest[0]}/api.js\`)).default[rest[1]];
    if (!handler) return [404, { error: 'no such route' }];
    return handler(JSON.parse((await text(request)) || 'null'), request);
  }
  if (first === '') return [200, 'up'];
  if (first === 'login') return [200, '<h1>Sign in</h1><label>Password <input type="password"></label>'];
  if (rest[0] === 'main.js') return [200, read('main.js'), { 'content-type': 'text/javascript' }];
  const page = rest.length === 0 && (read('built.html') || read('page.html'));
  if (!page) return [404, '<h1>Not found</h1>'];
  return [200, \`<!doctype html><meta charset="utf-8">\${page}\${read('main.js') ? \`<script type="module" src="/\${first}/main.js"></script>\` : ''}\`];
}

for (const port of [process.env.PORT, process.env.API_PORT]) {
  createServer(async (request, response) => {
    const [status, body, headers] = await answer(request).catch((error) => [500, { error: error.message }]);
    const isText = typeof body === 'string';
    response.writeHead(status, { 'content-type': isText ? 'text/html' : 'application/json', ...headers });
    response.end(isText ? body : JSON.stringify(body));
  }).listen(port, '127.0.0.1');
}
`;

const CONFIG = `import { existsSync } from 'node:fs';
const baseURL = \`http://127.0.0.1:\${process.env.PORT}\`;
const executablePath = [process.env.PROCTOR_CHROMIUM, '/usr/bin/chromium'].find((file) => file && existsSync(file));
export default {
  testDir: 'tests',
  workers: 1,
  timeout: 20_000,
  expect: { timeout: 2000 },
  use: { baseURL, actionTimeout: 2500, launchOptions: { executablePath } },
  webServer: { command: 'node server.js', url: baseURL },
};
`;

const PRELUDE = `const $ = (selector) => document.querySelector(selector);
const api = (route, body) => fetch('/api/HERE/' + route, body && { method: 'POST', body: JSON.stringify(body) });
`;

const FILES = { page: 'page.html', built: 'built.html', script: 'main.js', api: 'api.js' };

export function slugOf(/** @type {Planted} */ { name }) {
  return name.toLowerCase().replace(/[^a-z\d]+/g, '-');
}

function filesOf(/** @type {Planted} */ planted, fillIn) {
  const slug = slugOf(planted);
  const { name, page, built, script, api, before = '', test } = planted;
  const parts = { page, built, script: script && PRELUDE + script, api: api && `export default ${api};` };
  const spec = [
    "import { expect, test } from '@playwright/test';",
    before,
    `test(${JSON.stringify(name)}, async ({ page, request }) => {`,
    page ? "await page.goto('/HERE');" : '',
    test,
    '});',
  ];
  const files = [
    ...Object.entries(parts).flatMap(([part, text]) => (text ? [[`app/${slug}/${FILES[part]}`, text]] : [])),
    [`tests/${slug}.spec.js`, spec.filter(Boolean).join('\n')],
  ];
  return files.map(([file, text]) => [file, `${fillIn(text.replaceAll('HERE', slug))}\n`]);
}

/** `main` holds the base, and the working tree the head. */
export async function stage(/** @type {Planted[]} */ cases) {
  const manifest = { type: 'module', devDependencies: { '@playwright/test': '*', 'left-uninstalled': '*' } };
  const project = await createScratch({
    'package.json': JSON.stringify(manifest),
    'playwright.config.js': CONFIG,
    'server.js': SERVER,
  });
  const closedPort = await freePort();
  const fillIn = (text) => text.replaceAll('API_PORT', project.env.API_PORT).replaceAll('CLOSED_PORT', closedPort);
  project.write(Object.fromEntries(cases.flatMap((planted) => filesOf(planted, fillIn))));
  project.commit('Add the pages and their tests');
  for (const planted of cases) {
    for (const [part, [from, to]] of Object.entries(planted.change ?? {})) {
      const slug = slugOf(planted);
      project.replace(part === 'test' ? `tests/${slug}.spec.js` : `app/${slug}/${FILES[part]}`, from, fillIn(to));
    }
  }
  return project;
}
