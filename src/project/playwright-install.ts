// The project's own copy of Playwright, and a Chromium that it can drive.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { LaunchOptions } from '@playwright/test';
import { ProctorError } from '../core/system/errors.js';
import { onPath } from '../core/system/on-path.js';

const OLDEST_MINOR = 59;
export const BROWSER_COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
export const BROWSER_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export interface PlaywrightInstall {
  version: string;
  /** The script behind `npx playwright`. */
  cli: string;
  load(): typeof import('@playwright/test');
}

export function findPlaywright(projectDir: string): PlaywrightInstall {
  const manifest = resolveFrom(projectDir, '@playwright/test/package.json');
  if (!manifest) {
    throw new ProctorError(
      '@playwright/test is not installed in this project.',
      'Install your packages, or add it with "npm install --save-dev @playwright/test".',
    );
  }
  const require = createRequire(manifest);
  const { version } = require(manifest) as { version: string };
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major < 2 && minor < OLDEST_MINOR) {
    throw new ProctorError(
      `this project has Playwright ${version}, and proctor needs 1.${OLDEST_MINOR} or later.`,
      'Upgrade it with "npm install --save-dev @playwright/test@latest".',
    );
  }
  const folder = path.dirname(manifest);
  return { version, cli: path.join(folder, 'cli.js'), load: () => require(folder) };
}

/** Where `specifier` leads for a file in `dir`, if anywhere. */
export function resolveFrom(dir: string, specifier: string): string | undefined {
  try {
    return createRequire(path.join(dir, 'index.js')).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The browser to use where the config names none. Undefined means Playwright's own, which is installed. */
export function fallbackChromium(playwright: PlaywrightInstall): string | undefined {
  const chosen = process.env.PROCTOR_CHROMIUM;
  if (chosen) return mustExist(chosen, 'PROCTOR_CHROMIUM');
  if (hasOwnChromium(playwright)) return undefined;
  const found = headlessShell() ?? onPath(BROWSER_COMMANDS) ?? BROWSER_PLACES.find((file) => existsSync(file));
  if (found) return found;
  throw new ProctorError(
    "no browser: Playwright's Chromium is not installed, and there is no Chrome or Chromium on PATH.",
    'Run "npx playwright install chromium", or set PROCTOR_CHROMIUM to the path of a browser.',
  );
}

/** proctor's own runs are always headless, and the shell opens a page several times faster than a full browser. */
function headlessShell(): string | undefined {
  return onPath(['chromium-headless-shell', 'chrome-headless-shell']);
}

/** `options`, with a browser filled in where they name none. */
export function withBrowser(playwright: PlaywrightInstall, options: LaunchOptions): LaunchOptions {
  if (options.executablePath) mustExist(options.executablePath, "the Playwright config's executablePath");
  if (options.executablePath || options.channel) return options;
  return { ...options, executablePath: fallbackChromium(playwright) };
}

/** As `withBrowser`, for a browser that a person can see. The headless shell has no window. */
export function withWindow(playwright: PlaywrightInstall, options: LaunchOptions): LaunchOptions {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    throw new ProctorError('there is no display to show a browser on.', 'Run it on a desktop, or under xvfb-run.');
  const chosen = withBrowser(playwright, options);
  const own = playwright.load().chromium.executablePath();
  if (chosen.channel || (chosen.executablePath ? !/headless.shell/.test(chosen.executablePath) : existsSync(own)))
    return chosen;
  const full = onPath(BROWSER_COMMANDS) ?? [own, ...BROWSER_PLACES].find((file) => existsSync(file));
  if (full) return { ...chosen, executablePath: full };
  throw new ProctorError('only a headless browser is installed.', 'Run "npx playwright install chromium".');
}

export function hasOwnChromium(playwright: PlaywrightInstall): boolean {
  const full = playwright.load().chromium.executablePath();
  // "playwright install --only-shell" leaves only the headless shell, in a folder beside the full browser's.
  const folder = /^(.*[\\/])chromium-(\d+)[\\/]/.exec(full);
  return existsSync(full) || (folder !== null && existsSync(`${folder[1]}chromium_headless_shell-${folder[2]}`));
}

function mustExist(file: string, source: string): string {
  if (existsSync(file)) return file;
  throw new ProctorError(
    `no browser at ${file}, which ${source} names.`,
    'Correct that path, or remove it and run "npx playwright install chromium".',
  );
}
