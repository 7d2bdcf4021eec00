// Questions that the text of one test file answers, with no look at its imports.
import type { CallExpression, Node } from 'oxc-parser';
import { isFunction, nameOf, parseScript, rootName, walk } from '../../change/source/syntax.js';

export interface SourceText {
  file: string;
  text: string;
}

/** What may follow `test.` in a call that declares a test, as opposed to a group, a hook or a step. */
const TEST_MODIFIERS = ['test', 'only', 'skip', 'fixme', 'fail'];

/** Parents come first. Text that does not parse has none, and is left for Playwright to complain about. */
export function nodesOf({ file, text }: SourceText): Node[] {
  const nodes: Node[] = [];
  const program = parseScript(file, text)?.program;
  if (program) walk(program, (node) => nodes.push(node));
  return nodes;
}

/** A call with a title first and a body last, whatever name `test` was given. */
export function hasTitleAndBody(node: Node): node is CallExpression {
  return node.type === 'CallExpression' && node.arguments.length > 1 && isFunction(node.arguments.at(-1));
}

/** The `test(…)` calls of a file, in order. A comment, a string or a RegExp's `test` is none. */
export function testsIn(source: SourceText): CallExpression[] {
  if (!/\btest\b/.test(source.text)) return [];
  return nodesOf(source)
    .filter(hasTitleAndBody)
    .filter(({ callee }) => {
      const isOnTest = callee.type !== 'MemberExpression' || nameOf(callee.object) !== 'describe';
      return rootName(callee) === 'test' && isOnTest && TEST_MODIFIERS.includes(nameOf(callee) ?? '');
    });
}
