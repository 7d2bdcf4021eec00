// Runs tests on the head with one hunk taken back: under the running server where that reloads, or else in a new start.
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { selectAffected } from '../affected/select.js';
import type { Side } from '../app/app.js';
import { showsEditsLive } from '../app/reloading.js';
import { type Piece, reverting } from '../blame/pieces.js';
import { type Replacements, withScratchCopy } from '../blame/scratch-copy.js';
import type { Change } from '../change/change.js';
import type { Item } from '../core/runs/results.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { writeWhole } from '../core/system/files.js';
import { ACTION_LIMIT_MS, withLoaders } from '../drafts/run-drafts.js';
import { type RunOptions, runTests, type TestRun } from '../suite/run-tests.js';
import type { PipelineJob } from './plan-answers.js';
import type { SharedSides } from './shared-sides.js';

const SHORTEST_TIMEOUT_MS = 30_000;
/** Each failure waits out a timeout, and a few are enough to show that a hunk is guarded. */
const MOST_FAILURES = 3;

export type Noticing =
  { kind: 'noticed'; by: Item[] } | { kind: 'unnoticed' } | { kind: 'does-not-run'; error: string | undefined };

/** The change with just these of its hunks. */
export function narrowedTo(change: Change, hunks: Piece[][]): Change {
  const pieces = hunks.flat();
  const files = change.files.flatMap((file) => {
    const lines = pieces.flatMap((piece) => (piece.file.path === file.path ? piece.line : []));
    const own = file.hunks.filter(
      ({ newStart, after }) =>
        file.status !== 'modified' ||
        lines.some((line) => newStart <= line && line <= Math.max(1, newStart) + after.length),
    );
    const skipped = [...(file.skipped ?? []), ...file.hunks.filter((hunk) => !own.includes(hunk))];
    return lines.length > 0 ? [{ ...file, hunks: own, skipped }] : [];
  });
  return { ...change, files };
}

/** Says for each hunk which of `tests`, which all pass at head, fail without it. Past `deadline`, no more are tried. */
export async function takeBackEach(
  job: PipelineJob,
  shared: SharedSides,
  hunks: Piece[][],
  { tests, deadline }: { tests: Item[]; deadline: number },
): Promise<Map<Piece[], Noticing>> {
  const { project, change, runDir, progress } = job;
  const [outputDir, remove] = temporaryFolder();
  const results = new Map<Piece[], Noticing>();
  const takeBack = async (hunk: Piece[], run: (texts: Replacements, options: RunOptions) => Promise<TestRun>) => {
    progress(`Taking back ${hunk[0]?.file.path}:${hunk[0]?.line}`);
    const list = path.join(outputDir, 'left-out.txt');
    const { leftOut } = selectAffected(project, narrowedTo(change, [hunk]));
    writeWhole(list, leftOut.join('\n'));
    const args = [
      `--max-failures=${MOST_FAILURES}`,
      '--pass-with-no-tests',
      ...(leftOut.length > 0 ? [`--test-list-invert=${list}`] : []),
    ];
    const ran = await run(reverting(change, hunk), { ...runOptionsFor(job, tests), outputDir, args });
    results.set(hunk, noticingIn(job, ran, tests));
  };
  try {
    const head = await shared.runningHead();
    const live = head?.seal ? hunks.filter((hunk) => canEditLive(job, head, hunk)) : [];
    if (head && live.length > 0) {
      const start = await head.seal?.data.snapshot();
      const run = (options: RunOptions): Promise<TestRun> =>
        runTests(project, head, options).finally(() => start && head.seal?.data.restore(start));
      for (const hunk of live)
        if (Date.now() < deadline) await takeBack(hunk, (texts, options) => withTexts(head, texts, () => run(options)));

      // The server keeps in its memory what earlier tests did. A failure counts only if it goes once the hunk is back.
      const noticers = [...new Set([...results.values()].flatMap((one) => (one.kind === 'noticed' ? one.by : [])))];
      const control = noticers.length > 0 && (await run({ ...runOptionsFor(job, noticers), outputDir }));
      const isSound = (test: Item): boolean => {
        const own = control ? control.outcomes.filter((outcome) => isOf(job, test, outcome)) : [];
        return own.some(({ status }) => status === 'passed') && own.every(({ status }) => status !== 'failed');
      };
      for (const [hunk, result] of results) {
        const by = result.kind === 'noticed' ? result.by.filter(isSound) : [];
        if (by.length > 0) results.set(hunk, { kind: 'noticed', by });
        else if (result.kind !== 'unnoticed') results.delete(hunk);
      }
    }
    for (const hunk of hunks.filter((one) => !results.has(one))) {
      if (Date.now() >= deadline) break;
      await shared.close();
      await withScratchCopy(project, runDir, (tryOut) => takeBack(hunk, tryOut));
    }
    return results;
  } finally {
    await remove();
  }
}

function fileOf({ project }: PipelineJob, { file = '' }: Item): string {
  return path.resolve(project.dir, file);
}

function isOf(job: PipelineJob, test: Item, { file, line, project }: TestRun['outcomes'][number]): boolean {
  return fileOf(job, test) === file && (test.line ?? line) === line && (test.project ?? project) === project;
}

function runOptionsFor(job: PipelineJob, tests: Item[]): Pick<RunOptions, 'files' | 'limits'> {
  const slowest = Math.max(...tests.map(({ duration_ms = 0 }) => duration_ms), 0);
  const files = withLoaders(
    job.project,
    tests.map((test) => fileOf(job, test)),
  );
  return {
    files: files.map((file) => ({ file })),
    limits: { action: ACTION_LIMIT_MS, timeout: Math.max(SHORTEST_TIMEOUT_MS, 4 * slowest) },
  };
}

function noticingIn(job: PipelineJob, { outcomes, errors }: TestRun, tests: Item[]): Noticing {
  const failed = outcomes.filter(({ status }) => status === 'failed');
  const by = tests.filter((test) => failed.some((outcome) => isOf(job, test, outcome)));
  if (by.length > 0) return { kind: 'noticed', by };
  return failed.length + errors.length > 0
    ? { kind: 'does-not-run', error: errors[0]?.message }
    : { kind: 'unnoticed' };
}

/** Only a plain file is overwritten: a link in the copy may lead to the user's own. */
function canEditLive({ project, change }: PipelineJob, head: Side, [piece]: Piece[]): boolean {
  if (piece?.file.status !== 'modified') return false;
  const copy = path.join(head.root, piece.file.path);
  return existsSync(copy) && realpathSync(copy) === copy && showsEditsLive(project, change, [piece.file.path]);
}

async function withTexts<T>({ root }: Side, texts: Replacements, work: () => Promise<T>): Promise<T> {
  const before = [...texts.keys()].map((file) => [file, readFileSync(path.join(root, file))] as const);
  try {
    for (const [file, text] of texts) writeFileSync(path.join(root, file), text ?? '');
    return await work();
  } finally {
    for (const [file, content] of before) writeFileSync(path.join(root, file), content);
  }
}
