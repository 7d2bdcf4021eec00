// Looks at a live page on a locator's behalf: waits for its element, and takes the element's fingerprint.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator } from '@playwright/test';
import { pageKey, type Sighting, see } from '../../page/fingerprint.js';
import { type Call, spansOf } from '../../page/locator-calls.js';
import { nodeAt, type Observation, subtreeOf } from '../../page/observation.js';
import { nodesMatching, observe } from '../../page/observe.js';
import { isBlank } from '../../page/settle.js';
import { build, type Chain, pageOf } from './chains.js';
import { trafficOf } from './traffic.js';

const POLL_MS = 80;
const QUIET_MS = 500;
/** A page with a clock never rests, and a spinner may be an ornament. */
const RESTLESS_MS = 2500;
const SPINNER_MS = 6000;

/** One observation of a page, and what locators match in it. */
export interface Look {
  page: Observation;
  testIdAttribute: string;
  /** Indexes of nodes; -1 for an element that is not shown. */
  find(calls: Call[]): Promise<number[]>;
  /** The nodes among which the next finder would look. */
  inside(calls: Call[]): Promise<number[]>;
}

export async function lookAt(chain: Chain, testIdAttribute: string): Promise<Look> {
  const page = await observe(pageOf(chain), { testIdAttribute, styles: false });
  const frames = [...new Set(page.nodes.flatMap((node) => node.frame ?? []))];
  const frameOf = (locator: Locator): Promise<string | undefined> =>
    locator.evaluateAll(
      (_, all) => (window === window.top ? undefined : (all.find((one) => window.frameElement?.matches(one)) ?? '')),
      frames,
    );
  const find = async (calls: Call[]): Promise<number[]> => {
    const locator = build(chain.root, calls);
    const hasFrames = pageOf(chain).frames().length > 1;
    const frame = hasFrames ? await frameOf(locator).catch(() => '') : undefined;
    if (frame === '') return Array(await locator.count().catch(() => 0)).fill(-1);
    return nodesMatching(locator, page, frame).catch(() => []);
  };
  const inside = async (calls: Call[]): Promise<number[]> => {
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
export async function sight(chain: Chain, calls: Call[], look: Look, waitedMs: number): Promise<Sighting | undefined> {
  const { page } = look;
  const found = await look.find(calls);
  const target = found[0] ?? -1;
  if (target < 0) return undefined;
  const spans: Sighting['spans'] = [];
  for (const { from, to } of spansOf(calls)) {
    const matches = to === calls.length ? [target] : (await look.find(calls.slice(0, to))).filter((at) => at >= 0);
    const holds = (index: number): boolean => index <= target && target < nodeAt(page, index).end;
    const index = matches.findLast(holds) ?? matches[0];
    if (index === undefined) return undefined;
    spans.push(see(page, index, await look.inside(calls.slice(0, from))));
  }
  return {
    page: pageKey(page.url),
    count: found.length,
    waitedMs,
    harm: [...trafficOf(pageOf(chain).context()).harm],
    spans,
    whole: spans.length > 1 ? see(page, target, [...page.nodes.keys()]) : undefined,
  };
}

export interface Patience {
  /** The page does not count as settled before this. */
  atLeastMs: number;
  /** The step's own timeout. */
  atMostMs: number;
}

/** Waits until the locator matches (`found`), or the page has settled without it, or the step's time is up. */
export async function awaitElement(
  chain: Chain,
  locator: Locator,
  { atLeastMs, atMostMs }: Patience,
): Promise<'found' | 'missing' | 'unsettled'> {
  const page = pageOf(chain);
  const traffic = trafficOf(page.context());
  const start = Date.now();
  let idleSince = start;
  for (;;) {
    if ((await locator.count()) > 0) return 'found';
    if (traffic.isWaiting()) idleSince = Date.now();
    const [waited, idle] = [Date.now() - start, Date.now() - idleSince];
    const isLate = waited >= atMostMs;
    if (idle >= QUIET_MS && (waited >= atLeastMs || isLate)) {
      // A navigation takes the page away under any evaluation.
      const seen = await observe(page, { testIdAttribute: 'id', styles: false }).catch(() => undefined);
      const quiet = await page.evaluate(() => window.__proctor.quietFor()).catch(() => 0);
      const isLoading = !seen || isBlank(seen) || seen.nodes.some((node) => node.busy);
      const hasRested = isLoading ? idle > SPINNER_MS : quiet >= QUIET_MS || idle > RESTLESS_MS || isLate;
      if (hasRested && !traffic.isWaiting()) return (await locator.count()) > 0 ? 'found' : 'missing';
    }
    if (isLate) return 'unsettled';
    await sleep(POLL_MS);
  }
}
