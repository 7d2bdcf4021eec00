// Blame: finds the hunk behind a regression by reverting hunks in a scratch copy, and adds it to a run's Results.

import path from 'node:path';
import type { Blame, Finding, Results } from '../core/runs/results.js';
import { ProctorError } from '../core/system/errors.js';
import { relativePath, writeWhole } from '../core/system/files.js';
import { shellWords } from '../core/system/shell-words.js';
import { count, firstLine } from '../core/text/plain-text.js';
import type { Project } from '../project/project.js';
import { findCause } from './narrow.js';
import { describePiece, hunksToTry, type Piece, patchOf, reverting } from './pieces.js';
import { withScratchCopy } from './scratch-copy.js';
import { type BlameJob, OutOfTrials, type Regression, Trials } from './trials.js';

export type { Regression };

const MOST_SEARCHES = 3;
/** Triage's suspects first, then the hunks that share words with the error. */
function suspicion({ project }: BlameJob, { item }: Regression, pieces: Piece[]): number {
  const fromRoot = (file: string): string => relativePath(project.root, path.resolve(project.dir, file));
  const places = [
    ...(item.suspects ?? []).map(({ file, line }) => `${fromRoot(file)}:${line}`),
    item.triage?.location && fromRoot(item.triage.location),
    item.hunk,
  ];
  const told = new Set(`${item.what} ${item.triage?.error} ${item.chosen}`.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu));
  const scores = pieces.map(({ file, line, added, removed }) => {
    const lines = Array.from({ length: added.length + 1 }, (_, step) => `${file.path}:${line + step}`);
    const words = new Set(
      [file.path, ...added, ...removed]
        .join(' ')
        .toLowerCase()
        .match(/[\p{L}\p{N}]{3,}/gu),
    );
    const shared = [...words].filter((word) => told.has(word)).length;
    return (places.some((place) => lines.includes(place ?? '')) ? 1 : 0) + shared / (words.size + 5);
  });
  return Math.max(0, ...scores);
}

const imports = ({ added, removed }: Piece): boolean => /\b(import|require)\b/.test([...added, ...removed].join(' '));

async function causeOf(job: BlameJob, trials: Trials, test: Regression, hunks: Piece[][]): Promise<Piece[] | string> {
  const scores = new Map(hunks.map((hunk) => [hunk, suspicion(job, test, hunk)]));
  const ordered = hunks.toSorted((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
  const [best = 0, second = 0] = ordered.map((hunk) => scores.get(hunk));
  const hasFavourite = best >= 1 || best > second;
  // An import is seldom the cause, and seldom works when it is reverted alone.
  const importsLast = (hunk: Piece[]): Piece[] => hunk.toSorted((a, b) => Number(imports(a)) - Number(imports(b)));
  const found = await findCause(ordered.map(importsLast), (some) => trials.cures(test, some), hasFavourite);
  if (!found) {
    return trials.neverStarted
      ? `the scratch copy did not run (${trials.neverStarted})`
      : 'it fails with every hunk reverted too; a package, a picture or the test itself may be the cause';
  }
  if (!trials.hasSeenRed(test) && (await trials.cures(test, []))) return 'it passes in a copy with nothing reverted';
  return found.toSorted((a, b) => ordered.flat().indexOf(a) - ordered.flat().indexOf(b));
}

function findingOf({ items, hunks, among, patch }: Blame, runId: string, { project }: BlameJob): Finding {
  const places = hunks.map(({ file, line, end_line }) => `${file}:${line}${end_line > line ? `-${end_line}` : ''}`);
  const tests = items.length > 1 ? `the ${items.length} tests` : 'the test';
  return {
    severity: 'high',
    title: `Blame: ${places.slice(0, 4).join(' with ')}${places.length > 4 ? ` and ${places.length - 4} more` : ''}`,
    description: `Of ${count(among, 'hunk')}, reverting only this in a scratch copy made ${tests} pass.`,
    suggestion: `If the edit was meant, change the test. If not, correct it, or revert it: ${applyCommand(project, runId, patch)}`,
    items,
    suspects: hunks.slice(0, 4).map(({ file, line, diff }) => ({
      file: relativePath(project.dir, path.join(project.root, file)),
      line,
      text: firstLine(/^\+(.*)/m.exec(diff)?.[1] ?? `removed: ${diff.slice(1).trim()}`, 160),
      changed: true,
    })),
  };
}

/** Below the git root, "git apply" would pass over the files outside that folder. */
function applyCommand({ root, dir }: Project, runId: string, patch: string): string {
  const [up, down] = [relativePath(dir, root), relativePath(root, dir)];
  return shellWords(['git', ...(up ? ['-C', up] : []), 'apply', path.posix.join(down, '.proctor/runs', runId, patch)]);
}

/** The Results with each cause that was found, and a note on each that was not. */
export async function withBlame(results: Results, regressions: Regression[], job: BlameJob): Promise<Results> {
  const { project, change, runDir } = job;
  const hunks = hunksToTry(change);
  if (regressions.length === 0 || hunks.length === 0) return results;
  const blame: Blame[] = [];
  const notes: string[] = [];
  let open = regressions;
  try {
    await withScratchCopy(project, runDir, async (tryOut) => {
      const trials = new Trials(job, tryOut);
      for (let search = 0; search < MOST_SEARCHES && open[0]; search++) {
        const test = open[0];
        const cause = await causeOf(job, trials, test, hunks);
        // This second pass keeps a flaky test from accusing a hunk, and shows which others it cures.
        const outcomes = typeof cause === 'string' ? undefined : await trials.run(open, cause);
        const cured = outcomes?.get(test) === 'green' ? open.filter((one) => outcomes.get(one) === 'green') : [];
        open = open.filter((one) => one !== test && !cured.includes(one));
        if (typeof cause === 'string' || cured.length === 0) {
          const why = typeof cause === 'string' ? cause : 'it passes and fails on the same code';
          notes.push(`No hunk is blamed for ${test.item.id}: ${why}.`);
          if (trials.neverStarted) break;
          continue;
        }
        const patch = `patches/revert-${blame.length + 1}.patch`;
        writeWhole(path.join(runDir, patch), patchOf(project.root, reverting(change, cause)));
        const items = cured.map(({ item }) => item.id);
        blame.push({ items, hunks: cause.map(describePiece), among: hunks.length, patch });
      }
    });
  } catch (error) {
    if (error instanceof ProctorError) notes.push(`No hunk is blamed, because ${error.message}`);
    else if (!(error instanceof OutOfTrials)) throw error;
  }
  if (open.length > 0) notes.push(`Blame did not get to ${open.map(({ item }) => item.id).join(', ')}.`);
  return {
    ...results,
    blame: blame.length > 0 ? blame : undefined,
    findings: [...results.findings, ...blame.map((one) => findingOf(one, results.run_id, job))],
    notes: [...results.notes, ...notes],
  };
}
