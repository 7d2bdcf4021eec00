// report.html and the handoff guide, in a real browser with no network.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page, expect as see } from '@playwright/test';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { writeRun } from '../../reporters/write-run.js';
import { createRun } from '../../src/core/runs/run-folder.js';
import { writeWhole } from '../../src/core/system/files.js';
import { createProject } from '../support/project.js';
import { sampleResults } from './sample.js';
import { config, launchOptions } from './suite.js';

const HOSTILE = `"'></pre></script><img src=x onerror="document.title='run'">`;

async function openPage(): Promise<Page> {
  const browser = await chromium.launch(launchOptions);
  onTestFinished(() => browser.close());
  return browser.newPage({ offline: true });
}

async function savedRun(text: string) {
  const project = await createProject({ 'playwright.config.ts': config() });
  const run = createRun(project.dir);
  for (const name of ['baseline', 'diff', 'head']) {
    writeWhole(path.join(run.dir, `images/${name}.png`), PNG.sync.write(new PNG({ width: 40, height: 30 })));
  }
  writeRun(run.dir, { ...sampleResults(text), run_id: run.id });
  return { project, dir: run.dir };
}

test('the report stands alone, filters, searches, slides, darkens and obeys the keyboard', async () => {
  const { dir } = await savedRun(HOSTILE);
  rmSync(path.join(dir, 'images'), { recursive: true });
  const page = await openPage();
  const faults: string[] = [];
  page
    .on('pageerror', ({ message }) => faults.push(message))
    .on('requestfailed', (request) => faults.push(request.url()));
  await page.goto(pathToFileURL(path.join(dir, 'report.html')).href);
  const shown = page.locator('.item:visible .what');

  await see(shown).toHaveText(['pays', `lists lamps ${HOSTILE}`, 'prints']);
  expect(
    await page.locator('img').evaluateAll((all) => all.map((one) => (one as HTMLImageElement).naturalWidth)),
  ).toEqual(Array(6).fill(40));
  await see(page.getByRole('list', { name: 'Timeline' })).toContainText('40 ms');
  await see(page.getByRole('link', { name: 'Trace' })).toHaveAttribute('href', '../../../test-results/pays/trace.zip');

  await page.getByRole('button', { name: 'Application bug' }).click();
  await see(shown).toHaveText(['pays']);
  await page.getByRole('button', { name: 'All' }).click();

  await page.keyboard.press('/');
  await page.keyboard.type('LAMPS');
  await see(shown).toHaveCount(1);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await see(page.getByText('so it tests this change')).toBeVisible();

  await page.getByRole('link', { name: 't-003' }).click();
  await page.locator('#t-003 summary').focus();
  await page.keyboard.press('j');
  await see(page.locator('#t-001 summary')).toBeFocused();

  await page.getByRole('slider').fill('25');
  await see(page.locator('.slider div + div')).toHaveCSS('clip-path', /75%/);

  const diff = page.getByRole('button', { name: 'Diff' });
  const width = () => diff.evaluate((picture) => picture.parentElement?.clientWidth ?? 0);
  const small = await width();
  await diff.press('Enter');
  expect(await width()).toBeGreaterThan(2 * small);

  await page.getByRole('button', { name: 'Dark mode' }).click();
  await see(page.locator('body')).toHaveCSS('background-color', 'rgb(20, 23, 28)');
  expect(faults).toEqual([]);
});

test('the handoff guide says how to try it, without code', async () => {
  const { project } = await savedRun('words');
  const { stdout } = await project.proctor(['report', '--handoff']);
  expect(readFileSync(stdout.trim().replace(/html$/, 'md'), 'utf8')).toMatch(
    /^# What to try[\s\S]*How to try it\*\*\n\n1\. /,
  );
  const page = await openPage();

  await page.goto(pathToFileURL(stdout.trim()).href);

  const problem = page.getByRole('region', { name: 'What needs a look' });
  await see(problem.getByRole('listitem')).toHaveText([
    'Open /cart',
    'Click the "Pay" button. This is where it stopped.',
    'words',
  ]);
  await see(problem.getByRole('img')).toBeVisible();
  await see(page.locator('pre, code')).toHaveCount(0);
});
