// Form fields that had a name at base, and that a screen reader or `getByLabel` can no longer tell at head.
import type { Observation, PageNode } from '../../src/page/observation.js';
import type { Selector } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { withoutQuery } from '../paths/address.js';
import { isLasting } from '../paths/lasting.js';
import { quoted } from '../spec/words.js';
import { FRONT, type HarmContext, type HarmSign } from './harm-rule.js';

export function lostLabels({ seen, other, before }: HarmContext): HarmSign[] {
  if (!other) return [];
  // It is told at the step that brought the field up.
  const earlier = before.seen && before.other ? fieldsThatLost(before.seen, before.other).map(({ name }) => name) : [];
  const lost = fieldsThatLost(seen.page, other.page).filter(({ name }) => !earlier.includes(name));
  return lost.map(({ name, role, label, frame }) => {
    const target: Selector = [
      ...(frame ? [{ by: 'frame', value: frame } as const] : []),
      label ? { by: 'label', value: label, exact: true } : { by: 'role', value: role, name, exact: true },
    ];
    const isCheckable = isLasting(label ?? name) && resolve(other.page, target).length === 1;
    return {
      ...FRONT,
      confidence: 'medium-high',
      leavesPageWorking: true,
      signature: name,
      summary: `the field ${quoted(name)} has lost its label`,
      sound: `keeps the label ${quoted(name)}`,
      symptom: 'selector',
      check: isCheckable ? { is: 'visible', target } : undefined,
    };
  });
}

/** The base's nodes. A field is known again by its kind, its `name` attribute and its place among its like. */
function fieldsThatLost(head: Observation, base: Observation): PageNode[] {
  if (withoutQuery(head.url) !== withoutQuery(base.url)) return [];
  const keyOf = ({ frame, field }: PageNode): string => `${frame} ${field?.type} ${field?.name}`;
  const fieldsOf = ({ nodes }: Observation): PageNode[] => nodes.filter(({ field, role }) => field && role);
  const [now, then] = [fieldsOf(head), fieldsOf(base)];
  return then.filter((was) => {
    const isAlike = (node: PageNode): boolean => keyOf(node) === keyOf(was);
    const [here, there] = [now.filter(isAlike), then.filter(isAlike)];
    const is = here.length === there.length ? here[there.indexOf(was)] : undefined;
    if (!is || !was.name || is.label) return false;
    // A placeholder may take the place of a label on purpose, but not of one that is still there.
    const isCutLoose = head.nodes.some(({ tag, text }) => tag === 'label' && text === was.label);
    return is.name === '' || isCutLoose;
  });
}
