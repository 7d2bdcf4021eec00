// Holds a sentence against a name in the project's code: `Add "Lamp" to the cart` and `addToCart(name)`.
import { plainForm } from '../sentences/grammar.js';
import { isQuote, Q, Quotes } from '../sentences/quotes.js';

const ARTICLE = /^(the|an?|my)$/;
/** Beside these, only the names of the class and of the parameters may be left over. */
const JOINS = /^(the|an?|my|and|as|for|from|into|of|that|to|with)$/;
const SAYS_CHECK = /^(verify|expect|assert)$/;
const TOKEN = new RegExp(`${Q}|[\\p{L}\\d]+|[^\\s,.:'-]`, 'gu');

export function wordsOfIdentifier(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

export interface Signature {
  className: string;
  name: string;
  parameters: string[];
}

/** The sentence's quoted values, in the order of the parameters. Undefined unless each of its words is accounted for. */
export function valuesFor(sentence: string, { className, name, parameters }: Signature): string[] | undefined {
  const quotes = new Quotes();
  const alike = (words: string[]): string[] =>
    words.map((word, at) => (at === 0 && SAYS_CHECK.test(word) ? 'verify' : word));
  const tokens = alike(plainForm(quotes.mask(sentence)).toLowerCase().match(TOKEN) ?? []);
  const own = new Set([className, ...parameters].flatMap(wordsOfIdentifier));
  let rest = alike(wordsOfIdentifier(name)).join('');
  for (const [at, token] of tokens.entries()) {
    const next = tokens[at + 1] ?? '';
    // In "log in", the small word is a part of the verb.
    const leadsOn = /^(in|on)$/.test(token) && (ARTICLE.test(next) || isQuote(next));
    if (rest.startsWith(token)) rest = rest.slice(token.length);
    else if (at === 0 || !(isQuote(token) || JOINS.test(token) || own.has(token) || leadsOn)) return undefined;
  }
  const marks = tokens.filter(isQuote);
  if (rest !== '' || marks.length > parameters.length) return undefined;

  // In `with password "x" as "ada"`, the word before a value says whose it is.
  const labelled = parameters.map((parameter) =>
    marks.find((mark) => {
      const before = tokens.slice(0, tokens.indexOf(mark)).join('');
      return before.endsWith(wordsOfIdentifier(parameter).join(''));
    }),
  );
  const others = marks.filter((mark) => !labelled.includes(mark));
  const ordered = labelled.slice(0, marks.length).map((mark) => mark ?? others.shift());
  return ordered.every((mark) => mark !== undefined) && new Set(ordered).size === marks.length
    ? ordered.map((mark) => quotes.text(mark))
    : undefined;
}

/** Whether a precondition and a fixture's name have the same words: "The cart has items" and `cartWithItems`. */
export function describesFixture(sentence: string, name: string): boolean {
  const telling = (words: string[]): string =>
    words
      .filter((word) => !/^(given|and|the|an?|i|am|is|are|has|have|with|user|page)$/.test(word))
      .sort()
      .join();
  const own = telling(wordsOfIdentifier(name));
  return own !== '' && own === telling(sentence.toLowerCase().match(TOKEN) ?? []);
}
