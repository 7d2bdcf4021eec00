// Which unquoted words may be the name of an element. Prose that is taken for a name would be a misreading.
import type { ElementKind } from './kinds.js';
import { Q } from './quotes.js';

const LONGEST_LABEL_WORDS = 7;
const LONGEST_DESCRIPTION_WORDS = 4;
/** These make a phrase a statement, a choice or a quantity, which a name is not. */
const NOT_IN_A_NAME =
  /^(?:I|and|to|all|random|specific|[Ll]ink to|\d+(?= [a-z]))(?: |$)| with (?:the|an?|my|their|its) | to [a-z]+ (?:it|the|an?)\b|(?:^| )(?:is|are|was|were|be|been|has|have|should|must|will|may|might|could|would|can|cannot|already|just|also|still|he|she|they|repeatedly|quickly|rapidly|slowly|manually|directly|does|do|not|no|or|if|unless|when|while|until|after|before|that|which|who|where|without|except|each|every|any|only|both|either|neither|other|another|same|correct(?:ly)?|appropriate|expected|relevant|various|multiple|several|some|via|using|than|then|but|twice|(?<=(?:\d|two|three|four|five|several|multiple|many|few) )times|shows?|displays?|appears?|contains?|includes?|including|describing|containing|indicating|showing|displaying|displayed|shown|attributes?|href|src|matches|updates|(?<=s )(?:update|change|load|refresh|work)|changes|loads|works|opens|closes|remains|becomes|uses?|say|found|namely|named|called|titled|labell?ed|once|etc)(?= |$)|, | - |\b(?:button|link|field|header|footer|url|browser)_|[a-z]\.[a-z]+[A-Z]|[A-Z]\w*\.[a-z]+(?<!com|org|net|io)\b|\. /;
/** A name has no other characters. With one, the words are code, a path or a list: "Play/pause". */
const NAME_CHARACTERS = /^[\p{L}\p{N}\p{Sc} '&.,!?%#@_-]*(?<!,)$|^[+×✕]$|^\+ \p{L}[\p{L} ]*$/u;
/** At the start of a sentence these have a capital, which does not make them a label. */
const QUANTIFIER =
  /^(?:all|each|every|any|both|either|neither|no|only|other|some|several|multiple|same|correct|exactly|one|two|three|four|five)(?: [a-z\d]|$)/i;
/** Alone, these are no label, whatever their letter case. */
const NO_NOUN =
  /^(?:all|each|every|any|both|only|some|same|must|should|element|multiple|several|nothing|something|anything|everything|proper|correct|appropriate|(?:in)?valid|\d)$/i;
/** They point at a thing that only the author knows. */
const VAGUE =
  /^(?:(?:in)?valid|different|desired|selected|chosen|existing|particular|certain|matching|corresponding|respective|entered|updated|created|added|deleted|removed|newly|best|worst|highest|lowest|preceding|individual|remaining|missing|clicked|visual|responsive|real|smooth|professional|proper|right|wrong|incorrect|following|below|above|more|fewer|full list|list of|exact|false|(?:un)?checked|(?!featured|advanced|related|saved|recommended|suggested|detailed|required|speed|feed|embed|completed|archived|published|scheduled|linked|shared|pinned)[a-z]{3,}ed(?= ))(?: |$)|^(?:new|old|one|next|previous|current|required|available)$/;
const SMALL_WORD =
  /^(?:the|an?|and|with|in|into|on|at|to|of|for|from|by|as|about|under|over|near|below|beneath|above|my|your|their|its)$/;
/** Labels that hold small words, however they are spelt. */
const USUAL_LABEL =
  /^(?:(?:\w+ ){0,2}(?:sign|log|check|opt|zoom) (?:in|on)(?: [a-z]+)?|(?:add|proceed|continue|back|go|return|move|save) (?:to|for) (?:my )?[a-z]+(?: [a-z]+)?|terms (?:and conditions|of \w+)|(?:date|place|country|number) of \w+|(?:my|about) [a-z]+|(?:create|open) an? [a-z]+|forgot (?:my|your) password|(?:sign|log) ?(?:in|up) with \w+|(?:\w+ )?in progress)$/i;
/** Things that are not on a page. */
const NO_ELEMENT =
  /^(?:(?:web ?)?page|(?:browser|developer|dev)(?: ?(?:console|tools|window|tab))?|console|app|application|system|site|session|data|(?:\w+ )?response|request|information|info|database|(?:\w+ )?logs|url|server|cookies?|e-?mails|meta .+|autofocus|bottom|top|(?:confirmation|verification|welcome|reset) e-?mail)$/i;
/** How a thing looks, or what was done to it. */
const APPEARANCE =
  /(?<!empty) (?:state|effects?|animation|styling|style|colou?rs?|behaviou?r|functionality|background|blur|layout|elements|UI|components|[a-z]{2,}[a-df-z]ed)$/;
const NO_LABEL =
  /^(?:(?:in)?valid|different|desired|selected|corresponding|associated|configured|available|same|(?:un)?checked)\b|^\p{Ll}.* (?:the|an?|with|in|on|at|from|for|to) /u;
/** What these say is their label, and a label may be any phrase. */
const LABELLED = new Set<ElementKind | undefined>(['button', 'link', 'tab', 'option', 'checkbox', 'radio']);

export function isName(words: string, kind?: ElementKind): boolean {
  const all = words.split(' ');
  // "Show password" is a label, and "display name" a noun.
  const withoutLabelVerb = words.replace(LABELLED.has(kind) ? /^(?:show|display|use)\b/ : /\bdisplay name\b/, 'x');
  if (!NAME_CHARACTERS.test(words.replace(new RegExp(Q, 'g'), ''))) return false;
  if (NOT_IN_A_NAME.test(withoutLabelVerb) || all.length > LONGEST_LABEL_WORDS) return false;
  if (NO_NOUN.test(words) && !LABELLED.has(kind)) return false;
  if (/^both\b/i.test(words) || / for \w+ing /.test(words)) return false;
  // The word for a kind ends a name, so what follows it is something else.
  if (!kind && /\b(?:button|link|field|heading|checkbox|dropdown) (?!value|title|placeholder)\p{Ll}/u.test(words))
    return false;
  if (!kind && NO_ELEMENT.test(words)) return false;
  // Those are in the network, and not on the page.
  if (kind === 'error' && /^(?:\d{3}|api|cors)$/i.test(words)) return false;
  if (kind === 'tab' && /^(?:new|another|separate|same|current|(?:new )?browser)$/i.test(words)) return false;
  if (USUAL_LABEL.test(words)) return true;
  // Only a control's label joins two words so. Elsewhere they are two things.
  if (!LABELLED.has(kind) && kind !== 'section' && kind !== 'heading' && all.includes('and')) return false;
  if (SMALL_WORD.test(all.at(-1) ?? '') || / (?:As|AS|Successfully)$/.test(words)) return false;
  if (isTitle(words)) return true;
  if (SMALL_WORD.test(all[0] ?? '') || (!kind && APPEARANCE.test(words))) return false;
  if (QUANTIFIER.test(words) || /\b(?:and|with) (?:the|an?) /.test(words)) return false;
  if (LABELLED.has(kind)) return !NO_LABEL.test(words);
  if (kind === 'error' && /^invalid(?: \w+){1,2}$|^required(?: field)?$/i.test(words)) return true;
  // "The new row" is whichever the flow made, and no text that says "new".
  if (
    /^[Nn]ew \p{Ll}/u.test(words) &&
    !/^(?:field|select|dialog|form|heading)$/.test(kind ?? '') &&
    !words.endsWith('password')
  )
    return false;
  if (VAGUE.test(words.replace(/^\p{Lu}(?=\p{Ll}+ )/u, (letter) => letter.toLowerCase()))) return false;
  return all.length <= LONGEST_DESCRIPTION_WORDS && !all.some((word) => SMALL_WORD.test(word));
}

/** Without a kind or quotes, a word in a list is taken for a thing on the page only if it is one of these. */
const CONTENT =
  /(?:^| )(?:(?:sub)?titles?|names?|usernames?|prices?|totals?|subtotal|tax|quantit(?:y|ies)|descriptions?|dates?|status|ratings?|categor(?:y|ies)|brand|author|e-?mail(?: address)?|password|phone(?: number)?|address|summary|products?|listings?|filters?|controls|pagination|counter|indicator|charts?|tagline|illustration|code|post|article|count|bar|view)$/i;

export function isContent(words: string): boolean {
  return CONTENT.test(words);
}

/** "The Acme home page" is the app's, and "the admin home page" another. */
export function isAreasHome(words: string): boolean {
  return /\b(?:account|admin|user|member|customer|student|teacher|employee|manager|patient|doctor|seller|staff|dashboard|profile)(?:'?s)? (?:home|main|landing)/i.test(
    words,
  );
}

/** Every word that matters has a capital, as in "Terms of Service". */
export function isTitle(words: string): boolean {
  return words.split(' ').every((word, index) => !/^\p{Ll}/u.test(word) || (index > 0 && SMALL_WORD.test(word)));
}
