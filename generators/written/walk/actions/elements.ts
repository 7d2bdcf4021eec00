import { nodeAt, type PageNode } from '../../../../src/page/observation.js';
import { type LocatedElement, Unresolved, type WalkState } from '../walk-state.js';

export function nodesOf(walk: WalkState, test: (node: PageNode) => boolean, from?: number[]): number[] {
  return (from ?? [...walk.page.nodes.keys()]).filter(
    (index) => !nodeAt(walk.page, index).inert && test(nodeAt(walk.page, index)),
  );
}

export async function theOnly(walk: WalkState, found: number[], what: string): Promise<LocatedElement> {
  const nodes = (await walk.meant({ name: `the ${what}` })) ?? found;
  if (nodes.length > 1) throw walk.ambiguous({ name: `the ${what}` }, nodes);
  const [index] = nodes;
  if (index === undefined) throw new Unresolved(`${walk.page.url} has no ${what}`, [], true);
  return { index, node: nodeAt(walk.page, index), target: await walk.selectorFor({}, index) };
}
