const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { chromium, defineConfig } = require('@playwright/test');

const baseURL = `http://localhost:${process.env.PORT ?? 4500}`;

/** Undefined leaves the choice to Playwright. */
function browserPath() {
  if (existsSync(chromium.executablePath())) return undefined;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return process.env.PROCTOR_CHROMIUM || onPath.find(existsSync);
}

module.exports = defineConfig({
  testDir: './e2e',
  use: { baseURL, locale: 'de-DE', launchOptions: { executablePath: browserPath() } },
  webServer: { command: 'npm start', url: baseURL, reuseExistingServer: !process.env.CI },
});
