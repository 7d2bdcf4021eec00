// The locators inside a locator, as in `filter({ has })`. One under `hasNot` is an absence check, and is left alone.
import { type Call, isOptions, type Link } from '../../page/locator-calls.js';
import { build, type Chain, chainOf, remembered } from './chains.js';

export interface Inner {
  /** What finds the elements that `has` chooses among. */
  outer: Link[];
  /** `outer`, then the inner locator's own calls: they find the element that `has` asks for. */
  links: Link[];
  /** The whole chain, with these calls for the inner locator. */
  replaced(calls: Call[]): Chain;
}

export function innerLocators(chain: Chain): Inner[] {
  return chain.links.flatMap((link, at): Inner[] => {
    const options = link.args.find(isOptions);
    const inner = chainOf(options?.has);
    if (!options || !inner) return [];
    const withHas = (has: unknown): Link => {
      const { has: _, ...others } = options;
      return { ...link, args: link.args.map((arg) => (arg === options ? (has ? { ...options, has } : others) : arg)) };
    };
    const outer = [...chain.links.slice(0, at), withHas(undefined)];
    const replaced = (calls: Call[]): Chain => ({
      ...chain,
      links: chain.links.with(at, withHas(rebuilt(inner, calls))),
    });
    return [{ outer, links: [...outer, ...inner.links], replaced }];
  });
}

/** It stays one of the chain's inner locators, so that the others keep their numbers. */
function rebuilt(inner: Chain, calls: Call[]): object {
  return remembered(build(inner.root, calls), { ...inner, links: calls.map((call) => ({ stack: [], ...call })) });
}
