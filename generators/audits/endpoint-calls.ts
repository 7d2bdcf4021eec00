// The requests that try a changed endpoint, made up from its route and its source. None touches a record that exists.

import type { Endpoint } from '../../src/change/routes/endpoints.js';
import { soundsDrastic } from '../../src/core/text/words.js';
import { type Step, UNIQUE } from '../../src/page/scenario.js';

export type Request = Extract<Step, { do: 'request' }>;

export interface Call {
  endpoint: Endpoint;
  request: Request;
  /** Completes `GET /api/orders/:id`, or is empty for the plain case. */
  words: string;
}

export const UNKNOWN_ID = '987654321';
/** What these do cannot be undone, or leaves the machine. */
const STREAMS = /\b(stream|events|sse)\b/i;

export function isSafeToTry({ path }: { path: string }): boolean {
  return !soundsDrastic(path) && !STREAMS.test(path) && /^\/[^*#\s]*$/.test(path);
}

const SAMPLES: [RegExp, unknown][] = [
  [/e-?mail/i, `${UNIQUE}@example.com`],
  [/url|link/i, 'https://example.com'],
  [/(^id|Id|_id|count|quantity|qty|amount|price|total|age|year|rating|stars)$/, 1],
  [/^(is|has)[A-Z_]|^(active|done|enabled|completed)$/, true],
  [/date/i, '2030-01-15'],
  [/./, UNIQUE],
];

/** The fields that a handler reads from its request's body, each with a value that suits its name. */
function guessedBody(source: string): Record<string, unknown> {
  const taken = /\{([^{}]*)\}\s*=\s*[^;\n]*\b(?:body|json\(\))/.exec(source)?.[1]?.split(',') ?? [];
  const read = [...source.matchAll(/\b(?:body|json|payload)\??(?:\.get\(['"]|\[['"]|\.)(\w+)\b(?!\()/g)].map(
    ([, name = '']) => name,
  );
  const names = [...taken.map((field) => /^\s*(\w+)/.exec(field)?.[1] ?? ''), ...read].filter(Boolean);
  return Object.fromEntries(names.map((name) => [name, SAMPLES.find(([pattern]) => pattern.test(name))?.[1]]));
}

/** The id of the first record in a list, or in an object that wraps one. */
function firstId(json: unknown, parameter: string): string | undefined {
  const list = [json, ...Object.values(json ?? {})].find(Array.isArray);
  const record = list?.[0];
  const id = record?.[parameter] ?? record?.id ?? record?._id ?? record?.slug;
  return /^(string|number)$/.test(typeof id) ? encodeURIComponent(id) : undefined;
}

/** `read` gets the JSON at a path. Real ids come from the list above each parameter. */
export async function callsOf(endpoint: Endpoint, read: (path: string) => Promise<unknown>): Promise<Call[]> {
  const { method, source } = endpoint;
  const segments = endpoint.path.replace(/\/:[\w-]+\?/g, '').split('/');
  const call = (parts: string[], words: string, json?: unknown): Call => ({
    endpoint,
    request: { do: 'request', method, path: parts.join('/') || '/', json },
    words,
  });
  const last = segments.findLastIndex((segment) => segment.startsWith(':'));
  const real = [...segments];
  for (const [index, segment] of segments.entries()) {
    if (segment.startsWith(':'))
      real[index] = firstId(await read(real.slice(0, index).join('/') || '/'), segment.slice(1)) ?? '1';
  }
  const body = guessedBody(source);
  const hasBody = /^(POST|PUT|PATCH)$/.test(method);
  const unknown = last < 0 ? [] : [call(real.with(last, UNKNOWN_ID), 'for an unknown id', hasBody ? body : undefined)];
  if (method === 'GET') return [call(real, ''), ...unknown];
  // A PUT may create what it does not find, and a POST beneath a record may change that record.
  if (method !== 'POST' || last >= 0) return method === 'PUT' ? [] : unknown;
  return [call(real, 'with an empty body', {}), ...(Object.keys(body).length > 0 ? [call(real, '', body)] : [])];
}
