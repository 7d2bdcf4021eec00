const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { chromium, defineConfig } = require('@playwright/test');

const baseURL = `http://localhost:${process.env.PORT ?? 4400}`;

/** Undefined leaves the choice to Playwright. */
function browserPath() {
  if (existsSync(chromium.executablePath())) return undefined;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return process.env.PROCTOR_CHROMIUM || onPath.find(existsSync);
}

module.exports = defineConfig({
  testDir: './tests',
  use: { baseURL, launchOptions: { executablePath: browserPath() } },
  projects: [
    { name: 'setup', testMatch: 'sign-in.setup.js' },
    { name: 'agent', dependencies: ['setup'], use: { storageState: '.auth/agent.json' } },
  ],
  webServer: { command: 'npm run dev', url: baseURL, reuseExistingServer: !process.env.CI },
});
