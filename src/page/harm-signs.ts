// What a broken app looks like from outside: in its text, its answers and its errors. The search, `--explore`, triage,
// the healer and the matchers all ask here. Whether a sign is a bug is theirs to say, since only some have a base.
import type { Request } from '@playwright/test';
import { type Exchange, hasFailed } from '../core/runs/evidence.js';
import { isNoise, isWarning } from '../core/runs/noise.js';
import { firstLine } from '../core/text/plain-text.js';
import { patternOf, says } from '../core/text/words.js';
import type { Observation } from './observation.js';

/** What JavaScript prints for a value that went wrong. No author writes these. */
const BROKEN_VALUE = /\b(?:undefined|NaN|Invalid Date)\b|\[object \w+\]|^null$/;
/** A template that was not filled in, or a division by zero. A page about templates or plans may show these on purpose. */
const DOUBTFUL_VALUE = /\{\{.+\}\}|\$\{.+\}|-?\bInfinity$/;
/** Each is harmless in some text, and so counts only where a wording has just gained it. */
const BROKEN_WORDINGS = [
  BROKEN_VALUE,
  DOUBTFUL_VALUE,
  /\bnull\b/,
  /\{\{|\$\{|%[sd]\b/,
  /\ufffd|translation missing/,
  // A translation key in place of its text.
  /^[a-z]\w*(\.\w+)+$|^[a-zA-Z]+(_[a-zA-Z]+)+$/,
];

/** What servers and frameworks themselves print, in every language. */
const SERVER_CRASH =
  /Internal Server Error|Application error: a server-side|Traceback \(most recent|Whitelabel Error Page/;
const BROWSER_CRASH =
  /Unexpected Application Error|Application error: a client-side|Unhandled Runtime Error|\[plugin:vite:|Failed to compile|\b(Type|Reference)Error: /;
const LONGEST_COMPLAINT = 200;

const NOT_GRANTED =
  /NotAllowedError|(read|write) permission denied|Document is not focused|denied Geolocation|Requested device not found|play\(\) failed because the user/i;
const ABOUT_NETWORK = /fetch|network|load|connect|CORS|timeout/i;

/** The part of a text that no author would have written, such as `NaN`. */
export function brokenValueIn(text: string): string | undefined {
  return BROKEN_VALUE.exec(text)?.[0];
}

/** The same, or a part that is seldom meant, such as `{{name}}`. For a text that a test has asked about. */
export function suspectValueIn(text: string): string | undefined {
  return brokenValueIn(text) ?? DOUBTFUL_VALUE.exec(text)?.[0];
}

/** Whether `now` is a fault in the place of `old`, and no new wording of it. */
export function becameBroken(old: string, now: string): boolean {
  return BROKEN_WORDINGS.some((sign) => sign.test(now) && !sign.test(old));
}

/** Where the crash happened, if the text is a crash page's own. It counts in any element. */
export function crashIn(text: string): 'backend' | 'frontend' | undefined {
  if (SERVER_CRASH.test(text)) return 'backend';
  return BROWSER_CRASH.test(text) ? 'frontend' : undefined;
}

/** What a page is, if this is its heading. In running text the same words mean nothing. */
export function errorPageOf(heading: string): 'not-found' | 'crashed' | undefined {
  if (says(heading, 'notFound')) return 'not-found';
  return says(heading, 'crashed') || /^\w*Error: /.test(heading) ? 'crashed' : undefined;
}

/** A short text that tells the user that something failed. */
export function isComplaint(text: string): boolean {
  return text.length < LONGEST_COMPLAINT && patternOf('failed').test(text);
}

export function isBlank({ nodes }: Observation): boolean {
  return !nodes.some(
    (node) => node.ownText || node.name || node.field || ['canvas', 'img', 'video', 'iframe'].includes(node.tag),
  );
}

/** The status of the last page that was loaded. A step that loads none stays on a page that was fine. */
export function documentStatus(requests: { type: string; status: number }[]): number {
  return requests.findLast(({ type }) => type === 'document')?.status ?? 200;
}

/** A service is down, overloaded or out of reach, which says nothing about the app's code. */
export function meansServiceDown(status: number): boolean {
  return [429, 502, 503, 504].includes(status);
}

/** For a request that ended without an answer: false where the page or the test called it off. */
export function wasLost(request: Request): boolean {
  return hasFailed({ ...exchangeOf(request), failure: request.failure()?.errorText ?? 'failed' });
}

export function exchangeOf(request: Request): Exchange {
  return { method: request.method(), url: request.url(), type: request.resourceType(), at: Date.now() };
}

/** `url` is the script that logged it, and `ignored` holds the user's own patterns. */
export function isConsoleError(message: { type: string; text: string; url: string }, ignored: string[] = []): boolean {
  const { type, text } = message;
  // The browser logs every failed request, and those are judged as requests.
  const isAboutRequest = /^Failed to load resource|net::ERR_/.test(text);
  return type === 'error' && !isAboutRequest && !isNoise({ text }, ignored) && !isWarning(message);
}

/** An error that a person's browser would not have met: a test's lacks a permission, a device or the network. */
export function comesFromTestMachine(
  message: string,
  { isOffline, exchanges }: { isOffline?: boolean; exchanges: { status: number }[] },
): boolean {
  const wasCutOff = isOffline === true || exchanges.some(({ status }) => status === 0);
  return NOT_GRANTED.test(message) || (wasCutOff && ABOUT_NETWORK.test(firstLine(message)));
}
