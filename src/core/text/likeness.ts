// How alike two texts are.
import { diffChars } from 'diff';

export function wordsIn(text: string): string[] {
  const split = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return split.match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
}

/** From 0 to 1: the share of words that two texts have in common. */
export function sharedWords(a: string, b: string): number {
  const [first, second] = [new Set(wordsIn(a)), new Set(wordsIn(b))];
  const shared = [...first].filter((word) => second.has(word)).length;
  return shared === 0 ? 0 : (2 * shared) / (first.size + second.size);
}

/** From 0 to 1: the share of letter pairs that two texts have in common. It forgives a slip that `sharedWords` does not. */
export function sharedLetterPairs(a: string, b: string): number {
  const [first, second] = [letterPairs(a), letterPairs(b)];
  return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size || 1);
}

function letterPairs(text: string): Set<string> {
  const letters = lettersOf(text);
  return new Set(Array.from({ length: Math.max(0, letters.length - 1) }, (_, at) => letters.slice(at, at + 2)));
}

/** A text without its case, spaces and punctuation. */
export function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

/** The items in the order in which to suggest them for a text that names none of them. */
export function nearestFirst<T>(wanted: string, items: readonly T[], textOf: (item: T) => string = String): T[] {
  // Marking both ends lets a first or last letter count, which is all that a very short word may have left.
  const marked = (text: string): string => `0${lettersOf(text)}0`;
  const scores = new Map(items.map((item) => [item, sharedLetterPairs(marked(wanted), marked(textOf(item)))]));
  return items.toSorted((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
}

/** How many letters must be taken out or put in to turn one text into the other. */
export function lettersApart(a: string, b: string): number {
  return diffChars(a, b).reduce((sum, { added, removed, value }) => sum + (added || removed ? value.length : 0), 0);
}
