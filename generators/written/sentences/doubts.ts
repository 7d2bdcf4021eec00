// Readings that use every word and are still not to be trusted. Each is refused.
import { type Expectation, type Intent, isAction, type Mention } from './intent.js';
import { isTitle } from './names.js';
import { Q } from './quotes.js';

/** `phrase` has its quoted texts masked. */
type Doubt = (intents: Intent[], phrase: string, expects: boolean) => boolean;

/** Every page that has one marks it as such, so the kind alone says what to look for. */
const MARKED_KINDS = /^(dialog|toast|error|tooltip|spinner|heading|table|form|navigation|menu|sidebar|header|footer)$/;
/** These hold or say anything at all, so words before them describe, and do not name. */
const OPEN_KINDS = /^(text|item|cell|image)$/;
const PICTURE = /^(icon|arrow)s?$/i;

const fillsOf = (intents: Intent[]) => intents.flatMap((one) => (isAction(one) && one.do === 'fill' ? [one] : []));
const checksOf = (intents: Intent[]) => intents.filter((one): one is Expectation => !isAction(one));

const DOUBTS: Doubt[] = [
  // No step or check can stand for each of many, or for one of two.
  (_, phrase) => /\b(?:each|every|either|or)\b/i.test(phrase),
  // That some element has the words of a description says nothing about what it describes.
  (intents, phrase) => checksOf(intents).some((one) => one.see === 'element' && isDescription(one.target, phrase)),
  // "Disable network" asks for a state, and names no box.
  (intents, phrase) =>
    /^(?:en|dis)able \p{Ll}/iu.test(phrase) &&
    intents.some(
      (one) =>
        isAction(one) &&
        /check$/.test(one.do) &&
        'target' in one &&
        !one.target?.kind &&
        !one.target?.quoted &&
        !isTitle(one.target?.name ?? ''),
    ),
  // After two elements, "it" may be either.
  (intents) => checksOf(intents.slice(1)).some((one) => 'target' in one && one.target.it) && !intents.some(isAction),
  // "Clicking Upgrade prompts a sign-in" says what comes of an action, and is no order.
  (intents, phrase, expects) => expects && /^\w+ing /.test(phrase) && intents.every(isAction),
  // A longer run of words before a value says something about it: "a password that meets the rules".
  (intents) =>
    fillsOf(intents).some(
      ({ target: { name = '', quoted, kind } = {} }) => !quoted && !kind && /( \p{Ll}+){3}/u.test(name),
    ),
  // Which page it is on is a part of what is expected.
  (intents, phrase) =>
    / (?:on|in) (?:the )?(?!the |current )(?:\S+ ){1,3}(?:page|screen)$/i.test(phrase) &&
    checksOf(intents.slice(-1)).some((one) => 'target' in one),
  // An order to act that was read as a mere look would give a test that cannot fail.
  ([first], phrase) =>
    /^(?:click|tap|press|hover|drag|navigate) /i.test(phrase) && first !== undefined && !isAction(first),
  // In "the links are clickable and open a page", it is the links that act.
  (intents, phrase, expects) =>
    expects &&
    intents.some((one, at) => at > 0 && isAction(one) && !intents.slice(0, at).some(isAction)) &&
    !/[.;] |\b(?:then|I) /.test(phrase),
  // Among expectations, "Push notifications reliable" begins with a noun.
  ([first], phrase, expects) =>
    expects &&
    /^(?:push|touch|hit|follow|access|view|load) \p{Ll}+ \p{Ll}/iu.test(phrase) &&
    first !== undefined &&
    isAction(first),
  // With several quoted texts in a row, nothing says which is the value.
  (intents) =>
    fillsOf(intents).some(
      ({ target }) => target?.quoted && target.within?.quoted && !target.within.kind && !target.kind,
    ),
  (intents, phrase) =>
    new RegExp(`\\bfills? (?:in|out) (?:the )?field ${Q} and `, 'i').test(phrase) && fillsOf(intents).length > 0,
  // One value for several fields must not leave the others to a made-up one.
  (intents, phrase) =>
    new RegExp(`${Q} into `).test(phrase) &&
    !/valid/.test(phrase) &&
    fillsOf(intents).some(({ value }) => 'sample' in value),
];

export function isDoubtful(intents: Intent[], phrase: string, expects: boolean): boolean {
  return DOUBTS.some((doubt) => doubt(intents, phrase, expects));
}

/** Whether only its author knows which element is meant: "the booking confirmation", "a calendar icon". */
function isDescription({ name, quoted, selector, it, kind, noun = '', within }: Mention, phrase: string): boolean {
  if (quoted || selector || it) return false;
  // One of many fields is no place, and nothing inside a control has a name of its own.
  if (within && !within.quoted && (/^(button|link|select)$/.test(within.kind ?? '') || /s$/.test(within.noun ?? '')))
    return true;
  if (name === undefined) return !MARKED_KINDS.test(kind ?? '') && !/^(logo|avatar)$/i.test(noun);
  // "Broken links" and "social links" say what some links are like.
  if (PICTURE.test(noun) || /[^s]s$/.test(noun)) return true;
  if (kind === 'error' || kind === 'toast') return !/^\p{Lu}/u.test(name) || phrase.startsWith(name);
  if (kind && !OPEN_KINDS.test(kind)) return false;
  // A capital shows the page's own words, unless it only begins the sentence.
  return !isTitle(name) || (!name.includes(' ') && phrase.startsWith(name));
}
