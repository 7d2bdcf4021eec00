// What one heal or verify-fix works with: the project, its change, the app, and runs of tests that the healer watches.

import { rmSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { viewOf } from '../../reporters/finish/changes.js';
import type { RunRecord, TestRecord } from '../../reporters/record/record.js';
import { type App, openApp, type SideName } from '../app/app.js';
import { inUsersFolder, movePaths } from '../app/copy/places.js';
import { type Change, readChange } from '../change/read-change.js';
import { readHistory } from '../core/runs/history.js';
import { createRun, type Run } from '../core/runs/run-folder.js';
import { rememberMark } from '../core/secrets/known-secrets.js';
import { temporaryFolder } from '../core/system/chores.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside, relativePath, writeWhole } from '../core/system/files.js';
import { withLock } from '../core/system/lock.js';
import { type Progress, silent } from '../core/system/progress.js';
import { type Entrances, syncLoaders } from '../drafts/loaders.js';
import { DRAFT_FOLDER } from '../drafts/store.js';
import { evidenceTsconfig } from '../playwright-internals/evidence-tsconfig.js';
import { loadProject, type Project } from '../project/project.js';
import { runTests } from '../suite/run-tests.js';
import { SuiteSource, sourcesFor } from '../suite/source/suite-source.js';
import { isSerial } from '../suite/source/test-blocks.js';
import { REPORTER, recorded } from '../test-run/recorded.js';
import type { AppHunk } from '../triage/failure.js';
import { applyEdits, type SourceEdit, shiftLine } from './edits/edit.js';
import {
  encode,
  FOLDER_VARIABLE,
  gaveUpOn,
  INPUT_FILE,
  type LogEntry,
  logFile,
  readLog,
  type WorkerInput,
  type WorkerMode,
} from './worker/protocol.js';

const PRELOAD = fileURLToPath(new URL('./worker/preload.cjs', import.meta.url));
const OWN_FOLDER = fileURLToPath(new URL('..', import.meta.url));

export interface HealSessionOptions {
  cwd: string;
  config?: string;
  base?: string;
  progress?: Progress;
}

export interface HealSession {
  project: Project;
  /** Absent outside a repository, or where no base can be named. */
  change: Change | undefined;
  hunks: AppHunk[];
  suite: SuiteSource;
  entrances: Entrances;
  run: Run;
  app: App;
  progress: Progress;
  notes: string[];
  /** Private, and gone afterwards: it holds page text that nothing has redacted. */
  folder: string;
}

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
}

export interface WatchedRun {
  tests: WatchedTest[];
  errors: RunRecord['errors'];
}

export async function withSession<T>(
  options: HealSessionOptions,
  work: (session: HealSession) => Promise<T>,
): Promise<T> {
  const { cwd, base, config, progress = silent } = options;
  const notes: string[] = [];
  const named = await readChange({ cwd, base }).catch((error) => {
    if (base !== undefined || !(error instanceof ProctorError)) throw error;
    notes.push(`There is no base to learn from: ${error.message}`);
    return undefined;
  });
  const project = await loadProject({ cwd, config, changedFiles: named?.files.map((file) => file.path) });
  const hasNoChange = base === undefined && named?.files.length === 0;
  const change = (hasNoChange ? await sinceLastGreen(project, named.headSha) : undefined) ?? named;
  return withLock(project.dir, async () => {
    const entrances = syncLoaders(project);
    const run = createRun(project.dir);
    const app = await openApp(project, { baseSha: change?.baseSha ?? null, runDir: run.dir, progress });
    const [folder, remove] = temporaryFolder();
    const suite = new SuiteSource(project.root, sourcesFor(project.root, change?.files ?? []));
    const hunks = viewOf(change, project.dir, new Set()).hunks.filter(
      ({ file }) => !suite.isTestCode(path.resolve(project.dir, file)),
    );
    try {
      return await work({ project, change, hunks, suite, entrances, run, app, progress, notes, folder });
    } finally {
      await app.close();
      await remove();
    }
  });
}

/** On the default branch there is no change, but the history knows an earlier commit at which tests passed. */
async function sinceLastGreen({ dir }: Project, headSha: string | null): Promise<Change | undefined> {
  const [latest] = Object.values(readHistory(dir, silent).tests)
    .filter(({ green }) => green?.sha && green.sha !== headSha)
    .sort((a, b) => b.at - a.at);
  return latest && readChange({ cwd: dir, base: latest.green?.sha }).catch(() => undefined);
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
    return { file, line: isSerial(suite.script(file)) ? undefined : shiftLine(file, line, edits, suite.read) };
  });
  const selected = [...files.map((file) => ({ file })), ...places.filter(({ file }) => !files.includes(file))];
  // Playwright loads only the files that a filter names, and a draft is loaded through its loader.
  const loaders = selected
    .filter(({ file }) => isInside(path.join(project.dir, DRAFT_FOLDER), file))
    .flatMap(({ file }) => [...(session.entrances.get(path.basename(file))?.values() ?? [])]);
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
      const entries = readLog(logFile(folder, logs, recorded.id), inUsersFolder);
      const test = withoutFailMark(recorded, entries);
      const steps = test.steps.filter(({ file }) => !file || !isInside(OWN_FOLDER, absolute(file))).map(placed);
      return {
        record: { ...placed(test), errors: test.errors.map(placed), steps },
        entries: entries.filter(({ isMarkedToFail }) => !isMarkedToFail),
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
