// A scratch site for the healer's tests, with its change committed.
import { onTestFinished } from 'vitest';
import { type Case, createSite } from '../../bench/heal/site.js';
import type { Results } from '../../src/core/runs/results.js';
import { findPlaywright, withBrowser } from '../../src/project/playwright-install.js';
import type { Project } from '../support/project.js';

export async function siteWith(cases: Case[], type = 'module'): Promise<Project> {
  const site = await createSite(cases, {
    type,
    chromium: withBrowser(findPlaywright(process.cwd()), {}).executablePath,
  });
  onTestFinished(() => site.remove());
  return site;
}

export async function resultsOf(site: Project, ...args: string[]): Promise<Results & { code: number | null }> {
  const { code, stdout, stderr } = await site.proctor([...args, '--json']);
  if (!stdout) throw new Error(stderr);
  return { ...JSON.parse(stdout), code };
}
