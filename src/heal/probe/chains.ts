// Notes which calls built each locator and where they are written, which Playwright itself does not keep.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { Frame, FrameLocator, Locator, Page } from '@playwright/test';
import type { Call, Link, Site } from '../../page/locator-calls.js';
import { FINDERS, REFINERS } from '../../page/locator-methods.js';

export interface Chain {
  root: Page | Frame;
  links: Link[];
}

export type Method = (this: object, ...args: unknown[]) => unknown;

const OWN_FOLDER = fileURLToPath(new URL('../../..', import.meta.url));
const CALLERS_KEPT = 4;
const chains = new WeakMap<object, Chain>();
let depth = 0;

/** Playwright places a step at the nearest stack frame that is not Node's, so wrappers are compiled as Node's own. */
export function outOfSight<T>(source: string): T {
  return runInThisContext(source, { filename: 'node:proctor' });
}

export function chainOf(locator: unknown): Chain | undefined {
  return typeof locator === 'object' && locator ? chains.get(locator) : undefined;
}

export function remembered<T extends object>(locator: T, chain: Chain): T {
  chains.set(locator, chain);
  return locator;
}

/** The user's frames of the present stack, which Playwright has mapped to the source. */
export function callers(): Site[] {
  const frames = [...(new Error().stack ?? '').matchAll(/^\s+at (?:async )?(?:[^/\\\n]*? \()?(.+):(\d+):(\d+)\)?$/gm)];
  return frames
    .map(([, file = '', line, column]) => ({
      file: file.startsWith('file:') ? fileURLToPath(file) : file,
      line: Number(line),
      column: Number(column),
    }))
    .filter(
      ({ file }) => path.isAbsolute(file) && !file.startsWith(OWN_FOLDER) && !/node_modules.playwright/.test(file),
    )
    .slice(0, CALLERS_KEPT);
}

export function recordChains(page: Page): void {
  for (const sample of [page, page.mainFrame(), page.locator('html'), page.frameLocator('iframe')]) {
    const prototype = Object.getPrototypeOf(sample) as Record<string, Method | undefined>;
    const isRoot = 'goto' in sample;
    for (const method of isRoot ? FINDERS : [...FINDERS, ...REFINERS]) {
      const original = prototype[method];
      if (typeof original !== 'function') continue;
      prototype[method] = function (...args) {
        const made = unrecorded(() => original.apply(this, args)) as object;
        const before = isRoot ? { root: this as Page, links: [] } : chains.get(this);
        if (depth === 0 && before && made !== this)
          chains.set(made, { root: before.root, links: [...before.links, { method, args, stack: callers() }] });
        return made;
      };
    }
  }
}

/** Playwright builds one locator through another, and the probe builds its own. Neither is the user's. */
function unrecorded<T>(work: () => T): T {
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

/** The locator that the calls make. For calls that end at a frame, that of its iframe. */
export function build(root: Page | Frame, calls: Call[]): Locator {
  return unrecorded(() => {
    let made: object = root;
    for (const { method, args } of calls) made = (Reflect.get(made, method) as Method).apply(made, args) as object;
    return 'click' in made ? (made as Locator) : (made as FrameLocator).owner();
  });
}

export function pageOf({ root }: Chain): Page {
  return 'mainFrame' in root ? root : root.page();
}
