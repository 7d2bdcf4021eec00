// Reads an ARIA snapshot: the page's elements, and whether it shows that something went wrong.
import { patternOf } from '../core/text/words.js';
import type { Wanted } from './error-text.js';

export interface PageElement {
  role: string;
  /** Its name, or its text where it has no name. */
  words: string;
}

const LINE = /^\s*- '?\/?(?<role>[a-z]+)(?: "(?<name>(?:\\.|[^"\\])*)")?(?: \[[^\]]*\])*'?(?:: (?<text>.*))?/;

/** What a bug leaves in a page's text. */
export const BROKEN_VALUE =
  /\b(undefined|NaN|Invalid Date)\b|\[object Object\]|\{\{.+\}\}|\$\{.+\}|^null$|-?\bInfinity$/;

const CRASH_PAGE =
  /Internal Server Error|Unexpected Application Error|Application error: a (client|server)-side|Unhandled Runtime Error|\[plugin:vite:|Failed to compile|Traceback \(most recent|Whitelabel Error Page|\b(Type|Reference)Error: /;

const COMPLAINT = patternOf('failed');

export function elementsOf(aria: string): PageElement[] {
  return aria.split('\n').flatMap((line) => {
    const { role, name, text } = LINE.exec(line)?.groups ?? {};
    if (!role || role === 'url') return [];
    return [name, text?.replace(/^"(.*)"$/, '$1')].flatMap((words) =>
      words ? [{ role, words: words.replace(/\\(.)/g, '$1') }] : [],
    );
  });
}

/** Playwright's rule: any part of the text, in any case. */
export function shows(elements: PageElement[], { text, role }: Pick<Wanted, 'text' | 'role'>): boolean {
  const sought = text.toLowerCase();
  return elements.some((element) => (!role || element.role === role) && element.words.toLowerCase().includes(sought));
}

export function crashText(elements: PageElement[]): string | undefined {
  return elements.find(({ words }) => CRASH_PAGE.test(words))?.words;
}

export function complaintText(elements: PageElement[]): string | undefined {
  return elements.find(({ words }) => words.length < 200 && COMPLAINT.test(words))?.words;
}

/** From 0 to 1: the share of letter pairs that two texts have in common. */
export function likeness(a: string, b: string): number {
  const pairs = (text: string): Set<string> => {
    const letters = text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
    return new Set(Array.from({ length: Math.max(0, letters.length - 1) }, (_, at) => letters.slice(at, at + 2)));
  };
  const [first, second] = [pairs(a), pairs(b)];
  return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size || 1);
}
