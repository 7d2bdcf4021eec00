// Takes "I see", "should" and "not" off a statement, and gives the rest to the table of checks.
import { readStatement } from './checks.js';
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
  // A record that exists need not show.
  if (/^(?:the|an?) (?:file|user|account|record|order|product) \S exists?$/i.test(phrase)) return undefined;
  if (!seen && UNKNOWN_DUTY.test(expanded)) return undefined;
  const read = (one: string) =>
    readStatement(one, quotes) ?? (seen ? readStatement(`${one} is visible`, quotes) : undefined);
  const each = ofEach(phrase)?.map(read);
  const meant = each?.every(Boolean) ? (each.flat() as Expectation[]) : read(phrase);
  // Mail and money are received too.
  if (
    /receive|get/i.test(seen ?? '') &&
    !/\b(?:message|error|alert|warning|notification|toast|response|status|(?<!of the )page)\b/i.test(phrase) &&
    !isQuote(phrase)
  )
    return undefined;
  if (!meant || !isNegated) return meant;
  const isNegatable = meant.every(
    (one) => !['count', 'order'].includes(one.see) && (one.see !== 'check' || 'pattern' in one.check),
  );
  return isNegatable ? meant.map((one) => ({ ...one, not: !one.not })) : undefined;
}
