// What the tables of verbs and of checks are made of: a row is a pattern, and what its parts mean.

import type { Intent, Mention, TypedValue } from './intent.js';
import { mentionOf } from './mention.js';
import { hasQuote, isQuote, Q, type Quotes } from './quotes.js';
import { isAccountedFor } from './unused-words.js';
import { describesAValue } from './values.js';

/** `<name>` is any words, `"name"` a quoted text, `#name` a number, and `@name` an address. */
export type SentenceRule<T = Intent> = [
  pattern: string,
  meaning: (parts: SentenceParts<T>) => T | T[] | undefined | false,
];

const NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const ADDRESS =
  /^(?:https?:\/\/\S+|\.?\/\S*|#\/\S*|(?:localhost|127\.0\.0\.1)(?::\d+)?(?:\/\S*)?|www\.\S+|[\w-]+\.(?:html?|php|aspx?|jsp)\b\S*)$/i;
const FIGURE = /^[-+]?\p{Sc}?\s?\d[\d.,:/-]*\s?(?:%|\p{Sc}|[A-Z]{3})?$/u;
const DESCRIBED =
  /^(?:an?|the|some|any|my|your|their|his|her|valid|invalid|new|correct|incorrect|wrong|random|different|long)\b/i;
/** "Greek text" says what a value is like. */
const DESCRIBES_AT_END =
  / (?:text|data|values?|names?|characters|string|content|details|address|number|format|code|input|term|words?|url)$/;
const NO_VALUE =
  /^(?:credentials|data|details|information|text|values?|content|input|something|anything|nothing|it|them|one|all|characters|letters|numbers|digits|spaces|whitespace|first|second|third|last|next|options?|checkbox|items?|e-?mail|username|name|date|today|tomorrow|yesterday|empty|blank)$/;

/** The parts of a sentence that a row matched. */
export class SentenceParts<T = unknown> {
  constructor(
    readonly raw: Record<string, string | undefined>,
    readonly quotes: Quotes,
    readonly phrase = '',
    /** Reads a reworded phrase with the whole table. */
    readonly read: (phrase: string) => T[] | undefined = () => undefined,
  ) {}

  text(part: string): string {
    return this.quotes.text(this.raw[part] ?? '');
  }

  word(part: string): string {
    return (this.raw[part] ?? '').toLowerCase();
  }

  number(part: string): number {
    const word = this.text(part).toLowerCase();
    return /^(an?|once|a single)$/.test(word)
      ? 1
      : /^(multiple|several)$/.test(word)
        ? 2
        : word === 'no'
          ? 0
          : NUMBERS.includes(word)
            ? NUMBERS.indexOf(word)
            : Number(word);
  }

  mention(part: string): Mention | undefined {
    return this.raw[part] === undefined ? undefined : mentionOf(this.raw[part], this.quotes);
  }

  address(part: string): string | undefined {
    const text = this.text(part).replace(/^<(.*)>$/, '$1');
    return ADDRESS.test(text) ? text : undefined;
  }

  /** Words that stand for themselves: in quotes, a figure, an address, or a few that begin with a capital. */
  literal(part: string): string | undefined {
    const raw = (this.raw[part] ?? '').replace(
      /^(?:the )?(?:text|value|message|word|substring|string|number|amount|count|keyword|term):? (?=\S)/,
      '',
    );
    if (isQuote(raw)) return this.quotes.text(raw);
    // `account.firstName` is code that holds a value.
    if (/^(?:\w+\.[a-z]+[A-Z]|[A-Z_]+\.[a-z])[\w.]*$/.test(raw)) return undefined;
    const isWord = /^(?:\/|\S*[@\d_])\S*$/.test(raw) && !/^[<[{(]/.test(raw);
    const isTitle =
      /^\p{Lu}/u.test(raw) &&
      raw.split(' ').length <= 8 &&
      !DESCRIBES_AT_END.test(raw) &&
      !/\[.*\]|\{.*\}/.test(raw) &&
      !/ (and|or|with|when|if|using|via|then|because|after|before|but|instead)\b|[;—→]|, \p{Lu}.*, |\w\(|^(?:NOT|An?|The|Valid|Invalid) \p{Ll}/u.test(
        raw,
      );
    return !hasQuote(raw) && (FIGURE.test(raw) || isWord || isTitle) ? this.quotes.text(raw) : undefined;
  }

  /** What to type. */
  value(part: string): TypedValue | undefined {
    const raw = this.raw[part] ?? '';
    if (!hasQuote(raw) && describesAValue(raw)) return undefined;
    // Several words without quotes are a value only if each has a capital. "Paris in spring" may hold a second one.
    if (!hasQuote(raw) && /^\p{Lu}.* [\p{Ll}(]/u.test(raw)) return undefined;
    const text =
      this.literal(part) ??
      (/^[^\s<[{(]+$/.test(raw) && !hasQuote(raw) && !DESCRIBED.test(raw) && !NO_VALUE.test(raw)
        ? this.text(part)
        : undefined);
    return text === undefined ? undefined : valueFrom(text);
  }
}

/** The part `name`, where it names one page and nothing more. */
export function pageName(parts: SentenceParts): string | undefined {
  // `the "Ulysses" book page` is called by what is quoted.
  const own = (parts.raw.name ?? '').replace(/^(?:my|their|his|her) /, '');
  const raw = /(?:page|screen|view)\b/.test(parts.phrase) ? own.replace(new RegExp(`(?<=^${Q}) [a-z]+$`), '') : own;
  const named = mentionOf(raw.replace(/^new /, ''), parts.quotes);
  const name = parts.quotes
    .text(raw)
    .replace(/^(?:the|[Aa]n?|my|their|his|her) |(?<=.) ?(?:page|screen| form| path)$/g, '')
    .replace(/[_-]$/, '')
    .replace(/ Page$/, '');
  const isVague = /^(?:same|next|previous|new|another|the|an?|this|that|web|away|e-?mail)$| url$/i.test(name);
  const isPart = /^(?:dialog|tab|toast|field|button)$/.test(named?.kind ?? '') && parts.phrase.endsWith(own);
  return named && !isPart && !named.within && !named.it && !isVague && (!hasQuote(parts.raw.name ?? '') || isQuote(raw))
    ? name
    : undefined;
}

/** The part `name` stands before an address, and only says what is there. */
export function namesAPlace(parts: SentenceParts): boolean {
  return !/\b(?:or|not?|and|if|unless|containing|matching|starting|ending|like|from|instead|other|except|after|before)\b/.test(
    parts.raw.name ?? '',
  );
}

/** `$NAME` and `${NAME}` are read from the environment, so that a secret need not be written down. */
export function valueFrom(text: string): TypedValue {
  const variable = /^\$(?:\{([A-Z][A-Z\d_]*)\}|([A-Z][A-Z\d]*_[A-Z\d_]+))$/.exec(text);
  return variable ? { variable: (variable[1] ?? variable[2]) as string } : { text };
}

/** The rows are tried with their open parts as short as can be, and then as long. */
export function compile<T extends object>(
  rules: SentenceRule<T>[],
): (phrase: string, quotes: Quotes) => T[] | undefined {
  const compiled = ['.+?', '.+'].flatMap((words) =>
    rules.flatMap(([pattern, meaning]) => {
      const open = [...pattern.matchAll(/(?<!\(\?)<(\w+)>|"(\w+)"/g)].map(([, part, quote]) => part ?? quote ?? '');
      if (words === '.+' && open.length < 2) return [];
      const source = pattern
        .replace(/(?<!\(\?)<(\w+)>/g, `(?<$1>${words})`)
        .replace(/"(\w+)"/g, `(?<$1>${Q})`)
        .replace(/#(\w+)/g, `(?<$1>\\d+(?:\\.\\d+)?|${NUMBERS.join('|')}|${Q})`)
        .replace(/@(\w+)/g, `(?<$1>${Q}|\\S*[/.:]\\S*)`);
      return { regExp: new RegExp(`^(?:${source})$`, 'i'), open, meaning };
    }),
  );
  return function read(phrase, quotes): T[] | undefined {
    for (const { regExp, open, meaning } of compiled) {
      const match = regExp.exec(phrase);
      if (!match) continue;
      const parts = new SentenceParts({ ...match.groups }, quotes, phrase, (other) => read(other, quotes));
      const meant = [meaning(parts) || []].flat() as T[];
      const openParts = open.flatMap((name) => match.groups?.[name] ?? []);
      if (meant.length > 0 && isAccountedFor(openParts, meant, quotes)) return meant;
    }
    return undefined;
  };
}
