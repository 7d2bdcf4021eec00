// Recognises Playwright's calls in a test file's syntax tree.
import type { CallExpression, Node, Program } from 'oxc-parser';
import { isFunction, nameOf, unwrap, walk } from '../change/source/syntax.js';

const TEST_MODIFIERS = ['only', 'skip', 'fixme', 'fail', 'slow'];
const PAGE_NAME = /(^(page|frame|popup)|(Page|Frame|Popup)$)/;

/** The names in `a.b(1).c()`, from `a` on. One that cannot be read is empty. */
export function namesAlong(node: Node): string[] {
  const inner = unwrap(node);
  if (inner.type === 'CallExpression') return namesAlong(inner.callee);
  return [...(inner.type === 'MemberExpression' ? namesAlong(inner.object) : []), nameOf(inner) ?? ''];
}

/** The `b` of `a.b()`. */
export function methodOf({ callee }: CallExpression): string {
  return (callee.type === 'MemberExpression' && nameOf(callee)) || '';
}

export function isOnPage({ callee }: CallExpression): boolean {
  return callee.type === 'MemberExpression' && PAGE_NAME.test(nameOf(unwrap(callee.object)) ?? '');
}

/** Knows what one file calls `test` and `expect`: it may import them under other names, or extend them. */
export class TestSyntax {
  private readonly meanings = new Map([
    ['test', 'test'],
    ['expect', 'expect'],
  ]);

  constructor(program: Program) {
    walk(program, (node, parents) => {
      if (node.type === 'ImportSpecifier') this.learn(node.local, nameOf(node.imported));
      if (node.type === 'Property' && parents.at(-1)?.type === 'ObjectPattern')
        this.learn(node.value, nameOf(node.key));
      if (node.type === 'VariableDeclarator' && node.init) {
        const [root, ...members] = namesAlong(node.init);
        if (members.every((name) => name === 'extend' || name === 'configure')) this.learn(node.id, root);
      }
    });
  }

  /** The names after `test` in a call such as `test.describe.only()`. Undefined for any other call. */
  testMembersOf(call: CallExpression): string[] | undefined {
    const [root = '', ...members] = namesAlong(call);
    return this.meanings.get(root) === 'test' ? members : undefined;
  }

  declaresTest(call: CallExpression): boolean {
    const isTest = this.testMembersOf(call)?.every((name) => TEST_MODIFIERS.includes(name)) ?? false;
    return isTest && call.arguments.length > 1 && isFunction(call.arguments.at(-1));
  }

  /** The names after `expect` in `expect.soft(a).not.toBe(b)`. Undefined for any other expression. */
  expectMembersOf(node: Node): string[] | undefined {
    const names = namesAlong(node);
    const [root = '', ...members] = this.meanings.get(names[0] ?? '') === 'test' ? names.slice(1) : names;
    return this.meanings.get(root) === 'expect' || root.endsWith('Expect') ? members : undefined;
  }

  private learn(local: Node, original = ''): void {
    const meaning = this.meanings.get(original);
    if (meaning && local.type === 'Identifier') this.meanings.set(local.name, meaning);
  }
}
