// Adds the `await` that a step, an assertion or a read lacks.
import type { CallExpression } from 'oxc-parser';
import { isFunction, nameOf } from '../../change/source/syntax.js';
import { oneLine } from '../../core/text/plain-text.js';
import { ACTIONS, ASYNC_MATCHERS, INSTANT_READS, NAVIGATIONS, READS, WAITS } from '../../page/locator-methods.js';
import { type NodeRef, type SuiteSource, textOf } from '../../suite/source/suite-source.js';
import { calledBy, callsIn, codeOf } from '../../suite/source/test-blocks.js';
import type { SourceEdit } from './edit.js';

export function mendAwaits(suite: SuiteSource, test: NodeRef<CallExpression>): SourceEdit[] {
  const reach = suite.reach(test.script.file);
  const lacksAwait = (call: NodeRef<CallExpression>): boolean => {
    const { script, node } = call;
    const parents = script.parentsOf(node);
    const [parent, owner] = [parents.at(-1), parents.findLast((one) => isFunction(one))];
    if (!isFunction(owner) || !owner.async) return false;
    const method = node.callee.type === 'MemberExpression' ? (nameOf(node.callee) ?? '') : '';
    if (parent?.type === 'ExpressionStatement') {
      if ([ACTIONS, ASYNC_MATCHERS, NAVIGATIONS, WAITS].some((names) => names.has(method))) return true;
      const helpers = calledBy(suite, call, reach);
      return helpers.length > 0 && helpers.every((helper) => isFunction(helper.node) && helper.node.async);
    }
    if (!READS.has(method) && !INSTANT_READS.has(method) && method !== 'title') return false;
    const isChecked = parent?.type === 'CallExpression' && nameOf(parent.callee) === 'expect';
    const awaitsLater = isChecked ? /^(resolves|rejects)$/.test(nameOf(parents.at(-2)) ?? '') : true;
    if (parent?.type !== 'VariableDeclarator') return !awaitsLater;
    const name = nameOf(parent.id)?.replaceAll('$', '\\$');
    return (
      name !== undefined &&
      !new RegExp(`await ${name}\\b|\\b${name}\\)?\\.(then|resolves)|Promise\\.`).test(textOf({ script, node: owner }))
    );
  };
  return callsIn(codeOf(suite, test))
    .filter(lacksAwait)
    .map((call) => {
      const { script, node } = call;
      const from = oneLine(textOf(call), 80);
      const place = { file: script.file, line: script.lineOf(node.start), start: node.start, end: node.start };
      return {
        ...place,
        text: 'await ',
        from,
        to: `await ${from}`,
        why: 'Nothing waited for this call.',
        isExpectation: false,
      };
    });
}
