import type { Check } from '../../../../src/page/scenario.js';
import type { Comparison, Expectation, Mention } from '../intent.js';
import { kindAt } from '../kinds.js';
import { withoutWhereabouts } from '../mention.js';
import { isTitle } from '../names.js';
import { hasQuote, Q } from '../quotes.js';
import type { SentenceParts } from '../rules.js';

export const BE = '(?:is|are|be|was|were|been|becomes?|remains?|stays?|gets?|(?:has|have) been)';
export const SHOWN =
  '(?:visible|displayed|shown|present|rendered|available|presented|listed|there|open(?:ed)?|loaded|seen|showing|returned)';
export const SHOWS = `(?:shows?|displays?|contains?|includes?|lists|list(?=:? ${Q})|has|have|mentions?|renders?|(?:updates?|changes?) (?:to )?(?:show|display|contain|include)|${BE} (?:showing|displaying))`;
export const EQUALS = `(?:${BE}(?: equal to| exactly| set to| labell?ed| at(?= \\d+$))?|equals?(?: exactly)?|reads?(?: exactly)?|says?|states|(?:displays?|shows?|${BE} (?:displayed|shown)) as|(?:increments?|decrements?|increases?|decreases?|changes?|goes)(?: from \\S+)? to|=+|(?:changes?|changed|updates?|updated|increases?|decreases?|reverts?(?: back)?|resets?|defaults?|${BE} (?:changed|updated)) to)`;
export const COMPARES = `(?<how>${EQUALS}|${SHOWS}|match(?:es)?|(?:starts?|begins?|ends?) with)`;
export const PAGE =
  '(?:the )?(?:(?:(?!(?:the|in|on|of|and|or|no|new) )[\\w-]+ ){0,3}page|screen|app|ui|view|body|site|website|browser|system|application)';
/** A check that needs no look at the page. */
export const asIs = (given: Check): Expectation => ({ see: 'check', check: given });

export function comparison(words: string): Comparison {
  if (/^match/.test(words)) return 'matches';
  if (/ with$/.test(words)) return /^end/.test(words) ? 'ends' : 'starts';
  return new RegExp(`^${SHOWS}$`).test(words) ? 'contains' : 'equals';
}

export function shown(parts: SentenceParts, not = false): Expectation | undefined {
  const place = withoutWhereabouts(` ${parts.raw.place ?? ''}`).trim();
  // First in a list is more than in it.
  if (/^(?:in|on|at) (?:the )?(?:top|bottom) of .*(?:list|table|feed|results)$/.test(place)) return undefined;
  if (/^(?:below|beneath|above) /.test(place)) parts.raw.target += ` ${place}`;
  else if (place)
    parts.raw.target += ` in ${place.replace(/^(?:(?:in|on|at) (?:the )?(?:top|bottom) of|in|on|at|within|inside|from|under|next to|beside) /i, '').replace(/^(?=\p{Lu}\p{Ll}* \p{Ll})(?!The |An? )/u, 'the ')}`;
  const target = parts.mention('target');
  if (!target) return undefined;
  // A placeholder is no text inside its field.
  if (target.within && /^placeholder$/i.test(target.about ?? '')) return undefined;
  // A list of choices shows before it is opened, and only its name tells which record has gone.
  if (target.kind === 'select' && /\b(open(s|ed)?|close[sd]?)\b/i.test(parts.phrase)) return undefined;
  return { see: 'element', target, ...(not && { not }) };
}

export function isPlainlyAThing(target: Mention | undefined): boolean {
  const hasVerb = !target?.quoted && / \p{Ll}+(?:(?<![su])s|ed)(?: |$)/u.test(target?.name ?? '');
  return Boolean(target?.quoted || target?.kind || target?.selector) && !hasVerb;
}

export function compared(
  see: 'text' | 'value',
  parts: SentenceParts,
  target: Mention | undefined = parts.mention('target'),
): Expectation | undefined {
  // "Shows Lamp picture" names an element, and no text.
  const value = /^\p{Ll}/u.test(kindAt('atEnd', parts.raw.value ?? '')?.noun ?? '')
    ? undefined
    : parts.literal('value');
  if (!target || value === undefined) return undefined;
  // Words without quotes are the page's own only where they are spelt as a title is, and never a pattern.
  const isLiteral =
    hasQuote(parts.raw.value ?? '') || (isTitle(value) && !value.includes('/') && !/^match/.test(parts.word('how')));
  if (!isLiteral && !/^\S*[\d@_/]\S*$/.test(value)) return undefined;
  // `The loan is "renewed"` says what became of it, and not what it reads.
  const isFate =
    /^(?:\w+ed|successful|visible|hidden|shown|present)(?: successfully)?$/i.test(value) &&
    new RegExp(`^${BE}$`).test(parts.word('how'));
  const isWorded =
    /^(?:text|heading|cell|column|toast|error|select|field)$/.test(target.kind ?? '') ||
    /(?:status|state|title)$/i.test(target.name ?? '');
  if (isFate && !isWorded && !(target.quoted && !target.kind)) return undefined;
  // A part of the page holds more than the one text that changed.
  const isPart =
    /^(?:sidebar|footer|navigation|section|list|table|form|dialog)$/.test(target.kind ?? '') &&
    / to$/.test(parts.word('how'));
  const how = isPart ? 'contains' : comparison(parts.word('how'));
  // An email that contains something has been sent, and is on no page.
  if (how === 'contains' && !target.kind && !target.quoted && /^e-?mail$/i.test(target.name ?? '')) return undefined;
  // A banner holds more than one text.
  return {
    see,
    target: target.kind === 'header' && how === 'equals' ? { ...target, kind: 'heading' } : target,
    value,
    how,
  };
}
