// Turns cases into one small site with one spec a case, at a base commit and with the change made.
import { createScratch } from '../../scripts/scratch.js';

/**
 * @typedef {object} Case
 * @property {string} name
 * @property {string} page markup at base; `data-meant` marks the elements that the test means to touch
 * @property {[string, string][]} [change] replacements in that markup
 * @property {string} test the test's body, after it has opened the page
 * @property {string} [top] code above the test
 * @property {string} [path] the path that the test opens
 * @property {Record<string, string>} [files] more files at base
 * @property {Record<string, string | null>} [filesAtHead]
 */

const SERVER = `import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';

createServer((request, response) => {
  const url = new URL(request.url, 'http://site');
  if (url.pathname === '/touched') appendFileSync(process.env.TOUCHED, url.searchParams.get('what') + '\\n');
  const file = 'pages' + url.pathname + '.html';
  const status = url.pathname === '/api/broken' ? 500 : existsSync(file) || /^.(touched|api.*|)$/.test(url.pathname) ? 200 : 404;
  response.writeHead(status, { 'content-type': 'text/html; charset=utf-8' });
  response.end(existsSync(file) ? readFileSync(file) : '');
}).listen(process.env.PORT);
`;

const CONFIG = `import { defineConfig } from '@playwright/test';

const baseURL = 'http://localhost:' + process.env.PORT;
const limits = process.env.DEFAULT_TIMEOUTS ? {} : { actionTimeout: 4000 };

export default defineConfig({
  testDir: 'tests',
  workers: 1,
  use: { baseURL, ...limits, launchOptions: { executablePath: process.env.PROCTOR_CHROMIUM } },
  webServer: { command: 'node server.mjs', url: baseURL },
});
`;

// Any click or input "works", so no assertion can tell the right element from a wrong one. Only the log can.
const scriptFor = (name) => `<script>
for (const type of ['click', 'input']) addEventListener(type, (event) => {
  if (event.target.closest?.('a, button')) event.preventDefault();
  const isMeant = event.composedPath().some((node) => node.hasAttribute?.('data-meant'));
  const request = new XMLHttpRequest();
  request.open('GET', '/touched?what=${name} ' + (isMeant ? 'right' : 'wrong'), false);
  request.send();
  top.document.title = 'Touched';
}, true);
</script>`;

export function pageOf(name, markup) {
  return `<!doctype html>\n<title>Site</title>\n${scriptFor(name)}\n<main>\n${markup}\n</main>\n`;
}

export function specOf({ name, top = '', test, path = `/${name}` }) {
  const body = [`await page.goto('${path}');`, ...test.split('\n')].map((line) => `  ${line}`).join('\n');
  return `import { expect, test } from '@playwright/test';\n${top}\ntest('${name}', async ({ page }) => {\n${body}\n});\n`;
}

/** @param {Case[]} cases */
export async function createSite(cases, { type = 'module', chromium = process.env.PROCTOR_CHROMIUM } = {}) {
  const site = await createScratch({
    'package.json': JSON.stringify({ private: true, type }),
    'playwright.config.ts': CONFIG,
    'server.mjs': SERVER,
    ...Object.assign(
      {},
      ...cases.map((one) => ({
        [`pages/${one.name}.html`]: pageOf(one.name, one.page),
        [`tests/${one.name}.spec.ts`]: specOf(one),
        ...one.files,
      })),
    ),
  });
  Object.assign(site.env, { TOUCHED: `${site.dir}/../touched.log`, PROCTOR_CHROMIUM: chromium });
  site.git('switch', '--create', 'change');
  for (const { name, change = [], filesAtHead = {} } of cases) {
    for (const [from, to] of change) site.replace(`pages/${name}.html`, from, to);
    site.write(filesAtHead);
  }
  site.commit('Change the site');
  return site;
}
