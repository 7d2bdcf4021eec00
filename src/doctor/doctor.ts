// doctor: checks each part of the set-up, and goes on past a fault wherever the next part does not depend on it.

import { redactData } from '../core/secrets/redact.js';
import { type Progress, silent } from '../core/system/progress.js';
import { findProject } from '../project/find-project.js';
import { findPlaywright } from '../project/playwright-install.js';
import { loadProject, type Project } from '../project/project.js';
import { type CheckResult, type Checkup, type DoctorCheck, faultOf, ok } from './checkup.js';
import { browsersOf, checkAxe, checkBrowser, checkConfig, checkFixtures, checkGit, checkNode } from './machine.js';
import { originsOf } from './origins.js';
import { checkRunning } from './running.js';

export interface DoctorOptions {
  cwd?: string;
  /** A Playwright config, or its folder. */
  config?: string;
  base?: string;
  /** Whether to start the app and sign in. It does by default. */
  server?: boolean;
  progress?: Progress;
}

const ENGINES: Record<string, string> = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKit' };

export async function doctor(options: DoctorOptions = {}): Promise<Checkup> {
  const { cwd = process.cwd(), config, base, server = true, progress = silent } = options;
  // A wrong --config is bad input, and no finding.
  if (config) findProject({ cwd, config });
  const checks: DoctorCheck[] = [];
  const check = async (name: string, look: () => CheckResult | Promise<CheckResult>): Promise<boolean> => {
    const result = await (async () => look())().catch(faultOf);
    checks.push({ name, ...result });
    return result.status !== 'fault';
  };
  const skip = (names: string[], detail: string): void => {
    for (const name of names)
      if (!checks.some((one) => one.name === name)) checks.push({ name, status: 'skipped', detail });
  };

  await check('Node', () => checkNode());
  await check('git', () => checkGit(cwd, base));
  const loaded: { project?: Project } = {};
  if (await check('Playwright', () => ok(findPlaywright(findProject({ cwd, config }).dir).version))) {
    await check('Config', async () => {
      loaded.project = await loadProject({ cwd, config });
      return checkConfig(loaded.project);
    });
  }
  const { project } = loaded;
  if (project) {
    for (const one of browsersOf(project))
      await check(ENGINES[one.browser] ?? one.browser, () => checkBrowser(project, one));
    await check('Fixtures', () => checkFixtures(project));
    await check('axe', () => checkAxe(project));
    const isReady = checks.every(({ name, status }) => status !== 'fault' || !/Config|Chromium/.test(name));
    if (!server) skip(['Server', 'Sign-in'], 'not checked, as --no-server asks');
    else if (isReady) checks.push(...(await checkRunning(project, progress)));
  }
  skip(['Config', 'Chromium', 'Server', 'Sign-in'], 'not checked, because of a fault above');
  return redactData({ format: 1, checks, settings: project ? originsOf(project, cwd, options) : [] });
}
