// Scans JSON, YAML and message catalogues for values and their keys.
import type { Node } from 'oxc-parser';
import { isPair, isScalar, parseDocument, visit } from 'yaml';
import { LOCK_FILE } from '../file-roles.js';
import { commentsIn, emptyScan, type SourcePiece, type SourceScan } from './scan.js';
import { nameOf, parseScript, walk } from './syntax.js';
import { blank, type Span } from './text.js';

function entry(key: string, value: unknown, span: Span): SourcePiece[] {
  const role = typeof value === 'number' ? 'number' : 'text';
  const hasText = typeof value === 'number' || typeof value === 'string';
  return hasText
    ? [
        { ...span, role, text: String(value) },
        { ...span, role: 'key', text: key },
      ]
    : [];
}

/** For JSON, `shift` undoes the bracket that made it an expression. */
export function objectEntries(root: Node, shift = 0): SourcePiece[] {
  const pieces: SourcePiece[] = [];
  walk(root, (node, parents) => {
    const parent = parents.at(-1);
    if (node.type !== 'Literal' || (parent?.type === 'Property' && parent.key === node)) return;
    const keys = parents.flatMap((above) => (above.type === 'Property' ? (nameOf(above.key) ?? []) : []));
    pieces.push(...entry(keys.join('.'), node.value, { start: node.start - shift, end: node.end - shift }));
  });
  return pieces;
}

function jsonEntries(text: string): SourcePiece[] | undefined {
  const syntax = parseScript('data.ts', `(${text}\n)`);
  return syntax && objectEntries(syntax.program, 1);
}

function yamlEntries(text: string): SourcePiece[] | undefined {
  const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
  if (document.errors.length > 0) return undefined;
  const pieces: SourcePiece[] = [];
  visit(document, {
    Scalar(place, node, parents) {
      if (place === 'key' || !node.range) return;
      const keys = parents.flatMap((above) => (isPair(above) && isScalar(above.key) ? String(above.key.value) : []));
      pieces.push(...entry(keys.join('.'), node.value, { start: node.range[0], end: node.range[1] }));
    },
  });
  return pieces;
}

/** `key = value`, `"key": "value"` and gettext pairs; also what is left of a file that a diff shows only in part. */
function lineEntries(text: string): SourcePiece[] {
  const pairs = /^msgid "(.*)"\nmsgstr "(.*)"|^[ \t]*"?([\w.@/-]+(?: +[\w.@/-]+)*)"?[ \t]*[:=][ \t]*([^\s{[].*)/gm;
  return [...text.matchAll(pairs)].flatMap((match) => {
    const value = match[2] ?? match[4]?.replace(/^["']|["']?,?\s*$/g, '') ?? '';
    return entry(match[1] ?? match[3] ?? '', value, { start: match.index, end: match.index + match[0].length });
  });
}

function cells(text: string): SourcePiece[] {
  return [...text.matchAll(/"([^"\n]*)"|[^,;\t\n]+/g)].map(({ 0: whole, 1: quoted, index }) => ({
    role: 'text',
    text: quoted ?? whole,
    start: index,
    end: index + whole.length,
  }));
}

const READERS: [RegExp, (text: string) => SourcePiece[] | undefined][] = [
  [LOCK_FILE, () => []],
  [/\.(json[c5]?|arb)$/, jsonEntries],
  [/\.ya?ml$/, yamlEntries],
  [/\.(csv|tsv|txt)$/, cells],
];

export const DATA_FILE = /\.(json[c5]?|arb|ya?ml|toml|ini|properties|po|ftl|csv|tsv|txt|lock)$/;

export function scanData(file: string, text: string): SourceScan {
  const comments = commentsIn(file, text);
  const pieces = READERS.find(([pattern]) => pattern.test(file))?.[1](text) ?? lineEntries(blank(text, comments));
  return { ...emptyScan(), comments, pieces };
}
