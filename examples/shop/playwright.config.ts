import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, defineConfig, devices } from '@playwright/test';

const baseURL = `http://localhost:${process.env.PORT ?? 4100}`;
const apiURL = `http://localhost:${process.env.API_PORT ?? 4101}`;

/** Undefined leaves the choice to Playwright. */
function browserPath() {
  if (existsSync(chromium.executablePath())) return undefined;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return process.env.PROCTOR_CHROMIUM || onPath.find(existsSync);
}

export default defineConfig({
  testDir: './tests',
  use: { baseURL, launchOptions: { executablePath: browserPath() } },
  projects: [
    { name: 'setup', testMatch: '*.setup.ts' },
    { name: 'guest', testIgnore: '**/signed-in/**', use: devices['Desktop Chrome'] },
    {
      name: 'signed-in',
      testIgnore: '**/guest/**',
      dependencies: ['setup'],
      use: { ...devices['Desktop Chrome'], storageState: '.auth/ada.json' },
    },
    { name: 'phone', testIgnore: '**/signed-in/**', use: devices['Pixel 7'] },
  ],
  webServer: [
    { command: 'npm run api', url: `${apiURL}/api/products`, reuseExistingServer: !process.env.CI },
    { command: 'npm run dev', url: baseURL, reuseExistingServer: !process.env.CI },
  ],
});
