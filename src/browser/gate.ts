// Decides which requests may leave the browser while proctor explores. It intercepts documents and API calls only:
// Playwright's own routing would switch the cache off, and a development server sends hundreds of modules.
import type { CDPSession } from '@playwright/test';
import { isNoise } from '../runs/noise.js';

const READING_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export type Refusal = 'write' | 'delete' | 'remote write' | 'leaves the app' | 'reaches the head';

export interface Gate {
  /** While a page loads, even a POST is a way to read. */
  loading: boolean;
  /** The user gave the credentials, so they may go wherever the app sends them. */
  signingIn?: boolean;
  mayWrite: boolean;
  mayDelete: boolean;
  /** Whether the step in hand is one that deletes, whatever method it uses. */
  deleting: boolean;
  wrote: boolean;
  refused: Refusal | undefined;
}

export interface GateRules {
  origin: string;
  isLocal: (url: string) => boolean;
  allowRemoteWrites: boolean;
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
  };
  const { frameTree } = await cdp.send('Page.getFrameTree');

  const judge = (url: string, method: string, body: string, isPage: boolean): Refusal | undefined => {
    if (!/^https?:/.test(url)) return undefined;
    if (rules.isLocal(url) && rules.forbiddenPorts.includes(Number(new URL(url).port))) return 'reaches the head';
    if (isPage && new URL(url).origin !== rules.origin) return 'leaves the app';
    const isQuery = /"query"\s*:\s*"(\s|\\n)*(query\b|\{)/.test(body);
    if (READING_METHODS.includes(method) || isQuery || gate.signingIn || (gate.loading && method === 'POST'))
      return undefined;
    if (rules.isLocal(url) && isNoise({ url })) return undefined;
    if (!rules.isLocal(url) && !rules.allowRemoteWrites) return 'remote write';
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
