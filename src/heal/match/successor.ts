// Finds at head the element that a locator meant, or says why no element can be taken for it.

import { sharedWords } from '../../core/text/likeness.js';
import { likeness } from '../../page/element-likeness.js';
import {
  type ElementRecord,
  type Fingerprint,
  fingerprintOf,
  isWrapping,
  markOf,
  marksIn,
  peersOf,
} from '../../page/fingerprint.js';
import type { LocatorPurpose } from '../../page/locator-methods.js';
import type { Observation } from '../../page/observation.js';
import type { AppHunk } from '../../triage/failure.js';
import { differingMiddle, lineWith } from '../../triage/replacements.js';
import { meansTheSame, objectionTo, plainRename, RECORD_ROLES } from './wording.js';

export interface SuccessorSearch {
  seen: ElementRecord;
  source: 'base' | 'memory';
  page: Observation;
  /** The nodes in which the locator looks. */
  scope: number[];
  /** For a locator that became ambiguous, what it matches. */
  among: number[];
  hunks: AppHunk[];
  /** The locator finds its element by words. */
  isWorded: boolean;
  purpose: LocatorPurpose;
}

export interface Successor {
  index: number;
  why: string;
  isConfirmed: boolean;
}

export interface NoSuccessor {
  refusal: string;
  /** The element may well be there: the healer is unsure, and has seen no sign that the app is broken. */
  isDoubt?: boolean;
  /** Elements that pass every rule, none with a clear lead. */
  tied?: (Successor & { description: string })[];
}

interface CandidatePair extends SuccessorSearch {
  old: Fingerprint;
  now: Fingerprint;
  score: number;
  /** How many elements of the candidate's role and wording there were, and are. */
  twins: { before: number; after: number };
}

type ObjectionRule = (pair: CandidatePair) => string | false | undefined;

const LEAST_SCORE = 0.4;
const LEAST_LEAD = 0.12;
const MOST_TIED = 4;
const HOOKS = ['testId', 'id', 'fieldName', 'href'] as const;

/** Each tells that a candidate is some other element. */
const OTHER_ELEMENT: ((pair: CandidatePair) => boolean)[] = [
  ({ seen, now, score }) => seen.rivals.some((rival) => likeness(rival, now) >= score),
  ({ old, now, twins }) => markOf(old) !== markOf(now) && twins.before >= twins.after,
  // Of several alike one has gone, and nothing says that it is another.
  ({ old, now, twins }) =>
    twins.after < twins.before && !keepsHook(old, now) && old.item === now.item && old.before !== now.before,
  ({ old, now, twins, seen, hunks }) =>
    (twins.after > 1 || seen.rivals.some((rival) => markOf(rival) === markOf(old))) &&
    old.item !== now.item &&
    !plainRename(hunks, old.item ?? '', now.item ?? ''),
];

/** Each tells that the best candidate is broken, or means something else. */
const FAULTS: ObjectionRule[] = [
  ({ old, now }) => old.role !== '' && now.role === '' && `the element is no longer a ${old.role}`,
  ({ old, now }) =>
    Boolean(old.label) && !now.label && now.kind !== 'control' && `the field "${old.label}" has lost its label`,
  (pair) => isReworded(pair) && objectionTo(pair.old.wording, pair.now.wording),
];

/** Each gives a reason not to trust it. */
const DOUBTS: ObjectionRule[] = [
  (pair) =>
    isReworded(pair) &&
    pair.source === 'base' &&
    !diffShowsRewording(pair) &&
    `it now reads "${pair.now.wording}", and the diff does not say why`,
  (pair) =>
    isReworded(pair) && !isSameThing(pair) && `${describe(pair.now)} stands in its place, and may do something else`,
  ({ old, now, purpose, isWorded }) =>
    purpose === 'presence' && !isWorded && old.wording !== now.wording && `${describe(now)} shows something else`,
  ({ old, now }) => !keepsHook(old, now) && !keepsPlace(old, now) && `${describe(now)} is in another part of the page`,
];

export function findSuccessor(search: SuccessorSearch): Successor | NoSuccessor {
  const { seen, page, among } = search;
  const old = seen.print;
  const peers = peersOf(page, search.scope, old);
  const [before, after] = [seen.present.split(' '), marksIn(page, peers)];
  const pairs = peers
    .filter((index) => among.length === 0 || among.includes(index))
    .map((index) => {
      const now = fingerprintOf(page, index);
      const mark = markOf(now);
      const count = (marks: string[]): number => marks.filter((one) => one === mark).length;
      return {
        ...search,
        index,
        old,
        now,
        score: likeness(old, now),
        twins: { before: count(before), after: count(after) },
      };
    })
    .sort((a, b) => b.score - a.score);
  const [best, ...others] = pairs.filter((pair) => !OTHER_ELEMENT.some((applies) => applies(pair)));
  if (!best || best.score < LEAST_SCORE) {
    const nearest = pairs[0] && pairs[0] !== best ? `; ${describe(pairs[0].now)} is another element` : '';
    return { refusal: `${describe(old)} is gone${nearest}` };
  }
  // A locator that became ambiguous still has its element, where one match alone reads exactly as that did.
  const isNamesake = ({ now }: CandidatePair): boolean => markOf(now) === markOf(old);
  const hasStayed = among.length > 0 && isNamesake(best) && !others.some(isNamesake);
  const runnerUp = hasStayed ? undefined : others.find(({ index }) => !isWrapping(page, index, best.index));
  if (runnerUp && best.score - runnerUp.score < LEAST_LEAD) {
    const near = [best, ...others].filter(({ score }) => score >= LEAST_SCORE && best.score - score < LEAST_LEAD);
    const tied = near
      .filter((pair) => !objection(pair))
      .slice(0, MOST_TIED)
      .map((pair) => ({ ...successorOf(pair, pair === best ? runnerUp : best), description: placed(pair.now) }));
    return {
      refusal: `${describe(best.now)} and ${describe(runnerUp.now)} are both like the ${describe(old)} that it meant`,
      tied,
      isDoubt: near.some((pair) => objection(pair)?.isDoubt),
    };
  }
  return objection(best) ?? successorOf(best, runnerUp);
}

function objection(pair: CandidatePair): NoSuccessor | undefined {
  for (const rule of [...FAULTS, ...DOUBTS]) {
    const refusal = rule(pair);
    if (refusal) return { refusal, isDoubt: DOUBTS.includes(rule) };
  }
  return undefined;
}

function successorOf(best: CandidatePair & { index: number }, runnerUp: CandidatePair | undefined): Successor {
  const { old, hunks, source } = best;
  const changed = (['wording', ...HOOKS, 'classes'] as const).filter((key) => old[key] && old[key] !== best.now[key]);
  const gone = changed
    .flatMap((key) => [old[key] ?? '', firstGoneWord(old[key] ?? '', best.now[key] ?? '')])
    .map((text) => lineWith(hunks, 'removed', text))
    .find(Boolean);
  const lead = `likeness ${best.score.toFixed(2)}, ${runnerUp ? `next ${runnerUp.score.toFixed(2)}` : 'no rival'}`;
  const change = changed.includes('wording') ? `is now "${best.now.wording}"` : 'is still there';
  return {
    index: best.index,
    why: `The ${describe(old)} ${source === 'base' ? 'of the base' : 'of an earlier green run'} ${change} (${lead}${gone ? `; ${gone}` : ''}).`,
    isConfirmed: gone !== undefined,
  };
}

function describe({ role, tag, wording }: Fingerprint): string {
  return `${role || tag}${wording && ` "${wording.slice(0, 60)}"`}`;
}

function placed(print: Fingerprint): string {
  const { item, before, after, containers } = print;
  const hooks = HOOKS.flatMap((hook) => (print[hook] ? [`${hook} ${print[hook]}`] : []));
  const around = [item && `in "${item}"`, before && `after "${before}"`, after && `before "${after}"`];
  return [describe(print), ...hooks, ...around, containers.join(' in ')].filter(Boolean).join(', ');
}

function firstGoneWord(old: string, now: string): string {
  return (differingMiddle(old, now)[0] || old).split(' ')[0] ?? '';
}

/** The text of a container or a figure is for the test's own checks to judge, unless the locator names it. */
function isReworded({ old, now, isWorded }: CandidatePair): boolean {
  return old.wording !== now.wording && old.wording !== '' && (isWorded || old.kind !== 'content');
}

function diffShowsRewording({ old, now, hunks }: CandidatePair): boolean {
  const [gone, come] = differingMiddle(old.wording, now.wording);
  return Boolean(
    come ? lineWith(hunks, 'added', come.split(' ')[0] ?? '') : lineWith(hunks, 'removed', gone.split(' ')[0] ?? ''),
  );
}

function isSameThing({ old, now, hunks, seen }: CandidatePair): boolean {
  if (meansTheSame(old.wording, now.wording)) return true;
  const changed = HOOKS.filter((hook) => old[hook] && now[hook] && old[hook] !== now[hook]);
  if (changed.includes('href') || changed.includes('fieldName')) return false;
  if (keepsHook(old, now)) return true;
  const isCard =
    old.kind === 'content' && !old.role && seen.rivals.some(({ classes }) => classes && classes === old.classes);
  if (changed.length > 0 || isCard || RECORD_ROLES.test(old.role)) return false;
  const isSameNotice = old.kind === 'content' && old.role === now.role && sharedWords(old.wording, now.wording) >= 0.5;
  return isSameNotice || plainRename(hunks, old.wording, now.wording) !== undefined;
}

function keepsHook(old: Fingerprint, now: Fingerprint): boolean {
  return HOOKS.some((hook) => old[hook] && old[hook] === now[hook]);
}

function keepsPlace(old: Fingerprint, now: Fingerprint): boolean {
  const same = (['item', 'before', 'after'] as const).filter((key) => old[key] === now[key]);
  return (
    same.some((key) => old[key]) ||
    same.length === 3 ||
    (old.containers.length > 0 && old.containers.join() === now.containers.join())
  );
}
