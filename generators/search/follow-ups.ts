// Once the base has been seen, what differs is put to use: a link is followed, a new control is worked, a new page gets its
// main action, and a limit is tried on both of its sides.
import { ancestorsOf, nodeAt, type Observation, wordingOf } from '../../src/page/observation.js';
import { type Step, UNIQUE } from '../../src/page/scenario.js';
import { differencesOf } from '../compare/differences.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { describeField } from '../paths/field-values.js';
import { identityOf, isChrome, shapeOf } from '../paths/same-control.js';
import {
  asMoves,
  type Candidate,
  type CandidateMove,
  isMocked,
  isNewPage,
  ownSteps,
  trailOf,
  type Visit,
} from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { controlCandidates, usableControls } from './control-candidates.js';
import { fillingMoves, sendingMove } from './fill-form.js';
import { type Form, formsIn } from './find-forms.js';
import { onwardCandidates } from './onward-candidates.js';
import { linkTarget } from './page-candidates.js';
import { amountFor } from './values-to-try.js';

const MOST_CONTROLS = 4;
const SCORE = 80;
/** Unlike the plain unique word that other fields get, so that it can be found again. */
const TELLING_TEXT = `New ${UNIQUE}`;

/** `visits` have been compared with the base. Those with the shortest paths come first. */
export function followUpsOf(visits: Visit[], hints: DiffHints): Candidate[] {
  const compared = visits
    .filter((visit) => visit.base && visit.base.stoppedAt === undefined && !isMocked(visit))
    .filter(({ head, candidate }) => head.stoppedAt === undefined && candidate.kind !== 'link')
    .sort((a, b) => trailOf(a).length - trailOf(b).length);
  const worked = new Set(visits.flatMap(controlOf));
  const byControl = new Map<string, Candidate[]>();
  for (const visit of compared) {
    for (const [control, candidates] of [...changedControls(visit, hints), ...crossedLimit(visit, hints)])
      if (!worked.has(control) && !byControl.has(control) && candidates.length > 0) byControl.set(control, candidates);
  }
  return [...byControl.values()].slice(0, MOST_CONTROLS).flat();
}

/** What has to come after a follow-up: the other side of its limit, or a look at wherever its save may show. */
export function sequelsOf(visit: Visit, hints: DiffHints): Candidate[] {
  const { from, persona, key, otherSide } = visit.candidate;
  if (!otherSide || !from)
    return onwardCandidates(visit, hints)
      .filter(({ kind }) => kind === 'reload' || kind === 'onward')
      .slice(0, 3)
      .map((next) => ({ ...next, key: `${key}|${next.key}` }));
  const steps = withValue(ownSteps(visit), otherSide.instead, otherSide.value);
  // The page is loaded anew, so that nothing of the first answer is left on it.
  const moves = asMoves([...from.steps, ...steps]);
  return [
    {
      persona,
      from: visit,
      moves,
      key: `${key}|past`,
      label: otherSide.label,
      kind: 'limit',
      input: 'odd',
      score: SCORE,
    },
  ];
}

function changedControls(visit: Visit, hints: DiffHints): [string, Candidate[]][] {
  const { page } = visit.head;
  const base = visit.base?.page as Observation;
  if (isNewPage(visit)) return [[`page ${page.url}`, mainAction(visit, hints)]];
  if (page.url !== base.url) return [];
  const usable = usableControls(page);
  const changed = differencesOf(page, base).flatMap(({ kind, head, before, property }) =>
    head !== undefined && usable.has(head) && (property === 'href' || (kind === 'added' && before === ''))
      ? [head]
      : [],
  );
  const forms = changed.length > 0 ? formsIn(page, usable) : [];
  const known = new Set(base.nodes.map((_, index) => identityOf(base, index)));
  return changed.flatMap((index): [string, Candidate[]][] => {
    const node = nodeAt(page, index);
    const control = nameOfControl(page, index);
    if (node.href !== undefined) return [[control, linkTarget(node, page.url) ? [following(visit, index)] : []]];
    if (known.has(identityOf(page, index))) return [];
    const form = forms.find(({ fields, choices }) => fields.includes(index) || choices.includes(index));
    if (form) return [[`field ${control}`, usingField(visit, form, index, hints)]];
    const own = controlCandidates(visit, hints).filter(({ moves }) => nodeOf(moves.at(-1)) === index);
    return [[control, best(own)]];
  });
}

function mainAction(visit: Visit, hints: DiffHints): Candidate[] {
  const { page } = visit.head;
  const own = controlCandidates(visit, hints).filter(
    ({ moves, deletes, input }) => !deletes && input !== 'odd' && !isChrome(page, nodeOf(moves.at(-1)) ?? 0),
  );
  const sending = own.filter(({ input }) => input === 'valid');
  return best(sending.length > 0 ? sending : own);
}

function following(visit: Visit, node: number): Candidate {
  const label = `following ${quoted(wordingOf(nodeAt(visit.head.page, node)))}`;
  return { ...after(visit, label, [{ do: 'click', node }]), kind: 'link' };
}

/** The new field comes first, so that the base stops on it before it has done anything else. */
function usingField(visit: Visit, form: Form, index: number, hints: DiffHints): Candidate[] {
  const { page } = visit.head;
  const node = nodeAt(page, index);
  const send = sendingMove(page, form);
  if (!send) return [];
  const name = quoted(wordingOf(node));
  const sending = (move: CandidateMove & { node: number }, label: string): Candidate => {
    const given = new Map('value' in move ? [[index, move.value]] : []);
    const others = fillingMoves(page, form, hints, given).filter((one) => nodeOf(one) !== index);
    return { ...after(visit, label, [move, ...others, send]), input: 'valid', writes: true };
  };
  if (node.checked !== undefined)
    return [sending({ do: node.checked ? 'uncheck' : 'check', node: index }, `saving ${name}`)];
  const option = node.field?.options?.findLast((one) => one !== node.field?.chosen);
  if (option) return [sending({ do: 'select', node: index, value: option }, `saving ${name}`)];

  const usual = hints.validValueFor(node);
  const fits = usual === UNIQUE && (node.field?.maxLength ?? Infinity) > TELLING_TEXT.length * 2;
  const saving = sending({ do: 'fill', node: index, value: fits ? TELLING_TEXT : usual }, `saving ${name}`);
  const [edge] = hints.conditionsOn(node).flatMap((one) => (one.edge ? [one.edge] : []));
  const [inside, outside] = (edge ?? []).map((size) => amountFor(node, size));
  if (!inside || !outside) return [saving];
  const atLimit = sending({ do: 'fill', node: index, value: inside.value }, `submitting ${inside.words} as ${name}`);
  const otherSide = {
    instead: inside.value,
    value: outside.value,
    label: `${atLimit.label} and then ${outside.words}`,
  };
  return [saving, { ...atLimit, otherSide }];
}

/** For a visit that differs just past a limit: the same, after the value on the limit's other side. */
function crossedLimit(visit: Visit, hints: DiffHints): [string, Candidate[]][] {
  const { from, tested } = visit.candidate;
  if (
    !from ||
    tested?.size === undefined ||
    differencesOf(visit.head.page, visit.base?.page as Observation).length === 0
  )
    return [];
  const { size } = tested;
  const node = nodeAt(from.head.page, tested.node);
  const edge = hints.conditions.find((one) => one.edge?.includes(size))?.edge;
  const [own, other] = [size, edge?.find((one) => one !== size)].map((one) =>
    one === undefined ? undefined : amountFor(node, one),
  );
  if (!own || !other) return [];
  const name = quoted(wordingOf(node));
  const first = after(
    from,
    `submitting ${other.words} as ${name}`,
    asMoves(withValue(ownSteps(visit), own.value, other.value)),
  );
  const otherSide = { instead: other.value, value: own.value, label: `${first.label} and then ${own.words}` };
  return [[`limit ${describeField(node)}`, [{ ...first, input: 'odd', otherSide }]]];
}

function after(visit: Visit, label: string, moves: CandidateMove[]): Candidate {
  return {
    persona: visit.candidate.persona,
    from: visit,
    moves,
    label,
    score: SCORE,
    key: `${visit.candidate.key}|${label}`,
  };
}

/** The control that a visit has worked, if any. */
function controlOf({ candidate: { from, moves } }: Visit): string[] {
  const node = moves.at(-1)?.do === 'hover' ? undefined : nodeOf(moves.at(-1));
  return from && node !== undefined ? [nameOfControl(from.head.page, node)] : [];
}

/** One of a list's links stands for all. */
function nameOfControl(page: Observation, index: number): string {
  const isInRecord = ancestorsOf(page, index).some((at) => /^(row|listitem|article)$/.test(nodeAt(page, at).role));
  return isInRecord && !isChrome(page, index) ? shapeOf(page, index) : identityOf(page, index);
}

const nodeOf = (move: CandidateMove | undefined): number | undefined =>
  move && 'node' in move ? move.node : undefined;
const best = (candidates: Candidate[]): Candidate[] => candidates.toSorted((a, b) => b.score - a.score).slice(0, 1);
const withValue = (steps: Step[], old: string, value: string): Step[] =>
  steps.map((step) => (step.do === 'fill' && step.value === old ? { ...step, value } : step));
