// Sees what a test does beside its locators: loading pages, the keyboard, and arranging things behind the page's back.
// It replaces methods on the prototypes of Playwright's objects, which can be reached only through a page.
import type { Page } from '@playwright/test';
import { type AnyMethod, withDetour } from './wrappers.js';

const ARRANGING = ['addInitScript', 'route', 'routeFromHAR', 'setExtraHTTPHeaders'];
const METHODS = {
  page: ['goto', 'reload', 'goBack', 'goForward', 'evaluate', ...ARRANGING],
  context: ['addCookies', 'clearCookies', ...ARRANGING],
  keyboard: ['press', 'type', 'insertText'],
  mouse: ['click', 'dblclick', 'down'],
  // `get`, `post` and the others all go through it.
  request: ['fetch'],
};

export interface PageCall {
  on: keyof typeof METHODS;
  /** The page, the context, the keyboard, the mouse or the request context. */
  self: object;
  method: string;
  args: unknown[];
}

/** `passed` is called after each such call that did not throw. Once is enough for a process. */
export function interceptPageCalls(page: Page, passed: (call: PageCall) => Promise<void>): void {
  const samples = { page, context: page.context(), keyboard: page.keyboard, mouse: page.mouse, request: page.request };
  for (const on of Object.keys(METHODS) as PageCall['on'][]) {
    const prototype = Object.getPrototypeOf(samples[on]) as Record<string, AnyMethod | undefined>;
    for (const method of METHODS[on]) {
      const original = prototype[method];
      if (original)
        prototype[method] = withDetour(original, (self, args) => ({ after: () => passed({ on, self, method, args }) }));
    }
  }
}
