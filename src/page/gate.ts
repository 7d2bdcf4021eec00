// Decides which requests may leave the browser while proctor explores. It intercepts documents and API calls only:
// Playwright's own routing would switch the cache off, and a development server sends hundreds of modules.
import type { CDPSession } from '@playwright/test';
import { isNoise } from '../core/runs/noise.js';
import { onlyReads } from '../core/runs/requests.js';

export type Refusal = 'write' | 'unsealed' | 'delete' | 'remote write' | 'leaves the app' | 'reaches the head';

export interface GateRules {
  origin: string;
  isLocal: (url: string) => boolean;
  /** Whether a write to another host may leave the browser: the user allows it, or a gateway will stop it. */
  mayLeave: (url: string) => boolean;
  whyReadOnly: () => string | undefined;
  /** Local ports that belong to the other side. */
  forbiddenPorts: number[];
}

export interface GatedRequest {
  url: string;
  method: string;
  body: string;
  /** It would replace the tab's own document. */
  isPage: boolean;
}

export class RequestGate {
  /** While a page loads, even a POST to the app is a way to read. */
  loading = false;
  /** The user gave the credentials, so they may go wherever the app sends them. */
  signingIn = false;
  mayWrite = false;
  mayDelete = false;
  /** Whether the step in hand is one that deletes, whatever method it uses. */
  deleting = false;
  wrote = false;
  /** The first refusal since this was last cleared. */
  refused: Refusal | undefined;
  /** The writes to other hosts that it has stopped itself. */
  readonly stopped: { host: string; what: string; from: 'browser'; at: number }[] = [];

  constructor(private readonly rules: GateRules) {}

  /** Why nothing may be written on this side. */
  whyReadOnly(): string | undefined {
    return this.rules.whyReadOnly();
  }

  /** Undefined for a request that may go. */
  refusalOf(request: GatedRequest): Refusal | undefined {
    const refusal = this.decide(request);
    if (refusal && !isNoise({ url: request.url })) this.refused ??= refusal;
    return refusal;
  }

  private decide({ url, method, body, isPage }: GatedRequest): Refusal | undefined {
    const { rules } = this;
    if (!/^https?:/.test(url)) return undefined;
    if (rules.isLocal(url) && rules.forbiddenPorts.includes(Number(new URL(url).port))) return 'reaches the head';
    if (isPage && new URL(url).origin !== rules.origin) return 'leaves the app';
    if (onlyReads(method, body) || this.signingIn) return undefined;
    const { origin, host, pathname } = new URL(url);
    if (!rules.isLocal(url) && origin !== rules.origin && !rules.mayLeave(url)) {
      this.stopped.push({ host, what: `${method} ${pathname}`, from: 'browser', at: Date.now() });
      return 'remote write';
    }
    if ((this.loading && method === 'POST') || isNoise({ url })) return undefined;
    if (rules.whyReadOnly()) return 'unsealed';
    if ((method === 'DELETE' || this.deleting) && !this.mayDelete) return 'delete';
    if (!this.mayWrite) return 'write';
    this.wrote = true;
    return undefined;
  }
}

export type Gate = RequestGate;

export async function installGate(cdp: CDPSession, rules: GateRules): Promise<Gate> {
  const gate = new RequestGate(rules);
  const { frameTree } = await cdp.send('Page.getFrameTree');
  cdp.on('Fetch.requestPaused', ({ requestId, request, resourceType, frameId }) => {
    const isPage = resourceType === 'Document' && frameId === frameTree.frame.id;
    const refusal = gate.refusalOf({ url: request.url, method: request.method, body: request.postData ?? '', isPage });
    const sent = refusal
      ? cdp.send('Fetch.failRequest', { requestId, errorReason: isPage ? 'Aborted' : 'BlockedByClient' })
      : cdp.send('Fetch.continueRequest', { requestId });
    sent.catch(() => {});
  });
  const types = ['Document', 'XHR', 'Fetch'] as const;
  await cdp.send('Fetch.enable', { patterns: types.map((resourceType) => ({ resourceType })) });
  return gate;
}
