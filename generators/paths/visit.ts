// The search's two kinds of data: a Candidate is something to try, and a Visit is what came of trying it.

import type { CoveragePoint, LineCoverage } from '../../src/coverage/line-coverage.js';
import type { Area, PageLook } from '../../src/page/app-tab.js';
import { documentStatus, errorPageOf } from '../../src/page/harm-signs.js';
import type { Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import type { Effects } from './meter.js';
import type { Persona } from './personas.js';
import type { Write } from './writes.js';

/** The points of the changed lines whose running can be measured, in the code that has loaded so far. */
export type MeasuredCode = Pick<LineCoverage, 'known'>;

/** A step whose element is still a node of the page that it starts from. */
export type CandidateMove =
  | { do: 'step'; step: Step }
  | { do: 'click' | 'double-click' | 'right-click' | 'hover' | 'check' | 'uncheck'; node: number }
  | { do: 'upload'; node: number; file: string }
  | { do: 'fill' | 'select' | 'press'; node: number; value: string }
  /** Clicks an option of the list that the move before it opened: the one with this label, or the first. */
  | { do: 'choose'; label?: string };

export interface Candidate {
  persona: Persona;
  /** Undefined for a page that is loaded afresh. */
  from: Visit | undefined;
  moves: CandidateMove[];
  /** Higher is tried sooner. About 100 is the change itself, and 30 is anything at all. */
  score: number;
  /** Candidates with the same key are tried once. */
  key: string;
  /** In a user's words: `submitting the empty form`. */
  label: string;
  /** For the kinds that have rules of their own. A variant is a page already seen, for another persona or with a mock. */
  kind?: 'link' | 'toggle' | 'reload' | 'onward' | 'limit' | 'variant';
  /** The field that it tests, with the number or the length that it enters there. */
  tested?: { node: number; size?: number };
  /** It is on one side of a limit, and is to be followed by the same with `value` in the place of `instead`. */
  otherSide?: { instead: string; value: string; label: string };
  /** The name of the control that it ends on, where the label does not tell it. */
  control?: string;
  /** Equal for tries of one control, or of its like in another row, whatever is typed. */
  shape?: string;
  /** It may give an empty page something to show, or goes there to look. */
  feeds?: boolean;
  /** Its record shows a value between an old limit and a new one. */
  isAtLimit?: boolean;
  /** What it types: input that should be accepted, or input that tests a rule. */
  input?: 'valid' | 'odd';
  /** It is expected to change data, so it waits until the reading is done. */
  writes?: boolean;
  /** It deletes something: a record that this path created, or any other. */
  deletes?: 'own' | 'other';
  /** One of the project's tests takes it, so it is taken whatever has been reached. */
  fromSuite?: boolean;
}

/** Offers the search candidates that it would not think of. */
export interface CandidateSource {
  first(): Candidate[];
  after(visit: Visit): Candidate[];
}

export interface Replayed extends PageLook {
  /** The index of the step that could not be taken. The page is as it was before that step. */
  stoppedAt?: number;
  /** What the step wrote and sent. Undefined for a page load, and on a side that is not sealed. */
  writes?: Write[];
  overwrites?: boolean;
  /** At base, the part of the page that differs from the head's. */
  closeUp?: { area: Area; picture: Buffer };
}

export interface Visit {
  candidate: Candidate;
  /** The whole path, from the page load on. */
  steps: Step[];
  head: Replayed;
  /** Undefined until replayed, and where the base could not show this page. */
  base?: Replayed;
  /** `steps`, with the old name of each control that was renamed. */
  baseSteps?: Step[];
  /** Why the base was not asked. */
  skippedAtBase?: 'ran no change' | 'out of time';
  /** What went wrong when it was, in words. */
  noBase?: string;
  /** Changed code that ran here for the first time. */
  newPoints: CoveragePoint[];
  /** New text of the diff that showed here for the first time. */
  newTexts: string[];
  /** New text of the diff is in the page for the first time, but out of sight. */
  hidesNewText?: boolean;
  wrote: boolean;
  /** What its own steps did at head, beside the page. */
  effects?: Effects;
  /** Its page was reached through the app's router, not by a load. */
  reentered?: boolean;
  /** It is a page load, and some page links to its address. */
  isLinked: boolean;
}

/** The visit and those before it, from the page load on. */
export function trailOf(visit: Visit): Visit[] {
  return visit.candidate.from ? [...trailOf(visit.candidate.from), visit] : [visit];
}

/** The moves that are steps already, which for a page load is all of them. */
export function plannedSteps(moves: CandidateMove[]): Step[] {
  return moves.flatMap((move) => (move.do === 'step' ? [move.step] : []));
}

/** Copies, because a step's place in its path is found by identity. */
export function asMoves(steps: Step[]): CandidateMove[] {
  return steps.map((step) => ({ do: 'step', step: { ...step } }));
}

/** The steps that a visit adds to the one before it. */
export function ownSteps({ steps, candidate }: Visit): Step[] {
  return steps.slice(candidate.from?.steps.length);
}

export function startOf(steps: Step[]): string {
  return steps.find((step) => step.do === 'goto')?.path ?? '/';
}

/** The index of the first step that the base cannot take as it is written. */
export function firstNewStep({ steps, baseSteps, base }: Visit): number | undefined {
  const renamed = baseSteps?.findIndex((step, index) => step !== steps[index]) ?? -1;
  return renamed >= 0 ? renamed : base?.stoppedAt;
}

/** Whether changed code ran, or new text showed, for the first time. */
export function reachesChange({ newPoints, newTexts }: Visit): boolean {
  return newPoints.length + newTexts.length > 0;
}

export function hasFault({ page, happenings: { exceptions, exchanges } }: PageLook): boolean {
  return (
    page.overlay !== undefined ||
    exceptions.length > 0 ||
    exchanges.some(({ status }) => !status || (status >= 400 && status !== 401))
  );
}

/** The base has no page at this address. */
export function isNewPage({ candidate, base, head }: Visit): boolean {
  const isMissing = (look: PageLook): boolean =>
    documentStatus(look.happenings.exchanges) === 404 ||
    look.page.nodes.some(({ role, text }) => role === 'heading' && errorPageOf(text) === 'not-found');
  return !candidate.from && base !== undefined && isMissing(base) && !isMissing(head);
}

export function isMocked(visit: Visit): boolean {
  return visit.steps.some((step) => step.do === 'mock');
}

/** Equal for two observations that a user could not tell apart, clocks aside. */
export function fingerprint(page: Observation): string {
  const parts = page.nodes
    .filter((node) => node.role || node.ownText || node.field)
    .map((node) => [
      node.role,
      node.ownText || node.name,
      node.value,
      node.checked,
      node.disabled,
      node.expanded,
      node.selected,
      node.pressed,
      node.refused,
      node.field?.type,
    ]);
  return page.url + JSON.stringify(parts).replace(/\d\d?:\d\d(:\d\d)?(\.\d+)?/g, '');
}

/** Whether the visit's last action sent a change, or left one in the browser's storage. */
export function hasStored({ wrote, head, candidate }: Visit): boolean {
  return (
    wrote || (candidate.from !== undefined && head.page.storage !== (head.prior ?? candidate.from.head.page).storage)
  );
}

/** Whether a text holds the key of a row that the path added. A test's next run will get another. */
export function showsNewKey(visit: Visit, text: string): boolean {
  const added = trailOf(visit).flatMap(({ effects }) => effects?.changes.filter(({ kind }) => kind === 'added') ?? []);
  const numbers: string[] = text.match(/\d+/g) ?? [];
  return added.some(({ key }) => numbers.includes(/^\W*(\d+)\W*$/.exec(key)?.[1] ?? ''));
}
