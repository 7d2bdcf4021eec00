// What a test must have run, in the browser, for a change to a script to matter to it.

import { diffLines } from 'diff';
import type { Node, Program } from 'oxc-parser';
import { isFunction, isTypeOnly, nameOf, parseScript, SCRIPT_FILE, walk } from '../change/source/syntax.js';
import { escapeRegExp, lineFinder, type Span } from '../change/source/text.js';

export interface TouchedCode {
  file: string;
  /** The first and last line of a function. Without them, loading the file is enough. */
  lines?: [number, number];
}

export interface TouchedByEdit {
  touches: TouchedCode[];
  /** Exported constants whose value changed. Whatever names one is touched too. */
  exported: string[];
}

/** A bundler resolves these when it compiles the file, whether or not they run. */
const AT_BUILD = /\bimport\s*[(.]|\brequire\s*\(|new URL\(|['"]use \w+['"]/;

/** The changed stretches of text, in pairs, without what each pair has in common at its ends. */
export function changedSpans(before: string, after: string): [Span, Span][] {
  const pairs: [Span, Span][] = [];
  let [left, right] = [0, 0];
  for (const { value, added, removed } of diffLines(before, after)) {
    const last = pairs.at(-1);
    if ((added || removed) && !(last?.[0].end === left && last[1].end === right))
      pairs.push([
        { start: left, end: left },
        { start: right, end: right },
      ]);
    if (!added) left += value.length;
    if (!removed) right += value.length;
    const open = pairs.at(-1);
    if ((added || removed) && open) [open[0].end, open[1].end] = [left, right];
  }
  for (const [old, now] of pairs) {
    const hasBoth = (): boolean => old.start < old.end && now.start < now.end;
    while (hasBoth() && before[old.start] === after[now.start]) [old.start, now.start] = [old.start + 1, now.start + 1];
    while (hasBoth() && before[old.end - 1] === after[now.end - 1]) [old.end, now.end] = [old.end - 1, now.end - 1];
  }
  return pairs;
}

/** The functions whose parameters or body hold the span, outermost first. */
function functionsAround(program: Program, { start, end }: Span): Node[] {
  const found: Node[] = [];
  walk(program, (node) => {
    if (node !== program && (node.start > start || node.end < end)) return false;
    const { params = [], body } = node as { params?: Node[]; body?: Node };
    const closing = body?.type === 'BlockStatement' ? 1 : 0;
    if (isFunction(node) && body && (params[0] ?? body).start <= start && end <= node.end - closing) found.push(node);
    return true;
  });
  return found;
}

/** Working it out can neither throw nor do anything. */
function isPlainValue(node: Node | null | undefined): boolean {
  if (!node || node.type === 'Literal' || isFunction(node)) return true;
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  if (node.type === 'UnaryExpression') return isPlainValue(node.argument);
  if (node.type === 'BinaryExpression') return isPlainValue(node.left) && isPlainValue(node.right);
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression') return isPlainValue(node.expression);
  if (node.type === 'ArrayExpression') return node.elements.every(isPlainValue);
  return (
    node.type === 'ObjectExpression' &&
    node.properties.every((one) => one.type === 'Property' && !one.computed && isPlainValue(one.value))
  );
}

interface DeclaredName {
  name: string;
  isExported: boolean;
  /** Its value is a function, which matters only to a test that calls it. */
  code?: Span;
}

/** Undefined for a statement that does something when the file loads. */
function declaredBy(statement: Node): DeclaredName[] | undefined {
  if (isTypeOnly(statement)) return [];
  const isExported = statement.type === 'ExportNamedDeclaration';
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  if (node?.type === 'FunctionDeclaration') return [{ name: node.id?.name ?? '', isExported, code: node }];
  if (node?.type !== 'VariableDeclaration') return undefined;
  if (!node.declarations.every(({ id, init }) => id.type === 'Identifier' && isPlainValue(init))) return undefined;
  return node.declarations.map(({ id, init }) => ({
    name: nameOf(id) ?? '',
    isExported,
    code: init && isFunction(init) ? init : undefined,
  }));
}

function declaredIn(program: Program, { start, end }: Span): DeclaredName[] | undefined {
  const isHit = (node: Node): boolean =>
    start === end ? node.start <= start && end <= node.end : node.start < end && start < node.end;
  const declared = program.body.filter(isHit).map(declaredBy);
  return declared.includes(undefined) ? undefined : (declared as DeclaredName[][]).flat();
}

function linesAround(file: string, text: string, { start, end }: Span): TouchedCode {
  const lineOf = lineFinder(text);
  return { file, lines: [lineOf(start), lineOf(end - 1)] };
}

/** Where a file uses a name. */
export function mentionsOf(file: string, text: string, name: string): TouchedCode[] {
  const places = [...text.matchAll(new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`, 'g'))];
  if (places.length === 0) return [];
  const program = SCRIPT_FILE.test(file) ? parseScript(file, text)?.program : undefined;
  if (!program) return [{ file }];
  return places.flatMap(({ index: start }): TouchedCode[] => {
    const span = { start, end: start + name.length };
    const inner = functionsAround(program, span).at(-1);
    if (inner) return [linesAround(file, text, inner)];
    const statement = program.body.find((node) => node.start <= start && span.end <= node.end);
    const isImport = statement?.type === 'ImportDeclaration' && !/^\s+as\b/.test(text.slice(span.end, span.end + 20));
    return !statement || isImport || declaredBy(statement) ? [] : [{ file }];
  });
}

/** Lines are those of `before`. */
export function touchesOf(file: string, before: string, after: string): TouchedByEdit {
  const whole = { touches: [{ file }], exported: [] };
  const [old, now] = [before, after].map((text) => (SCRIPT_FILE.test(file) ? parseScript(file, text) : undefined));
  if (!old || !now) return whole;
  const result: TouchedByEdit = { touches: [], exported: [] };
  const lineAt = (text: string, { start, end }: Span): string =>
    text.slice(text.lastIndexOf('\n', start - 1) + 1, end + text.slice(end).search(/\n|$/));
  for (const [was, is] of changedSpans(before, after)) {
    if (AT_BUILD.test(lineAt(before, was)) || AT_BUILD.test(lineAt(after, is))) return whole;
    const [chain, newChain] = [functionsAround(old.program, was), functionsAround(now.program, is)];
    const inner = chain[Math.min(chain.length, newChain.length) - 1];
    if (inner) {
      result.touches.push(linesAround(file, before, inner));
      continue;
    }
    const [gone, come] = [declaredIn(old.program, was), declaredIn(now.program, is)];
    if (!gone || !come) return whole;
    const standing = now.program.body.flatMap((statement) => declaredBy(statement) ?? []);
    for (const { name, isExported, code } of gone) {
      const successor = standing.find((other) => other.name === name && other.isExported === isExported);
      if (!successor && isExported) return whole;
      if (code) result.touches.push(linesAround(file, before, code));
      if (code && successor?.code) continue;
      result.touches.push(...mentionsOf(file, before, name));
      if (isExported) result.exported.push(name);
    }
    // A new name may hide a global that the file used.
    for (const { name } of come.filter((one) => !gone.some((other) => other.name === one.name)))
      result.touches.push(...mentionsOf(file, before, name));
  }
  return result;
}
