// Puts what a path shows, and its author did not write out, as an entry for review.

import type { ReviewEntry } from '../../src/core/runs/results.js';
import { reviewEntry } from '../../src/core/runs/review.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isLasting } from '../paths/lasting.js';
import type { Replayed, Visit } from '../paths/visit.js';
import type { AuthorsWords } from './authors-words.js';
import { rowsOf, writeDifferences, writeInWords } from './compare-writes.js';
import { describeVisit } from './describe.js';
import type { Difference } from './differences.js';
import type { Discovery } from './discovery.js';
import { isWrittenOut, unexplainedAmong } from './unexplained.js';

/** `differences` are those that two looks at head agree on, of which `again` is the later. */
export function questionAbout(
  visit: Visit,
  again: Replayed,
  differences: Difference[],
  words: AuthorsWords,
  hints: DiffHints,
): ReviewEntry | undefined {
  const { base } = visit;
  if (!base || base.stoppedAt !== undefined) return undefined;
  const sides = { head: again.page, base: base.page };
  const found = unexplainedAmong(differences, sides, words, hints);
  const open = found.differences.filter(({ before, after }) => isLasting(after) && isLasting(before));
  const [write] = found.hasNovelty
    ? []
    : writeDifferences(base.writes, visit.head.writes, again.writes).filter((one) => !isWrittenOut(one, words));
  if (open.length === 0 && !write) return undefined;

  const { path, behaviour, hunk } = describeVisit(visit, { checks: [], anchors: [], differences: open }, hints);
  const rows = write && rowsOf(write);
  const valuesOn = (side: 'before' | 'after'): string =>
    (rows ?? [])
      .filter(({ differs }) => differs)
      .slice(0, 3)
      .map((row) => `${row.field}: ${row[side]}`)
      .join(', ');
  const what = found.showsNewRecords
    ? `shows ${visit.candidate.persona.signedIn ? 'this user' : 'a guest'} records that it did not show before`
    : write
      ? writeInWords(write)
      : 'shows something that the change does not spell out';
  return reviewEntry({
    kind: 'unexplained-change',
    what: `${path} ${what}`,
    ...behaviour,
    ...(write && open.length === 0 && { before: valuesOn('before'), after: valuesOn('after') }),
    ...placeOf(hunk),
    rows,
  });
}

/** For what an audit or Claude found, of which only the words are known: its new values must be the author's. */
export function questionAboutValues(
  { path, behaviour, hunk }: Discovery,
  words: AuthorsWords,
): ReviewEntry | undefined {
  const valuesIn = (text: string): string => (text.match(/"[^"]*"|-?\d[\d.]*/g) ?? []).join(' ');
  const [before, after] = [valuesIn(behaviour.before), valuesIn(behaviour.after)];
  if (!before || !after || words.explains(before, after)) return undefined;
  const what = `${path} gives a value that the change does not spell out`;
  return reviewEntry({ kind: 'unexplained-change', what, ...behaviour, ...placeOf(hunk) });
}

function placeOf(hunk: string): Pick<ReviewEntry, 'file' | 'line'> {
  const [, file, line] = /^(.+?)(?::(\d+))?$/.exec(hunk) ?? [];
  return { file, line: line ? Number(line) : undefined };
}
