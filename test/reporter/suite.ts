// Small Playwright projects for the tests of the fixtures, the reporter and triage.

import * as playwright from '@playwright/test';
import fastGlob from 'fast-glob';
import type { Item, Results } from '../../src/core/runs/results.js';
import { readResults } from '../../src/core/runs/run-folder.js';
import { fallbackChromium } from '../../src/project/playwright-install.js';
import type { Project } from '../support/project.js';

export const launchOptions = { executablePath: fallbackChromium({ version: '', cli: '', load: () => playwright }) };

/** A config for either module system. With `server`, that file is started on `PORT`. */
export function config(settings: object = {}, server?: string): string {
  const all = JSON.stringify({ testDir: 'tests', workers: 1, use: { launchOptions }, ...settings });
  const serve = `config.use.baseURL = 'http://127.0.0.1:' + process.env.PORT;
    config.webServer = { command: 'node ${server}', url: config.use.baseURL };`;
  return `const config = ${all};\n${server ? serve : ''}\nexport default config;\n`;
}

export function spec(body: string, from = '@playwright/test'): string {
  return `import { expect, test } from '${from}';\n${body}\n`;
}

export function latest(project: Project): Results {
  return readResults(project.dir);
}

export function itemNamed({ items }: Results, what: string): Item {
  const item = items.find((one) => one.what === what);
  if (!item) throw new Error(`no item "${what}" among ${items.map((one) => one.what).join(', ')}`);
  return item;
}

export function runFile(project: Project, ref: string | undefined): string {
  return project.read(`.proctor/runs/${latest(project).run_id}/${ref}`);
}

export function filesUnder(project: Project, folder: string): string[] {
  return fastGlob.sync(`${folder}/**`, { cwd: project.dir, dot: true });
}
