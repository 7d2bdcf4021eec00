// The config and the first test, as text. They need Playwright alone, and name no path of this machine.
import { isLocal, portOf } from '../app/ports.js';
import { quoted } from '../drafts/promote/script.js';
import { BROWSER_COMMANDS, BROWSER_PLACES } from '../project/playwright-install.js';
import type { Launch } from './launch.js';
import type { TestLayout } from './layout.js';

const text = (value: string): string => quoted(value, "'");

function importLine({ modules }: TestLayout, names: string, from: string): string {
  return modules === 'import' ? `import { ${names} } from '${from}';` : `const { ${names} } = require('${from}');`;
}

export function configText(layout: TestLayout, { url, status, followsPort, server }: Launch): string {
  const { protocol, hostname, pathname, origin } = new URL(url);
  const basePath = pathname === '/' ? '' : pathname;
  const isSelfSigned = protocol === 'https:' && isLocal(url);
  const env = Object.entries(server?.env ?? {}).map(
    ([name, value]) => `${/^\w+$/.test(name) ? name : text(name)}: ${text(value)}`,
  );
  if (followsPort) env.push('PORT: port');
  const lines = [
    importLine(layout, 'existsSync', 'node:fs'),
    importLine(layout, 'delimiter, join', 'node:path'),
    importLine(layout, 'chromium, defineConfig', '@playwright/test'),
    '',
    followsPort && `const port = process.env.PORT ?? '${portOf(url)}';`,
    `const baseURL = ${followsPort ? `\`${protocol}//${hostname}:\${port}${basePath}\`` : text(origin + basePath)};`,
    '',
    "// Stands in for Playwright's own Chromium where that is not installed.",
    'function systemChromium() {',
    '  if (existsSync(chromium.executablePath())) return undefined;',
    `  const names = [${BROWSER_COMMANDS.map(text).join(', ')}];`,
    "  const folders = (process.env.PATH ?? '').split(delimiter);",
    '  return [',
    '    ...names.flatMap((name) => folders.map((folder) => join(folder, name))),',
    ...BROWSER_PLACES.map((place) => `    ${text(place)},`),
    '  ].find((file) => existsSync(file));',
    '}',
    '',
    `${layout.modules === 'import' ? 'export default' : 'module.exports ='} defineConfig({`,
    `  testDir: ${text(`./${layout.testDir}`)},`,
    layout.kind === 'e2e' && `  // Not *.spec or *.test, which ${layout.unitRunner} would take for its own.`,
    layout.kind === 'e2e' && "  testMatch: '**/*.e2e.{js,ts}',",
    '  forbidOnly: Boolean(process.env.CI),',
    '  use: {',
    '    baseURL,',
    isSelfSigned && '    ignoreHTTPSErrors: true,',
    '    launchOptions: { executablePath: process.env.PROCTOR_CHROMIUM || systemChromium() },',
    "    trace: 'retain-on-failure',",
    '  },',
    ...(server
      ? [
          '  webServer: {',
          `    command: ${text(server.command)},`,
          server.cwd !== '' && `    cwd: ${text(server.cwd)},`,
          env.length > 0 && `    env: { ${env.join(', ')} },`,
          // Playwright waits for a url until it answers with something below 404.
          status < 404 ? '    url: baseURL,' : `    port: ${followsPort ? 'Number(port)' : portOf(url)},`,
          isSelfSigned && '    ignoreHTTPSErrors: true,',
          '    reuseExistingServer: !process.env.CI,',
          '    timeout: 120_000,',
          '  },',
        ]
      : []),
    '});',
    '',
  ];
  return lines.filter((line) => line !== false).join('\n');
}

export function firstTestText(layout: TestLayout, { url }: Launch): string {
  return [
    importLine(layout, 'expect, test', '@playwright/test'),
    '',
    "test('the start page loads', async ({ page }) => {",
    `  const response = await page.goto(${text(new URL(url).pathname)});`,
    '',
    '  expect(response?.status()).toBe(200);',
    '});',
    '',
  ].join('\n');
}
