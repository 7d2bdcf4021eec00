// A row of the tables reads a phrase only if its result uses each word that the row's open parts matched.
import { withoutWhereabouts } from './mention.js';
import { Q, type Quotes } from './quotes.js';

/** Words that join, point or introduce, and name nothing. */
const IDLE = new Set(
  `the a an my your their his her its s visible this that these it them both following
  clear helpful friendly specific descriptive meaningful green red top bottom left right corner side in inside within into on at from under below beneath above of for to next beside near alongside and with as by
  labelled labeled named called titled captioned saying reading containing showing stating asking says reads states contains shows
  which having belongs belonging corresponding associated identified
  text alt label name title message caption value number count placeholder aria word substring string amount keyword term
  id class data test testid css selector xpath page path screen section found form product article book post modal
  first second third fourth fifth sixth seventh eighth ninth tenth last`.split(/\s+/),
);
/** In `a valid email "a@b.c"`, such a word adds nothing to the value that follows. */
export const QUALITY =
  'valid|invalid|wrong|incorrect|correct|test|registered|unregistered|existing|short|long|weak|strong|unique|masked';
const OF_A_VALUE = new RegExp(
  `^(?:${QUALITY}|new|random|same|different|user|login|credentials|format|like|such|fields|inputs)$`,
);

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

function textsIn(value: unknown): string[] {
  return typeof value === 'object' ? Object.values(value ?? {}).flatMap(textsIn) : [String(value)];
}

/** `parts` are what the row's `<name>` and `"name"` matched. */
export function isAccountedFor(parts: string[], meant: object[], quotes: Quotes): boolean {
  // Keys, addresses and made-up values are read whole, and spelt anew.
  if (!meant.some((one) => ('target' in one || 'name' in one) && !('key' in one))) return true;
  const used = textsIn(meant).flatMap(wordsOf);
  const fills = meant.some((one) => 'do' in one && one.do === 'fill');
  const isAboutPage = meant.some((one) => 'name' in one);
  const isMadeUp = JSON.stringify(meant).includes('{"sample":');
  return (
    parts
      .filter((part) => !(isMadeUp && /^[a-z -]+$/.test(part)))
      // In `the "Emma" book page`, the quoted name says all.
      .map((part) => (isAboutPage ? part.replace(new RegExp(`(?<=${Q}) [a-z]+$`), '') : part))
      .flatMap((part) => wordsOf(quotes.text(withoutWhereabouts(/ page$/i.test(part) ? ` on ${part}` : part))))
      .every(
        (word) =>
          IDLE.has(word) ||
          /^\d+(?:st|nd|rd|th)$/.test(word) ||
          (fills && OF_A_VALUE.test(word)) ||
          used.some((other) => other === word || word === `${other}s` || word === `${other}es`),
      )
  );
}
