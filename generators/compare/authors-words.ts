// What the author wrote out: the words and numbers that the hunks bring or take away, and those of the description.
import { diffArrays } from 'diff';
import type { Change, PatchFile } from '../../src/change/change.js';
import { isOutsideApp, isTestFile, kindOf, LOCK_FILE } from '../../src/change/file-roles.js';
import { decodeEntities } from '../../src/change/source/markup.js';
import { commentsIn } from '../../src/change/source/scan.js';
import { blank } from '../../src/change/source/text.js';
import { UNIQUE } from '../../src/page/scenario.js';

/** Scripts without spaces between their words are compared sign by sign. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]`;
const TOKEN = new RegExp(
  String.raw`(?:(?<![\p{L}\d])-)?\d+(?:[.,]\d+)*|[\p{Sc}\p{So}%]|${UNSPACED}|(?:(?!${UNSPACED})[\p{L}\p{M}])+`,
  'gu',
);
/** `owner.role`, `close(`, `owner_id`, `h2` and `gap-12` name code or styles, and spell out nothing that a user sees. */
const CODE_NAME =
  /(?<![\w$])(?:[a-z_$][\w$]*(?:\??\.[a-z_$][\w$]*)+|[a-z][\w-]*[_\d][\w-]*|[\w$]+\(|[\d.]+(?:px|r?em)\b)/g;
/** Comments, links and references such as `#12` and `SHOP-12` quote nothing. */
const REFERENCE =
  /<!--[\s\S]*?(?:-->|$)|https?:\/\/\S+|[#!]\d+|\b[A-Z]{2,10}-\d+|\b(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,40}\b/g;
const LONGEST_DESCRIPTION = 100_000;
/** A longer line is minified or generated. */
const LONGEST_LINE = 2000;

type DiffSide = 'added' | 'removed';

const isNumber = (token: string): boolean => /^-?\d/.test(token);

/** Words in lower case, symbols, and numbers by their value, however they are grouped. */
export function tokensOf(text: string): string[] {
  const signed = text
    .replaceAll(UNIQUE, ' ')
    .replaceAll('−', '-')
    .replace(/(?<![\p{L}\d])-(\p{Sc})\s?(?=\d)/gu, '$1-');
  return (signed.toLowerCase().match(TOKEN) ?? []).map((token) => {
    const value = isNumber(token) ? Number(token.replace(/[.,](?=\d{3}(\D|$))/g, '').replace(',', '.')) : Number.NaN;
    return Number.isNaN(value) ? token : String(value);
  });
}

export class AuthorsWords {
  /** The tokens that only one side's changed lines hold. */
  private readonly tokens: Record<DiffSide, Set<string>>;
  private readonly lines: Record<DiffSide, string[]>;
  private readonly names: Record<DiffSide, Set<string>>;
  /** Short strings, which may be the ending of a word. */
  private readonly endings: string[];
  private readonly description: string;

  /** `literals` are the texts that only one side's changed lines hold. */
  constructor(
    change: Pick<Change, 'files' | 'map'>,
    private readonly literals: Record<DiffSide, string[]>,
  ) {
    const files = change.files.filter(canSpellOut);
    const bySide = <T>(make: (side: DiffSide) => T): Record<DiffSide, T> => ({
      added: make('added'),
      removed: make('removed'),
    });
    this.lines = bySide((side) => files.flatMap((file) => linesOf(file, side)));
    this.names = bySide((side) => new Set(this.lines[side].flatMap(namesIn)));
    const all = bySide((side) => new Set(files.flatMap((file) => valuesOf(file, side))));
    this.tokens = bySide((side) => {
      const other = all[side === 'added' ? 'removed' : 'added'];
      // Any line of code may hold these.
      const own = [...all[side]].filter((one) => !other.has(one) && !/^(-?[01]|true|false|null)$/.test(one));
      return new Set([...own, ...literals[side].flatMap(tokensOf)]);
    });
    const quoted = this.lines.added.flatMap((line) => line.match(/(?<=["'`])\p{L}{1,3}(?=["'`])/gu) ?? []);
    this.endings = [...new Set([...literals.added, ...quoted])];
    const { title, body } = change.map.pr_context;
    const said = `${title}\n${body}`.slice(0, LONGEST_DESCRIPTION).replace(REFERENCE, ' ');
    this.description = ` ${tokensOf(said).join(' ')} `;
  }

  /** Whether the author wrote what `after` has in place of `before`. */
  explains(before: string, after: string): boolean {
    const [old, now] = [tokensOf(before), tokensOf(after)];
    const parts = diffArrays(old, now);
    const [added, removed] = [parts.filter((part) => part.added), parts.filter((part) => part.removed)];
    const isGone = (token: string): boolean => this.holds('removed', token, before);
    if (added.length === 0) return removed.every(({ value }) => value.every(isGone));
    // A new wording does not explain a number that went with the old one.
    const lostNumber = removed.some(({ value }) => value.some((one) => isNumber(one) && !isGone(one)));
    if (lostNumber && !added.some(({ value }) => value.some(isNumber))) return false;
    const hasNumber = now.some(isNumber);
    const isWritten = (token: string): boolean =>
      this.holds('added', token, after) || this.isInflected(token, old) || (hasNumber && isSpelledOut(token, old));
    return added.every(({ value }) => value.every(isWritten) || this.isQuoted(value, now));
  }

  /** Whether `after` holds a new text of the hunks letter for letter, and `before` does not. */
  respells(before: string, after: string): boolean {
    return this.literals.added.some(
      (text) => (text.length > 4 ? after.includes(text) : after === text) && !before.includes(text),
    );
  }

  /** Whether the hunks bring this name, such as a column's or an attribute's. */
  brings(name: string): boolean {
    return this.names.added.has(nameKey(name)) && !this.names.removed.has(nameKey(name));
  }

  drops(name: string): boolean {
    return this.names.removed.has(nameKey(name)) && !this.names.added.has(nameKey(name));
  }

  /** Whether only the new lines give this name this value, as `min="1"` and `isPublic: true` do. */
  assigns(name: string, value: string): boolean {
    const [key, wanted] = [nameKey(name), value.toLowerCase()];
    const doesSo = (line: string): boolean =>
      [...line.matchAll(/(?<![\w-])([\w-]+)["'`]?\s*[:=]\s*["'`{]*([\w.-]+)/g)].some(
        ([, given = '', to = '']) => nameKey(given) === key && to.toLowerCase() === wanted,
      );
    return this.lines.added.some(doesSo) && !this.lines.removed.some(doesSo);
  }

  /** Whether the author moved the line that holds this text. */
  moves(text: string): boolean {
    const holds = (line: string): boolean => line.includes(text);
    return /\p{L}{2}/u.test(text) && this.lines.added.some(holds) && this.lines.removed.some(holds);
  }

  /** Code may keep money in cents, and a percentage as a fraction. `text` is where the token stands. */
  private holds(side: DiffSide, token: string, text: string): boolean {
    if (this.tokens[side].has(token)) return true;
    const factors = [...(/\p{Sc}|\d[.,]\d\d\b/u.test(text) ? [100] : []), ...(text.includes('%') ? [0.01] : [])];
    const scaled = (factor: number): string => String(Number((Number(token) * factor).toPrecision(12)));
    return isNumber(token) && factors.some((factor) => this.tokens[side].has(scaled(factor)));
  }

  /** A single digit or a very short word is quoted only together with a word beside it in `text`. */
  private isQuoted(run: string[], text: string[]): boolean {
    const phrase = run.join(' ');
    if (phrase.length > (isNumber(phrase) ? 1 : 2)) return this.description.includes(` ${phrase} `);
    return text.slice(1).some((token, at) => {
      const pair = [text[at], token];
      return pair.includes(phrase) && this.description.includes(` ${pair.join(' ')} `);
    });
  }

  /** "boxes" for "boxs", where a hunk has the ending. */
  private isInflected(word: string, old: string[]): boolean {
    const takes = (ending: string): boolean => {
      const stem = word.slice(0, -ending.length);
      return word.endsWith(ending) && stem.length > 1 && old.some((one) => one.startsWith(stem));
    };
    return !isNumber(word) && this.endings.some(takes);
  }
}

/** In a date, "January" for "Jan" and "Jan" for "January" are the same value in another format. */
function isSpelledOut(word: string, old: string[]): boolean {
  const shortens = (short: string, long: string): boolean =>
    /^\p{L}{3,4}$/u.test(short) && long.length > short.length && long.startsWith(short);
  return old.some((one) => shortens(one, word) || shortens(word, one));
}

/** A lock file, a changelog, a style sheet or a drawing holds nearly any small number, and none of them is about the page. */
function canSpellOut({ path }: PatchFile): boolean {
  return (
    isTestFile(path) ||
    !(isOutsideApp(path) || LOCK_FILE.test(path) || kindOf(path) === 'style' || path.endsWith('.svg'))
  );
}

/** One side's changed lines, without comments. */
function linesOf({ path, hunks }: PatchFile, side: DiffSide): string[] {
  return hunks.flatMap((hunk) => {
    const text = hunk[side].flatMap((line) => (line.text.length > LONGEST_LINE ? [] : line.text)).join('\n');
    return blank(text, commentsIn(path, text)).split('\n');
  });
}

function valuesOf(file: PatchFile, side: DiffSide): string[] {
  const isCode = !isTestFile(file.path) && /code|template/.test(kindOf(file.path));
  return linesOf(file, side).flatMap((line) => {
    const text = decodeEntities(line).replace(/(?<=\d)_(?=\d)/g, '');
    return tokensOf(isCode ? text.replace(CODE_NAME, ' ') : text);
  });
}

function namesIn(line: string): string[] {
  return (line.match(/[\p{L}_][\p{L}\d_-]*/gu) ?? []).map(nameKey);
}

/** Code calls the table `activity_logs` `activityLog`. */
function nameKey(name: string): string {
  return name.toLowerCase().replace(/[_-]|s$/g, '');
}
