// Waits until a page has finished reacting, and observes it. A page that never rests is observed all the same.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import type { Observation } from './observation.js';

const QUIET_MS = { step: 70, load: 130 };
/** After the network has gone quiet. */
const RESTLESS_MS = 1800;
const SPINNER_MS = 3000;

export interface Settling {
  after: 'step' | 'load';
  deadline: number;
  isWaiting: () => boolean;
  observe: () => Promise<Observation>;
  /** Whether an observation with a spinner or nothing in it is worth waiting out. */
  isPatient: (seen: Observation) => boolean;
}

export async function settle(
  page: Page,
  { after, deadline, isWaiting, observe, isPatient }: Settling,
): Promise<Observation> {
  const quiet = QUIET_MS[after];
  // A page that polls is never idle, so one step gets only so long.
  const end = Math.min(deadline, Date.now() + (after === 'load' ? 60_000 : 12_000));
  let idleSince = Date.now();
  for (;;) {
    await sleep(25);
    // A navigation takes the page away under any evaluation.
    const domQuiet = await page.evaluate(() => window.__proctor?.quietFor() ?? Infinity).catch(() => undefined);
    if (page.isClosed()) throw new Error('the page was closed');
    if (isWaiting() || domQuiet === undefined) idleSince = Date.now();
    const idle = Date.now() - idleSince;
    if (Date.now() >= end) return observe();
    if (idle < quiet || ((domQuiet ?? 0) < quiet && idle < RESTLESS_MS)) continue;
    const seen = await observe().catch(() => undefined);
    if (!seen || isWaiting()) continue;
    if (idle > SPINNER_MS || !looksUnfinished(seen) || !isPatient(seen)) return seen;
    await sleep(150);
  }
}

export function isBlank(seen: Observation): boolean {
  return !seen.nodes.some(
    (node) => node.ownText || node.name || node.field || ['canvas', 'img', 'video', 'iframe'].includes(node.tag),
  );
}

function looksUnfinished(seen: Observation): boolean {
  return isBlank(seen) || seen.nodes.some((node) => node.busy);
}
