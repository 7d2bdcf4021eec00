// Runs drafts, or the tests made from them, with the project's real Playwright runner, and tells their results apart.
import path from 'node:path';
import type { Side } from '../app/app.js';
import { isInterrupted } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import type { Project } from '../project/project.js';
import type { Outcome, OutcomeError } from '../suite/outcomes.js';
import { type RunOptions, runTests, type TestRun } from '../suite/run-tests.js';
import { syncLoaders } from './loaders.js';
import { DRAFT_FOLDER } from './store.js';

/** Without a limit, a step that cannot be taken would wait out the whole test's timeout. */
export const ACTION_LIMIT_MS = 8000;
const NO_TESTS = /^(Error: )?No tests found/;

export interface FileRun {
  /** Of each test in the file, in each project. */
  outcomes: Outcome[];
  /** Why the file has no outcome. Empty where it holds no test to run. */
  errors: OutcomeError[];
}

export interface DraftsRun {
  of(file: string): FileRun;
  /** All that belongs to none of the files: the set-up's tests, and an error that kept every test from running. */
  others: TestRun;
}

export function draftFile({ dir }: Project, name: string): string {
  return path.join(dir, DRAFT_FOLDER, name);
}

/** The limits for a draft that proctor has just written. */
export function draftLimits({ settings }: Project): RunOptions['limits'] {
  return { timeout: (settings.per_test_timeout_seconds ?? 0) * 1000 || undefined, action: ACTION_LIMIT_MS };
}

/** Playwright finds a draft by its loader, and then keeps its test only if the draft's own file is named too. */
export function withLoaders(project: Project, files: string[]): string[] {
  const loaders = syncLoaders(project);
  const loadersOf = (file: string): string[] => {
    const name = path.basename(file);
    return file === draftFile(project, name) ? [...(loaders.get(name)?.values() ?? [])] : [];
  };
  return [...new Set(files.flatMap((file) => [file, ...loadersOf(file)]))];
}

/** `files` are absolute. They run one at a time unless `workers` is given, since they may share the app's data. */
export async function runDrafts(
  project: Project,
  side: Side,
  files: string[],
  options: Omit<RunOptions, 'files'> & { workers?: number },
): Promise<DraftsRun> {
  const named = withLoaders(project, files);
  const { outcomes, errors } = await runTests(project, side, {
    ...options,
    files: named.map((file) => ({ file })),
    args: [`--workers=${options.workers ?? 1}`, ...(options.args ?? [])],
  });
  if (isInterrupted()) throw new ProctorError('interrupted.');
  const faults = errors.filter(({ message }) => !NO_TESTS.test(message));
  const isLoadFault = faults.some(({ message, location }) =>
    named.some((file) => location?.file === file || message.includes(path.basename(file))),
  );

  // One file that does not load keeps Playwright from running any.
  if (outcomes.length === 0 && isLoadFault && files.length > 1) {
    const alone = new Map<string, DraftsRun>();
    for (const file of files) alone.set(file, await runDrafts(project, side, [file], options));
    return {
      of: (file) => alone.get(file)?.of(file) ?? { outcomes: [], errors: [] },
      others: { outcomes: [...alone.values()].flatMap(({ others }) => others.outcomes), errors: [] },
    };
  }
  return {
    of(file) {
      const own = outcomes.filter((outcome) => outcome.file === file);
      return { outcomes: own, errors: own.length > 0 ? [] : faults };
    },
    others: {
      outcomes: outcomes.filter(({ file }) => !named.includes(file)),
      errors: outcomes.length > 0 || isLoadFault ? [] : faults,
    },
  };
}

/** The outcome that counts in one project: a failure, where any of its runs failed. */
export function outcomeIn({ outcomes }: FileRun, project: string | undefined): Outcome | undefined {
  const own = outcomes.filter((outcome) => outcome.project === project);
  return own.find(({ status }) => status === 'failed') ?? own[0];
}
