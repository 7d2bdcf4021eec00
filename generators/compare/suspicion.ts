// What a visit's two sides suggest before a second look at head: harm that is new, and differences worth a test.

import type { PageLook } from '../../src/page/app-tab.js';
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import { MARK } from '../../src/page/scenario.js';
import { withoutQuery } from '../paths/address.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isLoginWall } from '../paths/login.js';
import { isMocked, isNewPage, startOf, trailOf, type Visit } from '../paths/visit.js';
import { type Difference, differencesOf } from './differences.js';
import { type Harm, harmIn } from './harm.js';
import { effectsOfNewControl } from './new-controls.js';

/** `atBase` holds the signatures of all harm seen anywhere at base: a page logs some errors only once. */
export function newHarm(visit: Visit, seen: PageLook, atBase: Set<string>, hints: DiffHints): Harm[] {
  if (!visit.base) return [];
  const now = harmIn('head', visit, seen, hints);
  const then = visit.base.stoppedAt === undefined ? harmIn('base', visit, visit.base, hints) : [];
  const countOf = (all: Harm[], rule: string): number => all.filter((harm) => harm.rule === rule).length;
  return now.filter(({ rule, signature }) => {
    if (then.some((harm) => harm.signature === signature)) return false;
    if (signature === 'error page|missing' && wasRemoved(visit, hints)) return false;
    if (rule === 'error page') return !then.some((harm) => harm.signature === 'error page|broken');
    const isAnywhere = (rule === 'console error' || visit.base?.stoppedAt !== undefined) && atBase.has(signature);
    // A rename can change an old fault's message, so there must also be more of them.
    return !isAnywhere && countOf(now, rule) > countOf(then, rule);
  });
}

/** An address that the diff took out, and to which neither a page nor a changed file still points. */
function wasRemoved({ candidate, steps, isLinked }: Visit, hints: DiffHints): boolean {
  const path = startOf(steps);
  if (candidate.from || isLinked || !hints.removed.includes(path)) return false;
  return !hints.targets.some(({ file }) => hints.read(file).includes(path));
}

/** The page that head is told from, and how it differs. `page` is an observation of the visit at head. */
export function contrast(
  visit: Visit,
  page: Observation,
  hints: DiffHints,
): { other: Observation; differences: Difference[] } | undefined {
  const before = visit.candidate.from?.head.page;
  const { base } = visit;
  if (visit.head.stoppedAt !== undefined) return undefined;
  if (!base) return visit.skippedAtBase ? undefined : withoutBase(visit, page, hints);
  if (base.stoppedAt !== undefined)
    return { other: base.page, differences: effectsOfNewControl(visit, page, base.stoppedAt, hints) };
  // That a guest must sign in for a new page says nothing about the page.
  if (isNewPage(visit) && isLoginWall(startOf(visit.steps), visit.head)) return undefined;
  // Where the pointer happens to rest after a click is chance, and so is the look that it gives.
  const isByChance = ({ kind, head = 0, base: old = 0 }: Difference): boolean =>
    kind === 'style' &&
    visit.steps.at(-1)?.do !== 'hover' &&
    Boolean(nodeAt(page, head).underPointer ?? nodeAt(base.page, old).underPointer);
  const all = differencesOf(page, base.page).filter(
    (one) =>
      !isLeftOver(one, page, base.page) && !isByChance(one) && (isMocked(visit) || !isUnderWay(one, base.page, hints)),
  );
  const pathOf = ({ url }: Observation): string => withoutQuery(url);
  if (pathOf(page) === pathOf(base.page))
    return { other: base.page, differences: all.filter(({ kind }) => kind !== 'url' || page.url !== before?.url) };
  // The sides are on different pages. The address says so, unless head stayed where it was: then its message does.
  const stayed = before !== undefined && pathOf(before) === pathOf(page);
  const made = stayed
    ? differencesOf(page, before).filter(({ kind, property }) => kind === 'added' || property === 'refused')
    : [];
  // An address with a new record's id in it is no use to a check, and then the page's heading or message is.
  const isTelling = ({ kind, head = 0 }: Difference): boolean =>
    kind === 'url' ||
    (kind === 'added' &&
      [head, ...ancestorsOf(page, head).slice(0, 1)].some((at) =>
        /^(heading|alert|status)$/.test(nodeAt(page, at).role),
      ));
  const arrival = all
    .filter(isTelling)
    .slice(0, /\d/.test(page.url) ? 5 : 3)
    .map((one) => (one.kind === 'url' ? one : { ...one, before: '', base: undefined }));
  const refusals = made.map((one) =>
    one.kind === 'added' ? { ...one, before: '', base: undefined } : { ...one, base: undefined },
  );
  return { other: base.page, differences: refusals.length > 0 ? refusals : arrival };
}

/** Whether the base was only caught a moment earlier, with a spinner beside its text. */
function isUnderWay({ base, before }: Difference, atBase: Observation, hints: DiffHints): boolean {
  if (base === undefined || hints.shows(before, hints.removed)) return false;
  const holder = ancestorsOf(atBase, base)[1] ?? base;
  const beside = atBase.nodes.slice(holder, nodeAt(atBase, holder).end);
  return beside.length < 25 && beside.some(({ busy }) => busy);
}

/** Whether it lies in a record that another path of this run saved, on one side and perhaps not on the other. */
function isLeftOver({ head, base }: Difference, atHead: Observation, atBase: Observation): boolean {
  const [page, index] = head === undefined ? [atBase, base] : [atHead, head];
  if (index === undefined) return false;
  const record = ancestorsOf(page, index).find((at) => /^(row|listitem|article)$/.test(nodeAt(page, at).role)) ?? index;
  return nodeAt(page, record).text.toLowerCase().includes(MARK);
}

/** With no base, the diff's own new texts stand in for the differences, then what a step through changed code showed. */
function withoutBase(
  visit: Visit,
  page: Observation,
  hints: DiffHints,
): { other: Observation; differences: Difference[] } {
  const other: Observation = { url: '', title: '', nodes: [], styles: [] };
  const before = visit.candidate.from?.head.page;
  const shown = differencesOf(page, before ?? other).filter(({ kind }) => kind === 'added');
  const written = shown.filter(({ after }) => hints.shows(after, visit.newTexts));
  if (written.length > 0) return { other, differences: written };
  const isNearest = !before && hints.added.length === 0 && hints.placeOf(page.url) === hints.reach.places[0];
  if (visit.newPoints.length === 0 && !isNearest) return { other, differences: [] };
  return {
    other,
    differences: before ? shown : shown.filter(({ head = 0 }) => nodeAt(page, head).role === 'heading').slice(0, 1),
  };
}

/** A server that the user has been working with holds other data than a base that has just started. */
export function mayBeData(visit: Visit, differences: Difference[], hints: DiffHints): boolean {
  const isWritten = differences.some(
    ({ kind, before, after }) =>
      kind === 'style' || kind === 'url' || hints.shows(after) || hints.shows(before, hints.removed),
  );
  const answers = (side: 'head' | 'base'): string =>
    JSON.stringify(
      trailOf(visit)
        .flatMap(
          (one) => one[side]?.happenings.exchanges.flatMap(({ json }) => (json ? [JSON.stringify(json)] : [])) ?? [],
        )
        .sort(),
    );
  const ranInBrowser = trailOf(visit).some(({ head }) => head.ranInBrowser);
  return !isWritten && (answers('head') !== answers('base') || !ranInBrowser);
}
