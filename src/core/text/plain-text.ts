// Makes text from a page, a diff or a test safe to show: no escape codes, and a bounded size.
import { stripVTControlCharacters } from 'node:util';

const LONGEST_LINE = 1000;

/** Drops colour codes, control characters and the marks that reverse the direction of text. */
export function plain(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '');
}

export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string, length = 300): string {
  return clip(plain(text).replace(/\s+/g, ' ').trim(), length);
}

export function firstLine(text: string, length = 200): string {
  return oneLine(text.trimStart().split('\n', 1)[0] ?? '', length);
}

/** Text of more than 60 lines keeps its first 30 and its last 20. */
export function excerpt(text: string): string {
  const lines = plain(text).trimEnd().split('\n');
  const kept =
    lines.length > 60 ? [...lines.slice(0, 30), `… ${lines.length - 50} lines left out …`, ...lines.slice(-20)] : lines;
  return kept.map((line) => clip(line, LONGEST_LINE)).join('\n');
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** A few names, and how many more there are. */
export function listed(names: string[], most = 3): string {
  return names.length > most ? `${names.slice(0, most).join(', ')} and ${names.length - most} more` : names.join(', ');
}

/** A few numbered lines of source, with a mark at `line`. */
export function codeFrame(source: string, line: number): string {
  const first = Math.max(1, line - 2);
  const lines = source.split(/\r?\n/).slice(first - 1, line + 2);
  const width = String(first + lines.length - 1).length;
  return lines
    .map((text, index) => `${first + index === line ? '>' : ' '} ${String(first + index).padStart(width)} | ${text}`)
    .map((text) => text.trimEnd())
    .join('\n');
}
