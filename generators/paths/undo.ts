// The steps that take a page back to where it was, which is far quicker than loading it again.

import type { PageLook } from '../../src/page/app-tab.js';
import { selectorsFor } from '../../src/page/name-element.js';
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { hasOverlay } from './shortcuts.js';

/** For the steps that led to `seen`. Only a look at the page can tell whether they worked. */
export function undoOf(steps: Step[], { page, prior }: PageLook): Step[] | undefined {
  if (!prior) return undefined;
  const [step, other] = steps;
  if (!step || other) return undefined;
  const opened = hasOverlay(page) && !hasOverlay(prior);
  if (opened || page.nodes.some(({ role }) => role === 'tooltip')) return [{ do: 'press', key: 'Escape' }];
  const [index] = 'target' in step && step.target ? resolve(prior, step.target) : [];
  const back = index === undefined ? undefined : opposite(step, prior, index);
  return back && [back];
}

function opposite(step: Step, before: Observation, index: number): Step | undefined {
  const { role, value, field, checked, pressed, expanded } = nodeAt(before, index);
  if (step.do === 'fill') return value === undefined ? undefined : { ...step, value };
  if (step.do === 'select') return field?.chosen ? { ...step, value: field.chosen } : undefined;
  if (step.do !== 'click') return undefined;
  if (role !== 'tab' && role !== 'radio') return (checked ?? pressed ?? expanded) === undefined ? undefined : step;
  const group = ancestorsOf(before, index).find((at) => /^(tablist|radiogroup)$/.test(nodeAt(before, at).role)) ?? 0;
  const chosen = before.nodes.findIndex(
    (node, at) =>
      at > group && node.role === role && node.field?.name === field?.name && (node.selected || node.checked),
  );
  const [target] = chosen < 0 ? [] : selectorsFor(before, chosen);
  return target && { do: 'click', target };
}
