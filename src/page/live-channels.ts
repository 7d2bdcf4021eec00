// The streams and sockets over which an app's server may answer long after the request has ended.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Request, WebSocket } from '@playwright/test';
import { isNoise } from '../core/runs/noise.js';

const LONGEST_WAIT_MS = 2000;
/** What the sockets of Vite, webpack and Next.js greet a page with. */
const HOT_RELOAD = /^\{"(type|action)":"(connected|hot|liveReload|sync|turbopack-connected|isrManifest)"[,}]/;

export class LiveChannels {
  private readonly open = new Set<Request | WebSocket>();
  /** The page has sent something over a socket since this was last cleared. */
  hasSent = false;

  constructor(private readonly page: Page) {
    page.on('request', (request) => {
      if (request.isNavigationRequest() && request.frame() === page.mainFrame()) this.open.clear();
    });
    page.on('response', (response) => {
      const isStream = /event-stream|ndjson/.test(response.headers()['content-type'] ?? '');
      if (isStream && !isNoise({ url: response.url() })) this.open.add(response.request());
    });
    page.on('requestfinished', (request) => this.open.delete(request));
    page.on('requestfailed', (request) => this.open.delete(request));
    page.on('websocket', (socket) => this.watch(socket));
  }

  /** Whether the page changed within a short time, while a channel was open. */
  async waitForPush(deadline: number): Promise<boolean> {
    this.hasSent = false;
    const changes = (): Promise<number | undefined> =>
      this.page.evaluate(() => window.__proctor?.changeCount()).catch(() => undefined);
    const end = Math.min(Date.now() + LONGEST_WAIT_MS, deadline);
    const before = this.open.size > 0 ? await changes() : undefined;
    while (this.open.size > 0 && Date.now() < end) {
      await sleep(100);
      if ((await changes()) !== before) return true;
    }
    return false;
  }

  private watch(socket: WebSocket): void {
    if (isNoise({ url: socket.url() }) || /\/_next\/|\/_nuxt\//.test(socket.url())) return;
    this.open.add(socket);
    socket.on('close', () => this.open.delete(socket));
    socket.once('framereceived', ({ payload }) => HOT_RELOAD.test(String(payload)) && this.open.delete(socket));
    socket.on('framesent', () => {
      this.hasSent ||= this.open.has(socket);
    });
  }
}
