// Reads an ARIA snapshot: the page's elements, and whether it shows that something went wrong.
import { crashIn, isComplaint } from '../page/harm-signs.js';
import type { WantedText } from './error-text.js';

export interface PageElement {
  role: string;
  /** Its name, or its text where it has no name. */
  words: string;
}

const LINE = /^\s*- '?\/?(?<role>[a-z]+)(?: "(?<name>(?:\\.|[^"\\])*)")?(?: \[[^\]]*\])*'?(?:: (?<text>.*))?/;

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
export function shows(elements: PageElement[], { text, role }: Pick<WantedText, 'text' | 'role'>): boolean {
  const sought = text.toLowerCase();
  return elements.some((element) => (!role || element.role === role) && element.words.toLowerCase().includes(sought));
}

export function crashText(elements: PageElement[]): string | undefined {
  return elements.find(({ words }) => crashIn(words))?.words;
}

export function complaintText(elements: PageElement[]): string | undefined {
  return elements.find(({ words }) => isComplaint(words))?.words;
}
