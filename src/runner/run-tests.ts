// Runs tests with the project's real Playwright runner against one side of the app.
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import path from 'node:path';
import type { JSONReport } from '@playwright/test/reporter';
import type { Side } from '../app/app.js';
import { escapeRegExp } from '../change/source/text.js';
import { runWrapped } from '../project/config-wrapper.js';
import { extraHeaders } from '../project/deployments.js';
import { withBrowser } from '../project/playwright-install.js';
import type { Project } from '../project/project.js';
import { connectOptionsOf } from '../project/remote-browser.js';
import { readText } from '../system/files.js';
import { tailOf } from '../system/processes.js';
import { type Outcome, type OutcomeError, outcomesOf, toError } from './outcomes.js';
import { type ConfigChanges, rewriteConfig } from './rewrite-config.js';
import { keepingStates } from './stored-states.js';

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
  args?: string[];
  env?: NodeJS.ProcessEnv;
}

export interface TestRun {
  outcomes: Outcome[];
  /** Errors outside any test: a file that does not load, a failed global setup. */
  errors: OutcomeError[];
}

export function runTests(project: Project, side: Side, options: RunOptions): Promise<TestRun> {
  const chromium = project.config.projects.filter(({ browser }) => browser === 'chromium');
  const needsBrowser = chromium.some(
    ({ use }) => !use.channel && !use.launchOptions?.executablePath && !connectOptionsOf(use),
  );
  const outputDir = path.join(options.outputDir, `${side.name}-${randomBytes(3).toString('hex')}`);
  const changes: ConfigChanges = {
    dir: project.dir,
    url: side.url,
    headOrigin: new URL(side.headUrl).origin,
    forceUrl: project.settings.base_url !== undefined,
    executablePath: needsBrowser ? withBrowser(project.playwright, {}).executablePath : undefined,
    headers: extraHeaders(),
    overrides: { outputDir, ...(!options.keepsRetries && { retries: 0 }) },
    limits: options.limits ?? {},
    twiceIn: options.twiceIn,
    testProjects: project.config.projects.filter(({ role }) => role === 'tests').map(({ name }) => name),
    states: options.states ?? {},
    skip: options.skip ?? (options.states ? ['globalSetup', 'globalTeardown', 'dependencies', 'teardown'] : []),
    tsconfig: options.tsconfig,
  };
  const reportFile = `${outputDir}.json`;
  return keepingStates(project, () =>
    runWrapped(project, {
      rewrite: rewriteConfig,
      input: () => changes,
      args: [
        ...(options.files ?? []).map(({ file, line }) => `${escapeFilter(file)}${line ? `:${line}` : '$'}`),
        ...(options.projects ?? []).filter(Boolean).map((name) => `--project=${name}`),
        `--reporter=${['json', ...(options.reporters ?? [])]}`,
        ...(options.args ?? []),
      ],
      env: {
        ...(side.name === 'base' ? project.settings.base_env : project.settings.head_env),
        ...options.env,
        // A persona of the settings finds this side's copy of its state file there.
        PROCTOR_STATES: JSON.stringify(options.states ?? {}),
        PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile,
      },
      read: (_, { output }) => {
        const text = readText(reportFile);
        rmSync(reportFile, { force: true });
        if (!text)
          return { outcomes: [], errors: [toError({ message: `Playwright did not run:\n${tailOf(output)}` })] };
        const report = JSON.parse(text) as JSONReport;
        return { outcomes: outcomesOf(report), errors: report.errors.map(toError) };
      },
    }),
  );
}

/** Playwright reads a file argument as a regular expression. */
function escapeFilter(file: string): string {
  return escapeRegExp(file.split(path.sep).join('/'));
}
