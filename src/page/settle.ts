// Waits until a page has finished reacting. The search waits so after each step, and the healer for a missing element.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { isBlank } from './harm-signs.js';
import type { Observation } from './observation.js';

/** Each is in milliseconds, and all but the first count from when the page last waited for a request. */
export interface SettleTiming {
  poll: number;
  /** For this long, neither the network nor the document may stir. */
  quiet: number;
  /** A page with a clock never stops changing, and counts as settled after this. */
  restless: number;
  /** A spinner may be an ornament and a page may be blank for good, so neither is waited out for longer. */
  spinner: number;
}

export interface SettleOptions {
  timing: SettleTiming;
  deadline: number;
  /** The page does not count as settled before this time, unless the deadline comes first. */
  notBefore?: number;
  /** Whether the page waits for a request. */
  isWaiting: () => boolean;
  observe: () => Promise<Observation>;
  /** Whether an observation with a spinner or nothing in it is worth waiting out. */
  isPatient?: (seen: Observation) => boolean;
  /** Ends the wait early, with no observation. */
  isOver?: () => Promise<boolean>;
}

export interface Settling extends Pick<SettleOptions, 'deadline' | 'isWaiting' | 'observe' | 'isPatient'> {
  after: 'step' | 'load';
}

const SEARCH_TIMING = { poll: 25, restless: 1800, spinner: 3000 };
const QUIET_MS = { step: 70, load: 130 };
/** A page that polls is never idle, so one step gets only so long. */
const LONGEST_MS = { step: 12_000, load: 60_000 };
/** Observing is dear, so an unfinished page is left alone for this long. */
const UNFINISHED_POLL_MS = 150;

/** The page after a step of the search. One that never rests is observed all the same. */
export async function settle(page: Page, { after, ...options }: Settling): Promise<Observation> {
  const timing = { ...SEARCH_TIMING, quiet: QUIET_MS[after] };
  const deadline = Math.min(options.deadline, Date.now() + LONGEST_MS[after]);
  return (await untilSettled(page, { ...options, timing, deadline })) ?? options.observe();
}

/** The settled page. Undefined where it was still loading at the deadline, or where `isOver` said so. */
export async function untilSettled(page: Page, options: SettleOptions): Promise<Observation | undefined> {
  const { timing, deadline, notBefore = 0, isWaiting, observe, isPatient = () => true, isOver } = options;
  let idleSince = Date.now();
  const idle = (): number => Date.now() - idleSince;
  const isCalm = async (isLate: boolean): Promise<boolean> => {
    if (idle() < timing.quiet || (!isLate && Date.now() < notBefore)) return false;
    // A navigation takes the page away under any evaluation.
    const unchanged = await page.evaluate(() => window.__proctor?.quietFor() ?? Infinity).catch(() => undefined);
    if (unchanged === undefined || isWaiting()) idleSince = Date.now();
    return idle() >= timing.quiet && (isLate || (unchanged ?? 0) >= timing.quiet || idle() >= timing.restless);
  };
  for (;;) {
    if (page.isClosed()) throw new Error('the page was closed');
    if (await isOver?.()) return undefined;
    if (isWaiting()) idleSince = Date.now();
    const isLate = Date.now() >= deadline;
    const seen = (await isCalm(isLate)) ? await observe().catch(() => undefined) : undefined;
    if (seen && !isWaiting() && (idle() > timing.spinner || !looksUnfinished(seen) || !isPatient(seen))) return seen;
    if (isLate) return undefined;
    await sleep(seen && looksUnfinished(seen) ? UNFINISHED_POLL_MS : timing.poll);
  }
}

function looksUnfinished(seen: Observation): boolean {
  return isBlank(seen) || seen.nodes.some((node) => node.busy);
}
