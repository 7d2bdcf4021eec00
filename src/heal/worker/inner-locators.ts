// The locators inside a locator, as in `filter({ has })`. One under `hasNot` is an absence check, and is left alone.
import { isOptions, type LocatorCall, type WrittenCall } from '../../page/locator-calls.js';
import { build, chainOf, type LocatorChain, withChain } from '../../playwright-internals/locator-chains.js';

export interface InnerLocator {
  /** What finds the elements that `has` chooses among. */
  outer: WrittenCall[];
  /** `outer`, then the inner locator's own calls: they find the element that `has` asks for. */
  links: WrittenCall[];
  /** The whole chain, with these calls for the inner locator. */
  replaced(calls: LocatorCall[]): LocatorChain;
}

export function innerLocators(chain: LocatorChain): InnerLocator[] {
  return chain.links.flatMap((link, at): InnerLocator[] => {
    const options = link.args.find(isOptions);
    const inner = chainOf(options?.has);
    if (!options || !inner) return [];
    const withHas = (has: unknown): WrittenCall => {
      const { has: _, ...others } = options;
      return { ...link, args: link.args.map((arg) => (arg === options ? (has ? { ...options, has } : others) : arg)) };
    };
    const outer = [...chain.links.slice(0, at), withHas(undefined)];
    const replaced = (calls: LocatorCall[]): LocatorChain => ({
      ...chain,
      links: chain.links.with(at, withHas(rebuilt(inner, calls))),
    });
    return [{ outer, links: [...outer, ...inner.links], replaced }];
  });
}

/** It stays one of the chain's inner locators, so that the others keep their numbers. */
function rebuilt(inner: LocatorChain, calls: LocatorCall[]): object {
  return withChain(build(inner.root, calls), { ...inner, links: calls.map((call) => ({ stack: [], ...call })) });
}
