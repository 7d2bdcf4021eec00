// A file line by line: what is left without comments and types, what can run, and which literals it holds.
import { withinTime } from '../../core/system/time-limit.js';
import { kindOf } from '../file-roles.js';
import { emptyScan, type SourcePiece, type SourceScan, scanPlain } from './scan.js';
import { DATA_FILE, objectEntries, scanData } from './scan-data.js';
import { scanMarkup } from './scan-markup.js';
import { scanScript } from './scan-script.js';
import { scanStyle } from './scan-style.js';
import { COMPONENT_FILE, MAX_SOURCE_LENGTH, parseScript, SCRIPT_FILE } from './syntax.js';
import { blank, lineFinder, squeeze } from './text.js';

/** Thousands of unclosed quotes or tags cost time by the square of a file's length. */
const ALWAYS_QUICK_LENGTH = 20_000;
const LONGEST_SCAN_MS = 5000;

export interface Literal {
  role: SourcePiece['role'];
  text: string;
  line: number;
  endLine: number;
}

/** Each list has one entry a line, and each leaves out more than the one before. */
export interface Outline {
  /** Without comments. */
  code: string[];
  /** Without types. */
  live: string[];
  /** Without imports. */
  body: string[];
  /** Without wording and styling. */
  logic: string[];
  literals: Literal[];
  /** The literals that touch each line. */
  literalsAt: Map<number, Literal[]>;
}

function scanLocaleScript(file: string, text: string): SourceScan {
  const syntax = parseScript(file, text);
  return { ...scanScript(file, text), ...(syntax && { pieces: objectEntries(syntax.program) }) };
}

function scannerFor(file: string): (file: string, text: string) => SourceScan {
  const kind = kindOf(file);
  if (SCRIPT_FILE.test(file)) return kind === 'locale' ? scanLocaleScript : scanScript;
  if (kind === 'template' || COMPONENT_FILE.test(file) || /\.(svg|xml)$/.test(file)) return scanMarkup;
  if (kind === 'style') return scanStyle;
  return DATA_FILE.test(file) ? scanData : scanPlain;
}

function scan(file: string, text: string, partial: boolean): SourceScan {
  if (text.length > MAX_SOURCE_LENGTH) return emptyScan();
  try {
    // A part of a script can parse as something that it is not.
    const scanner = partial && SCRIPT_FILE.test(file) ? scanPlain : scannerFor(file);
    if (text.length < ALWAYS_QUICK_LENGTH) return scanner(file, text);
    return withinTime(LONGEST_SCAN_MS, () => scanner(file, text)) ?? emptyScan();
  } catch (error) {
    if (error instanceof RangeError) return emptyScan();
    throw error;
  }
}

export function outline(file: string, text: string, partial = false): Outline {
  const { comments, types, imports, pieces } = scan(file, text, partial);
  const lineOf = lineFinder(text);
  const code = blank(text, comments);
  const live = blank(code, types);
  const body = blank(live, imports);
  const logic = blank(live, pieces.filter(isCosmetic));
  const literals = pieces
    .map(({ role, text: raw, start, end }) => ({
      role,
      text: squeeze(raw),
      line: lineOf(start),
      endLine: lineOf(Math.max(start, end - 1)),
    }))
    .filter((literal) => literal.text)
    .sort((a, b) => a.line - b.line);
  const literalsAt = new Map<number, Literal[]>();
  for (const literal of literals) {
    for (let line = literal.line; line <= literal.endLine; line++) {
      if (!literalsAt.get(line)?.push(literal)) literalsAt.set(line, [literal]);
    }
  }
  return {
    code: code.split('\n'),
    live: live.split('\n'),
    body: body.split('\n'),
    logic: logic.split('\n'),
    literals,
    literalsAt,
  };
}

/** Wording has a capital or a space; `'admin'` and `'/cart'` steer the program. */
export function isWording(text: string): boolean {
  return /\p{Lu}\p{Ll}|\S\s+\S/u.test(text);
}

function isCosmetic({ role, text }: SourcePiece): boolean {
  return role === 'style' || (role === 'text' && isWording(text));
}

/** Closing tags, brackets and the keywords that only join blocks do nothing of their own. */
const FILLER =
  /<\/[\w.:-]*>|<\/?(?:script|style|template)(?: (?:lang="\w+"|setup|scoped))*>|\{[/:]\w+\}|\b(?:else|try|finally|end|export|as|satisfies)\b/g;

export function isExecutable({ body }: Outline, line: number): boolean {
  return /[\p{L}\p{N}]/u.test(body[line - 1]?.replace(FILLER, '') ?? '');
}
