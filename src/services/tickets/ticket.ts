// A ticket as markdown, and the one request that fetches it from either service.
import { isLocal } from '../../app/ports.js';
import { messageOf, ProctorError } from '../../core/system/errors.js';

const TIMEOUT_MS = 20_000;
const LARGEST_REPLY = 5_000_000;

export interface Ticket {
  key: string;
  title: string;
  description: string;
  /** From a field of their own, where the service has one. */
  criteria?: string;
  testDetails?: string;
  /** Comments and sub-tasks, which may add criteria. */
  related?: string[];
  notes: string[];
}

export interface ServiceReply {
  status: number;
  /** Undefined where it is not JSON. */
  json: unknown;
  retryAfter: string | null;
}

export function serviceUrl(variable: string, given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLocal(given))) return url;
  throw new ProctorError(
    `${variable} is not an https address.`,
    'Set it to one, so that the token does not travel in the clear.',
  );
}

export async function ask(service: string, url: URL, request: RequestInit): Promise<ServiceReply> {
  try {
    // A redirect leads to a sign-in page, and must not take the token along.
    const response = await fetch(url, { ...request, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
    const text = await response.text();
    return {
      status: response.status,
      json: text.length > LARGEST_REPLY ? undefined : jsonOf(text),
      retryAfter: response.headers.get('retry-after'),
    };
  } catch (error) {
    const cause =
      (error as { cause?: { code?: string } }).cause?.code ??
      ((error as Error).name === 'TypeError' ? 'the request could not be made' : messageOf(error));
    throw new ProctorError(
      `${service} does not answer at ${url.origin}: ${cause}.`,
      'Check its address and your connection.',
    );
  }
}

export function rateLimited(service: string, { retryAfter }: ServiceReply): ProctorError {
  const wait = /^\d+$/.test(retryAfter ?? '') ? `in ${retryAfter} seconds` : 'in a minute';
  return new ProctorError(`${service} is limiting requests (429).`, `Try again ${wait}.`);
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
