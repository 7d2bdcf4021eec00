// What several tables of verbs share.

import type { Step } from '../../../../src/page/scenario.js';
import type { Mention, Pointing, StepAction } from '../intent.js';
import { isName } from '../names.js';
import { hasQuote } from '../quotes.js';
import type { SentenceParts } from '../rules.js';

export const CLICK =
  '(?:click|tap|press|hit|push|follow|activate)(?: on| (?:to|at)(?= (?!\\w+ (?:the|an?) ).+ (?:button|link|card|icon|tab)$))?';
export const TYPE =
  '(?:type|enter|input|insert|introduce|supply|specify|write|put|paste|provide|give|key|fill|send keys)(?: in| out)?';
export const SELECT = '(?:select|choose|pick)';
export const INTO = '(?:in|into|in to|to|on|for|as|inside|at)';
export const FIELD_WORDS =
  /\b(e-?mail|password|passphrase|user ?name|name|title|phone|address|description|url|code|number|date|amount|quantity|query|message|comment|city|street|postcode|zip|(?:first|last|sur)name|emailid|telephone|subject|company|country|state|gender|age|price|notes?|reason)\b/i;

/** Only the author knows what is too long, taken or wrong. */
export const NEEDS_THE_AUTHOR =
  /\b(long|short|wrong|incorrect|existing|duplicate|different|weak|empty|blank|same|non|expired|(un)?registered|unknown|negative|special|mismatch|matching|locked|admin|old|current|only|latest|verification|otp|captcha|received|voucher|coupon|promo|discount|invit|previous|another|without|more|less)/i;

const NOT_ON_THE_PAGE =
  /\b(?:an?|as|to|for|in|on|with|and|all|some|(?:in)?valid|credentials|incomplete|screen ?shot|snapshot|file|page|url|value|text|id|number|token|response|state)\b/;

/** Only the author knows what stands for `{id}`. */
export const PLACEHOLDER = /[/=](?::[a-z]|[{[<])/i;

/** A step that needs no look at the page. */
export const asIs = (given: Step): StepAction => ({ do: 'step', step: given });
export const actOn =
  (verb: Pointing | 'check' | 'uncheck' | 'toggle' | 'close') =>
  (parts: SentenceParts): StepAction | undefined => {
    const target = parts.mention('target');
    return target && { do: verb, target };
  };

/** Undefined where the sentence names a target that cannot be read. */
export function optionalTarget(parts: SentenceParts): { target?: Mention } | undefined {
  const target = parts.mention('target');
  return parts.raw.target === undefined ? {} : target && { target };
}

export function isFieldName(words: string): boolean {
  return FIELD_WORDS.test(words.split(' ').at(-1) ?? '') && !hasQuote(words) && !NEEDS_THE_AUTHOR.test(words);
}

/** Whether the words mean what the page already holds: "the booking", but not "a booking". */
export function isOnThePage(parts: SentenceParts): boolean {
  const words = parts.raw.what ?? '';
  return (
    !NEEDS_THE_AUTHOR.test(words) &&
    !NOT_ON_THE_PAGE.test(words) &&
    isName(words, 'form') &&
    words === words.toLowerCase()
  );
}
