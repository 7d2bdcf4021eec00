// Whether a context's pages still wait for the network, and the signs of harm that they have shown.
import type { BrowserContext, Request } from '@playwright/test';
import { isNoise } from '../../core/runs/noise.js';
import { firstLine } from '../../core/text/plain-text.js';
import { pageKey } from '../../page/fingerprint.js';

/** A request that is open for longer is a long poll. */
const LONGEST_WAIT_MS: Record<string, number> = { document: 45_000, script: 45_000, fetch: 10_000, xhr: 10_000 };

export interface Traffic {
  isWaiting(): boolean;
  /** Without ids and figures, so that the same fault reads the same on both sides. */
  harm: Set<string>;
}

const watched = new WeakMap<BrowserContext, Traffic>();

export function trafficOf(context: BrowserContext): Traffic {
  const known = watched.get(context);
  if (known) return known;
  const open = new Map<Request, number>();
  const harm = new Set<string>();
  const matters = (request: Request): boolean =>
    request.resourceType() in LONGEST_WAIT_MS && !isNoise({ url: request.url() });
  const noteFailure = (request: Request, how: string | number): void => {
    if (matters(request)) harm.add(`${request.method()} ${pageKey(new URL(request.url()).pathname)} → ${how}`);
  };
  context.on('request', (request) => {
    if (matters(request)) open.set(request, Date.now() + (LONGEST_WAIT_MS[request.resourceType()] ?? 0));
  });
  context.on('response', (response) => {
    open.delete(response.request());
    if (response.status() >= 400) noteFailure(response.request(), response.status());
  });
  context.on('requestfailed', (request) => {
    open.delete(request);
    if (!/ABORTED|BLOCKED_BY_CLIENT|cancel/i.test(request.failure()?.errorText ?? ''))
      noteFailure(request, 'no answer');
  });
  context.on('weberror', (event) => {
    const { name, message } = event.error();
    if (!isNoise({ text: message })) harm.add(firstLine(`${name}: ${message}`).replace(/\d+/g, 'N'));
  });
  const traffic = { harm, isWaiting: () => [...open.values()].some((until) => until > Date.now()) };
  watched.set(context, traffic);
  return traffic;
}
