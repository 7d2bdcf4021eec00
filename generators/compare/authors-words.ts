// What the author wrote out: the words and numbers that the hunks bring or take away, and those of the description.
import { diffArrays } from 'diff';
import type { Change } from '../../src/change/change.js';
import { UNIQUE } from '../../src/page/scenario.js';

const TOKEN =
  /(?<![\p{L}\d])-\d+(?:[.,]\d+)*|\d+(?:[.,]\d+)*|\p{Sc}|%|[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{M}])+/gu;
const LONGEST_DESCRIPTION = 100_000;

const isNumber = (token: string): boolean => /^-?\d/.test(token);

/** Words in lower case, and numbers by their value, however they are grouped. */
export function tokensOf(text: string): string[] {
  return (text.replaceAll(UNIQUE, ' ').toLowerCase().match(TOKEN) ?? []).map((token) => {
    const value = isNumber(token) ? Number(token.replace(/[.,](?=\d{3}(\D|$))/g, '').replace(',', '.')) : Number.NaN;
    return Number.isNaN(value) ? token : String(value);
  });
}

export class AuthorsWords {
  private readonly come: Set<string>;
  private readonly gone: Set<string>;
  private readonly lines: { added: string; removed: string };
  private readonly description: string;

  /** `literals` are the texts that only one side's changed lines hold. */
  constructor(
    change: Pick<Change, 'files' | 'map'>,
    private readonly literals: { added: string[]; removed: string[] },
  ) {
    const hunks = change.files.flatMap((file) => file.hunks);
    const textOf = (side: 'added' | 'removed'): string =>
      hunks.flatMap((hunk) => hunk[side].map(({ text }) => text.replace(/(?<=\d)_(?=\d)/g, ''))).join('\n');
    this.lines = { added: textOf('added'), removed: textOf('removed') };
    const [added, removed] = [new Set(tokensOf(this.lines.added)), new Set(tokensOf(this.lines.removed))];
    const own = (side: Set<string>, other: Set<string>, texts: string[]): Set<string> =>
      // Any line of code may hold a 0 or a 1.
      new Set([...[...side].filter((one) => !other.has(one) && !/^-?[01]$/.test(one)), ...texts.flatMap(tokensOf)]);
    this.come = own(added, removed, literals.added);
    this.gone = own(removed, added, literals.removed);
    const { title, body } = change.map.pr_context;
    this.description = ` ${tokensOf(`${title}\n${body}`.slice(0, LONGEST_DESCRIPTION)).join(' ')} `;
  }

  /** Whether the author wrote what `after` has in place of `before`. */
  explains(before: string, after: string): boolean {
    const parts = diffArrays(tokensOf(before), tokensOf(after));
    const [added, removed] = [parts.filter((part) => part.added), parts.filter((part) => part.removed)];
    const [runs, written] = added.length > 0 ? [added, this.come] : [removed, this.gone];
    const isWritten = (token: string): boolean =>
      written.has(token) ||
      // Money is kept in cents.
      (isNumber(token) && written.has(String(Math.round(Number(token) * 100)))) ||
      (!isNumber(token) && added.length > 0 && this.isInflected(token, tokensOf(before)));
    // A new wording does not explain a number that went with the old one.
    const lostNumber = removed.some(({ value }) => value.some((one) => isNumber(one) && !this.gone.has(one)));
    if (added.length > 0 && lostNumber && !added.some(({ value }) => value.some(isNumber))) return false;
    return runs.every(({ value }) => value.every(isWritten) || (added.length > 0 && this.isQuoted(value)));
  }

  /** Whether the hunks bring this name, such as a column's or an attribute's. */
  brings(name: string): boolean {
    return this.lines.added.includes(name) && !this.lines.removed.includes(name);
  }

  drops(name: string): boolean {
    return this.lines.removed.includes(name) && !this.lines.added.includes(name);
  }

  /** Whether the author moved the line that holds this text. */
  moves(text: string): boolean {
    return text.length > 1 && this.lines.added.includes(text) && this.lines.removed.includes(text);
  }

  private isQuoted(tokens: string[]): boolean {
    const phrase = tokens.join(' ');
    return phrase.length > (isNumber(phrase) ? 1 : 2) && this.description.includes(` ${phrase} `);
  }

  /** "boxes" for "boxs", where a hunk has the ending. */
  private isInflected(word: string, old: string[]): boolean {
    const endings = [...this.literals.added, ...(this.lines.added.match(/(?<=["'`])\p{L}{1,3}(?=["'`])/gu) ?? [])];
    return endings.some((ending) => {
      const stem = word.slice(0, -ending.length);
      return word.endsWith(ending) && stem.length > 1 && old.some((one) => one.startsWith(stem));
    });
  }
}
