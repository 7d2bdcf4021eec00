// Takes the quoted texts out of a sentence, so that no rule mistakes their words for its own.
import { UNIQUE } from '../../../src/page/scenario.js';

const FIRST_MARK = 0xe100;
/** Matches the one character that stands for a quoted text. */
export const Q = '[\\ue100-\\ue1ff]';
const MARKS = new RegExp(Q, 'g');
const QUOTED =
  /`([^`]*)`|"((?:\\"|[^"])*)"|«\s*([^»]*?)\s*»|(?<![\p{L}\d])'((?:[^']|(?<=\p{L})'(?=\p{L}))*)'(?![\p{L}\d])|\*\*(.+?)\*\*/gu;
/** Bold that is emphasis, where bold with a capital names a control. */
const EMPHASIS =
  /^\p{Ll}|^(?:Click|Tap|Type|Enter|Verify|Check|Select|Navigate|Go|Open|Press|Wait|Given|When|Then|And|Not|NOT|Expect\w*)\b|:$/u;

/** Typographic quotes and spaces as their plain twins. */
export function straighten(text: string): string {
  return text
    .replace(/[“”„‟″]/g, '"')
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\u00a0\u2007\u202f]/g, ' ');
}

/** What stands between plain quotes is a text of the page, with the page's own typography. */
export function straightenOutsideQuotes(text: string): string {
  const hasPairs = text.split('"').length % 2 === 1;
  const parts = text.split(hasPairs ? /("[^"]*"|`[^`]*`|(?<=“)[^“”"]*(?=”))/ : /(`[^`]*`)/);
  return parts.map((part, at) => (at % 2 === 1 ? part.replace(/[\u200b\ufeff]/g, '') : straighten(part))).join('');
}

export class Quotes {
  private readonly texts: { text: string; isCode: boolean }[] = [];

  mask(sentence: string): string {
    const clean = straightenOutsideQuotes(sentence).replace(/[\ue001-\ue1ff]/g, '');
    return clean.replace(QUOTED, (whole, code, double, angled, single, bold) => {
      if (bold !== undefined && (EMPHASIS.test(bold) || /["`]/.test(bold))) return this.mask(bold);
      if (this.texts.length > 0xff) return whole;
      const text: string =
        code?.replace(/^(["'])(.*)\1$/, '$2') ?? double?.replaceAll('\\"', '"') ?? angled ?? single ?? bold;
      return this.add(text, code !== undefined);
    });
  }

  add(text: string, isCode = false): string {
    return String.fromCharCode(FIRST_MARK + this.texts.push({ text, isCode }) - 1);
  }

  /** The phrase with its quoted texts back, without their quotes. */
  text(phrase: string): string {
    return phrase.replace(MARKS, (mark) => this.at(mark)?.text ?? '').replace(/\{unique\}/gi, UNIQUE);
  }

  /** The phrase with its quoted texts back, in quotes. */
  restore(phrase: string): string {
    return phrase.replace(MARKS, (mark) => {
      const { text = '', isCode = false } = this.at(mark) ?? {};
      return isCode ? `\`${text}\`` : `"${text.replaceAll('"', '\\"')}"`;
    });
  }

  isCode(phrase: string): boolean {
    return isQuote(phrase) && this.at(phrase)?.isCode === true;
  }

  private at(mark: string) {
    return this.texts[mark.charCodeAt(0) - FIRST_MARK];
  }
}

export function isQuote(phrase: string): boolean {
  return phrase.length === 1 && hasQuote(phrase);
}

export function hasQuote(phrase: string): boolean {
  return phrase.search(MARKS) >= 0;
}
