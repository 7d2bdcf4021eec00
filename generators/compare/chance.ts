// Text that comes by chance, such as a tip of the day. Two looks at head may happen to agree on it.
import { nodeAt, type Observation } from '../../src/page/observation.js';
import { isChrome } from '../paths/same-control.js';
import type { Visit } from '../paths/visit.js';
import { type Difference, shapeOf } from './differences.js';

/** How many more times a page that draws random numbers has to show the same. */
export const LOOKS_AT_CHANCE = 3;

/** Whether each side's header or footer has shown, on another load, what only the other side's shows here. */
export function isByChance({ kind, head, base, before, after }: Difference, visit: Visit, visits: Visit[]): boolean {
  const { page } = visit.head;
  if (kind !== 'added' || head === undefined || base === undefined || !isChrome(page, head)) return false;
  const shape = shapeOf(page, head);
  const shows = (other: Observation | undefined, text: string): boolean =>
    other?.nodes.some((node, index) => node.text === text && shapeOf(other, index) === shape) ?? false;
  // One of a menu's many items says nothing about another.
  const { tag } = nodeAt(page, head);
  const isOnly = page.nodes.every(
    (node, index) => index === head || node.tag !== tag || shapeOf(page, index) !== shape,
  );
  const loads = visits.filter(({ candidate }) => !candidate.from);
  return (
    isOnly && loads.some((one) => shows(one.head.page, before)) && loads.some((one) => shows(one.base?.page, after))
  );
}
