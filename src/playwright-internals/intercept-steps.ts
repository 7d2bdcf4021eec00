// Sees each use of a locator before Playwright does, in a suite that imports nothing of ours. Playwright has no hook
// for that, so this replaces methods on the prototypes of its objects, and the `expect` that it exports.
import type { Browser, BrowserContext, BrowserType, Page } from '@playwright/test';
import type { LocatorCall } from '../page/locator-calls.js';
import {
  ACTIONS,
  INSTANT_READS,
  LOCATOR_MATCHERS,
  type LocatorPurpose,
  purposeOf,
  READS,
  WAITS,
} from '../page/locator-methods.js';
import { build, callers, chainOf, type LocatorChain, recordChains } from './locator-chains.js';
import { type AnyMethod, afterEachCall, type Detour, type Invocation, withDetour } from './wrappers.js';

export type PlaywrightModule = typeof import('@playwright/test');

/** An action, a read or an assertion on a locator. */
export interface LocatorStep {
  chain: LocatorChain;
  method: string;
  args: unknown[];
  purpose: LocatorPurpose;
}

/** `before` gives the calls to go on with, where they are not the test's own. `after` follows a step that passed. */
export type StepHandler = (step: LocatorStep) => {
  before?: Promise<LocatorCall[] | undefined>;
  after?: () => Promise<void>;
};

/** It must run in the worker before any test file imports Playwright. `onContext` gets each context before its test does. */
export function interceptSteps(
  playwright: PlaywrightModule,
  handle: StepHandler,
  onContext: (context: BrowserContext) => void,
): void {
  let isPatched = false;
  // The prototypes can be reached only through a page.
  const onPage = (page: Page): void => {
    if (isPatched) return;
    isPatched = true;
    recordChains(page);
    interceptMethods(page, handle);
  };
  onEachContext(playwright, (context) => {
    onContext(context);
    context.on('page', onPage).pages().forEach(onPage);
  });
  const { expect, mergeExpects } = playwright;
  Object.assign(playwright, {
    expect: interceptExpect(expect as AnyMethod, handle),
    mergeExpects: (...all: never[]) => interceptExpect(mergeExpects(...all) as AnyMethod, handle),
  });
}

function onEachContext(playwright: PlaywrightModule, notify: (context: BrowserContext) => void): void {
  const notifying = async (opening: Promise<BrowserContext>): Promise<BrowserContext> => {
    notify(await opening);
    return opening;
  };
  const watching = async (opening: Promise<Browser>): Promise<Browser> => {
    afterEachCall(await opening, 'newContext', notifying);
    return opening;
  };
  const browserType = Object.getPrototypeOf(playwright.chromium) as BrowserType;
  for (const name of ['launch', 'connect', 'connectOverCDP'] as const) afterEachCall(browserType, name, watching);
  afterEachCall(browserType, 'launchPersistentContext', notifying);
}

function interceptMethods(page: Page, handle: StepHandler): void {
  const onLocators = Object.getPrototypeOf(page.locator('html')) as Record<string, AnyMethod | undefined>;
  const onPages = Object.getPrototypeOf(page) as Record<string, AnyMethod | undefined>;
  for (const method of [...ACTIONS, ...READS, ...WAITS, ...INSTANT_READS]) {
    const handled = (chain: LocatorChain, args: unknown[]): ReturnType<StepHandler> =>
      handle({ chain, method, args, purpose: purposeOf(method, false, args) });
    const [ofLocator, ofPage] = [onLocators[method], onPages[method]];
    if (ofLocator) {
      onLocators[method] = withDetour(ofLocator, (self, args) => {
        const chain = chainOf(self);
        if (!chain) return undefined;
        return detourOf(handled(chain, args), (calls) => [ofLocator, calls ? build(chain.root, calls) : self, args]);
      });
    }
    if (ofPage) {
      onPages[method] = withDetour(ofPage, (self, [selector, ...rest]) => {
        const links = [{ method: 'locator', args: [selector], stack: callers(), via: method }];
        const answer = handled({ root: self as Page, links }, rest);
        return detourOf(answer, (calls) => [ofPage, self, [calls?.[0]?.args[0] ?? selector, ...rest]]);
      });
    }
  }
}

function detourOf(
  { before, after }: ReturnType<StepHandler>,
  invoke: (calls: LocatorCall[] | undefined) => Invocation,
): Detour {
  return { before: before?.then(invoke), after };
}

function interceptExpect(expect: AnyMethod, handle: StepHandler): AnyMethod {
  return new Proxy(expect, {
    get(target, name) {
      const member = Reflect.get(target, name);
      if (name === 'soft') return interceptExpect(member, handle);
      if (name !== 'configure' && name !== 'extend') return member;
      return (...args: unknown[]) => interceptExpect(member.apply(target, args), handle);
    },
    apply(target, self, [subject, ...rest]) {
      const matchersFor = (actual: unknown, negated: boolean): Record<string, AnyMethod> => {
        const matchers = target.call(self, actual, ...rest) as Record<string, never>;
        return negated ? (matchers.not as never) : matchers;
      };
      const chain = chainOf(subject);
      if (!chain) return matchersFor(subject, false);
      // Playwright's own object may be frozen, and a proxy of a frozen object cannot answer with other values.
      const intercepted = (negated: boolean): object =>
        new Proxy(
          {},
          {
            get(_, method: string) {
              if (method === 'not') return intercepted(!negated);
              const matcher = matchersFor(subject, negated)[method] as AnyMethod;
              if (!LOCATOR_MATCHERS.has(method)) return matcher;
              return withDetour(matcher, (_self, args) =>
                detourOf(handle({ chain, method, args, purpose: purposeOf(method, negated, args) }), (calls) => {
                  const matchers = matchersFor(calls ? build(chain.root, calls) : subject, negated);
                  return [matchers[method] as AnyMethod, matchers, args];
                }),
              );
            },
          },
        );
      return intercepted(false);
    },
  });
}
