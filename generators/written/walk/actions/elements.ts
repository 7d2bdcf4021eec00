import { nodeAt, type PageNode } from '../../../../src/page/observation.js';
import { type Located, type Spot, Unresolved } from '../spot.js';

export function nodesOf(spot: Spot, test: (node: PageNode) => boolean, from?: number[]): number[] {
  return (from ?? [...spot.page.nodes.keys()]).filter(
    (index) => !nodeAt(spot.page, index).inert && test(nodeAt(spot.page, index)),
  );
}

export async function theOnly(spot: Spot, found: number[], what: string): Promise<Located> {
  const nodes = (await spot.meant({ name: `the ${what}` })) ?? found;
  if (nodes.length > 1) throw spot.ambiguous({ name: `the ${what}` }, nodes);
  const [index] = nodes;
  if (index === undefined) throw new Unresolved(`${spot.page.url} has no ${what}`, [], true);
  return { index, node: nodeAt(spot.page, index), target: await spot.selectorFor({}, index) };
}
