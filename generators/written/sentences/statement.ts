// Takes "I see", "should" and "not" off a statement, and gives the rest to the table of checks.
import { readStatement } from './checks.js';
import { readWithContent } from './contents.js';
import { PERSON } from './grammar.js';
import type { Expectation } from './intent.js';
import { ofEach } from './lists.js';
import { hasQuote, isQuote, type Quotes } from './quotes.js';

export const SEES =
  /^(?:(?:(?:should|must|will|can|shall|do|does)(?: not| no longer)? |no longer |cannot )?(?:still |also |now )?(?:(?:be|am|is) able to |able to )?(?:sees?|be shown|(?:am|is|be) (?:shown|presented with)|receives?|gets?(?! \/| https?:)))(?: that)?:? /i;
/** Without its "should", a verb that no check knows would pass for a part of a name. */
const UNKNOWN_DUTY =
  /\b(?:should|must|will|shall) (?!(?:(?:not|never|no longer|still|now|also|then|\w+ly) )*(?:be|have|show|display|contain|include|list|mention|equal|read|say|match|start|begin|end|appear|disappear|exist|open|close|load|render|remain|stay|become|get|change|update|increase|decrease|revert|return|respond|answer|land|arrive|redirect|navigate|go|move|proceed|advance|visit|reach|receive|gain|come|pop|vanish|download|accept|fail|succeed)\b)/i;

export function readExpectation(given: string, quotes: Quotes): Expectation[] | undefined {
  const meant = readClaim(given, quotes);
  return meant?.some(deniesASort) ? undefined : meant;
}

/** "No duplicate entries" says what the records are like. That none holds the word would prove nothing. */
function deniesASort(expected: Expectation): boolean {
  const isNone = (expected.see === 'element' && expected.not) || (expected.see === 'count' && expected.value === 0);
  if (!isNone || !('target' in expected)) return false;
  const { name = '', quoted, noun = '' } = expected.target;
  return !quoted && /^\p{Ll}/u.test(name) && /^(row|item|entr(y|ie)|record|result)s?$/.test(noun);
}

function readClaim(given: string, quotes: Quotes): Expectation[] | undefined {
  const expanded = given
    .replace(/^Should /, 'should ')
    // An expectation often leaves out its subject.
    .replace(
      /^(?=should (?:not )?(?:be (?:redirected|taken|on|logged|signed)|redirect|navigate|land|stay|remain)\b)/i,
      'I ',
    )
    .replace(
      /^(?=should (?:not )?(?:show|display|contain)\b|should (?:not )?have .*(?:button|link|field|toggle|tab|dropdown)$|(?:shows|displays) (?!of|are|is))/i,
      'the page ',
    )
    .replace(/\bcan't\b/gi, 'cannot')
    .replace(/\bwon't\b/gi, 'will not')
    .replace(/n't\b/gi, ' not')
    .replace(/\bI'm\b/g, 'I am');
  const seen = SEES.exec(expanded.replace(PERSON, ''))?.[0];
  let isNegated = seen !== undefined && /not|no longer/i.test(seen);
  const negate = (kept: string): string => {
    isNegated = !isNegated;
    return kept;
  };
  const told = seen ? expanded.replace(PERSON, '').slice(seen.length) : expanded;
  const phrase = told
    .replace(
      /(?<= )(?:still|now|also|then|immediately|automatically|successfully|eventually|already|currently|completely|clearly|prominently|initially|(?<=are |be )(?:all|both)) | (?:now|again|immediately|automatically|successfully|prominently|initially|by default|to the user|any ?more)$/g,
      // In "I see Order again", the word is the page's.
      (word) => (seen && /^\p{Lu}/u.test(told) && !hasQuote(told) && !/ (?:is|are) /.test(told) ? word : ''),
    )
    .replace(/\b(?:should|must|will|shall|does|do) (?:not|never|no longer) |\bnot to |\bto not /, () => negate(''))
    .replace(/\b(is|are|am|was|were) (?:not|never|no longer) /, (_, verb) => negate(`${verb} `))
    .replace(/(?<= )(?:no longer|not) (?=appear|exist|show|contain|display|visible|present|ha[sv])/, () => negate(''))
    .replace(
      /(?<=^| )(?:should|must|will|shall) |(?<= )to (?=be |appear|disappear|contain|have |show|equal|close$|open$|become)/,
      '',
    );
  // "Their city" is a value that only the author knows, and the page's label for it proves nothing.
  if (
    (seen || / exists?$/.test(phrase)) &&
    /^(?:my|their|his|her) (?!.*(?:profile|dashboard|cart|account|page|form|list)$)[a-z ]+$/.test(phrase)
  )
    return undefined;
  if (/ (?:ha(?:s|ve)|shows?|displays?|contains?) (?:my|their|his|her) [a-z ]+$/.test(phrase)) return undefined;
  // A record that exists need not show.
  if (/^(?:the|an?) (?:file|user|account|record|order|product) \S exists?$/i.test(phrase)) return undefined;
  if (!seen && UNKNOWN_DUTY.test(expanded)) return undefined;
  const read = (one: string) => readStatement(one, quotes) ?? (seen ? unquotedText(one, quotes) : undefined);
  const each = ofEach(phrase)?.map(read);
  const meant =
    (each?.every(Boolean) ? (each.flat() as Expectation[]) : read(phrase)) ??
    (isNegated ? undefined : readWithContent(phrase, read));
  // Mail and money are received too.
  if (
    /receive|get/i.test(seen ?? '') &&
    !/\b(?:message|error|alert|warning|notification|toast|response|status|(?<!of the )page)\b/i.test(phrase) &&
    !isQuote(phrase)
  )
    return undefined;
  if (!meant || !isNegated) return meant?.map((one) => asDescription(one, given));
  const isNegatable = meant.every(
    (one) => !['count', 'order'].includes(one.see) && (one.see !== 'check' || 'pattern' in one.check),
  );
  return isNegatable ? meant.map((one) => asDescription({ ...one, not: !one.not }, given)) : undefined;
}

/** `I see Your cart is empty`, `I see the dashboard` */
function unquotedText(phrase: string, quotes: Quotes): Expectation[] | undefined {
  if (
    /^\p{Lu}/u.test(phrase) &&
    !hasQuote(phrase) &&
    !/ (and|or|with|when|if|in|on|for|message|between) |,/.test(phrase)
  )
    return [{ see: 'element', target: { name: phrase } }];
  return readStatement(`${phrase} is visible`, quotes);
}

/** In "Banner is hidden" the capital is the sentence's. Taken for the page's own word, its absence would prove nothing. */
function asDescription(expected: Expectation, sentence: string): Expectation {
  if (expected.see !== 'element' || !expected.not) return expected;
  const { name, quoted, kind = 'text' } = expected.target;
  const isOpening = name && !quoted && kind === 'text' && sentence.startsWith(name) && !/ \p{Lu}/u.test(name);
  return isOpening ? { ...expected, target: { ...expected.target, name: name.toLowerCase() } } : expected;
}
