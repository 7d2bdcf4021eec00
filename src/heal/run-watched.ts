// One run of Playwright with the healer in its workers, and what that logged for each test.

import { rmSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunRecord, TestRecord } from '../../reporters/record/record.js';
import type { SideName } from '../app/app.js';
import { inUsersFolder, movePaths } from '../app/copy/places.js';
import { rememberMark } from '../core/secrets/known-secrets.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside, readText, relativePath, writeWhole } from '../core/system/files.js';
import { withLoaders } from '../drafts/run-drafts.js';
import { evidenceTsconfig } from '../playwright-internals/evidence-tsconfig.js';
import { runTests } from '../suite/run-tests.js';
import { isSerial } from '../suite/source/run-order.js';
import { REPORTER, recorded } from '../test-run/recorded.js';
import { applyEdits, type SourceEdit, shiftLine } from './edits/edit.js';
import type { HealSession } from './session.js';
import {
  encode,
  FOLDER_VARIABLE,
  gaveUpOn,
  INPUT_FILE,
  type LogEntry,
  logFile,
  pagesFile,
  readLog,
  type WorkerInput,
  type WorkerMode,
} from './worker/protocol.js';

const PRELOAD = fileURLToPath(new URL('./worker/preload.cjs', import.meta.url));
const OWN_FOLDER = fileURLToPath(new URL('..', import.meta.url));

export interface WatchedRunOptions {
  side: SideName;
  mode: WorkerMode;
  /** Arguments that select tests, as `playwright test` takes them. */
  filters?: string[];
  /** These tests, and those that they cannot run without. Lines are those on disk. */
  tests?: Pick<TestRecord, 'file' | 'line' | 'project'>[];
  /** Whole files, absolute. */
  files?: string[];
  edits?: SourceEdit[];
  failingFast?: string[];
}

export interface WatchedTest {
  record: TestRecord;
  entries: LogEntry[];
  /** The pages that it came to after its first use of a locator. */
  pages: string[];
}

export interface WatchedRun {
  tests: WatchedTest[];
  errors: RunRecord['errors'];
}

export async function runWatched(session: HealSession, options: WatchedRunOptions): Promise<WatchedRun> {
  const { project, suite, folder } = session;
  const { mode, edits = [], tests = [], files = [] } = options;
  const side = await session.app.use(options.side);
  const input: WorkerInput = {
    mode,
    failingFast: options.failingFast ?? [],
    projectDir: project.dir,
    setUpProjects: project.config.projects.filter(({ role }) => role !== 'tests').map(({ name }) => name),
    playwright: path.dirname(project.playwright.cli),
    overlay: Object.fromEntries(
      Object.entries(applyEdits(edits, suite.read)).map(([file, text]) => [
        movePaths(file, project.root, side.root),
        text,
      ]),
    ),
    hunks: mode === 'substitute' ? session.hunks : [],
  };
  const logs = mode === 'learn' ? 'base' : 'run';
  rmSync(path.join(folder, logs), { recursive: true, force: true });
  writeWhole(path.join(folder, INPUT_FILE), encode(input));
  const places = tests.map(({ file: name, line }) => {
    const file = path.resolve(project.dir, name);
    return { file, line: isSerial(suite.read(file)) ? undefined : shiftLine(file, line, edits, suite.read) };
  });
  const selected = [...files.map((file) => ({ file })), ...places.filter(({ file }) => !files.includes(file))];
  const named = selected.map(({ file }) => file);
  const loaders = withLoaders(project, named).filter((file) => !named.includes(file));
  const record = await recorded((env) =>
    runTests(project, side, {
      outputDir: folder,
      files: [...selected, ...loaders.map((file) => ({ file }))],
      projects: files.length > 0 ? [] : [...new Set(tests.map((test) => test.project))],
      args: ['--repeat-each=1', '--pass-with-no-tests', ...(options.filters ?? [])],
      reporters: [REPORTER],
      tsconfig: evidenceTsconfig(project),
      env: {
        ...env,
        [FOLDER_VARIABLE]: folder,
        NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(PRELOAD)}`,
      },
    }),
  );
  if (!record) throw new ProctorError('Playwright did not run the tests.', 'See whether "npx playwright test" works.');
  record.secret_marks.forEach(rememberMark);
  // Playwright ran on a config of ours in another folder, and the record's paths start from there.
  const absolute = (file: string): string => path.resolve(record.projectDir, file);
  const placed = <T extends { file?: string }>(one: T): T => ({
    ...one,
    file: one.file && relativePath(project.dir, absolute(one.file)),
  });
  return {
    errors: record.errors.map(placed),
    tests: record.tests.map((recorded) => {
      const log = logFile(folder, logs, recorded.id);
      const entries = readLog(log, inUsersFolder);
      const test = withoutFailMark(recorded, entries);
      const steps = test.steps.filter(({ file }) => !file || !isInside(OWN_FOLDER, absolute(file))).map(placed);
      return {
        record: { ...placed(test), errors: test.errors.map(placed), steps },
        entries: entries.filter(({ isMarkedToFail }) => !isMarkedToFail),
        pages: (readText(pagesFile(log)) ?? '').split('\n').filter(Boolean),
      };
    }),
  };
}

/** The record as it would be had the healer not marked the test as meant to fail. */
function withoutFailMark(test: TestRecord, entries: LogEntry[]): TestRecord {
  const use = entries.find(({ isMarkedToFail }) => isMarkedToFail)?.use;
  if (!use) return test;
  const { file, line } = use.links.at(-1)?.stack[0] ?? {};
  const plain = { ...test, isMeantToFail: false };
  if (test.outcome === 'passed')
    return { ...plain, outcome: 'failed', errors: [{ message: gaveUpOn(use), stack: '', file, line }] };
  // The test caught the error, as it would have caught a timeout.
  const hasPassed = test.errors.length === 1 && test.errors[0]?.message.startsWith('Expected to fail');
  return hasPassed ? { ...plain, outcome: 'passed', errors: [] } : plain;
}
