// A control that the change only renamed is still there at base, and what lies behind it can be compared.
import { selectorsFor } from '../../src/page/name-element.js';
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { differencesOf } from './differences.js';

/** The step as the base would take it; the very same step where it needs no other name, or has none. */
export function stepAtBase(step: Step, head: Observation, base: Observation): Step {
  if (!('target' in step) || !step.target || head.url !== base.url || resolve(base, step.target).length > 0)
    return step;
  const [index] = resolve(head, step.target);
  if (index === undefined) return step;
  const { role, tag, end } = nodeAt(head, index);
  const renamed = differencesOf(head, base).find(
    ({ kind, head: at = -1, base: old }) => kind === 'added' && old !== undefined && at >= index && at < end,
  )?.base;
  const around = renamed === undefined ? [] : [renamed, ...ancestorsOf(base, renamed).slice(0, 2)];
  const control = around.find((at) => nodeAt(base, at).role === role && nodeAt(base, at).tag === tag);
  const [target] = control === undefined ? [] : selectorsFor(base, control);
  return target && resolve(head, target).length === 0 ? { ...step, target } : step;
}
