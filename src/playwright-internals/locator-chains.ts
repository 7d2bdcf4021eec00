// Notes which calls built each locator and where they are written, which Playwright itself does not keep.

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Frame, FrameLocator, Locator, Page } from '@playwright/test';
import type { LocatorCall, SourcePosition, WrittenCall } from '../page/locator-calls.js';
import { FINDERS, REFINERS } from '../page/locator-methods.js';
import type { AnyMethod } from './wrappers.js';

export interface LocatorChain {
  root: Page | Frame;
  links: WrittenCall[];
}

const OWN_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const CALLERS_KEPT = 4;
const chains = new WeakMap<object, LocatorChain>();
let depth = 0;

export function chainOf(locator: unknown): LocatorChain | undefined {
  return typeof locator === 'object' && locator ? chains.get(locator) : undefined;
}

/** Has `chainOf` know a locator that was made with `build`. */
export function withChain<T extends object>(locator: T, chain: LocatorChain): T {
  chains.set(locator, chain);
  return locator;
}

/** The user's frames of the present stack, which Playwright has mapped to the source. */
export function callers(): SourcePosition[] {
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

/** Replaces the finders on the prototypes behind this page, and so for every page of the process. */
export function recordChains(page: Page): void {
  for (const sample of [page, page.mainFrame(), page.locator('html'), page.frameLocator('iframe')]) {
    const prototype = Object.getPrototypeOf(sample) as Record<string, AnyMethod | undefined>;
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

/** Playwright builds one locator through another, and `build` makes its own. Neither is the user's. */
function unrecorded<T>(work: () => T): T {
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

/** The locator that the calls make. For calls that end at a frame, that of its iframe. */
export function build(root: Page | Frame, calls: LocatorCall[]): Locator {
  return unrecorded(() => {
    let made: object = root;
    for (const { method, args } of calls) made = (Reflect.get(made, method) as AnyMethod).apply(made, args) as object;
    return 'click' in made ? (made as Locator) : (made as FrameLocator).owner();
  });
}

export function pageOf({ root }: LocatorChain): Page {
  return 'mainFrame' in root ? root : root.page();
}
