// Ways to write a locator for an element's successor. The live page decides which of them hold.

import { escapeRegExp } from '../../change/source/text.js';
import type { Fingerprint } from '../../page/fingerprint.js';
import { callsFor, isOptions, type LocatorCall, printCalls } from '../../page/locator-calls.js';
import { type NamingOptions, selectorsFor } from '../../page/name-element.js';
import { nodeAt, type Observation } from '../../page/observation.js';
import { cssFor } from '../../page/selectors.js';
import type { AppHunk } from '../../triage/failure.js';
import { differingMiddle, replacementsIn } from '../../triage/replacements.js';

type LocatorText = string | RegExp;
type MatchedField = 'name' | 'text' | 'label' | 'placeholder' | 'title' | 'testId' | 'role' | 'css';

/** What the first argument of each finder is compared with. */
const FIELD_OF: Record<string, MatchedField> = {
  getByRole: 'role',
  getByText: 'text',
  getByLabel: 'label',
  getByPlaceholder: 'placeholder',
  getByTitle: 'title',
  getByAltText: 'name',
  getByTestId: 'testId',
  locator: 'css',
  frameLocator: 'css',
};
const OPTION_FIELDS: Record<string, MatchedField> = { name: 'name', hasText: 'text' };

/** The same calls with each of their texts passed through `change`. */
export function mapTexts(
  calls: LocatorCall[],
  change: (text: LocatorText, field: MatchedField) => LocatorText,
): LocatorCall[] {
  const changed = (value: unknown, field: MatchedField | undefined): unknown =>
    field && (typeof value === 'string' || value instanceof RegExp) ? change(value, field) : value;
  return calls.map(({ method, args }) => ({
    method,
    args: args.map((arg) =>
      isOptions(arg)
        ? Object.fromEntries(Object.entries(arg).map(([key, value]) => [key, changed(value, OPTION_FIELDS[key])]))
        : changed(arg, FIELD_OF[method]),
    ),
  }));
}

export function withExact(calls: LocatorCall[]): LocatorCall[] {
  return calls.map(({ method, args: [first, options], args }) => {
    const text =
      method === 'getByRole' && isOptions(options) ? options.name : /^getBy(?!Role|TestId)/.test(method) && first;
    return { method, args: typeof text === 'string' ? [first, { ...(options as object), exact: true }] : args };
  });
}

/** Replaces a whole name in a selector, never a part of a longer one. */
export function replaceName(selector: string, old: string, now: string): string {
  return selector.replace(new RegExp(`(?<![\\w-])${escapeRegExp(old)}(?![\\w-])`, 'g'), () => now);
}

/** The names in a selector for which the diff has one replacement. */
export function renamesIn(selector: string, hunks: AppHunk[]): [string, string][] {
  const names = [...selector.matchAll(/[.#]([\w-]+)|["']([^"']+)["']|=([^"'\]]+)/g)].map(
    (match) => match[1] ?? match[2] ?? match[3] ?? '',
  );
  return names.flatMap((name): [string, string][] => {
    const swaps = replacementsIn(hunks, (literal) => literal === name || literal.split(/\s+/).includes(name));
    const successors = swaps.flatMap(({ from, to }) => {
      const [gone, come] = from === name ? [name, to] : differingMiddle(from, to);
      return gone === name && come ? [come] : [];
    });
    return [...new Set(successors)].map((successor) => [name, successor]);
  });
}

/** The locator as its author wrote it, with the new names in place of the old. */
export function inKind(calls: LocatorCall[], old: Fingerprint, now: Fingerprint, hunks: AppHunk[]): LocatorCall[][] {
  const own = (['id', 'testId', 'fieldName', 'href', 'title', 'placeholder', 'wording'] as const).flatMap(
    (key): [string, string][] =>
      old[key] && now[key] && old[key] !== now[key] && !/["'\\\]]/.test(now[key]) ? [[old[key], now[key]]] : [],
  );
  const fromDiff = calls.flatMap(({ method, args }) =>
    FIELD_OF[method] === 'css' ? renamesIn(String(args[0]), hunks) : [],
  );
  const rewritten = (renames: [string, string][], isWhole: boolean): LocatorCall[] =>
    mapTexts(calls, (text, field) => {
      if (field === 'css')
        return renames.reduce((selector, [from, to]) => replaceName(selector, from, to), String(text));
      if (field === 'role') return now.role || text;
      const [was, is] = [old, now].map((print) => print[field] || (field === 'name' ? print.text : ''));
      if (!was || !is || was === is) return text;
      return isWhole || field === 'testId' ? is : reword(text, was, is);
    });
  const renames = [own, [...own, ...fromDiff], ...fromDiff.map((one) => [...own, one])];
  const all = [...renames.map((some) => rewritten(some, false)), rewritten(own, true)].flatMap((one) => [
    one,
    withExact(one),
  ]);
  return distinct(all).filter((one) => printCalls(one) !== printCalls(calls));
}

/** A locator that named a part of the old wording names the same part of the new. */
function reword(text: LocatorText, was: string, is: string): LocatorText {
  const [gone, come] = differingMiddle(was, is);
  const pattern = new RegExp(escapeRegExp(gone), 'i');
  if (text instanceof RegExp) {
    const inCase = text.ignoreCase && text.source === text.source.toLowerCase() ? come.toLowerCase() : come;
    const fits = gone && come && pattern.test(text.source);
    return fits
      ? new RegExp(
          text.source.replace(pattern, () => escapeRegExp(inCase)),
          text.flags,
        )
      : is;
  }
  const isPart = text.length < was.length && gone && come && pattern.test(text);
  return isPart ? text.replace(pattern, () => come) : is;
}

/** Locators that owe nothing to the old one: by role where the element has one. */
export function namedAfresh(page: Observation, index: number, options: NamingOptions): LocatorCall[][] {
  const selectors = [...selectorsFor(page, index, options)].map((selector) =>
    selector.filter(({ by }) => by !== 'frame'),
  );
  // Inside the part of the locator that still holds, the element's own name may be enough.
  return distinct(selectors.flatMap((selector) => [callsFor(selector.slice(-1)), callsFor(selector)]));
}

/** For a place that can hold only a selector's text, such as a table of selectors. */
export function selectorStrings(
  page: Observation,
  index: number,
  testIdAttribute: string,
  allows: (text: string) => boolean,
): LocatorCall[][] {
  const node = nodeAt(page, index);
  const selectors = [
    ...(node.testId ? testIdAttribute.split(',').map((name) => `[${name}=${JSON.stringify(node.testId)}]`) : []),
    ...cssFor(node),
    ...(node.text && node.text.length <= 60 && allows(node.text)
      ? [`${node.tag}:text-is(${JSON.stringify(node.text)})`]
      : []),
  ];
  return selectors.map((selector) => [{ method: 'locator', args: [selector] }]);
}

function distinct(all: LocatorCall[][]): LocatorCall[][] {
  return [...new Map(all.map((calls) => [printCalls(calls), calls])).values()];
}
