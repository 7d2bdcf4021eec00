// A locator as the calls that built it, such as getByRole('row') and then getByText('Edit').

import { FINDERS } from './locator-methods.js';
import type { Selector } from './scenario.js';
import { METHODS } from './selector-code.js';

export interface Call {
  method: string;
  args: unknown[];
}

export interface Site {
  /** Absolute. */
  file: string;
  line: number;
  column: number;
}

export interface Link extends Call {
  /** Where the call is written, then its callers. */
  stack: Site[];
  /** The method in the source, where a selector was passed straight to it, as in `page.click('#save')`. */
  via?: string;
}

/** A finder and the calls that refine it: links `from` up to `to`, exclusive. */
export interface Span {
  from: number;
  to: number;
}

export function spansOf(calls: Call[]): Span[] {
  const starts = calls.flatMap(({ method }, at) => (FINDERS.has(method) ? [at] : []));
  return starts.map((from, at) => ({ from, to: starts[at + 1] ?? calls.length }));
}

export function callsFor(selector: Selector): Call[] {
  const given = (options: object): object[] => {
    const entries = Object.entries(options).filter(([, value]) => value !== undefined);
    return entries.length > 0 ? [Object.fromEntries(entries)] : [];
  };
  return selector.flatMap(({ by, value, name, exact, hasText, visible }) => [
    { method: METHODS[by], args: [value, ...given({ name, exact })] },
    ...given({ hasText, visible }).map((options) => ({ method: 'filter', args: [options] })),
  ]);
}

export function isOptions(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The texts by which a call finds an element, as a user would read them. */
export function wordsOf({ method, args }: Call): (string | RegExp)[] {
  const options = args.find(isOptions) ?? {};
  const isWorded =
    /^getBy(Text|Label|Placeholder|Title|AltText)$/.test(method) ||
    (/ocator$/.test(method) &&
      /text\s*[=(]|text-(is|matches)\(|^["']|\[(aria-label|title|alt)|normalize-space/.test(String(args[0])));
  return [isWorded ? args[0] : undefined, options.name, options.hasText].filter(
    (word) => typeof word === 'string' || word instanceof RegExp,
  );
}

export function printValue(value: unknown, quote = "'"): string {
  if (typeof value === 'string') {
    const inner = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
    const safe = inner.replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
    return quote + (quote === '`' ? safe.replaceAll('${', '\\${') : safe) + quote;
  }
  if (!isOptions(value)) return String(value);
  const entries = Object.entries(value).map(([key, field]) => `${key}: ${printValue(field, quote)}`);
  return `{ ${entries.join(', ')} }`;
}

export function printCalls(calls: Call[], quote = "'"): string {
  return calls
    .map(({ method, args }) => `${method}(${args.map((arg) => printValue(arg, quote)).join(', ')})`)
    .join('.');
}
