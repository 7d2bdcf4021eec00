// Finds a test's code: its own body, the hooks around it, and the helpers that these call.

import type { CallExpression, Node } from 'oxc-parser';
import { isFunction, nameOf } from '../../change/source/syntax.js';
import { ACTIONS, FINDERS, NAVIGATIONS } from '../../page/locator-methods.js';
import { definitionOf } from './definitions.js';
import { type NodeRef, nodesIn, type ParsedScript, type SuiteSource } from './suite-source.js';
import { hasTitleAndBody } from './test-file.js';

const HOOK = /^(before|after)(Each|All)$/;

/** The `test(…)` call that begins on a line. */
export function testAt(script: ParsedScript | undefined, line: number): NodeRef<CallExpression> | undefined {
  const node =
    script &&
    nodesIn(script.program, 'CallExpression').find(
      (call) => script.lineOf(call.callee.end) === line && hasTitleAndBody(call),
    );
  return script && node && { script, node };
}

/** The test and the hooks that run with it. */
function blocksOf(test: NodeRef<CallExpression>): NodeRef[] {
  const { script } = test;
  const scopes = script.parentsOf(test.node);
  const hooks = nodesIn(script.program, 'CallExpression').filter((call) => {
    const scope = script.parentsOf(call).findLast((node) => isFunction(node) || node.type === 'Program');
    return HOOK.test(nameOf(call.callee) ?? '') && scope && scopes.includes(scope);
  });
  return [...hooks, test.node].map((node) => ({ script, node }));
}

/** The functions of the test code that a call may run. An object from a fixture is known by its method's name alone. */
export function calledBy(suite: SuiteSource, { script, node }: NodeRef<CallExpression>, reach: Set<string>): NodeRef[] {
  const defined = definitionOf(suite, { script, node: node.callee });
  if (isFunction(defined.node)) return reach.has(defined.script.file) ? [defined] : [];
  const name = nameOf(node.callee) ?? '';
  if (node.callee.type !== 'MemberExpression') return [];
  const isPlaywrights = [ACTIONS, FINDERS, NAVIGATIONS].some((names) => names.has(name));
  if (isPlaywrights && (nameOf(node.callee.object) ?? 'page') === 'page') return [];
  return [...reach]
    .flatMap((file) => suite.script(file) ?? [])
    .flatMap((other) =>
      nodesIn(other.program, 'MethodDefinition')
        .filter(({ key }) => nameOf(key) === name)
        .map(({ value }): NodeRef => ({ script: other, node: value })),
    );
}

/** The blocks, and every function that they may come to run. */
export function codeOf(suite: SuiteSource, test: NodeRef<CallExpression>): NodeRef[] {
  const reach = suite.reach(test.script.file);
  const code = new Map<Node, NodeRef>(blocksOf(test).map((block) => [block.node, block]));
  for (const { script, node: within } of code.values()) {
    for (const node of nodesIn(within, 'CallExpression')) {
      for (const fn of calledBy(suite, { script, node }, reach)) {
        if (!fn.script.parentsOf(fn.node).some((parent) => code.has(parent))) code.set(fn.node, fn);
      }
    }
  }
  return [...code.values()];
}

export function callsIn(code: NodeRef[]): NodeRef<CallExpression>[] {
  return code.flatMap(({ script, node: within }) =>
    nodesIn(within, 'CallExpression').map((node) => ({ script, node })),
  );
}
