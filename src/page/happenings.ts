// What happens in a page beside what it shows: exceptions, console errors, requests, dialogs.
import type { Page, Request } from '@playwright/test';
import { isNoise, isWarning } from '../core/runs/noise.js';

const LARGEST_BODY = 200_000;
/** A request that is open for longer is a long poll or a stream, and the page does not wait for it. */
const LONGEST_WAIT_MS = { data: 8000, code: 45_000, other: 2000 };

export interface Exchange {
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
  exchanges: Exchange[];
  /** Native dialogs, popups and downloads. */
  effects: string[];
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
  const open = new Map<Request, number>();
  const isData = (request: Request): boolean => ['fetch', 'xhr'].includes(request.resourceType());
  const record = (request: Request, status: number, byWorker: boolean): Exchange | undefined => {
    const isApp = (isOwn(request.url()) || byWorker) && !isNoise({ url: request.url() }, ignored);
    const matters = isData(request) || request.resourceType() === 'document' || status === 0 || status >= 400;
    if (!isApp || !matters || seen.exchanges.length > 200) return undefined;
    const exchange = { method: request.method(), url: request.url(), type: request.resourceType(), status, byWorker };
    seen.exchanges.push(exchange);
    return exchange;
  };

  page.on('request', (request) => {
    const type = request.resourceType();
    if (
      ['eventsource', 'websocket', 'media', 'ping'].includes(type) ||
      (isNoise({ url: request.url() }) && type !== 'script')
    )
      return;
    // What the last document left open never ends.
    if (request.isNavigationRequest() && request.frame() === page.mainFrame()) open.clear();
    const isCode = ['document', 'script', 'stylesheet'].includes(type) && isOwn(request.url());
    open.set(request, Date.now() + LONGEST_WAIT_MS[isCode ? 'code' : isData(request) ? 'data' : 'other']);
  });
  page.on('requestfinished', (request) => open.delete(request));
  page.on('requestfailed', (request) => {
    open.delete(request);
    if (!isOwn(request.url())) seen.isOffline = true;
    if (!/ABORTED|BLOCKED_BY_CLIENT/.test(request.failure()?.errorText ?? '')) record(request, 0, false);
  });
  page.on('response', (response) => {
    const request = response.request();
    const type = response.headers()['content-type'] ?? '';
    // A body that the app never reads, or one that streams, does not finish.
    if (isData(request) && open.has(request)) open.set(request, /event-stream/.test(type) ? 0 : Date.now() + 500);
    const exchange = record(request, response.status(), response.fromServiceWorker());
    if (!exchange || !isData(request) || !/json/.test(type)) return;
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
    // The browser logs every failed request, and those are judged as requests.
    const isAboutRequest = /^Failed to load resource|net::ERR_/.test(message.text());
    if (message.type() !== 'error' || isAboutRequest || isNoise({ text: message.text() }, ignored)) return;
    if (isWarning({ text: message.text(), url: message.location().url })) return;
    if (seen.consoleErrors.length < 50) seen.consoleErrors.push(message.text().slice(0, 500));
  });
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'beforeunload') seen.effects.push(`dialog: ${dialog.message()}`);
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
    isWaiting: (held) => [...open].some(([request, until]) => until > Date.now() && !held(request)),
    async take() {
      await Promise.race([Promise.all(reading), new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
      const taken = seen;
      [seen, reading] = [blank(), []];
      return taken;
    },
  };
}
