// Mends a stale locator on the live page, span by span: finds the element again, and then ways to name it.

import { fingerprintOf, pageKey, type Seen, type Sighting } from '../../page/fingerprint.js';
import { type Call, type Span, spansOf, wordsOf } from '../../page/locator-calls.js';
import type { Purpose } from '../../page/locator-methods.js';
import type { AppHunk } from '../../triage/failure.js';
import { lineWith } from '../../triage/replacements.js';
import type { Rewording } from '../edits/edit.js';
import { certainRewrite } from '../match/certain.js';
import { changesExpectation, holdsState, isPlainHook } from '../match/checks.js';
import { inKind, namedAfresh, selectorStrings } from '../match/rewrites.js';
import { findSuccessor, type Successor } from '../match/successor.js';
import { doubtAbout } from '../match/wording.js';
import { type Chain, pageOf } from './chains.js';
import { type Look, sight } from './look.js';
import { type Doubt, type Mend, type Repair, type Rewrite, UNNAMED } from './protocol.js';
import { trafficOf } from './traffic.js';

export interface Known {
  sighting: Sighting;
  source: 'base' | 'memory';
}

interface Stale {
  chain: Chain;
  purpose: Purpose;
  known: Known | undefined;
  hunks: AppHunk[];
  look: Look;
}

interface Mended {
  mend: Mend;
  calls?: Call[];
  /** Waiting longer could not change the answer. */
  isConfirmed?: boolean;
}

/** The part of a locator that is being mended. `before` is what precedes it, already mended. */
interface Part extends Span {
  before: Call[];
  own: Call[];
  isLast: boolean;
  /** What it matches now, where that is too many. */
  matches: number[];
}

type Step = (Repair & { isConfirmed: boolean }) | { refusal: string; candidates?: Doubt['candidates'] };

const REWRITES_KEPT = 4;

/** Undefined where the locator is sound after all. */
export async function mend(stale: Stale): Promise<Mended | undefined> {
  const { chain, known, look } = stale;
  const fault = faultOfPage(stale);
  if (fault) return { mend: { refusal: fault }, isConfirmed: true };
  const steps: Exclude<Step, { refusal: string }>[] = [];
  let calls: Call[] = [];
  for (const [at, span] of spansOf(chain.links).entries()) {
    const own = chain.links.slice(span.from, span.to);
    const isLast = span.to === chain.links.length;
    const matches = await look.find([...calls, ...own]);
    const isAmbiguous = isLast && matches.length > 1 && (known?.sighting.count ?? 1) === 1;
    if (matches.length > 0 && !isAmbiguous) {
      calls = [...calls, ...own];
      continue;
    }
    const part: Part = { ...span, before: calls, own, isLast, matches };
    const seen = known?.sighting.spans[at];
    const step = seen ? await byFingerprint(stale, part, seen) : await byCertainty(stale, part);
    if ('refusal' in step) {
      const moved = steps.length === 0 && !isAmbiguous ? await outOfItsContainer(stale, span) : undefined;
      const { refusal, candidates } = step;
      const doubt = candidates && steps.length === 0 ? { ...span, candidates } : undefined;
      return moved ?? { mend: { refusal, doubt }, isConfirmed: false };
    }
    steps.push(step);
    calls = [...calls, ...(step.rewrites[0] as Rewrite).calls];
  }
  return steps.length === 0 ? undefined : finish(stale, steps, calls);
}

async function finish(
  { chain, look }: Stale,
  steps: (Repair & { isConfirmed: boolean })[],
  calls: Call[],
): Promise<Mended> {
  const repairs = steps.map(({ isConfirmed: _, ...repair }) => repair);
  const sighting = await sight(chain, calls, look, 0);
  return { mend: { repairs, sighting }, calls, isConfirmed: steps.every((step) => step.isConfirmed) };
}

/** An element that is missing from a broken page, or from another page, says nothing about its locator. */
function faultOfPage({ chain, known, look, hunks }: Stale): string | undefined {
  if (look.page.overlay) return `the page shows a build error: ${look.page.overlay}`;
  const isNew = (sign: string): boolean => (known ? !known.sighting.harm.includes(sign) : !/→ 40[134]$/.test(sign));
  const harm = [...trafficOf(pageOf(chain).context()).harm].find(isNew);
  if (harm) return `the app shows a fault: ${harm}`;
  const [was, is] = [known?.sighting.page, pageKey(look.page.url)];
  if (was === undefined || was === is) return undefined;
  const [old, fresh] = [was.split('/'), is.split('/')];
  const isRenamed = (segment: string, at: number): boolean =>
    segment === old[at] ||
    Boolean(lineWith(hunks, 'added', `/${segment}`) && lineWith(hunks, 'removed', `/${old[at]}`));
  return old.length === fresh.length && fresh.every(isRenamed) ? undefined : `the test is now on ${is}, not on ${was}`;
}

async function byFingerprint(stale: Stale, part: Part, seen: Seen): Promise<Step> {
  const { look, hunks, purpose } = stale;
  const { source } = stale.known as Known;
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const scope = await look.inside(part.before);
  const found = findSuccessor({ seen, page: look.page, scope, among: part.matches, hunks, source, isWorded, purpose });
  if (!('refusal' in found)) return repairFor(stale, part, seen, found);
  const candidates: Doubt['candidates'] = [];
  for (const { description, ...successor } of found.tied ?? []) {
    const step = await repairFor(stale, part, seen, successor);
    if (!('refusal' in step)) candidates.push({ ...step, description });
  }
  return { refusal: found.refusal, candidates: found.isDoubt || candidates.length > 0 ? candidates : undefined };
}

async function repairFor(stale: Stale, part: Part, seen: Seen, { index, why, isConfirmed }: Successor): Promise<Step> {
  const { look, hunks, purpose, chain } = stale;
  const { sighting } = stale.known as Known;
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const print = fingerprintOf(look.page, index);
  const alike = inKind(part.own, seen.print, print, hunks);
  const isAmbiguous = part.matches.length > 0;
  // In a check, a class or a state in the locator may be the very thing that is checked.
  const mayRename = purpose === 'action' || (isAmbiguous ? purpose === 'value' : part.own.every(isPlainHook));
  const isFrame = /frame/i.test(part.own.at(-1)?.method ?? '');
  const options = {
    allows: (text: string) => purpose === 'action' || (!print.text.includes(text) && !text.includes(print.text)),
  };
  const afresh = mayRename && !isFrame && !part.own.some(holdsState) ? namedAfresh(look.page, index, options) : [];
  const isCss = part.own[0]?.method === 'locator';
  const strings = mayRename && isCss ? selectorStrings(look.page, index, look.testIdAttribute, options.allows) : [];
  const lists = chain.links[0]?.via
    ? [alike, strings]
    : isCss && purpose === 'action'
      ? [afresh, alike, strings]
      : [alike, afresh, strings];
  const isRight = (matches: number[], calls: Call[]): boolean => {
    if (!alike.includes(calls) || part.isLast)
      return matches[0] === index && matches.length === (part.isLast ? sighting.count : 1);
    return matches.includes(index);
  };
  const rewrites = await confirmed(look, part, lists, isRight);
  if (rewrites.length === 0) return { refusal: UNNAMED, candidates: [] };
  const isContent = part.isLast && isWorded && print.kind === 'content' && seen.print.wording !== print.wording;
  const isExpectation = !isAmbiguous && changesExpectation(purpose, part.own, rewrites[0]?.calls ?? [], isContent);
  const rewording =
    isWorded || print.kind !== 'content' ? rewordingOf(look, seen.print.wording, print.wording) : undefined;
  return { rewrites, why, isExpectation, rewording, isConfirmed: isConfirmed || isAmbiguous };
}

function rewordingOf({ page }: Look, before: string, after: string): Rewording | undefined {
  return before && before !== after ? { url: page.url, before, after, doubt: doubtAbout(before, after) } : undefined;
}

async function byCertainty({ look, hunks, purpose }: Stale, part: Part): Promise<Step> {
  const certain = certainRewrite(part.own, part.matches.length > 0, look.page, hunks);
  const isRight = (matches: number[]): boolean => (part.isLast ? matches.length === 1 : matches.length > 0);
  const rewrites = certain ? await confirmed(look, part, [[certain.calls]], isRight) : [];
  if (!certain || rewrites.length === 0)
    return {
      refusal: 'neither the base nor the memory shows what it meant, and the diff does not make it certain',
      candidates: [],
    };
  const isWorded = part.own.flatMap(wordsOf).length > 0;
  const isExpectation =
    part.matches.length === 0 && changesExpectation(purpose, part.own, certain.calls, part.isLast && isWorded);
  const [before = '', after = ''] = [part.own, certain.calls].map((calls) => calls.flatMap(wordsOf).join(' '));
  return { rewrites, why: certain.why, isExpectation, rewording: rewordingOf(look, before, after), isConfirmed: true };
}

/** Where the markup around a control has changed, its own name may still find it. A container's wording must stay. */
async function outOfItsContainer(stale: Stale, stalePart: Span): Promise<Mended | undefined> {
  const { chain, known, look, hunks, purpose } = stale;
  const seen = known?.sighting.whole;
  const containers = chain.links.slice(0, spansOf(chain.links).at(-1)?.from);
  const isMarkup = containers.every((call) => call.method === 'locator' && wordsOf(call).length === 0);
  if (!known || !seen || !isMarkup || purpose !== 'action' || chain.links.some(holdsState)) return undefined;
  const scope = [...look.page.nodes.keys()];
  const found = findSuccessor({
    seen,
    page: look.page,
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
  const rewrites = await confirmed(look, part, [namedAfresh(look.page, found.index, {})], isRight);
  const step = { rewrites, why: found.why, isExpectation: false, isConfirmed: found.isConfirmed };
  return rewrites[0] && finish(stale, [step], rewrites[0].calls);
}

/** The first few of each list that the live page confirms. */
async function confirmed(
  look: Look,
  { from, to, before }: Span & { before: Call[] },
  lists: Call[][][],
  isRight: (matches: number[], calls: Call[]) => boolean,
): Promise<Rewrite[]> {
  const rewrites: Rewrite[] = [];
  for (const list of lists) {
    for (const calls of list.slice(0, 3 * REWRITES_KEPT)) {
      if (!isRight(await look.find([...before, ...calls]), calls)) continue;
      rewrites.push({ from, to, calls });
      break;
    }
  }
  return rewrites;
}
