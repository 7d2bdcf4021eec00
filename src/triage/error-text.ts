// Reads Playwright's error messages: which locator, what was expected, and what came instead.
import { isOptions, type LocatorCall } from '../page/locator-calls.js';
import { FINDERS } from '../page/locator-methods.js';
import { parseLocator } from '../page/parse-locator.js';

/** A text that a locator looks for. */
export interface WantedText {
  text: string;
  /** `words` are seen by users; a `hook` is a test id, an id or a class. */
  kind: 'words' | 'hook';
  role?: string;
}

export interface ReadError {
  /** It comes from `expect`, not from an action. */
  isAssertion: boolean;
  locator?: string;
  /** The literals in the locator, the innermost first. */
  wanted: WantedText[];
  /** The locator matched nothing for as long as Playwright waited. */
  foundNothing: boolean;
  /** Each pair is a value that was expected and the one that came. */
  mismatches: { expected: string; received: string }[];
}

const SELECTOR_PART =
  /(?:text=|:(?:has-)?text(?:-is)?\(|\[(?:aria-label|placeholder|title|alt)=)["']?(?<words>[^"')\]]+)|\[[\w-]+[*^$~]?=["']?(?<value>[^"'\]]+)|[#.](?<name>[a-z_][\w-]*)/gi;

export function readError(message: string): ReadError {
  const isAssertion = /\bexpect(\.\w+)?\(.*\)(\.\w+)*(\(.*\))?( failed| \/\/|$)/m.test(message);
  const locator = (/^Locator: +(.+)/m.exec(message) ??
    /- waiting for ((?:getBy|locator|frameLocator).+)/.exec(message))?.[1]
    ?.replace(/ to be \w+$/, '')
    .trim();
  const countedNone = /^Expected: [1-9]\d*\nReceived: 0$/m.test(message);
  const neverResolved =
    !/locator resolved to|strict mode violation/.test(message) && /Timeout|timeout of/.test(message);
  return {
    isAssertion,
    locator,
    wanted: locator ? wantedBy(locator) : [],
    foundNothing: !!locator && (isAssertion ? /element\(s\) not found/.test(message) || countedNone : neverResolved),
    mismatches: mismatchesIn(message),
  };
}

export function wantedBy(locator: string): WantedText[] {
  return parseLocator(locator).flatMap(wantedByCall).reverse();
}

function wantedByCall({ method, args }: LocatorCall): WantedText[] {
  const [first] = args;
  const options = args.find(isOptions) ?? {};
  const wanting = (value: unknown, kind: WantedText['kind'], role?: string): WantedText[] =>
    textOf(value) ? [{ text: textOf(value), kind, role }] : [];
  const own = (): WantedText[] => {
    if (method === 'getByRole') return wanting(options.name, 'words', String(first));
    if (method.startsWith('getBy')) return wanting(first, method === 'getByTestId' ? 'hook' : 'words');
    return FINDERS.has(method) ? wantedBySelector(textOf(first)) : [];
  };
  const inner = [...args, ...Object.values(options)].filter(Array.isArray).flat();
  return [...own(), ...wanting(options.hasText, 'words'), ...inner.flatMap(wantedByCall)];
}

function wantedBySelector(selector: string): WantedText[] {
  return [...selector.matchAll(SELECTOR_PART)].map(({ groups = {} }) =>
    groups.words ? { text: groups.words, kind: 'words' } : { text: groups.value ?? groups.name ?? '', kind: 'hook' },
  );
}

function textOf(value: unknown): string {
  if (value instanceof RegExp) return unquote(String(value));
  return typeof value === 'string' ? value.replaceAll('\n', ' ') : '';
}

/** The text of a string, or of a regular expression without its anchors and escapes. */
function unquote(literal: string): string {
  const inner = /^(['"])(.*)\1$/s.exec(literal)?.[2] ?? /^\/\^?(.*?)\$?\/[a-z]*$/.exec(literal)?.[1];
  return inner === undefined ? literal : inner.replace(/\\(.)/g, (_, mark: string) => (mark === 'n' ? ' ' : mark));
}

function mismatchesIn(message: string): ReadError['mismatches'] {
  const [head = ''] = message.split('\nCall log:');
  // Playwright's way to say that it got no value from the page at all.
  if (/^Locator: [\s\S]*^Received: +undefined$/m.test(head)) return [];
  const valuesOf = (pattern: RegExp): string[] =>
    [...head.matchAll(pattern)].map(([, value = '']) => unquote(value.trim().replace(/,$/, '')).trim());
  const [expected] = valuesOf(/^Expected(?: \w+)?: +(.+)/gm);
  const [received] = valuesOf(/^Received(?: \w+)?: +(.+)/gm);
  if (expected !== undefined && received !== undefined) return [{ expected, received }];
  // A diff of objects, lists or lines.
  const removed = valuesOf(/^- (?!Expected) *(?:"[^"]+": )?(.+)/gm);
  const added = valuesOf(/^\+ (?!Received) *(?:"[^"]+": )?(.+)/gm);
  return removed.map((value, index) => ({ expected: value, received: added[index] ?? '' }));
}
