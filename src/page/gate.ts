// Decides which requests may leave the browser while proctor explores. It intercepts documents and API calls only:
// Playwright's own routing would switch the cache off, and a development server sends hundreds of modules.
import type { CDPSession } from '@playwright/test';
import { isNoise } from '../core/runs/noise.js';
import { onlyReads } from '../core/runs/requests.js';

export type Refusal = 'write' | 'unsealed' | 'delete' | 'remote write' | 'leaves the app' | 'reaches the head';

export interface Gate {
  /** While a page loads, even a POST to the app is a way to read. */
  loading: boolean;
  /** The user gave the credentials, so they may go wherever the app sends them. */
  signingIn?: boolean;
  mayWrite: boolean;
  mayDelete: boolean;
  /** Whether the step in hand is one that deletes, whatever method it uses. */
  deleting: boolean;
  wrote: boolean;
  refused: Refusal | undefined;
  /** The writes to other hosts that it has stopped itself. */
  stopped: { host: string; what: string; from: 'browser'; at: number }[];
  /** Why nothing may be written on this side. */
  whyReadOnly(): string | undefined;
}

export interface GateRules {
  origin: string;
  isLocal: (url: string) => boolean;
  /** Whether a write to another host may leave the browser: the user allows it, or a gateway will stop it. */
  mayLeave: (url: string) => boolean;
  whyReadOnly: () => string | undefined;
  /** Local ports that belong to the other side. */
  forbiddenPorts: number[];
}

export async function installGate(cdp: CDPSession, rules: GateRules): Promise<Gate> {
  const gate: Gate = {
    loading: false,
    mayWrite: false,
    mayDelete: false,
    deleting: false,
    wrote: false,
    refused: undefined,
    stopped: [],
    whyReadOnly: rules.whyReadOnly,
  };
  const { frameTree } = await cdp.send('Page.getFrameTree');

  const judge = (url: string, method: string, body: string, isPage: boolean): Refusal | undefined => {
    if (!/^https?:/.test(url)) return undefined;
    if (rules.isLocal(url) && rules.forbiddenPorts.includes(Number(new URL(url).port))) return 'reaches the head';
    if (isPage && new URL(url).origin !== rules.origin) return 'leaves the app';
    if (onlyReads(method, body) || gate.signingIn) return undefined;
    const { origin, host, pathname } = new URL(url);
    if (!rules.isLocal(url) && origin !== rules.origin && !rules.mayLeave(url)) {
      gate.stopped.push({ host, what: `${method} ${pathname}`, from: 'browser', at: Date.now() });
      return 'remote write';
    }
    if ((gate.loading && method === 'POST') || isNoise({ url })) return undefined;
    if (rules.whyReadOnly()) return 'unsealed';
    if ((method === 'DELETE' || gate.deleting) && !gate.mayDelete) return 'delete';
    if (!gate.mayWrite) return 'write';
    gate.wrote = true;
    return undefined;
  };
  cdp.on('Fetch.requestPaused', ({ requestId, request, resourceType, frameId }) => {
    const isPage = resourceType === 'Document' && frameId === frameTree.frame.id;
    const refusal = judge(request.url, request.method, request.postData ?? '', isPage);
    if (refusal && !isNoise({ url: request.url })) gate.refused ??= refusal;
    const sent = refusal
      ? cdp.send('Fetch.failRequest', { requestId, errorReason: isPage ? 'Aborted' : 'BlockedByClient' })
      : cdp.send('Fetch.continueRequest', { requestId });
    sent.catch(() => {});
  });
  const types = ['Document', 'XHR', 'Fetch'] as const;
  await cdp.send('Fetch.enable', { patterns: types.map((resourceType) => ({ resourceType })) });
  return gate;
}
