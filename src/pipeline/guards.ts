// Which hunks are guarded: takes each back by itself, and sees whether a draft or a test of the suite notices.
import path from 'node:path';
import { hunksToTry, type Piece, reverting } from '../blame/pieces.js';
import type { TryOut } from '../blame/scratch-copy.js';
import type { HunkState, Item } from '../core/runs/results.js';
import { relativePath } from '../core/system/files.js';
import { firstLine } from '../core/text/plain-text.js';
import { syncLoaders } from '../drafts/loaders.js';
import type { PipelineJob } from './plan-answers.js';

const ACTION_LIMIT_MS = 8000;
const SHORTEST_TIMEOUT_MS = 15_000;

export async function withGuards(
  job: PipelineJob,
  hunks: HunkState[],
  budgetMs: number,
  tryOut: TryOut,
): Promise<HunkState[]> {
  const { project, change, answers, progress } = job;
  const drafts = answers.items.filter(({ proof }) => proof === 'proven');
  const tests = answers.items.filter(({ test_id, status, flaky }) => test_id && status === 'pass' && !flaky);
  const all = hunksToTry(change);
  // With one hunk, taking it back gives the base, where each proven draft has failed already.
  if (all.length === 1 && drafts.length > 0)
    return hunks.map(({ file, line }) => ({ file, line, state: 'guarded', by: drafts.map(placeOf) }));
  if (drafts.length + tests.length === 0)
    return hunks.map((hunk) => (hunk.state === 'ran' ? { ...hunk, reason: 'no draft or test reaches it' } : hunk));

  const entrances = syncLoaders(project);
  const fileOf = ({ file = '' }: Item): string => path.resolve(project.dir, file);
  const loaders = drafts.flatMap(({ file = '' }) => [...(entrances.get(path.basename(file))?.values() ?? [])]);
  const files = [...new Set([...drafts, ...tests].map(fileOf)), ...loaders].map((file) => ({ file }));
  const slowest = Math.max(...tests.map(({ duration_ms = 0 }) => duration_ms), 0);
  const limits = { action: ACTION_LIMIT_MS, timeout: Math.max(2 * SHORTEST_TIMEOUT_MS, 4 * slowest) };

  const noticeOf = async (hunk: HunkState, pieces: Piece[]): Promise<HunkState> => {
    progress(`Taking back ${hunk.file}:${hunk.line}`);
    const { outcomes, errors } = await tryOut(reverting(change, pieces), { files, limits });
    const by = outcomes.flatMap(({ status, file, line }) => {
      const test = [...drafts, ...tests].find((one) => fileOf(one) === file && (one.line ?? line) === line);
      return status === 'failed' && test ? placeOf({ ...test, file: relativePath(project.dir, file) }) : [];
    });
    if (by.length > 0) return { file: hunk.file, line: hunk.line, state: 'guarded', by: [...new Set(by)] };
    const broken = outcomes.length === 0 || outcomes.some(({ status }) => status === 'failed');
    const reason = broken
      ? `the app does not run without it alone: ${firstLine(errors[0]?.message ?? 'its set-up fails', 120)}`
      : 'every test passes without it';
    return hunk.state === 'missed' ? hunk : { ...hunk, reason };
  };

  const end = Date.now() + budgetMs;
  const known = new Map<HunkState, HunkState>();
  // What the search missed may still be the suite's, and that decides the verdict.
  for (const hunk of hunks.toSorted((a, b) => Number(b.state === 'missed') - Number(a.state === 'missed'))) {
    const own = all.filter(([piece]) => piece?.file.path === hunk.file);
    const pieces = own.findLast(([piece]) => (piece?.line ?? 0) <= hunk.line) ?? own[0];
    if (!pieces || (hunk.state === 'missed' && tests.length === 0)) continue;
    if (Date.now() < end) known.set(hunk, await noticeOf(hunk, pieces));
    else if (hunk.state === 'ran') known.set(hunk, { ...hunk, reason: 'the budget ended before it was taken back' });
  }
  return hunks.map((hunk) => known.get(hunk) ?? hunk);
}

function placeOf({ file = '', line }: Item): string {
  return line ? `${file}:${line}` : file;
}
