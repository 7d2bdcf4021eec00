// A locator as the calls that built it, such as getByRole('row') and then getByText('Edit'). Any locator can be
// held so. A Selector is the part of them that a Scenario can store, and converts both ways.

import { FINDERS } from './locator-methods.js';
import type { Part, Selector } from './scenario.js';

export const METHODS: Record<Part['by'], string> = {
  role: 'getByRole',
  label: 'getByLabel',
  placeholder: 'getByPlaceholder',
  text: 'getByText',
  title: 'getByTitle',
  'test-id': 'getByTestId',
  css: 'locator',
  frame: 'frameLocator',
};

/** The options that a Selector can hold, with the type of each. */
const PART_OPTIONS: Record<string, string> = {
  name: 'string',
  exact: 'boolean',
  hasText: 'string',
  visible: 'boolean',
};

export interface LocatorCall {
  method: string;
  args: unknown[];
}

export interface SourcePosition {
  /** Absolute. */
  file: string;
  line: number;
  column: number;
}

export interface WrittenCall extends LocatorCall {
  /** Where the call is written, then its callers. */
  stack: SourcePosition[];
  /** The method in the source, where a selector was passed straight to it, as in `page.click('#save')`. */
  via?: string;
}

/** A finder and the calls that refine it: links `from` up to `to`, exclusive. */
export interface CallSpan {
  from: number;
  to: number;
}

export function spansOf(calls: LocatorCall[]): CallSpan[] {
  const starts = calls.flatMap(({ method }, at) => (FINDERS.has(method) ? [at] : []));
  return starts.map((from, at) => ({ from, to: starts[at + 1] ?? calls.length }));
}

export function callsFor(selector: Selector): LocatorCall[] {
  const given = (options: object): object[] => {
    const entries = Object.entries(options).filter(([, value]) => value);
    return entries.length > 0 ? [Object.fromEntries(entries)] : [];
  };
  return selector.flatMap(({ by, value, name, exact, hasText, visible, nth }) => [
    { method: METHODS[by], args: [value, ...given({ name, exact })] },
    ...given({ hasText, visible }).map((options) => ({ method: 'filter', args: [options] })),
    ...(nth === undefined ? [] : [positionCall(nth)]),
  ]);
}

function positionCall(nth: number): LocatorCall {
  if (nth === 0) return { method: 'first', args: [] };
  return nth === -1 ? { method: 'last', args: [] } : { method: 'nth', args: [nth] };
}

/** Undefined where a call holds a position, a RegExp, another locator or anything else that is not plain. */
export function selectorFor(calls: LocatorCall[]): Selector | undefined {
  const selector: Selector = [];
  for (const { method, args } of calls) {
    const by = (Object.keys(METHODS) as Part['by'][]).find((one) => METHODS[one] === method);
    const [value, options = {}] = by ? args : [undefined, ...args];
    const isPlain =
      isOptions(options) && Object.entries(options).every(([key, one]) => typeof one === PART_OPTIONS[key]);
    if (!isPlain) return undefined;
    if (by && typeof value === 'string') selector.push({ by, value, ...options });
    else if (method === 'filter' && selector.length > 0) Object.assign(selector.at(-1) as Part, options);
    else return undefined;
  }
  return selector;
}

export function isOptions(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The texts by which a call finds an element, as a user would read them. */
export function wordsOf({ method, args }: LocatorCall): (string | RegExp)[] {
  const options = args.find(isOptions) ?? {};
  const isWorded =
    /^getBy(Text|Label|Placeholder|Title|AltText)$/.test(method) ||
    (/ocator$/.test(method) &&
      /text\s*[=(]|text-(is|matches)\(|^["']|\[(aria-label|title|alt)|normalize-space/.test(String(args[0])));
  return [isWorded ? args[0] : undefined, options.name, options.hasText].filter(
    (word) => typeof word === 'string' || word instanceof RegExp,
  );
}

/** The quote to put around each text, or a function that writes it. */
type Quoting = string | ((text: string) => string);

export function printValue(value: unknown, quote: Quoting = "'"): string {
  if (typeof value === 'string') return typeof quote === 'string' ? inQuotes(value, quote) : quote(value);
  if (!isOptions(value)) return String(value);
  const entries = Object.entries(value).map(([key, field]) => `${key}: ${printValue(field, quote)}`);
  return `{ ${entries.join(', ')} }`;
}

function inQuotes(text: string, quote: string): string {
  const inner = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
  const safe = inner.replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  return quote + (quote === '`' ? safe.replaceAll('${', '\\${') : safe) + quote;
}

/** The calls without their receiver: `getByRole('row', { name: 'Lamp' }).getByRole('button')`. */
export function printCalls(calls: LocatorCall[], quote: Quoting = "'"): string {
  return calls
    .map(({ method, args }) => `${method}(${args.map((arg) => printValue(arg, quote)).join(', ')})`)
    .join('.');
}
