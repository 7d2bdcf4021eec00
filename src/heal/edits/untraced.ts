// What reaches a check by a way that has no single definition: a loop, a callback, a list that grows, a second assignment.
import type { Node } from 'oxc-parser';
import { isFunction, nameOf, rootName } from '../../change/source/syntax.js';
import { definitionOf } from '../../suite/source/definitions.js';
import { meaningOf, type SourceExpectation } from '../../suite/source/expectations.js';
import { type NodeRef, nameOfFunction, nodesIn, type SuiteSource } from '../../suite/source/suite-source.js';

const MOST_NAMES = 100;
const ADDS = /^(push|unshift|add|set)$/;

/** The meaning of all that may flow into the check's names, so that an edit to any of it shows as a change. */
export function untracedInputs(suite: SuiteSource, check: SourceExpectation): string[] {
  const inputs = computedWords(check);
  const seen = new Set<Node>();
  const visit = ({ script, node: within }: NodeRef): void => {
    for (const node of nodesIn(within, 'Identifier')) {
      const parent = script.parentsOf(node).at(-1);
      const isField = parent?.type === 'MemberExpression' && parent.property === node && !parent.computed;
      if (isField || seen.has(node) || seen.size >= MOST_NAMES) continue;
      seen.add(node);
      const defined = definitionOf(suite, { script, node });
      if (defined.node !== node && !isFunction(defined.node) && !/Declaration$|^Program$/.test(defined.node.type))
        visit(defined);
      for (const source of sourcesOf({ script, node }, node.name, defined.node.type === 'Identifier')) {
        inputs.push(meaningOf(suite, { script, node: source }, true));
        visit({ script, node: source });
      }
    }
  };
  visit(check);
  return inputs;
}

/** Words that are put together at run time, such as a template's, in a locator whose presence is the check. */
function computedWords({ locator = [], purpose }: SourceExpectation): string[] {
  const words = locator.flatMap(({ method, args: [first, options] }) => [
    /^getBy(?!TestId|Role)/.test(method) && first,
    (options as { name?: unknown } | undefined)?.name,
  ]);
  const isComputed = (word: unknown): boolean => word instanceof Object && !(word instanceof RegExp);
  return purpose === 'value' ? [] : words.filter(isComputed).map(String);
}

function sourcesOf({ script, node }: NodeRef, name: string, isUndefined: boolean): Node[] {
  const binds = (pattern: Node): boolean => nodesIn(pattern, 'Identifier').some((one) => one.name === name);
  const scopes = script.parentsOf(node);
  for (const [at, scope] of [...scopes.entries()].reverse()) {
    if (scope.type === 'ForOfStatement' && binds(scope.left)) return [scope.right];
    if (isFunction(scope) && scope.params.some(binds)) {
      const call = scopes[at - 1];
      if (call?.type === 'CallExpression') return call.callee.type === 'MemberExpression' ? [call.callee.object] : [];
      const [helper, index] = [nameOfFunction({ script, node: scope }), scope.params.findIndex(binds)];
      return nodesIn(script.program, 'CallExpression').flatMap(({ callee, arguments: given }) =>
        helper && nameOf(callee) === helper ? (given[index] ?? []) : [],
      );
    }
    const statements = scope.type === 'Program' || scope.type === 'BlockStatement' ? scope.body : [];
    const declared = statements
      .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
      .find(({ id }) => binds(id));
    if (!declared) continue;
    const added = nodesIn(scope, 'CallExpression')
      .filter(({ callee }) => ADDS.test(nameOf(callee) ?? '') && rootName(callee) === name)
      .flatMap((call) => call.arguments);
    const assigned = nodesIn(scope, 'AssignmentExpression').filter(({ left }) => nameOf(left) === name);
    return isUndefined
      ? [...added, ...(declared.init ? [declared.init] : []), ...assigned.map(({ right }) => right)]
      : added;
  }
  return [];
}
