// The tests that need a page of their own. Those that drive the CLI run under Vitest.
import { defineConfig } from '@playwright/test';
import { fallbackChromium, findPlaywright } from './dist/src/project/playwright-install.js';

export default defineConfig({
  testDir: './test/browser',
  build: { external: ['**/dist/vendor/**'] },
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  reporter: 'list',
  use: { launchOptions: { executablePath: fallbackChromium(findPlaywright(import.meta.dirname)) } },
});
