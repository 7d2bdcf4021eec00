// The best verdict that a search allows. `go` says that the changed code ran on both sides.
import type { Change } from '../../src/change/change.js';
import type { Item } from '../../src/core/runs/results.js';
import { type ResultsInput, unseenReason } from '../../src/core/runs/verdict.js';
import type { SearchResult } from '../compare/search-result.js';
import type { DiffHints } from '../paths/diff-hints.js';

export function bestVerdict(
  { hunks, doubt, blocked, discoveries, review = [] }: SearchResult,
  items: Item[],
  { change, hints }: { change: Change; hints?: Pick<DiffHints, 'movedLimits'> },
): Pick<ResultsInput, 'verdict' | 'verdict_reason' | 'doubt' | 'wasCompared'> {
  if (!hunks) return { verdict: items.some(({ proof }) => proof === 'proven') ? 'go' : 'inconclusive' };
  const differs = discoveries.some(({ behaviour }) => behaviour.before !== behaviour.after) || review.length > 0;
  const [limit] = differs ? [] : (hints?.movedLimits.filter(([old, now]) => old !== now) ?? []);
  const unsure =
    (blocked && `proctor could not see the change: ${blocked.cause}`) ??
    doubt ??
    discoveries.flatMap(({ noBase }) => (noBase ? `Nothing was proven, because ${noBase}.` : []))[0] ??
    (limit && `A number went from ${limit[0]} to ${limit[1]}, and no step showed what that does.`);
  const why = (!doubt && !blocked && unseenReason(hunks)) || unsure;
  if (why) return { verdict: 'inconclusive', verdict_reason: why, doubt: unsure, wasCompared: true };
  const { skip_paths, focus_paths, skip_categories } = change.map.pr_context.directives ?? {};
  const sentences = [
    `The changed code ran, and ${differs ? "every difference is the author's" : 'nothing differs'}.`,
    hunks.some(({ state }) => state === 'unmeasured') &&
      'For lines that cannot be measured, that is inferred from the pages they serve.',
    (skip_paths ?? focus_paths ?? skip_categories) && 'The description leaves a part of the change out.',
  ];
  return { verdict: 'go', verdict_reason: sentences.filter(Boolean).join(' '), wasCompared: true };
}
