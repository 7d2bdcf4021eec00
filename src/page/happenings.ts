// What happens in a page beside what it shows: exceptions, console errors, requests, dialogs.

import type { Page, Request } from '@playwright/test';
import { isNoise } from '../core/runs/noise.js';
import { isConsoleError, wasLost } from './harm-signs.js';
import { isDataRequest, OpenRequests } from './open-requests.js';

const LARGEST_BODY = 200_000;
/** An address that has answered so often within one step is being polled, and the page does not wait for it. */
const ANSWERS_BEFORE_POLL = 3;
const REQUEST_LIMITS = { code: 45_000, data: 8000, other: 2000 };

export interface PageRequest {
  method: string;
  url: string;
  type: string;
  /** 0 where no answer came. */
  status: number;
  /** The answer, where it is JSON of a modest size. */
  json?: unknown;
  /** A service worker answered, so no route can. */
  byWorker: boolean;
}

export interface Happenings {
  exceptions: { message: string; stack: string }[];
  consoleErrors: string[];
  /** Documents, API calls, and whatever failed. */
  exchanges: PageRequest[];
  /** What the browser opened beside the page. */
  effects: ('dialog' | 'popup' | 'download' | 'file chooser')[];
  /** The addresses of the popups, which were closed at once. */
  tabs?: string[];
  /** A request to another host failed, so an error about the network may be this machine's. */
  isOffline?: boolean;
}

export interface Watcher {
  /** What happened since the last call. */
  take(): Promise<Happenings>;
  /** Whether the page waits for a request. `held` tells those that a mock never answers. */
  isWaiting(held: (request: Request) => boolean): boolean;
}

export function watchPage(page: Page, isOwn: (url: string) => boolean, ignored: string[]): Watcher {
  const blank = (): Happenings => ({ exceptions: [], consoleErrors: [], exchanges: [], effects: [] });
  let seen = blank();
  let reading: Promise<unknown>[] = [];
  const open = new OpenRequests(REQUEST_LIMITS, isOwn).listenTo(page);
  const record = (request: Request, status: number, byWorker: boolean): PageRequest | undefined => {
    const isApp = (isOwn(request.url()) || byWorker) && !isNoise({ url: request.url() }, ignored);
    const matters = isDataRequest(request) || request.resourceType() === 'document' || status === 0 || status >= 400;
    if (!isApp || !matters || seen.exchanges.length > 200) return undefined;
    const exchange = { method: request.method(), url: request.url(), type: request.resourceType(), status, byWorker };
    seen.exchanges.push(exchange);
    return exchange;
  };

  const polls = new WeakSet<Request>();
  page.on('request', (request) => {
    const answers = seen.exchanges.filter(
      ({ method, url, status }) => method === 'GET' && status < 400 && url === request.url(),
    );
    if (isDataRequest(request) && answers.length >= ANSWERS_BEFORE_POLL) polls.add(request);
  });
  page.on('requestfailed', (request) => {
    if (!isOwn(request.url())) seen.isOffline = true;
    if (wasLost(request)) record(request, 0, false);
  });
  page.on('response', (response) => {
    const request = response.request();
    const type = response.headers()['content-type'] ?? '';
    const exchange = record(request, response.status(), response.fromServiceWorker());
    if (!exchange || !isDataRequest(request) || !/json/.test(type)) return;
    const read = response.text().then((text) => {
      if (text.length <= LARGEST_BODY) exchange.json = JSON.parse(text);
    });
    reading.push(read.catch(() => {}));
  });
  page.on('pageerror', (error) => {
    if (!isNoise({ text: error.message }, ignored))
      seen.exceptions.push({ message: error.message, stack: error.stack ?? '' });
  });
  page.on('console', (message) => {
    if (!isConsoleError({ type: message.type(), text: message.text(), url: message.location().url }, ignored)) return;
    if (seen.consoleErrors.length < 50) seen.consoleErrors.push(message.text().slice(0, 500));
  });
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'beforeunload') seen.effects.push('dialog');
    dialog.accept().catch(() => {});
  });
  page.on('popup', (popup) => {
    seen.effects.push('popup');
    seen.tabs = [...(seen.tabs ?? []), popup.url()];
    popup.close().catch(() => {});
  });
  page.on('download', (download) => {
    seen.effects.push('download');
    download.cancel().catch(() => {});
  });
  page.on('filechooser', () => seen.effects.push('file chooser'));

  return {
    isWaiting: (held) => open.isWaiting((request) => polls.has(request) || held(request)),
    async take() {
      await Promise.race([Promise.all(reading), new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
      const taken = seen;
      [seen, reading] = [blank(), []];
      return taken;
    },
  };
}
