// The failed requests and exceptions in a test's evidence, named so that the same sign has the same name in every run.
import { getDomain } from 'tldts';
import { type Evidence, type Exchange, hasFailed, isCall, type PageException } from '../core/runs/evidence.js';
import { isNoise } from '../core/runs/noise.js';
import { firstLine } from '../core/text/plain-text.js';
import type { GreenRun } from './failure.js';

export function pathOf(url: string): string {
  return URL.canParse(url, 'http://app') ? new URL(url, 'http://app').pathname : url;
}

/** Such as `GET /api/orders/:id`. */
export function endpointOf({ method, url }: Exchange): string {
  return `${method} ${pathOf(url).replace(/\/(\d+|[\da-f-]{16,}|(?=\w*\d)\w{12,})(?=\/|$)/g, '/:id')}`;
}

export function signOf(sign: Exchange | PageException): string {
  if ('method' in sign) return `${endpointOf(sign)} ${sign.status ?? sign.failure ?? 'no answer'}`;
  return firstLine(sign.message).replace(/\d{3,}/g, 'N');
}

/** Requests that went wrong without the test having arranged it. */
export function failedRequests(evidence: Evidence | undefined): Exchange[] {
  const isBlocked = (exchange: Exchange): boolean => corsComplaint(evidence, exchange) !== undefined;
  // `route.abort()` and a refused cross-origin request both end in ERR_FAILED. Only the console tells them apart.
  return (evidence?.requests ?? []).filter(
    (exchange) =>
      hasFailed(exchange) && !exchange.mocked && (exchange.failure !== 'net::ERR_FAILED' || isBlocked(exchange)),
  );
}

export function corsComplaint(evidence: Evidence | undefined, { url }: Exchange): string | undefined {
  const [address = ''] = url.split('?');
  const isCors = /CORS policy|Cross-Origin Request Blocked|Access-Control-Allow-Origin/;
  return evidence?.console.find(({ text }) => isCors.test(text) && text.includes(address))?.text;
}

/** A page that asks who is signed in, and learns that nobody is. */
export function isGuestSessionCheck(exchange: Exchange, evidence: Evidence | undefined): boolean {
  const isRefusal = exchange.status === 401 || exchange.status === 403;
  const asksForSession = /\b(me|whoami|session|user|current[_-]?user|viewer|auth|refresh|profile)\b/i;
  return isRefusal && !exchange.authorized && !evidence?.saved_sign_in && asksForSession.test(pathOf(exchange.url));
}

/** On this machine, or on the same site as the app. */
export function isOwnHost(url: string, appUrl: string | undefined): boolean {
  if (!URL.canParse(url)) return true;
  const site = (address: string): string =>
    getDomain(address, { allowPrivateDomains: true }) ?? new URL(address).hostname;
  const isLocal = /^(.+\.)?localhost$|^127\.|^\[::1\]$|^0\.0\.0\.0$|^[^.]+$/.test(new URL(url).hostname);
  return isLocal || (!!appUrl && URL.canParse(appUrl) && site(url) === site(appUrl));
}

export function greenOf(evidence: Evidence | undefined): GreenRun {
  const answered = (evidence?.requests ?? []).filter((call) => isCall(call) && call.response_shape && !hasFailed(call));
  return {
    signs: [...new Set([...failedRequests(evidence), ...(evidence?.exceptions ?? [])].map(signOf))],
    responses: Object.fromEntries(answered.map((call) => [endpointOf(call), call.response_shape ?? []])),
  };
}

/** The fields that a response has lost, or whose type is another. New fields and empty lists harm nobody. */
export function shapeChanges(before: string[], after: string[]): string[] {
  if (after.includes('…')) return [];
  const typesOf = (shape: string[]): Map<string, string[]> => {
    const types = new Map<string, string[]>();
    for (const field of shape) {
      const [, path, type] = /^(.*): (\w+)$/.exec(field) ?? [];
      if (path && type) types.set(path, [...(types.get(path) ?? []), type]);
    }
    return types;
  };
  const now = typesOf(after);
  return [...typesOf(before)].flatMap(([path, was]) => {
    const is = now.get(path);
    if (is) {
      const isSame = is.some((type) => type === 'null' || was.includes(type)) || was.join() === 'null';
      return isSame ? [] : [`${path} was ${was.join(' or ')} and is ${is.join(' or ')}`];
    }
    const parent = path.includes('.') ? path.slice(0, path.lastIndexOf('.')) : '$';
    return !/(\[\]|\*)$/.test(path) && now.get(parent)?.includes('object') ? [`${path} is gone`] : [];
  });
}

/** The evidence without what the user's own patterns set aside. */
export function withoutNoise(evidence: Evidence, patterns: string[]): Evidence {
  if (patterns.length === 0) return evidence;
  return {
    ...evidence,
    console: evidence.console.filter((entry) => !isNoise(entry, patterns)),
    exceptions: evidence.exceptions.filter(({ url, message }) => !isNoise({ url, text: message }, patterns)),
    requests: evidence.requests.filter(({ url }) => !isNoise({ url }, patterns)),
  };
}
