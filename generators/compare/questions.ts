// Puts what a path shows, and its author did not write out, as an entry for review.

import type { Change, DiffLine } from '../../src/change/change.js';
import { kindOf } from '../../src/change/file-roles.js';
import type { ReviewEntry } from '../../src/core/runs/results.js';
import { reviewEntry } from '../../src/core/runs/review.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isComparable } from '../paths/lasting.js';
import type { Replayed, Visit } from '../paths/visit.js';
import type { AuthorsWords } from './authors-words.js';
import { rowsOf, writeDifferences, writeInWords } from './compare-writes.js';
import { describeVisit } from './describe.js';
import type { Difference } from './differences.js';
import type { Discovery } from './discovery.js';
import { isWrittenOut, unexplainedAmong } from './unexplained.js';

const MOST_WRITES = 4;
/** How far from the entry's line a changed line may lie and still be shown. */
const NEAR_LINES = 4;
/** In words: "a few seconds ago". */
const LONGEST_PASSING = 4;
const LEFT_OUT = '…';

/** `differences` are those that two looks at head agree on, of which `again` is the later. */
export function questionAbout(
  visit: Visit,
  again: Replayed,
  differences: Difference[],
  words: AuthorsWords,
  hints: DiffHints,
): ReviewEntry | undefined {
  const { base, head, candidate } = visit;
  if (!base || base.stoppedAt !== undefined) return undefined;
  const pages = { head: again.page, base: base.page, previous: candidate.from?.head.page };
  const found = unexplainedAmong(differences.flatMap(lastingPartOf), pages, words, hints);
  const open = found.differences;
  // A new refusal, or a new question before a deletion, keeps the step from writing anything.
  const isHeldBack = found.hasNewPart && head.writes?.length === 0;
  const writes = (isHeldBack ? [] : writeDifferences(base.writes, head.writes, again.writes))
    .filter((one) => !isWrittenOut(one, words))
    .slice(0, MOST_WRITES);
  const [write] = writes;
  if (open.length === 0 && !write) return undefined;

  const { path, behaviour, hunk } = describeVisit(visit, { checks: [], anchors: [], differences: open }, hints);
  const rows = writes.flatMap(rowsOf);
  const valuesOn = (side: 'before' | 'after'): string =>
    rows
      .filter(({ differs }) => differs)
      .slice(0, 3)
      .map((row) => `${row.field}: ${row[side]}`)
      .join(', ');
  const viewer = candidate.persona.signedIn ? `a signed-in user (${candidate.persona.name})` : 'a guest';
  const seen = write ? writeInWords(write) : 'shows something that the change does not spell out';
  const entry = {
    kind: 'unexplained-change' as const,
    what: `${path} ${found.showsNewRecords ? `shows ${viewer} records that it did not show before` : seen}`,
    ...behaviour,
    ...(open.length === 0 && { before: valuesOn('before'), after: valuesOn('after'), only_in_rows: true }),
    ...hunkAt(hunk, hints.change),
    rows: write && rows,
  };
  // The entry shows the first few. To accept it must not accept a further difference that comes later.
  const facts = [
    ...open.map(({ before, after }) => [before, after]),
    ...writes.map((one) => [writeInWords(one), one.names.map((name) => one.head?.fields[name])]),
  ];
  return reviewEntry(entry, [...new Set(facts.map((fact) => JSON.stringify(fact)))].sort());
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

/** A time or an id in a text is no difference, and does not hide one that stands beside it. */
export function lastingPartOf(difference: Difference): Difference[] {
  const { before, after } = difference;
  if (isComparable(before) && isComparable(after)) return [difference];
  // Where only one side's time counts as passing, the other's would seem to be a value.
  if (before && after && isComparable(before) !== isComparable(after)) return [];
  const rest = { before: withoutPassing(before), after: withoutPassing(after) };
  // "less than a minute ago" leaves more words behind than "2 minutes ago".
  if (before && after && rest.before.split(' ').length !== rest.after.split(' ').length) return [];
  const isLeft = rest.before !== rest.after && isComparable(rest.before) && isComparable(rest.after);
  return isLeft && /[\p{L}\d]/u.test(rest.before + rest.after) ? [{ ...difference, ...rest }] : [];
}

function withoutPassing(text: string): string {
  const parts = text.replace(/\b\d\d?:\d\d(:\d\d)?/g, LEFT_OUT).split(' ');
  for (let size = 1; size <= LONGEST_PASSING; size++) {
    for (let at = 0; at + size <= parts.length; at++)
      if (!isComparable(parts.slice(at, at + size).join(' '))) parts.splice(at, size, LEFT_OUT);
  }
  return parts.join(' ');
}

function placeOf(location: string): Pick<ReviewEntry, 'file' | 'line'> {
  const [, file, line] = /^(.+?)(?::(\d+))?$/.exec(location) ?? [];
  return { file, line: line ? Number(line) : undefined };
}

/** The place, and the changed lines around it. A file of settings or data is not quoted, since it may hold keys. */
function hunkAt(location: string, { files }: Change): Pick<ReviewEntry, 'file' | 'line' | 'diff'> {
  const { file, line = 0 } = placeOf(location);
  const hunks = files.find(({ path }) => path === file)?.hunks ?? [];
  const hunk = hunks.find(({ newStart, after }) => newStart <= line && line < newStart + after.length);
  if (!hunk || !file || !/code|template/.test(kindOf(file))) return placeOf(location);
  const near = (lines: DiffLine[], centre: number, mark: string): string[] =>
    lines.filter((one) => Math.abs(one.line - centre) <= NEAR_LINES).map(({ text }) => mark + text);
  const lines = [...near(hunk.removed, line - hunk.newStart + hunk.oldStart, '-'), ...near(hunk.added, line, '+')];
  return { file, line, diff: lines.join('\n') || undefined };
}
