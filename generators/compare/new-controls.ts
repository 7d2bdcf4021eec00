// What a path shows once it has used a control that the base does not have.
import { nodeAt, type Observation, type PageNode } from '../../src/page/observation.js';
import { type Step, UNIQUE } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { reachesChange, trailOf, type Visit } from '../paths/visit.js';
import { type Difference, differencesOf } from './differences.js';

/** `page` is an observation of the visit at head, whose path the base could take only up to `stoppedAt`. */
export function effectsOfNewControl(
  visit: Visit,
  page: Observation,
  stoppedAt: number,
  hints: DiffHints,
): Difference[] {
  const { from, kind } = visit.candidate;
  const owner = trailOf(visit).find(({ steps }) => steps.length > stoppedAt);
  const step = visit.steps[stoppedAt];
  if (!from || !owner || !step) return [];
  const control = changedControl(owner, step);
  if (!control) return [];
  const made = differencesOf(page, from.head.page).filter((one) => one.kind === 'added' || one.kind === 'url');
  const { input, tested } = owner.candidate;
  if (control.isNew && input && step.do !== 'click') {
    if (kind === 'reload' || kind === 'onward') return showingEntry(step, owner, page);
    if (kind === 'limit') return made.filter((one) => one.kind === 'added' && !isShownOn(trailOf(from), one.after));
    // The rest of the form is old. That it still says "Saved", or still refuses another field, tests nothing new.
    if (owner.wrote || (input === 'odd' && tested?.node !== control.node)) {
      const shown = showingEntry(step, owner, page).filter((one) => one.kind === 'added');
      return [...shown, ...made.filter(({ after }) => hints.shows(after))];
    }
  }
  return reachesChange(visit) || (control.isNew && visit === owner) || control.hasNewOptions ? made : [];
}

/** Undefined where the base stopped at something that the change did not touch. */
function changedControl(
  owner: Visit,
  step: Step,
): { node: number; isNew: boolean; hasNewOptions: boolean } | undefined {
  const { from } = owner.candidate;
  if (!from?.base || !('target' in step) || !step.target) return undefined;
  const [control] = resolve(from.head.page, step.target);
  if (control === undefined) return undefined;
  const inside = differencesOf(from.head.page, from.base.page).filter(
    ({ kind, head = -1, property }) =>
      head >= control &&
      head < nodeAt(from.head.page, control).end &&
      (kind === 'added' || property === 'disabled' || property === 'options'),
  );
  if (inside.length === 0) return undefined;
  return {
    node: control,
    isNew: inside.some(({ head, before }) => head === control && before === ''),
    hasNewOptions: inside.some(({ property }) => property === 'options'),
  };
}

/** Where the page shows what `step` entered: in its own field, or as text. */
function showingEntry(step: Step, owner: Visit, page: Observation): Difference[] {
  const [field] = 'target' in step && step.target ? resolve(page, step.target) : [];
  const at = (head: number, kind: Difference['kind'], after: string, property?: string): Difference => {
    const signature = `entry|${page.url}|${property ?? ''}|${JSON.stringify('target' in step && step.target)}`;
    return { kind, head, property, before: '', after, signature, shape: signature };
  };
  if (step.do === 'check' || step.do === 'uncheck') {
    const isKept = field !== undefined && nodeAt(page, field).checked === (step.do === 'check');
    return isKept ? [at(field, 'state', String(step.do === 'check'), 'checked')] : [];
  }
  if (step.do !== 'fill' && step.do !== 'select') return [];
  const { value } = step;
  const holds = (node: PageNode): boolean => (step.do === 'fill' ? node.value : node.field?.chosen) === value;
  const inField = field !== undefined && value !== '' && holds(nodeAt(page, field));
  // What an old field was given too may have come from there.
  const atBase = owner.base?.page;
  const isShared = owner.steps.some(
    (other) => other.do === 'fill' && other.value.includes(value) && atBase && resolve(atBase, other.target).length > 0,
  );
  const wasThere = owner.candidate.from?.head.page.nodes.some(({ ownText }) => ownText.includes(value));
  const isTelling = !isShared && (value.includes(UNIQUE) || (value.length > 5 && !wasThere));
  const text = isTelling ? page.nodes.findIndex(({ ownText }) => ownText.includes(value)) : -1;
  return [
    ...(inField ? [at(field, 'state', nodeAt(page, field).value ?? '', 'value')] : []),
    ...(text >= 0 ? [at(text, 'added', nodeAt(page, text).text)] : []),
  ];
}

function isShownOn(visits: Visit[], text: string): boolean {
  return visits.some(({ head }) => head.page.nodes.some((node) => node.text === text));
}
