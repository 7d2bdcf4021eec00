// What every report tells a reviewer first: bugs, what to confirm, what changed, and what nothing checked.
import path from 'node:path';
import type { Behaviour, Finding, Item, Results, ReviewEntry, ReviewRow } from '../src/core/runs/results.js';
import { openEntries } from '../src/core/runs/review.js';
import { count } from '../src/core/text/plain-text.js';
import { isBug, missedPlace, placeOf, recommendations } from './wording.js';

export interface ReportedBug {
  finding: Finding;
  /** The first test that fails because of it. */
  test: Item | undefined;
}

export interface MissedCode {
  place: string;
  reason: string;
}

/** Each difference stands in one of these lists only. */
export interface FirstScreen {
  bugs: ReportedBug[];
  toConfirm: ReviewEntry[];
  changes: Behaviour[];
  missed: MissedCode[];
}

export interface Headline {
  section: keyof FirstScreen;
  label: string;
  text: string;
}

export function firstScreenOf(results: Results): FirstScreen {
  const failed = new Map(results.items.flatMap((item) => (item.status === 'fail' ? [[item.id, item]] : [])));
  const bugs = recommendations(results)
    .filter(isBug)
    .map((finding) => ({ finding, test: failed.get(finding.items?.[0] ?? '') }));
  const toConfirm = openEntries(results);
  const told = new Set([...bugs.flatMap(({ finding }) => finding.behaviour ?? []), ...toConfirm].map(keyOf));
  return {
    bugs,
    toConfirm,
    changes: results.behaviour.filter((change) => !told.has(keyOf(change))),
    missed: missedCode(results),
  };
}

function keyOf({ url, steps, before, after }: Partial<Behaviour>): string {
  return JSON.stringify([url, steps, before, after]);
}

/** A hunk of settings or data has no lines that coverage could list. */
function missedCode({ coverage, hunks = [] }: Results): MissedCode[] {
  const lines = coverage?.missed ?? [];
  const others = hunks.filter(({ state, file }) => state === 'missed' && !lines.some((one) => one.file === file));
  return [
    ...lines.map((one) => ({ place: missedPlace(one), reason: one.reason })),
    ...others.map((hunk) => ({ place: placeOf(hunk), reason: hunk.reason ?? '' })),
  ];
}

/** One line a section, since pictures push all but the first off the screen. None where there is only one section. */
export function headlinesOf({ bugs, toConfirm, changes, missed }: FirstScreen): Headline[] {
  const line = (section: Headline['section'], label: string, texts: string[], most: number): Headline[] => {
    const distinct = [...new Set(texts)];
    const more = distinct.length > most ? ` (and ${distinct.length - most} more)` : '';
    return texts.length > 0 ? [{ section, label, text: distinct.slice(0, most).join(', ') + more }] : [];
  };
  const [titles, questions] = [bugs.map(({ finding }) => finding.title), toConfirm.map(({ what }) => what)];
  const [pages, places] = [changes.map(({ url }) => url), missed.map(({ place }) => place)];
  const lines = [
    ...line('bugs', count(bugs.length, 'bug'), titles, 1),
    ...line('toConfirm', `${toConfirm.length} to confirm`, questions, 1),
    ...line('changes', `${count(changes.length, 'change')} for users`, pages, 3),
    ...line('missed', 'Not exercised', places, 3),
  ];
  return lines.length > 1 ? lines : [];
}

/** To be run in the project's folder. */
export function traceCommand(runId: string, traceRef: string): string {
  const file = path.posix.join('.proctor/runs', runId, traceRef);
  return `npx playwright show-trace ${/^[\w./-]+$/.test(file) ? file : `'${file.replaceAll("'", `'\\''`)}'`}`;
}

/** An entry's rows, by the table or the call that they belong to. */
export function rowGroupsOf({ rows = [] }: ReviewEntry): [where: string, rows: ReviewRow[]][] {
  const places = new Set(rows.map(({ where }) => where));
  return [...places].map((where) => [where, rows.filter((row) => row.where === where)]);
}

/** False where `before` and `after` only repeat the rows. */
export function differsOnPage({ before, only_in_rows }: ReviewEntry): boolean {
  return before !== undefined && !only_in_rows;
}

export function readingOf({ claude_reading: reading }: ReviewEntry): string | undefined {
  const words = { meant: 'it was meant', 'not meant': 'it was not meant', unclear: 'the change does not say' };
  return reading && `Claude's reading, which decides nothing: ${words[reading.intent]}. ${reading.reasoning}`;
}
