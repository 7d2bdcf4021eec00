// Which changed lines and hunks the search has seen at work, and why not the others.

import type { Hunk } from '../../src/change/change.js';
import type { Target } from '../../src/change/targets.js';
import type { Coverage, HunkState } from '../../src/core/runs/results.js';
import { redactAndClip } from '../../src/core/secrets/redact.js';
import { type LineCoverage, placeOf } from '../../src/coverage/line-coverage.js';
import { showsFile } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Search } from '../search/search.js';

const MIGRATION = /(^|\/)(migrations?|migrate|drizzle|alembic\/versions)\//;
const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

export interface Searched {
  search: Pick<Search, 'ran' | 'shown' | 'visits' | 'walls' | 'ranOutOfTime'>;
  discoveries: Discovery[];
  hints: DiffHints;
  coverage: Pick<LineCoverage, 'known' | 'ranOnServer'>;
  /** A Node server counted what it ran. */
  measuresServer: boolean;
  hasMigrated?: boolean;
}

interface LinesSeen {
  missed: Coverage['missed'];
  /** Why its lines count as seen although nothing measured them. */
  inferred?: string;
}

export function lineReport(searched: Searched): { coverage: Coverage | null; hunks: HunkState[] } {
  const { hints } = searched;
  const coverage: Coverage = { changed_lines: 0, exercised_lines: 0, unmeasured_lines: 0, missed: [] };
  const hunks: HunkState[] = [];
  for (const target of hints.targets) {
    const { file, lines } = target;
    const { missed, inferred } = seenOf(target, searched);
    const missedOn = (line: number): Coverage['missed'] =>
      missed.filter((one) => one.line <= line && line <= one.end_line);
    coverage.changed_lines += lines.length;
    if (inferred) coverage.unmeasured_lines = (coverage.unmeasured_lines ?? 0) + lines.length;
    else coverage.exercised_lines += lines.filter((line) => missedOn(line).length === 0).length;
    coverage.missed.push(...missed.filter(() => lines.length > 0));

    const own = hints.change.files.find(({ path }) => path === file)?.hunks ?? [];
    const spans = own.map((hunk) => ({ line: firstLineOf(hunk), lines: lines.filter((line) => isIn(hunk, line)) }));
    const telling = lines.length > 0 ? spans.filter((span) => span.lines.length > 0) : spans;
    for (const span of telling.length > 0 ? telling : [{ line: 1, lines }]) {
      const [miss] = lines.length > 0 ? span.lines.flatMap(missedOn) : missed;
      const state = miss ? 'missed' : inferred ? 'unmeasured' : 'ran';
      hunks.push({ file, line: span.line, state, reason: miss?.reason ?? inferred });
    }
  }
  return { coverage: coverage.changed_lines > 0 ? coverage : null, hunks };
}

/** For a removal, the line after the gap. */
export function firstLineOf({ added, removed, before, newStart }: Hunk): number {
  const afterGap = Math.max(newStart, 1) + (removed[0]?.line ?? 0) - (before[0]?.line ?? 0);
  return Math.min(added[0]?.line ?? Infinity, removed.length > 0 ? afterGap : Infinity, Number.MAX_SAFE_INTEGER);
}

function isIn({ after }: Hunk, line: number): boolean {
  return (after[0]?.line ?? 0) <= line && line <= (after.at(-1)?.line ?? 0);
}

function seenOf(target: Target, searched: Searched): LinesSeen {
  const { search, hints, coverage, discoveries } = searched;
  const { file, kind, side, lines, added } = target;
  const linesOf = (points: Iterable<string>): number[] =>
    [...points].map(placeOf).flatMap((place) => (place.file === file ? [place.line] : []));
  const known = linesOf(coverage.known);
  if (known.length > 0) {
    const ran = new Set([...search.ran, ...coverage.ranOnServer].filter((point) => coverage.known.has(point)));
    return { missed: missedLines(target, known, linesOf(ran), searched) };
  }
  const all = (reason: string): LinesSeen => ({
    missed: [{ file, line: lines[0] ?? 1, end_line: lines.at(-1) ?? 1, reason }],
  });
  // Only a new one is sure to have been applied.
  const isNew = hints.change.files.find(({ path }) => path === file)?.status === 'added' || file.endsWith('.json');
  if (searched.hasMigrated && isNew && MIGRATION.test(file))
    return { missed: [], inferred: 'the head applied this migration' };
  const showsItsText = added.some((text) => search.shown.has(text));
  const isMeasurable = kind === 'code' && SCRIPT.test(file) && (side === 'browser' || searched.measuresServer);
  const isTraced =
    showsItsText ||
    (showsFile(discoveries, file, hints) && !(isMeasurable && side === 'browser' && coverage.known.size > 0));
  if (isTraced) return { missed: [], inferred: 'a difference was seen where it serves' };
  if (isMeasurable && lines.length > 0)
    return all(
      search.walls.hidden.size > 0
        ? 'nothing loaded it; it may lie behind the login wall'
        : 'nothing that was visited loaded it, or it has no source map',
    );
  if ((kind === 'locale' || kind === 'template') && added.length > 0) return all('no page showed its new text');

  const places = hints.reach.places.filter(({ targets }) => targets.includes(file));
  const compared = search.visits.filter(({ base }) => base);
  const isCompared =
    places.length > 0
      ? compared.some(({ head }) => places.includes(hints.placeOf(head.page.url) as (typeof places)[number]))
      : compared.length > 0 && (!/code|template/.test(kind) || lines.length === 0);
  if (isCompared && !search.ranOutOfTime)
    return { missed: [], inferred: 'the pages that it serves were the same on both sides' };
  return all(
    search.ranOutOfTime
      ? 'it cannot be measured, and the time budget ended before its pages were searched'
      : 'it cannot be measured, and no page that it is known to serve was compared',
  );
}

function missedLines(
  { file, lines }: Target,
  known: number[],
  ran: number[],
  { search, hints }: Searched,
): LinesSeen['missed'] {
  const source = hints.read(file).split('\n');
  const shown = [...search.shown];
  const hunks = hints.change.files.find(({ path }) => path === file)?.hunks ?? [];
  const missed: LinesSeen['missed'] = [];
  for (const line of lines) {
    // A line that compiles to no code of its own, such as markup, runs with the nearest one that does.
    const nearest = known.toSorted((a, b) => Math.abs(a - line) - Math.abs(b - line))[0] ?? 0;
    // A line that only set up a callback or tested a condition has hardly run.
    const on = (some: number[]): number => some.filter((one) => one === nearest).length;
    const isExercised =
      on(ran) * 2 > on(known) ||
      // A removal has had its effect once the line beside it has begun.
      (on(ran) > 0 && !hunks.some(({ added }) => added.some((one) => one.line === line))) ||
      (!known.includes(line) && shown.some((text) => text.length > 3 && source[line - 1]?.includes(text)));
    if (isExercised) continue;
    const last = missed.at(-1);
    const unreached = whyUnreached(file, line, { search, hints });
    if (last && line - last.end_line <= 3 && !lines.some((one) => one > last.end_line && one < line))
      last.end_line = line;
    else missed.push({ file, line, end_line: line, reason: ran.includes(line) ? 'only a part of it ran' : unreached });
  }
  return missed;
}

/** Names the nearest condition around the line. A variable of the environment may well be set, so it is blamed only by a search that has ended by itself. */
function whyUnreached(file: string, line: number, { search, hints }: Pick<Searched, 'search' | 'hints'>): string {
  const guards = hints.conditions.filter(
    (one) => one.file === file && one.lines.includes(line) && /\b(if|case|when)\b|&&|\s\?\s/.test(one.text),
  );
  const variable = guards.find(({ input }) => input?.from === 'environment')?.input?.name;
  if (variable && !search.ranOutOfTime) return `it depends on the environment variable ${variable}`;
  const unreached = `no step reached it${search.ranOutOfTime ? ' within the time budget' : ''}`;
  return guards[0]
    ? `${unreached}; it lies behind ${redactAndClip(guards[0].text.replace(/\s*[{(:]$/, ''), 80)}`
    : unreached;
}
