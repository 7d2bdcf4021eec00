// Which paths the base need not take: where coverage sees all of a change, a path that ran none of it is the same there.
import type { DiffHints } from '../paths/diff-hints.js';
import { type MeasuredCode, trailOf, type Visit } from '../paths/visit.js';
import { harmIn } from './harm.js';

export function mayDiffer(visits: Visit[], hints: DiffHints, coverage: MeasuredCode): Visit[] {
  const known = [...coverage.known];
  const isMeasured =
    hints.onlyRewritesLines &&
    hints.targets.every(
      ({ file, kind, side, styled, lines }) =>
        kind === 'code' &&
        side === 'browser' &&
        !styled &&
        lines.length > 0 &&
        lines.every((line) => known.some((point) => point.startsWith(`${file}:${line}:`))),
    );
  if (!isMeasured) return visits;
  // What one path saves another may show, so from the first write on the sides must go in step.
  const firstWrite = visits.findIndex(({ wrote }) => wrote);
  const matters = (visit: Visit, index: number): boolean =>
    (firstWrite >= 0 && index >= firstWrite) ||
    trailOf(visit).some(({ head }) => head.ran.size > 0) ||
    visit.head.stoppedAt !== undefined ||
    harmIn('head', visit, visit.head, hints).length > 0;
  const needed = new Set(visits.filter(matters).flatMap(trailOf));
  return [
    ...new Set([
      ...[...needed].filter((one) => !one.base && !visits.includes(one)),
      ...visits.filter((one) => needed.has(one)),
    ]),
  ];
}
