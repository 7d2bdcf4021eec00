// A test file's text, and one pass of edits over its syntax tree.
import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { parseScript, walk } from '../../change/source/syntax.js';

export interface Script {
  file: string;
  text: string;
}

/** Parents come first. Text that does not parse has none, and is left for Playwright to complain about. */
export function nodesOf({ file, text }: Script): Node[] {
  const nodes: Node[] = [];
  const program = parseScript(file, text)?.program;
  if (program) walk(program, (node) => nodes.push(node));
  return nodes;
}

/** `visit` returns false to leave a node's children alone. */
export function edit(
  script: Script,
  visit: (node: Node, out: MagicString, parent: Node | undefined) => unknown,
): Script {
  const out = new MagicString(script.text);
  const program = parseScript(script.file, script.text)?.program;
  if (program) walk(program, (node, parents) => visit(node, out, parents.at(-1)));
  return { file: script.file, text: out.toString() };
}

export function quoted(value: string, quote: string): string {
  return quote + JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`) + quote;
}
