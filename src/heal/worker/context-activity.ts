// Whether a context's pages still wait for the network, and the signs of harm that they have shown.
import type { BrowserContext, Request } from '@playwright/test';
import { isCall } from '../../core/runs/evidence.js';
import { isNoise } from '../../core/runs/noise.js';
import { firstLine } from '../../core/text/plain-text.js';
import { pageKey } from '../../page/fingerprint.js';
import { exchangeOf, wasLost } from '../../page/harm-signs.js';
import { OpenRequests } from '../../page/open-requests.js';

/** No element waits for a picture or a font. */
const REQUEST_LIMITS = { code: 45_000, data: 10_000, other: 0 };

export interface ContextActivity {
  requests: OpenRequests;
  /** Each without ids and figures, so that it reads the same on both sides, and with its status if it has one. */
  harm: Map<string, number | undefined>;
}

const watched = new WeakMap<BrowserContext, ContextActivity>();

/** The first call begins to listen. */
export function activityOf(context: BrowserContext): ContextActivity {
  const activity = watched.get(context) ?? {
    requests: new OpenRequests(REQUEST_LIMITS).listenTo(context),
    harm: collectHarm(context),
  };
  watched.set(context, activity);
  return activity;
}

function collectHarm(context: BrowserContext): ContextActivity['harm'] {
  const harm = new Map<string, number | undefined>();
  const noteFailure = (request: Request, status?: number): void => {
    const { method, url, type } = exchangeOf(request);
    if ((isCall({ type }) || type === 'script') && !isNoise({ url }))
      harm.set(`${method} ${pageKey(new URL(url).pathname)} → ${status ?? 'no answer'}`, status);
  };
  context.on('response', (response) => {
    if (response.status() >= 400) noteFailure(response.request(), response.status());
  });
  context.on('requestfailed', (request) => {
    if (wasLost(request)) noteFailure(request);
  });
  context.on('weberror', (event) => {
    const { name, message } = event.error();
    if (!isNoise({ text: message })) harm.set(firstLine(`${name}: ${message}`).replace(/\d+/g, 'N'), undefined);
  });
  return harm;
}
