// Runs tests with the project's real Playwright runner against one side of the app.

import { randomBytes } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { JSONReport } from '@playwright/test/reporter';
import type { Side } from '../app/app.js';
import { inUsersFolder, movePaths } from '../app/copy/places.js';
import { escapeRegExp } from '../change/source/text.js';
import { USERS_PROJECT } from '../core/runs/base-pictures.js';
import { readText } from '../core/system/files.js';
import { tailOf } from '../core/system/processes.js';
import { runWrapped } from '../project/config-wrapper.js';
import { extraHeaders } from '../project/deployments.js';
import { withBrowser } from '../project/playwright-install.js';
import type { Project } from '../project/project.js';
import { connectOptionsOf } from '../project/remote-browser.js';
import { type Outcome, type OutcomeError, outcomesOf, toError } from './outcomes.js';
import { type ConfigChanges, rewriteConfig } from './rewrite-config.js';
import { keepingStates } from './stored-states.js';

const HOLD = fileURLToPath(new URL('./hold.js', import.meta.url));

export interface RunOptions {
  /** Traces and screenshots go to a new folder beneath it, never to the user's test-results. */
  outputDir: string;
  /** Absolute test files, each perhaps with a line. None means all. */
  files?: { file: string; line?: number }[];
  projects?: string[];
  limits?: ConfigChanges['limits'];
  twiceIn?: string[];
  /** Each project retries as its config says. Otherwise none does. */
  keepsRetries?: boolean;
  /** From `signIn`: use these sign-ins, and do not run the setup projects and global setup again. */
  states?: Record<string, string>;
  skip?: ConfigChanges['skip'];
  /** Paths of reporters to run beside ours. */
  reporters?: string[];
  tsconfig?: string;
  /** The run prepares the side for others. It is broken off if the side's server ends. */
  isSetUp?: boolean;
  /** The run waits after the global setup until it is released: see hold.ts. */
  isHeld?: boolean;
  /** The tests send no change to the app, so the side needs no new start after them. */
  readsOnly?: boolean;
  args?: string[];
  env?: NodeJS.ProcessEnv;
}

export interface TestRun {
  outcomes: Outcome[];
  /** Errors outside any test: a file that does not load, a failed global setup. */
  errors: OutcomeError[];
}

/** They run in the side's own folder, and so see its files. Every path that goes in or comes out is the user's. */
export async function runTests(project: Project, side: Side, options: RunOptions): Promise<TestRun> {
  const { seal } = side;
  const here = (file: string): string => movePaths(file, project.root, side.root);
  const chromium = project.config.projects.filter(({ browser }) => browser === 'chromium');
  const needsBrowser = chromium.some(
    ({ use }) => !use.channel && !use.launchOptions?.executablePath && !connectOptionsOf(use),
  );
  const outputDir = path.join(options.outputDir, `${side.name}-${randomBytes(3).toString('hex')}`);
  const states = Object.fromEntries(Object.entries(options.states ?? {}).map(([file, copy]) => [here(file), copy]));
  // The tsconfig names its files by relative paths, so a copy of its folder works on this side.
  if (options.tsconfig && seal)
    cpSync(path.dirname(options.tsconfig), here(path.dirname(options.tsconfig)), { recursive: true });
  const changes: ConfigChanges = {
    dir: here(project.dir),
    gateway: seal?.contextOptions,
    around: options.isHeld ? HOLD : undefined,
    url: side.url,
    headOrigin: new URL(side.headUrl).origin,
    forceUrl: project.settings.base_url !== undefined,
    executablePath: needsBrowser ? withBrowser(project.playwright, {}).executablePath : undefined,
    headers: extraHeaders(),
    overrides: { outputDir, ...(!options.keepsRetries && { retries: 0 }) },
    limits: options.limits ?? {},
    twiceIn: options.twiceIn,
    testProjects: project.config.projects.filter(({ role }) => role === 'tests').map(({ name }) => name),
    states,
    skip: options.skip ?? (options.states ? ['globalSetup', 'globalTeardown', 'dependencies', 'teardown'] : []),
    tsconfig: options.tsconfig && here(options.tsconfig),
  };
  const reportFile = `${outputDir}.json`;
  const given = { ...process.env, ...side.env, ...options.env };
  const env = {
    ...(seal?.forTests(given) ?? { ...given, ...project.settings[`${side.name}_env`] }),
    // A persona of the settings finds this side's copy of its state file there.
    PROCTOR_STATES: JSON.stringify(states),
    [USERS_PROJECT]: project.dir,
    PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile,
  };
  const home = { ...project, dir: changes.dir, configFile: project.configFile && here(project.configFile) };
  const run = (): Promise<TestRun> =>
    runWrapped(home, {
      rewrite: rewriteConfig,
      input: () => changes,
      args: [
        ...(options.files ?? []).map(({ file, line }) => `${escapeFilter(here(file))}${line ? `:${line}` : '$'}`),
        ...(options.projects ?? []).filter(Boolean).map((name) => `--project=${name}`),
        `--reporter=${['json', ...(options.reporters ?? [])]}`,
        ...(options.args ?? []),
      ],
      env,
      isPointless: () => options.isSetUp === true && !options.isHeld && side.failure() !== undefined,
      read: (_, { output }) => {
        const text = readText(reportFile);
        rmSync(reportFile, { force: true });
        if (!text)
          return {
            outcomes: [],
            errors: [toError({ message: `Playwright did not run:\n${tailOf(inUsersFolder(output))}` })],
          };
        const report = JSON.parse(inUsersFolder(text)) as JSONReport;
        return { outcomes: outcomesOf(report), errors: report.errors.map(toError) };
      },
    });
  if (options.isSetUp || !seal) return keepingStates(project, side, run);
  side.isUsed ||= !options.readsOnly;
  seal.policy.phase = 'tests';
  return run().finally(() => Object.assign(seal.policy, { phase: undefined }));
}

/** Playwright reads a file argument as a regular expression. */
function escapeFilter(file: string): string {
  return escapeRegExp(file.split(path.sep).join('/'));
}
