// Whether a text has one of the meanings in the word table, in any of its languages.
import { type Meaning, WORD_TABLE } from './word-table.js';

/** A letter of a script that puts spaces between its words: Latin, Greek, Cyrillic or Arabic. */
const LETTER = '[a-zÀ-ÖØ-öø-ɏ\\u0370-\\u052f\\u0620-\\u065f]';
const EDGE = `(?:(?<!${LETTER})|(?!${LETTER}))`;
/** Not inside a word, and not inside a number. */
const BOUNDARY = `${EDGE}(?:(?<!\\d)|(?!\\d))`;
/** The verb of these languages ends a label: "Buch löschen". */
const VERB_LAST = ['de', 'ja'];

const compiled = new Map<string, RegExp>();

function sourceOf(meanings: Meaning[], languages: string[]): string {
  const entries = languages.flatMap((language) => meanings.flatMap((meaning) => WORD_TABLE[language]?.[meaning] ?? []));
  const body = entries.join('|').replaceAll(' ', '[\\s_-]?').replaceAll('…', `${LETTER}*`);
  return `${BOUNDARY}(?:${body || '(?!)'})${BOUNDARY}`;
}

function cached(key: string, source: () => string): RegExp {
  const pattern = compiled.get(key) ?? new RegExp(source(), 'iu');
  compiled.set(key, pattern);
  return pattern;
}

/** For code that runs in a page or needs the match itself. */
export function patternOf(...meanings: Meaning[]): RegExp {
  return cached(`${meanings}`, () => sourceOf(meanings, Object.keys(WORD_TABLE)));
}

/** Also for an address or an identifier: `deleteUser`, `/sign_out`. */
export function says(text: string, ...meanings: Meaning[]): boolean {
  const pattern = patternOf(...meanings);
  return pattern.test(text) || pattern.test(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '));
}

/** Whether a control's label has such a verb: "Add book" has, and "Books to add" has not. */
export function hasVerb(label: string, ...meanings: Meaning[]): boolean {
  const marks = '[^\\p{L}\\p{N}]*';
  return cached(
    `verb ${meanings}`,
    () => `^${marks}${sourceOf(meanings, Object.keys(WORD_TABLE))}|${sourceOf(meanings, VERB_LAST)}(?:する)?${marks}$`,
  ).test(label);
}

/** Whether an address or a label names something that nobody wants done unasked. */
export function soundsDrastic(text: string): boolean {
  return says(text, 'delete', 'drastic', 'signOut');
}
