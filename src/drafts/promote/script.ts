// One pass of edits over a test file's syntax tree.
import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { parseScript, walk } from '../../change/source/syntax.js';
import type { SourceText } from '../../suite/source/test-file.js';

/** `visit` returns false to leave a node's children alone. */
export function edit(
  script: SourceText,
  visit: (node: Node, out: MagicString, parent: Node | undefined) => unknown,
): SourceText {
  const out = new MagicString(script.text);
  const program = parseScript(script.file, script.text)?.program;
  if (program) walk(program, (node, parents) => visit(node, out, parents.at(-1)));
  return { file: script.file, text: out.toString() };
}

export function quoted(value: string, quote: string): string {
  return quote + JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`) + quote;
}
