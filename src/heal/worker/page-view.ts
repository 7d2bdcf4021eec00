// Looks at a live page on a locator's behalf: waits for its element, and takes the element's fingerprint.
import type { Locator } from '@playwright/test';
import { type LocatorMatch, pageKey, recordElement } from '../../page/fingerprint.js';
import { type LocatorCall, spansOf } from '../../page/locator-calls.js';
import { nodeAt, type Observation, subtreeOf } from '../../page/observation.js';
import { nodesMatching, observe } from '../../page/observe.js';
import { untilSettled } from '../../page/settle.js';
import { build, type LocatorChain, pageOf } from '../../playwright-internals/locator-chains.js';
import { activityOf } from './context-activity.js';

/** Longer than the search's, because a page that is called settled too early fails a test. */
const TIMING = { poll: 80, quiet: 500, restless: 2500, spinner: 6000 };

/** One observation of a page, and what locators match in it. */
export interface PageView {
  page: Observation;
  testIdAttribute: string;
  /** Indexes of nodes; -1 for an element that is not shown. */
  find(calls: LocatorCall[]): Promise<number[]>;
  /** The nodes among which the next finder would look. */
  inside(calls: LocatorCall[]): Promise<number[]>;
}

export async function viewOf(chain: LocatorChain, testIdAttribute: string): Promise<PageView> {
  const page = await observe(pageOf(chain), { testIdAttribute, styles: false });
  const frames = [...new Set(page.nodes.flatMap((node) => node.frame ?? []))];
  const frameOf = (locator: Locator): Promise<string | undefined> =>
    locator.evaluateAll(
      (_, all) => (window === window.top ? undefined : (all.find((one) => window.frameElement?.matches(one)) ?? '')),
      frames,
    );
  const find = async (calls: LocatorCall[]): Promise<number[]> => {
    const locator = build(chain.root, calls);
    const hasFrames = pageOf(chain).frames().length > 1;
    const frame = hasFrames ? await frameOf(locator).catch(() => '') : undefined;
    if (frame === '') return Array(await locator.count().catch(() => 0)).fill(-1);
    return nodesMatching(locator, page, frame).catch(() => []);
  };
  const inside = async (calls: LocatorCall[]): Promise<number[]> => {
    const isInFrame = calls.length === 0 || /frame/i.test(calls.at(-1)?.method ?? '');
    const holders = await find(isInFrame ? [...calls, { method: 'locator', args: ['body'] }] : calls);
    const shown = holders.filter((index) => index >= 0);
    // A body without a height is no node, but all on its page is inside it.
    if (calls.length === 0 && shown.length === 0) return [...page.nodes.keys()].filter((at) => !nodeAt(page, at).frame);
    return [...new Set(shown.flatMap((index) => subtreeOf(page, index).slice(1)))];
  };
  return { page, testIdAttribute, find, inside };
}

/** What the calls find now, span by span. Undefined where that is nothing that the page shows. */
export async function recordMatch(
  chain: LocatorChain,
  calls: LocatorCall[],
  view: PageView,
  waitedMs: number,
): Promise<LocatorMatch | undefined> {
  const { page } = view;
  const found = await view.find(calls);
  const target = found[0] ?? -1;
  if (target < 0) return undefined;
  const spans: LocatorMatch['spans'] = [];
  for (const { from, to } of spansOf(calls)) {
    const matches = to === calls.length ? [target] : (await view.find(calls.slice(0, to))).filter((at) => at >= 0);
    const holds = (index: number): boolean => index <= target && target < nodeAt(page, index).end;
    const index = matches.findLast(holds) ?? matches[0];
    if (index === undefined) return undefined;
    spans.push(recordElement(page, index, await view.inside(calls.slice(0, from))));
  }
  return {
    page: pageKey(page.url),
    count: found.length,
    waitedMs,
    harm: [...activityOf(pageOf(chain).context()).harm.keys()],
    spans,
    whole: spans.length > 1 ? recordElement(page, target, [...page.nodes.keys()]) : undefined,
  };
}

export interface ElementWait {
  /** The page does not count as settled before this. */
  atLeastMs: number;
  /** The step's own timeout. */
  atMostMs: number;
}

/** Waits until the locator matches (`found`), or the page has settled without it, or the step's time is up. */
export async function awaitElement(
  chain: LocatorChain,
  locator: Locator,
  { atLeastMs, atMostMs }: ElementWait,
): Promise<'found' | 'missing' | 'unsettled'> {
  const page = pageOf(chain);
  const { requests } = activityOf(page.context());
  let isFound = false;
  const isThere = async (): Promise<boolean> => {
    isFound ||= (await locator.count()) > 0;
    return isFound;
  };
  const settled = await untilSettled(page, {
    timing: TIMING,
    notBefore: Date.now() + atLeastMs,
    deadline: Date.now() + atMostMs,
    isWaiting: () => requests.isWaiting(),
    observe: () => observe(page, { testIdAttribute: 'id', styles: false }),
    isOver: isThere,
  });
  if (await isThere()) return 'found';
  return settled ? 'missing' : 'unsettled';
}
