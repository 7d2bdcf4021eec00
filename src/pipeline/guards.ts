// Which hunks are guarded: takes each back by itself, and sees whether a draft or a test of the suite notices. Where
// nothing does, it looks for a draft that would.
import path from 'node:path';
import { searchHunks } from '../../generators/diff/drafts-for-hunks.js';
import { draftItem } from '../../generators/drafting/draft-items.js';
import { placeDrafts } from '../../generators/drafting/place-drafts.js';
import { proveDrafts } from '../../generators/drafting/prove.js';
import { hunksToTry, type Piece, reverting } from '../blame/pieces.js';
import type { HunkState, Item } from '../core/runs/results.js';
import { count, firstLine } from '../core/text/plain-text.js';
import { retireDrafts } from '../drafts/retire.js';
import { listDrafts } from '../drafts/store.js';
import type { PipelineJob } from './plan-answers.js';
import type { SharedSides } from './shared-sides.js';
import { type Noticing, narrowedTo, takeBackEach } from './take-back.js';

export async function withGuards(
  job: PipelineJob,
  shared: SharedSides,
  hunks: HunkState[],
  budgetMs: number,
): Promise<HunkState[]> {
  const { change, answers } = job;
  const drafts = answers.items.filter(({ proof }) => proof === 'proven');
  const tests = answers.items.filter(({ test_id, status, flaky }) => test_id && status === 'pass' && !flaky);
  const all = hunksToTry(change);
  // With one hunk, taking it back gives the base, where each proven draft has failed already.
  if (all.length === 1 && drafts.length > 0)
    return hunks.map((hunk) => withNoticing(hunk, { kind: 'noticed', by: drafts }));
  if (drafts.length + tests.length === 0)
    return hunks.map((hunk) => (hunk.state === 'ran' ? { ...hunk, reason: 'no draft or test reaches it' } : hunk));

  const piecesOf = ({ file, line }: HunkState): Piece[][] => {
    const own = all.filter(([piece]) => piece?.file.path === file);
    const pieces = own.findLast(([piece]) => (piece?.line ?? 0) <= line) ?? own[0];
    return pieces ? [pieces] : [];
  };
  // What the search missed may still be the suite's, and that decides the verdict, so it comes first.
  const missed = tests.length > 0 ? hunks.filter(({ state }) => state === 'missed').flatMap(piecesOf) : [];
  const seen = [...new Set(hunks.filter(({ state }) => state !== 'missed').flatMap(piecesOf))];
  const deadline = Date.now() + budgetMs;
  const results = await takeBackEach(job, shared, [...new Set([...missed, ...seen])], {
    tests: [...drafts, ...tests],
    deadline,
  });

  const unguarded = seen.filter((hunk) => results.get(hunk)?.kind === 'unnoticed');
  // Without a proven draft the sides showed no difference to share out, and without all hunks the head is the base.
  if (drafts.length > 0 && unguarded.length > 0 && unguarded.length < all.length && Date.now() < deadline) {
    const search = () => addGuardingDrafts(job, shared, unguarded, budgetMs / 2);
    for (const [hunk, noticing] of (await answers.orNote('No check was found for the unguarded hunks', search)) ?? [])
      if (noticing.kind === 'noticed') results.set(hunk, noticing);
  }

  return hunks.map((hunk) => {
    const [pieces] = piecesOf(hunk);
    return pieces ? withNoticing(hunk, results.get(pieces)) : hunk;
  });
}

/** Keeps a new draft only if it is proven against the real base, and fails without one of these hunks. */
async function addGuardingDrafts(
  job: PipelineJob,
  shared: SharedSides,
  hunks: Piece[][],
  budgetMs: number,
): Promise<Map<Piece[], Noticing>> {
  const { project, change, answers, runDir, progress } = job;
  const run = { id: path.basename(runDir), dir: runDir };
  progress(`Looking for a check that notices ${count(hunks.length, 'unguarded hunk')}`);
  await shared.close();
  const without = reverting(change, hunks.flat());
  const found = await searchHunks({ project, change: narrowedTo(change, hunks), without, budgetMs, run, progress });
  const { placements } = placeDrafts(project, found, () => true);
  if (placements.length === 0) return new Map();

  const kept = new Set<string>();
  try {
    const proofs = await proveDrafts(placements, {
      sides: await shared.open({ startsBaseEarly: true }),
      run,
      change: '',
      progress,
    });
    const items = new Map(
      proofs.flatMap((one) => (one.proof === 'proven' ? draftItem(one, change) : []).map((item) => [item, one])),
    );
    if (items.size === 0) return new Map();
    const results = await takeBackEach(job, shared, hunks, {
      tests: [...items.keys()],
      deadline: Date.now() + budgetMs,
    });
    for (const [item, { name, discovery }] of items) {
      if (![...results.values()].some((one) => one.kind === 'noticed' && one.by.includes(item))) continue;
      kept.add(name);
      answers.add(item);
      const { question } = discovery;
      if (question && !answers.review.some(({ id }) => id === question.id)) answers.review.push(question);
    }
    return results;
  } finally {
    const isSpare = (name: string): boolean => !kept.has(name) && placements.some((one) => one.name === name);
    retireDrafts(
      project,
      listDrafts(project.dir).filter(({ name }) => isSpare(name)),
    );
  }
}

function withNoticing(hunk: HunkState, noticing: Noticing | undefined): HunkState {
  const { file, line, state } = hunk;
  if (noticing?.kind === 'noticed') return { file, line, state: 'guarded', by: [...new Set(noticing.by.map(placeOf))] };
  if (state === 'missed') return hunk;
  if (!noticing) return state === 'ran' ? { ...hunk, reason: 'the budget ended before it was taken back' } : hunk;
  if (noticing.kind === 'unnoticed') return { ...hunk, reason: 'every test passes without it' };
  const cause = firstLine(noticing.error ?? 'its set-up fails', 120);
  return { ...hunk, reason: `the app does not run without it alone: ${cause}` };
}

function placeOf({ file = '', line }: Item): string {
  return line ? `${file}:${line}` : file;
}
