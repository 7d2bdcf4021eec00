// Evidence: what the fixtures saw during a test. It travels to the reporter as attachments.
import type { SecretMark } from '../secrets/known-secrets.js';

export const EVIDENCE_ATTACHMENT = 'proctor-evidence';
export const SCREENSHOT_ATTACHMENT = 'proctor-screenshot';
export const VISUAL_ATTACHMENT = 'proctor-visual';

/** Every `at` is a time in milliseconds since the epoch. */
export interface ConsoleEntry {
  type: string;
  text: string;
  url: string;
  at: number;
}

export interface PageException {
  message: string;
  stack: string;
  at: number;
  /** The app caught it and logged it, as error boundaries do. */
  logged?: boolean;
  /** The script that threw it. */
  url?: string;
  /** The first frame in the app's own code, through its source map where it has one. */
  source?: { file: string; line: number; snippet: string };
}

export interface Exchange {
  method: string;
  url: string;
  /** Playwright's resource type, or `api` for a call that the test itself made. */
  type: string;
  at: number;
  /** Absent while there is no answer. */
  duration_ms?: number;
  status?: number;
  failure?: string;
  redirected_to?: string;
  /** It carried an Authorization header. */
  authorized?: boolean;
  /** The test's own route handler gave this error status. */
  mocked?: boolean;
  /** One `path: type` a field, never a value. */
  request_shape?: string[];
  response_shape?: string[];
  /** The start of an error response. */
  error_body?: string;
}

export interface PageState {
  url: string;
  aria: string;
  /** The ids, classes, names and test ids on the page, which an ARIA snapshot does not show. */
  hooks: string[];
}

export interface Evidence {
  format: 1;
  console: ConsoleEntry[];
  exceptions: PageException[];
  requests: Exchange[];
  /** The open pages at the moment of failure, newest first. */
  pages: PageState[];
  /** Present when the test began with a saved sign-in. */
  saved_sign_in?: 'expired' | 'present';
  /** What a fixture has to tell beside the outcome, such as a record that it could not remove. */
  cautions?: string[];
  /** How many entries the bounds left out. */
  dropped: number;
  secret_marks: SecretMark[];
}

/** What the visual matcher adds to the pictures that it attaches under `name`. */
export interface VisualDetail {
  name: string;
  pixels: number;
  elements: string[];
}

/** Whether the page asked for it as data or as a page, rather than as a script, style or picture. */
export function isCall({ type }: Pick<Exchange, 'type'>): boolean {
  return ['fetch', 'xhr', 'api', 'document'].includes(type);
}

export function hasFailed({ status = 0, failure }: Exchange): boolean {
  // A request that the page or the test called off has not failed.
  return (
    status >= 400 ||
    (failure !== undefined &&
      !/ABORTED|BLOCKED_BY_CLIENT|cancell?ed|closed|ended|disposed/i.test(failure.replace('CONNECTION_CLOSED', '')))
  );
}

export function describeExchange({ method, url, status, failure, redirected_to }: Exchange): string {
  return `${method} ${url} → ${status ?? failure ?? 'no answer'}${redirected_to ? ` ${redirected_to}` : ''}`;
}

/** The body that Playwright quotes in its error for a refused call. */
export function responseTextIn(message: string): string | undefined {
  return /\nResponse text:\s*([\s\S]*?)(\nCall log:|$)/.exec(message)?.[1];
}
