// Reads a phrase such as `the second "Delete" button in the cart`. Words that it cannot account for give no Mention.
import type { Mention } from './intent.js';
import { type KindWord, kindAt } from './kinds.js';
import { isContent, isName, isTitle } from './names.js';
import { hasQuote, isQuote, Q, type Quotes } from './quotes.js';

const PERSON = /^(?:I|we|you|they|(?:the )?user)$/i;
const MOST_PLACES = 4;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];
/** "My Account" and "Your Name" are labels. */
const ARTICLE =
  /^(?:[Tt]he|THE|[Aa]n?|[Tt]heir|[Hh]is|[Hh]er|[Ii]ts|[Tt]his|[Tt]hat|my|your|(?:My|Your)(?! \p{Lu}))\s+/u;
const SIDE = '(?:(?:top|bottom|upper|lower|left|right|middle|center|centre)[- ]?){1,2}';
/** Where a thing is on the screen says nothing that a locator could use. */
const WHEREABOUTS = new RegExp(
  `(?<!\\b(?:sign|log|check)),? (?:(?:in|at|on|near) (?:the )?${SIDE}(?:hand )?(?: ?corner| ?side)?(?: of (?:the )?(?:page|screen|window|viewport))?|(?:on|in|from|within|of) (?:(?:the |this )?(?:current )?(?:(?:web|home) ?)?(?:page|screen|ui|dom|browser|site)|(?:the )?(?:(?!(?:the|on|in|of|for|from|any|each|every|all|other|another|next|previous) )[\\w-]+ ){1,3}(?:page|screen))|somewhere|anywhere|again|(?:below|above)(?: the fold)?)$`,
  'i',
);
const PREPOSITION =
  /(?<!\b(?:[Ss]ign|[Ll]og)(?= [io]n (?!the ))) (?:(?:at|on|in) (?:the )?(?:top|bottom|left|right)(?:[- ](?:left|right))?(?: corner| side)? of|in|inside|within|on|from|under|below|beneath|above|of|for|next to|beside|near|alongside|(?:that belongs|belonging|corresponding) to|associated with) /g;
const CALLED = new RegExp(
  `^(.+?),? (?:label(?:l)?ed|named|called|titled|captioned|saying|reading|containing|showing|stating|(?:that|which) (?:says|reads|states|contains|shows)|asking|as|identified by|with(?: the| an?)?(?: (?:(?:alt )?text|label|name|title|message|caption|value|number|count|placeholder|aria-label))?):? (${Q})$`,
  'i',
);
const TITLED =
  /^(?:[Bb]ook|[Pp]roduct|[Aa]rticle|[Pp]ost) (?:named|called|titled|with (?:the )?(?:title|name)) (\p{Lu}.*)$/u;
const BY_ATTRIBUTE = new RegExp(
  `^(?:(.+?) )?(?:with|having|by) (?:the |an? )?(id|class|(?:data-)?test-? ?id|css(?: selector)?|selector|xpath|href) (${Q})$`,
  'i',
);
/** "In bold" and "on hover" say how or when, and not where. */
const MANNER =
  /(?:^| )(?:fonts?|colou?rs?|style|styling|order|format|mode|state|way|manner|time|seconds?|place|position|size|case|language|currency|background|direction|sequence|end|start|beginning|process|system|database|backend|user|future|past|desktop|mobile|layout|context|left|right)$/;
const DIRECTION = /^(?:away|out|off|around|through|outside|anywhere|somewhere|elsewhere|up|down)$/;
const COLOUR = '(?:(?:light|dark) )?(?:red|green|blue|yellow|orange|purple|gr[ae]y|black|white|gold)';
/** Places that people name without an article. */
const PLACES =
  /^(?:(?:shopping |mini ?)?(?:cart|basket|bag)|dashboard|inventory|wish ?list|collection|preview|summary|calendar|inbox|feed)$/;
const NOT_BESIDE_A_QUOTE =
  /\b(?:all|and|with|to|at|as|two|three|\d+|disabled|enabled|checked|unchecked|selected|active|hidden|empty|highlighted|red|green|matching|like|similar|about|indicating|screen|no|not|never|cannot|can|instead|keys|class|colou?r|attribute|href|style|click|press|enter|select)\b|[&❌✗]/i;
const SELECTOR =
  /^(?:(?:css|xpath)=.+|\(?\/\/[\w*].*|(?:[a-z][a-z\d]*)?(?:[#.][a-z_][\w-]*|\[[\w-]+(?:[~|^$*]?=.+?)?\])+(?:[ >+~:].*)?)$/i;
/** No page shows these, or their attributes. */
const UNSEEN = /^(?:html|head|meta|link|script)\b/;
const HTTP_HEADER = /^(?:x-|authorization|content-|cache-control|set-cookie|access-control|strict-transport)/i;
const TAGS =
  /^(?:a|div|span|p|ul|ol|li|nav|main|form|input|button|select|table|tr|td|h[1-6]|img|section|textarea|label)[#.[]/;

export function isSelector(text: string): boolean {
  return (
    SELECTOR.test(text) &&
    !/^\w+\.(?:png|jpe?g|svg|pdf|txt|csv)$/.test(text) &&
    (!/^[a-z]/i.test(text) || TAGS.test(text) || /^(css|xpath)=/.test(text))
  );
}

export function withoutWhereabouts(phrase: string): string {
  return WHEREABOUTS.test(phrase) ? withoutWhereabouts(phrase.replace(WHEREABOUTS, '')) : phrase;
}

export function mentionOf(given: string, quotes: Quotes): Mention | undefined {
  const phrase = withoutWhereabouts(given.trim().replace(/[,:]$/, ''));
  // In "the details of the loan page", the page is not where the details are.
  if (/^[a-z]+$/.test(phrase) && given.startsWith(`${phrase} of `) && !kindAt('atEnd', phrase) && !isContent(phrase))
    return undefined;
  // Each preposition doubles the ways to part the phrase.
  if ((phrase.match(PREPOSITION)?.length ?? 0) > MOST_PLACES) return undefined;
  const whole = simpleMention(phrase, quotes);
  for (const { index, 0: preposition } of phrase.matchAll(PREPOSITION)) {
    const [left, right] = [phrase.slice(0, index), phrase.slice(index + preposition.length)];
    const [own, within] = [simpleMention(left, quotes), mentionOf(right, quotes)];
    if (!own || !within || !isPlace(within, right, preposition)) continue;
    // "Away from the list" is a direction, and names nothing in the list.
    if (!own.quoted && !own.kind && DIRECTION.test(own.name ?? '')) return undefined;
    // In `the number of copies "3"`, the quoted text is no place.
    if (
      preposition === ' of ' &&
      !own.kind &&
      !own.quoted &&
      within.about &&
      /^(?:number|count|list)$/.test(own.name ?? '')
    )
      continue;
    // In `the book in the list with name "Emma"`, the name may be that of either.
    if (
      !own.quoted &&
      /^(?:list|table)$/.test(within.kind ?? '') &&
      / (?:with|named|called|titled) /.test(right) &&
      !own.kind
    )
      continue;
    // The message of a deed is about it, and not inside it.
    if (own.kind === 'toast' && / (?:of|for) /.test(preposition)) continue;
    // In `the items in my cart "Lamp"`, the quoted name may be that of either.
    if (!own.name && within.about && PLACES.test(within.about)) continue;
    // "Terms of Service in the footer" parts at its second preposition.
    if (
      preposition === ' of ' &&
      !own.kind &&
      !own.quoted &&
      within.within &&
      isTitle(`${left} ${right.split(' ')[0]}`)
    )
      continue;
    // `the row for "Lamp"` is the row that says so.
    const isItsName =
      !own.name &&
      /^(row|item|link|image|error|checkbox|field|select|radio)$/.test(own.kind ?? '') &&
      !within.kind &&
      /for|of/.test(preposition);
    if (isItsName && own.kind !== 'error')
      return { ...own, name: within.name, quoted: within.quoted, within: within.within, or: { ...own, within } };
    const split = { ...own, within };
    if (preposition === ' for ' && own.kind === 'button' && !own.name && isQuote(right))
      return { ...split, or: { ...within, kind: own.kind, noun: own.noun } };
    // "Sign in button" is one name, and "Save in the dialog" is two.
    const isPlainlySplit =
      own.kind ||
      own.quoted ||
      ARTICLE.test(right) ||
      hasQuote(right) ||
      (within.kind && !within.name && !/^(button|link)$/.test(within.kind));
    if (!whole || hasQuote(phrase)) return split;
    return isPlainlySplit ? { ...split, or: whole } : { ...whole, or: split };
  }
  return whole;
}

function simpleMention(given: string, quotes: Quotes): Mention | undefined {
  if (PERSON.test(given)) return undefined;
  if (/^(it|this|that|them)$/i.test(given)) return { it: true };
  // A placeholder such as [Name] reads like a selector.
  if (/^\[\p{Lu}[\p{L} ]*\]$/u.test(given)) return { name: given.slice(1, -1) };
  const bare = given
    .replace(ARTICLE, '')
    .replace(/^visible (?=.)|(?<=^first )found /, '')
    .replace(
      new RegExp(
        `^${COLOUR} (?=(?:success|error|warning) )|^(?:form|clear|helpful|user-friendly|specific|descriptive|meaningful) (?=validation |error )`,
        'i',
      ),
      '',
    );
  const [, owner, owned] = /^([a-z].*?)'s (.+)$/.exec(bare) ?? [];
  if (owner && owned && kindAt('atEnd', owner)) {
    const [own, within] = [simpleMention(owned, quotes), simpleMention(owner, quotes)];
    return own && within && { ...own, within };
  }
  // A field by the name that a server-side form gives it.
  if (/^[a-z_]+(?:\[[a-z_]+\])+$/.test(bare) && !TAGS.test(bare)) return { selector: `[name="${bare}"]` };
  const [, record, number] = /^(item|row|card|result) #?([1-9]\d?)$/.exec(bare) ?? [];
  if (record) return { ...unplaced(record, quotes), nth: Number(number) - 1, or: { name: bare } };
  const [, word = '', rest = ''] = /^(\S+) (.+)$/.exec(bare) ?? [];
  // The "first" article has a position, and the "First" button a name.
  const nth = positionOf(isQuote(word) && /^\p{Ll}/u.test(quotes.text(word)) ? quotes.text(word) : word);
  if (nth === undefined) return unplaced(bare, quotes);
  const [placed, named] = [unplaced(rest, quotes), hasQuote(rest) ? undefined : unplaced(bare, quotes)];
  // "First name" and "Last page" are names.
  if (named && (/^(name|page|login|updated)\b/i.test(rest) || placed?.kind === 'field') && placed?.name)
    return { ...named, or: { ...placed, nth } };
  return placed && { ...placed, nth, or: named };
}

function unplaced(phrase: string, quotes: Quotes): Mention | undefined {
  if (!phrase) return undefined;
  if (/^(?:modal|dialog) (?:title|heading)$/i.test(phrase))
    return { kind: 'heading', noun: 'heading', within: { kind: 'dialog', noun: 'dialog' } };
  const [, about, attribute = '', mark = ''] = BY_ATTRIBUTE.exec(phrase) ?? [];
  if (mark)
    return { ...byAttribute(attribute.toLowerCase(), quotes.text(mark)), ...(about && !hasQuote(about) && { about }) };
  const [, called, name] = CALLED.exec(phrase) ?? [];
  if (called && name) {
    const kind = kindAt('atEnd', called);
    const isCalled = kind !== undefined || !/ as:? .$/i.test(phrase);
    return isCalled && isName(called) && !hasQuote(called) ? quotedMention(name, quotes, kind, called) : undefined;
  }
  const [, before, quote, after] = new RegExp(`^(?:following )?(.*?):? ?(${Q}) ?(.*)$`).exec(phrase) ?? [];
  if (quote) {
    const [first, last] = [kindAt('atEnd', before ?? ''), kindAt('atEnd', after ?? '')];
    // A colour only helps the eye to a control that its name already tells.
    const lead = last?.kind === 'button' && new RegExp(`^${COLOUR}$`).test(before ?? '') ? '' : before;
    const others = [first?.rest ?? lead ?? '', last?.rest ?? after ?? ''];
    const isLoose = (words: string): boolean =>
      words !== '' &&
      (hasQuote(words) ||
        !isName(words) ||
        (NOT_BESIDE_A_QUOTE.test(words) && first?.kind !== 'error') ||
        words.split(' ').length > 3 ||
        ` ${words} `.search(PREPOSITION) >= 0);
    // After the name, a word that is no kind may be a verb: `"Save" turns grey`.
    const endsOddly =
      !last && (after ?? '') !== '' && !/^[a-z-]+(?<!ed|[^s]s)$/i.test(after ?? '') && !isContent(after ?? '');
    return others.some(isLoose) || endsOddly
      ? undefined
      : quotedMention(quote, quotes, last ?? first, `${before} ${after}`);
  }
  // On their own they are what a button says.
  if (/^(?:next|previous)$/.test(phrase)) return { name: phrase };
  const [, titled = ''] = TITLED.exec(phrase) ?? [];
  if (titled && isTitle(titled) && isName(titled)) return { name: titled };
  if (isSelector(phrase) && !phrase.includes(' ')) return { selector: phrase };
  const [, holder = '', held = ''] = /^(list|table|grid) of ([a-z]+s)$/.exec(phrase) ?? [];
  if (held) return { name: held, kind: holder === 'list' ? 'list' : 'table', noun: holder };
  if (/^All \p{Lu}\p{L}+$/u.test(phrase)) return { name: phrase };
  const last = kindAt('atEnd', phrase);
  const first = last ? undefined : kindAt('atStart', phrase);
  const kind =
    last ??
    (first &&
    /^[a-z]/.test(first.noun) &&
    (/^(?:(?:label(?:l)?ed|named|called|titled) )?[\p{Lu}\d]/u.test(first.rest) ||
      /^(?:button|link|tab) (?!order$|key|colou?r|text|label|state|size|name)\S+(?: (?:in|up|out))?$/.test(phrase))
      ? first
      : undefined);
  const words = (kind?.rest ?? phrase)
    .replace(/^(?:label(?:l)?ed|named|called|titled) /, '')
    .replace(new RegExp(`^${SIDE}(?:hand)?$`), (side) =>
      /^(?:menu|navigation|sidebar)$/.test(kind?.kind ?? '') ? '' : side,
    );
  // "All links" is a quantity, where "the All link" is a name.
  if (/^all$/i.test(words) && kind?.noun.endsWith('s')) return undefined;
  if (/^(?:header|footer|sidebar)$/i.test(words) && /(?:link|button)s$/.test(kind?.noun ?? '')) return undefined;
  // "The dishes page" is a place to go to, and no element.
  if (/ (?:and|\/) /.test(words) && /(?:field|input|button|link|tab)s$/.test(kind?.noun ?? '')) return undefined;
  if (!words && /^(?:text|element|content|words?)$/i.test(kind?.noun ?? '')) return undefined;
  if (!isName(words, kind?.kind) || (!kind && /^(?!(?:next|previous|first|last) ).*\b(?:page|screen)$/.test(words)))
    return undefined;
  return { ...(words && { name: quotes.text(words) }), ...(kind && { kind: kind.kind, noun: kind.noun }) };
}

function quotedMention(mark: string, quotes: Quotes, word: KindWord | undefined, beside: string): Mention | undefined {
  const name = quotes.text(mark);
  if (!isQuote(mark) || !name.trim() || (word?.kind === 'option' && / (?:->|>|→) /.test(name))) return undefined;
  // A kind alone in quotes may be a tag or a name, and is hardly a label.
  if (name === 'button' && !word) return undefined;
  if (/^(?:random|any)$/.test(name) && beside.trim()) return undefined;
  if (word?.kind === 'header' && HTTP_HEADER.test(name)) return undefined;
  const about = beside.replace(word?.noun ?? '', '').trim();
  const named = { name, quoted: true, ...(word && { kind: word.kind, noun: word.noun }), ...(about && { about }) };
  // In backticks, a name may be an attribute, a variable or a tag. Only a selector is sure to be an element.
  const isCode = quotes.isCode(mark);
  if (isCode && SELECTOR.test(name) && /[[#]/.test(name)) return UNSEEN.test(name) ? undefined : { selector: name };
  if (/^\/\w/.test(name) && word?.kind !== 'link') return undefined;
  const isTag =
    (isCode || word?.noun === 'element') &&
    /^(h[1-6]|main|nav|body|form|table|img|video|iframe|canvas|svg|footer|header|textarea|input)$/.test(name);
  if (word?.noun === 'message' && /^(?:error|success)$/.test(name))
    return { ...named, or: { kind: name === 'error' ? 'error' : 'toast' } };
  // Most people mean a heading by it.
  if (/^(?:page )?header$/i.test(word?.noun ?? ''))
    return { ...named, kind: 'heading', or: { ...named, kind: 'text' } };
  // Words beside a selector would narrow it, and nothing reads them.
  if (isSelector(name) || isTag) return about && !word ? undefined : { selector: name, or: named };
  if (isCode && /^[a-z_]+$|\w=["']/.test(name) && !kindAt('atEnd', name)) return undefined;
  // Some quote what they call an element, kind and all: the "submit button".
  const own = word || /\p{Lu}/u.test(name.slice(1)) ? undefined : kindAt('atEnd', name);
  const isCalled =
    own && (own.rest ? /^(?:button|link|field|select|checkbox)$/.test(own.kind) && /^\p{Ll}/u.test(own.noun) : isCode);
  return isCalled ? { ...named, or: { ...(own.rest && { name: own.rest }), kind: own.kind, noun: own.noun } } : named;
}

function byAttribute(attribute: string, value: string): Mention {
  if (attribute === 'href') return { selector: `a[href=${JSON.stringify(value)}]` };
  if (attribute === 'xpath') return { selector: `xpath=${value}` };
  if (/css|selector/.test(attribute)) return { selector: value };
  const name = attribute === 'id' ? 'id' : attribute === 'class' ? 'class~' : 'data-testid';
  return { selector: `[${name}=${JSON.stringify(value.replace(/^[#.]/, ''))}]` };
}

/** Whether the words after a preposition name a part of the page, or a record on it. */
function isPlace(place: Mention, words: string, preposition: string): boolean {
  if (place.quoted || place.selector || place.it || place.nth !== undefined) return true;
  const name = place.name ?? '';
  if (/^(?:(?:page )?title|e-?mail)$/.test(name) && !place.kind) return false;
  if (/^that /.test(words) || /^(?:fold|progress)$/.test(name)) return false;
  if (new RegExp(`^(?:${COLOUR}|bold|italic|plain|small|large)\\b`).test(name)) return false;
  if (name && isTitle(name) && (place.kind || name !== 'I')) return true;
  // "A button for adding notes" gives its purpose.
  if (/ for /i.test(preposition))
    return /^(row|item|field|image)$/.test(place.kind ?? '') || /^(product|order|user|post)$/.test(name);
  if (place.kind) return true;
  return !MANNER.test(name) && ((ARTICLE.test(words) && !/^an? /i.test(words)) || PLACES.test(name));
}

function positionOf(word: string): number | undefined {
  const lower = word.toLowerCase();
  if (lower === 'last') return -1;
  const number = ORDINALS.indexOf(lower) + 1 || Number(/^(\d+)(?:st|nd|rd|th)$/.exec(lower)?.[1]);
  return number > 0 ? number - 1 : undefined;
}
