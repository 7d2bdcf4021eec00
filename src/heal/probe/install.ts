// Puts the probe between a test and Playwright, by wrapping public methods only.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Browser, BrowserContext, Page } from '@playwright/test';
import type { Call } from '../../page/locator-calls.js';
import { ACTIONS, GLANCES, LOCATOR_MATCHERS, purposeOf, READS, WAITS } from '../../page/locator-methods.js';
import { type Attendant, createAttendant, type Visit } from './attend.js';
import { build, type Chain, callers, chainOf, type Method, outOfSight, recordChains } from './chains.js';
import { BRIEF_FILE, type Brief, decode } from './protocol.js';
import { trafficOf } from './traffic.js';

/** The call as it is finally made: function, receiver and arguments. */
type Invocation = [Method, unknown, unknown[]];
type Plan = { before?: Promise<Invocation>; after?: () => Promise<void> } | undefined;

/** A call without a plan goes straight through. An error keeps the stack of the call that the user wrote. */
const intercept = outOfSight<(original: Method, plan: (self: object, args: unknown[]) => Plan) => Method>(`
  (original, plan) => function (...args) {
    const { before, after } = plan(this, args) ?? {};
    if (!before && !after) return original.apply(this, args);
    const frames = new Error().stack.replace(/^.*/, '');
    return (async () => {
      try {
        const result = await Reflect.apply(...(before ? await before : [original, this, args]));
        await after?.();
        return result;
      } catch (error) {
        if (before && typeof error?.stack === 'string') error.stack = error.stack.replace(/\\n\\s+at [^]*$/, '') + frames;
        throw error;
      }
    })();
  }`);

const onResult = outOfSight<(original: Method, then: (made: never) => unknown) => Method>(
  '(original, then) => function (...args) { return original.apply(this, args).then((made) => (then(made), made)); }',
);

export function install(folder: string): void {
  const brief = decode<Brief>(readFileSync(path.join(folder, BRIEF_FILE), 'utf8'));
  const playwright = createRequire(import.meta.url)(brief.playwright) as typeof import('@playwright/test');
  const attendant = createAttendant(folder, brief, () => playwright.test.info());
  let isInstalled = false;
  const onPage = (page: Page): void => {
    if (isInstalled) return;
    isInstalled = true;
    recordChains(page);
    watchSteps(page, attendant);
  };
  const onContext = (context: BrowserContext): void => {
    trafficOf(context);
    context.on('page', onPage).pages().forEach(onPage);
  };
  const onBrowser = (browser: Browser): void => {
    Object.assign(browser, { newContext: onResult(browser.newContext as Method, onContext) });
  };
  const browserType = Object.getPrototypeOf(playwright.chromium) as Record<string, Method>;
  const openers = {
    launch: onBrowser,
    connect: onBrowser,
    connectOverCDP: onBrowser,
    launchPersistentContext: onContext,
  };
  for (const [name, then] of Object.entries(openers)) browserType[name] = onResult(browserType[name] as Method, then);

  const { expect, mergeExpects } = playwright;
  Object.assign(playwright, {
    expect: watchExpect(expect as Method, attendant),
    mergeExpects: (...all: never[]) => watchExpect(mergeExpects(...all) as Method, attendant),
  });
}

function watchSteps(page: Page, attend: Attendant): void {
  const onLocators = Object.getPrototypeOf(page.locator('html')) as Record<string, Method | undefined>;
  const onPages = Object.getPrototypeOf(page) as Record<string, Method | undefined>;
  for (const method of [...ACTIONS, ...READS, ...WAITS, ...GLANCES]) {
    const visit = (chain: Chain, args: unknown[]): Visit => ({
      chain,
      method,
      args,
      purpose: purposeOf(method, false, args),
    });
    const [ofLocator, ofPage] = [onLocators[method], onPages[method]];
    if (ofLocator) {
      onLocators[method] = intercept(ofLocator, (self, args) => {
        const chain = chainOf(self);
        return (
          chain &&
          planOf(attend(visit(chain, args)), (calls) => [ofLocator, calls ? build(chain.root, calls) : self, args])
        );
      });
    }
    if (ofPage) {
      onPages[method] = intercept(ofPage, (self, [selector, ...rest]) => {
        const links = [{ method: 'locator', args: [selector], stack: callers(), via: method }];
        const attention = attend(visit({ root: self as Page, links }, rest));
        return planOf(attention, (calls) => [ofPage, self, [calls?.[0]?.args[0] ?? selector, ...rest]]);
      });
    }
  }
}

function planOf({ before, after }: ReturnType<Attendant>, invoke: (calls: Call[] | undefined) => Invocation): Plan {
  return { before: before?.then(invoke), after };
}

function watchExpect(expect: Method, attend: Attendant): Method {
  return new Proxy(expect, {
    get(target, name) {
      const member = Reflect.get(target, name);
      if (name === 'soft') return watchExpect(member, attend);
      if (name !== 'configure' && name !== 'extend') return member;
      return (...args: unknown[]) => watchExpect(member.apply(target, args), attend);
    },
    apply(target, self, [subject, ...rest]) {
      const matchersFor = (actual: unknown, negated: boolean): Record<string, Method> => {
        const matchers = target.call(self, actual, ...rest) as Record<string, never>;
        return negated ? (matchers.not as never) : matchers;
      };
      const chain = chainOf(subject);
      if (!chain) return matchersFor(subject, false);
      // Playwright's own object may be frozen, which a proxy of it would have to mirror.
      const watched = (negated: boolean): object =>
        new Proxy(
          {},
          {
            get(_, method: string) {
              if (method === 'not') return watched(!negated);
              const matcher = matchersFor(subject, negated)[method] as Method;
              if (!LOCATOR_MATCHERS.has(method)) return matcher;
              return intercept(matcher, (_self, args) =>
                planOf(attend({ chain, method, args, purpose: purposeOf(method, negated, args) }), (calls) => {
                  const matchers = matchersFor(calls ? build(chain.root, calls) : subject, negated);
                  return [matchers[method] as Method, matchers, args];
                }),
              );
            },
          },
        );
      return watched(false);
    },
  });
}
