// Which requests a page still waits for. The search, the healer and the matchers all ask here.
import type { BrowserContext, Page, Request, Response } from '@playwright/test';
import { isNoise } from '../core/runs/noise.js';

/** For how many milliseconds each kind is waited for. A request that is open for longer is a long poll or a stream. */
export interface RequestLimits {
  /** The app's own documents, scripts and styles, which a development server may have to compile first. */
  code: number;
  /** Calls with `fetch` or XHR. */
  data: number;
  other: number;
  /** For a call or a form that is no GET, where that is longer. */
  write?: number;
}

interface OpenRequest {
  page: Page | undefined;
  until: number;
  isAnswered: boolean;
}

const NEVER_AWAITED = ['eventsource', 'websocket', 'media', 'ping'];
const CODE = ['document', 'script', 'stylesheet'];
/** A body that the app never reads, or one that streams, does not finish. */
const BODY_MS = 500;

export function isDataRequest(request: Request): boolean {
  return ['fetch', 'xhr'].includes(request.resourceType());
}

/** Undefined for a service worker's request, and for a popup's first, which comes before its page exists. */
export function pageOfRequest(request: Request): Page | undefined {
  try {
    return request.frame().page();
  } catch {
    return undefined;
  }
}

export class OpenRequests {
  private readonly open = new Map<Request, OpenRequest>();

  constructor(
    private readonly limits: RequestLimits,
    private readonly isOwn: (url: string) => boolean = () => true,
  ) {}

  listenTo(source: Page | BrowserContext): this {
    // Both have these four events, in overloads that TypeScript cannot unite.
    (source as Page)
      .on('request', (request) => this.began(request))
      .on('response', (response) => this.answered(response))
      .on('requestfinished', (request) => this.ended(request))
      .on('requestfailed', (request) => this.ended(request));
    return this;
  }

  began(request: Request): void {
    const type = request.resourceType();
    // A development server's own scripts are noise, and the page still needs them.
    if (NEVER_AWAITED.includes(type) || (type !== 'script' && isNoise({ url: request.url() }))) return;
    const page = pageOfRequest(request);
    if (page && request.isNavigationRequest() && request.frame() === page.mainFrame()) this.forgetThoseOf(page);
    this.open.set(request, { page, until: Date.now() + this.limitFor(request), isAnswered: false });
  }

  answered(response: Response): void {
    const open = this.open.get(response.request());
    if (!open) return;
    open.isAnswered = true;
    const isStream = /event-stream/.test(response.headers()['content-type'] ?? '');
    if (isDataRequest(response.request())) open.until = isStream ? 0 : Date.now() + BODY_MS;
  }

  ended(request: Request): void {
    this.open.delete(request);
  }

  /** `isHeld` tells those that a mock never answers. */
  isWaiting(isHeld: (request: Request) => boolean = () => false): boolean {
    return [...this.open].some(
      ([request, { page, until }]) => until > Date.now() && !page?.isClosed() && !isHeld(request),
    );
  }

  unanswered(): Request[] {
    return [...this.open].flatMap(([request, { isAnswered }]) => (isAnswered ? [] : [request]));
  }

  /** What a page's last document left open never ends. */
  private forgetThoseOf(page: Page): void {
    for (const [request, open] of this.open) if (open.page === page) this.open.delete(request);
  }

  private limitFor(request: Request): number {
    const { code, data, other, write = 0 } = this.limits;
    if (CODE.includes(request.resourceType()) && this.isOwn(request.url()))
      return request.method() === 'GET' ? code : Math.max(code, write);
    if (!isDataRequest(request)) return other;
    return request.method() === 'GET' ? data : Math.max(data, write);
  }
}
