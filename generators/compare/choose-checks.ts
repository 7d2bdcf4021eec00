// Picks the few checks that best tell one side from the other.

import { nodeAt, type Observation } from '../../src/page/observation.js';
import { type Check, UNIQUE } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { tellsDateNear } from '../paths/dates.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isComparable, isLasting, SAMPLE_DAYS } from '../paths/lasting.js';
import { checksFor, holds, visibility } from './checks.js';
import { type Difference, differencesOf } from './differences.js';

const MOST_DIFFERENCES_TRIED = 12;
const MOST_CANDIDATES = 8;

export interface Choice {
  /** Observations of the side on which the checks must hold, the latest first. */
  pages: [Observation, ...Observation[]];
  /** Observations of the side on which they must not. */
  others: [Observation, ...Observation[]];
  /** The first side before the last step. */
  before: Observation | undefined;
  hints: DiffHints;
  /** Asks the live page, where there is one. */
  confirms: (check: Check) => Promise<boolean>;
}

export async function chooseChecks(
  differences: Difference[],
  most: number,
  choice: Choice,
): Promise<{ check: Check; difference: Difference }[]> {
  const { pages, others, confirms } = choice;
  const chosen: { check: Check; difference: Difference }[] = [];
  const allows = lastingTexts(pages, others, choice.hints);
  const written = choice.hints.changedText;
  const ranked = rank(differences, choice);
  for (const difference of ranked.slice(0, MOST_DIFFERENCES_TRIED)) {
    if (chosen.length >= most - Number(chosen.length > 0 && ranked[0]?.kind === 'url')) break;
    // Looks and absences are checked when nothing says it better, and one of a kind is enough.
    const isWeak =
      /style|moved|removed/.test(difference.kind) && !choice.hints.shows(difference.before, choice.hints.removed);
    const alike = chosen.filter((one) => one.difference.shape === difference.shape).length;
    if (
      (isWeak && chosen.some((one) => one.difference.kind !== 'style' || difference.kind !== 'style')) ||
      alike >= (choice.hints.shows(difference.after) ? 3 : 1)
    )
      continue;
    let tried = 0;
    for (const check of checksFor(difference, { page: pages[0], other: others[0], allows, written })) {
      if (chosen.some((one) => JSON.stringify(one.check) === JSON.stringify(check))) break;
      if (
        !pages.every((page) => holds(check, page)) ||
        others.some((page) => holds(check, page) || isAmbiguous(check, page))
      )
        continue;
      if (await confirms(check)) {
        chosen.push({ check, difference });
        break;
      }
      if (++tried >= MOST_CANDIDATES) break;
    }
  }
  // What would pass on a page that has not reacted yet comes after what shows that it has.
  return chosen.sort(
    (a, b) => Number(needsAnchor(a.check, choice.before)) - Number(needsAnchor(b.check, choice.before)),
  );
}

/** A check that holds on all the pages and shows that the last step has had its effect. */
export async function chooseAnchor(
  pages: Choice['pages'],
  before: Observation | undefined,
  confirms: Choice['confirms'],
): Promise<Check[]> {
  const [page] = pages;
  const appeared = before
    ? differencesOf(page, before).flatMap(({ kind, head }) => (kind === 'added' ? (head ?? []) : []))
    : [];
  const inMain = resolve(page, [{ by: 'role', value: 'main' }])[0] ?? 0;
  const where = (test: (index: number) => boolean): number[] => [...page.nodes.keys()].filter(test);
  const isHeading = (index: number): boolean => nodeAt(page, index).role === 'heading';
  // The last item of a list arrives with the data, and a heading before it.
  const items = where(
    (index) =>
      index > inMain && /^(cell|link|heading)$/.test(nodeAt(page, index).role) && index < nodeAt(page, inMain).end,
  ).slice(-1);
  const candidates = [
    ...appeared.filter(isHeading),
    ...appeared,
    ...items,
    ...where(isHeading),
    ...where((index) => nodeAt(page, index).ownText !== ''),
  ];
  for (const index of candidates.slice(0, 30)) {
    const [check] = visibility(index, page, isLasting);
    if (check && pages.every((one) => holds(check, one)) && (await confirms(check))) return [check];
  }
  return [];
}

/** Whether a check could pass on a page that has not loaded or reacted yet. */
export function needsAnchor(check: Check, before: Observation | undefined): boolean {
  const isNegative =
    check.is === 'absent' ||
    check.is === 'not-containing' ||
    (check.is === 'count' && check.value === 0) ||
    (check.is === 'option' && check.not === true) ||
    check.is.startsWith('no-');
  return isNegative || (before !== undefined && holds(check, before));
}

/** A failure that comes from matching several elements would say nothing about the check. */
function isAmbiguous(check: Check, page: Observation): boolean {
  return (
    'target' in check &&
    !['count', 'at-least', 'order', 'absent'].includes(check.is) &&
    resolve(page, check.target).length > 1
  );
}

/** Text that one observation of a side has and another lacks is noise. */
function lastingTexts(pages: Observation[], others: Observation[], hints: DiffHints): (text: string) => boolean {
  const noise = [pages, others].flatMap(([first, second]) => {
    const changes =
      first && second ? differencesOf(first, second).filter(({ kind }) => kind === 'added' || kind === 'removed') : [];
    return changes.flatMap(({ before, after }) => [before, after]).filter(Boolean);
  });
  // "Ships in 3 days" and a fixed date last, where the change wrote them.
  const isWritten = (text: string): boolean =>
    hints.changedText.includes(text) ||
    (!tellsDateNear(text, new Date(), SAMPLE_DAYS) &&
      (text.match(/\d+/g) ?? []).some((one) => hints.numbers.includes(Number(one))));
  return (text) =>
    (isLasting(text) || (isComparable(text) && isWritten(text))) &&
    !noise.some((piece) => text === piece || (piece.length > 3 && text.includes(piece)));
}

function rank(differences: Difference[], { pages: [page], before, hints }: Choice): Difference[] {
  const byLastStep = new Set(before ? differencesOf(page, before).map(({ head }) => head) : []);
  const worth = ({ kind, head, before: was, after, property }: Difference): number => {
    const node = head === undefined ? undefined : nodeAt(page, head);
    const isSelected =
      kind === 'style' &&
      hints.targets.some(({ selectors }) =>
        selectors.some((selector) => node?.classes.split(' ').some((name) => name && selector.includes(`.${name}`))),
      );
    return (
      { url: 60, added: 30, state: 26, removed: 14, title: 12, moved: 10, style: 0 }[kind] +
      (hints.shows(after) ? 30 : 0) +
      (hints.shows(was, hints.removed) ? 12 : 0) +
      (head !== undefined && byLastStep.has(head) ? 16 : 0) +
      (after.includes(UNIQUE) ? 4 : 0) +
      (node && /^(heading|alert|status)$/.test(node.role) ? 5 : 0) +
      (kind === 'added' && !/[\p{L}\d]/u.test(after) ? -20 : 0) +
      (kind === 'style'
        ? Number(isSelected) * 3 +
          Number(Boolean(node?.role && node.name)) * 3 +
          Number(Boolean(node?.ownText)) * 2 +
          Number(hints.mentions(property ?? ''))
        : 0)
    );
  };
  const scores = new Map(differences.map((difference) => [difference, worth(difference)]));
  return differences.toSorted((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
}
