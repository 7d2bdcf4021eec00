// Mends a stale locator on the live page, span by span: finds the element again, and then ways to name it.

import { type ElementRecord, fingerprintOf, type LocatorMatch, pageKey } from '../../page/fingerprint.js';
import { type CallSpan, type LocatorCall, spansOf, wordsOf } from '../../page/locator-calls.js';
import type { LocatorPurpose } from '../../page/locator-methods.js';
import { type LocatorChain, pageOf } from '../../playwright-internals/locator-chains.js';
import type { AppHunk } from '../../triage/failure.js';
import { lineWith } from '../../triage/replacements.js';
import type { Rewording } from '../edits/edit.js';
import { certainRewrite } from '../match/certain.js';
import { changesExpectation, holdsState, isPlainHook } from '../match/checks.js';
import { inKind, namedAfresh, selectorStrings } from '../match/rewrites.js';
import { findSuccessor, type Successor } from '../match/successor.js';
import { doubtAbout } from '../match/wording.js';
import { activityOf } from './context-activity.js';
import { type PageView, recordMatch } from './page-view.js';
import type { LocatorDoubt, LocatorRewrite, Mend, MendRefusal, Repair } from './protocol.js';

export interface KnownMatch {
  match: LocatorMatch;
  source: 'base' | 'memory';
}

interface StaleLocator {
  chain: LocatorChain;
  purpose: LocatorPurpose;
  known: KnownMatch | undefined;
  hunks: AppHunk[];
  view: PageView;
}

interface MendResult {
  mend: Mend;
  calls?: LocatorCall[];
  /** Waiting longer could not change the answer. */
  isConfirmed?: boolean;
}

/** The part of a locator that is being mended. `before` is what precedes it, already mended. */
interface StalePart extends CallSpan {
  before: LocatorCall[];
  own: LocatorCall[];
  isLast: boolean;
  /** What it matches now, where that is too many. */
  matches: number[];
}

type PartOutcome =
  (Repair & { isConfirmed: boolean }) | (Omit<MendRefusal, 'doubt'> & { candidates?: LocatorDoubt['candidates'] });

const REWRITES_KEPT = 4;

/** Undefined where the locator is sound after all. */
export async function mend(stale: StaleLocator): Promise<MendResult | undefined> {
  const { chain, known, view } = stale;
  const fault = faultOfPage(stale);
  if (fault) return { mend: { refusal: fault }, isConfirmed: true };
  const steps: Exclude<PartOutcome, { refusal: string }>[] = [];
  let calls: LocatorCall[] = [];
  for (const [at, span] of spansOf(chain.links).entries()) {
    const own = chain.links.slice(span.from, span.to);
    const isLast = span.to === chain.links.length;
    const matches = await view.find([...calls, ...own]);
    const isAmbiguous = isLast && matches.length > 1 && (known?.match.count ?? 1) === 1;
    if (matches.length > 0 && !isAmbiguous) {
      calls = [...calls, ...own];
      continue;
    }
    const part: StalePart = { ...span, before: calls, own, isLast, matches };
    const seen = known?.match.spans[at];
    const step = seen ? await byFingerprint(stale, part, seen) : await byCertainty(stale, part);
    if ('refusal' in step) {
      const moved = steps.length === 0 && !isAmbiguous ? await withoutContainer(stale, span) : undefined;
      const { candidates, ...refusal } = step;
      const doubt = candidates && steps.length === 0 ? { ...span, candidates } : undefined;
      return moved ?? { mend: { ...refusal, doubt }, isConfirmed: false };
    }
    steps.push(step);
    calls = [...calls, ...(step.rewrites[0] as LocatorRewrite).calls];
  }
  return steps.length === 0 ? undefined : finish(stale, steps, calls);
}

async function finish(
  { chain, view }: StaleLocator,
  steps: (Repair & { isConfirmed: boolean })[],
  calls: LocatorCall[],
): Promise<MendResult> {
  const repairs = steps.map(({ isConfirmed: _, ...repair }) => repair);
  const match = await recordMatch(chain, calls, view, 0);
  return { mend: { repairs, match }, calls, isConfirmed: steps.every((step) => step.isConfirmed) };
}

/** An element that is missing from a broken page, or from another page, says nothing about its locator. */
function faultOfPage({ chain, known, view, hunks }: StaleLocator): string | undefined {
  if (view.page.overlay) return `the page shows a build error: ${view.page.overlay}`;
  // With no earlier run to compare with, a refusal or a missing address may be the app's everyday answer.
  const isNew = ([sign, status = 0]: [string, number | undefined]): boolean =>
    known ? !known.match.harm.includes(sign) : ![401, 403, 404].includes(status);
  const [harm] = [...activityOf(pageOf(chain).context()).harm].find(isNew) ?? [];
  if (harm) return `the app shows a fault: ${harm}`;
  const [was, is] = [known?.match.page, pageKey(view.page.url)];
  if (was === undefined || was === is) return undefined;
  const [old, fresh] = [was.split('/'), is.split('/')];
  const isRenamed = (segment: string, at: number): boolean =>
    segment === old[at] ||
    Boolean(lineWith(hunks, 'added', `/${segment}`) && lineWith(hunks, 'removed', `/${old[at]}`));
  return old.length === fresh.length && fresh.every(isRenamed) ? undefined : `the test is now on ${is}, not on ${was}`;
}

async function byFingerprint(stale: StaleLocator, part: StalePart, seen: ElementRecord): Promise<PartOutcome> {
  const { view, hunks, purpose } = stale;
  const { source } = stale.known as KnownMatch;
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const scope = await view.inside(part.before);
  const found = findSuccessor({ seen, page: view.page, scope, among: part.matches, hunks, source, isWorded, purpose });
  if (!('refusal' in found)) return repairFor(stale, part, seen, found);
  const candidates: LocatorDoubt['candidates'] = [];
  for (const { description, ...successor } of found.tied ?? []) {
    const step = await repairFor(stale, part, seen, successor);
    if (!('refusal' in step)) candidates.push({ ...step, description });
  }
  return { refusal: found.refusal, candidates: found.isDoubt || candidates.length > 0 ? candidates : undefined };
}

async function repairFor(
  stale: StaleLocator,
  part: StalePart,
  seen: ElementRecord,
  { index, why, isConfirmed }: Successor,
): Promise<PartOutcome> {
  const { view, hunks, purpose, chain } = stale;
  const { match } = stale.known as KnownMatch;
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const print = fingerprintOf(view.page, index);
  const alike = inKind(part.own, seen.print, print, hunks);
  const isAmbiguous = part.matches.length > 0;
  // In a check, a class or a state in the locator may be the very thing that is checked.
  const mayRename = purpose === 'action' || (isAmbiguous ? purpose === 'value' : part.own.every(isPlainHook));
  const isFrame = /frame/i.test(part.own.at(-1)?.method ?? '');
  const options = {
    allows: (text: string) => purpose === 'action' || (!print.text.includes(text) && !text.includes(print.text)),
  };
  const afresh = mayRename && !isFrame && !part.own.some(holdsState) ? namedAfresh(view.page, index, options) : [];
  const isCss = part.own[0]?.method === 'locator';
  const strings = mayRename && isCss ? selectorStrings(view.page, index, view.testIdAttribute, options.allows) : [];
  const lists = chain.links[0]?.via
    ? [alike, strings]
    : isCss && purpose === 'action'
      ? [afresh, alike, strings]
      : [alike, afresh, strings];
  const isRight = (matches: number[], calls: LocatorCall[]): boolean => {
    if (!alike.includes(calls) || part.isLast)
      return matches[0] === index && matches.length === (part.isLast ? match.count : 1);
    return matches.includes(index);
  };
  const rewrites = await confirmed(view, part, lists, isRight);
  if (rewrites.length === 0)
    return { refusal: 'the element is there, but no sound locator names it alone', isUnnamed: true, candidates: [] };
  const isContent = part.isLast && isWorded && print.kind === 'content' && seen.print.wording !== print.wording;
  const isExpectation = !isAmbiguous && changesExpectation(purpose, part.own, rewrites[0]?.calls ?? [], isContent);
  const rewording =
    isWorded || print.kind !== 'content' ? rewordingOf(view, seen.print.wording, print.wording) : undefined;
  return { rewrites, why, isExpectation, rewording, isConfirmed: isConfirmed || isAmbiguous };
}

function rewordingOf({ page }: PageView, before: string, after: string): Rewording | undefined {
  return before && before !== after ? { url: page.url, before, after, doubt: doubtAbout(before, after) } : undefined;
}

async function byCertainty({ view, hunks, purpose }: StaleLocator, part: StalePart): Promise<PartOutcome> {
  const certain = certainRewrite(part.own, part.matches.length > 0, view.page, hunks);
  const isRight = (matches: number[]): boolean => (part.isLast ? matches.length === 1 : matches.length > 0);
  const rewrites = certain ? await confirmed(view, part, [[certain.calls]], isRight) : [];
  if (!certain || rewrites.length === 0)
    return {
      refusal: 'neither the base nor the memory shows what it meant, and the diff does not make it certain',
      candidates: [],
    };
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const isExpectation =
    part.matches.length === 0 && changesExpectation(purpose, part.own, certain.calls, part.isLast && isWorded);
  const [before = '', after = ''] = [part.own, certain.calls].map((calls) => calls.flatMap(wordsOf).join(' '));
  return { rewrites, why: certain.why, isExpectation, rewording: rewordingOf(view, before, after), isConfirmed: true };
}

/** Where the markup around a control has changed, its own name may still find it. A container that is found by its words is never dropped. */
async function withoutContainer(stale: StaleLocator, stalePart: CallSpan): Promise<MendResult | undefined> {
  const { chain, known, view, hunks, purpose } = stale;
  const seen = known?.match.whole;
  const containers = chain.links.slice(0, spansOf(chain.links).at(-1)?.from);
  const isMarkup = containers.every((call) => call.method === 'locator' && wordsOf(call).length === 0);
  if (!known || !seen || !isMarkup || purpose !== 'action' || chain.links.some(holdsState)) return undefined;
  const scope = [...view.page.nodes.keys()];
  const found = findSuccessor({
    seen,
    page: view.page,
    scope,
    among: [],
    hunks,
    source: known.source,
    isWorded: true,
    purpose,
  });
  if ('refusal' in found) return undefined;
  const part = { ...stalePart, from: 0, to: chain.links.length, before: [] };
  const isRight = (matches: number[]): boolean => matches.length === 1 && matches[0] === found.index;
  const rewrites = await confirmed(view, part, [namedAfresh(view.page, found.index, {})], isRight);
  const step = { rewrites, why: found.why, isExpectation: false, isConfirmed: found.isConfirmed };
  return rewrites[0] && finish(stale, [step], rewrites[0].calls);
}

/** The first few of each list that the live page confirms. */
async function confirmed(
  view: PageView,
  { from, to, before }: CallSpan & { before: LocatorCall[] },
  lists: LocatorCall[][][],
  isRight: (matches: number[], calls: LocatorCall[]) => boolean,
): Promise<LocatorRewrite[]> {
  const rewrites: LocatorRewrite[] = [];
  for (const list of lists) {
    for (const calls of list.slice(0, 3 * REWRITES_KEPT)) {
      if (!isRight(await view.find([...before, ...calls]), calls)) continue;
      rewrites.push({ from, to, calls });
      break;
    }
  }
  return rewrites;
}
