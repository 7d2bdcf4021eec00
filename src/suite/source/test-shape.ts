// A test's shape: what it expects, where it goes, what it mocks and how many steps it takes.
import { createHash } from 'node:crypto';
import type { CallExpression } from 'oxc-parser';
import { z } from 'zod';
import { isFunction, nameOf, stringOf } from '../../change/source/syntax.js';
import { oneLine } from '../../core/text/plain-text.js';
import { printCalls } from '../../page/locator-calls.js';
import { ACTIONS, ASYNC_MATCHERS } from '../../page/locator-methods.js';
import { definitionOf } from './definitions.js';
import { checkedWords, expectationsIn, meaningOf, passedTo } from './expectations.js';
import { type NodeRef, nameOfFunction, nodesIn, type SuiteSource, textOf } from './suite-source.js';
import { callsIn, codeOf } from './test-blocks.js';

/** Each puts something of the test's own in the place of the app. */
const MOCKS =
  /^(route|routeFromHAR|routeWebSocket|fulfill|setContent|addInitScript|addScriptTag|addStyleTag|\$?\$eval|evaluate(All|Handle)?|exposeFunction|exposeBinding)$/;
const BRANCHES =
  /^(IfStatement|ConditionalExpression|LogicalExpression|SwitchStatement|TryStatement|(For|ForOf|ForIn|While)Statement)$/;

const ShapeCheckSchema = z.object({
  /** As it is written, for messages. */
  text: z.string(),
  /** A hash of the matcher, its arguments and any words that it checks. */
  claim: z.string(),
  locator: z.string().optional(),
  isAbsence: z.boolean(),
  /** Hashes of what could keep it from running, or from failing the test. */
  escapes: z.array(z.string()),
});
export type ShapeCheck = z.infer<typeof ShapeCheckSchema>;

export const TestShapeSchema = z.object({
  expectations: z.array(ShapeCheckSchema),
  routes: z.array(z.string()),
  mocks: z.array(z.string()),
  actions: z.number(),
  /** Actions that bypass the checks of a real click. */
  forced: z.number(),
  /** Names with digests. Absent in the runs of earlier versions. */
  snapshots: z.array(z.tuple([z.string(), z.string()])).optional(),
  config: z.array(z.tuple([z.string(), z.string()])).optional(),
});
export type TestShape = z.infer<typeof TestShapeSchema>;

/** Values stay out of a run's folder, because a test may expect or mock a secret. */
function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

export function shapeOf(suite: SuiteSource, test: NodeRef<CallExpression>): TestShape {
  const code = codeOf(suite, test);
  const calls = callsIn(code);
  const named = (pattern: { test(name: string): boolean }, some = calls): NodeRef<CallExpression>[] =>
    some.filter(({ node }) => pattern.test(nameOf(node.callee) ?? ''));
  const scripts = [...suite.reach(test.script.file)].flatMap((file) => suite.script(file) ?? []);
  // A fixture or a `test.use` can mock for a test that never names it.
  const fixtures = named(/^(extend|use)$/, callsIn(scripts.map((script) => ({ script, node: script.program }))));
  const actions = named({ test: (name) => ACTIONS.has(name) });
  const urls = [
    ...named(/^(goto|get|post|put|patch|delete|fetch)$/).flatMap(({ script, node }) =>
      node.arguments.slice(0, 1).map((one) => definitionOf(suite, { script, node: one })),
    ),
    ...fixtures.flatMap(({ script, node }) =>
      nodesIn(node, 'Property').flatMap(({ key, value }) =>
        nameOf(key) === 'baseURL' ? [{ script, node: value }] : [],
      ),
    ),
  ];
  return {
    expectations: code
      .flatMap((block) => expectationsIn(suite, block))
      .map((one) => ({
        text: `${one.matcher} at ${one.script.file.split(/[\\/]/).at(-1)}:${one.script.lineOf(one.node.start)}`,
        claim: hash(
          [
            one.matcher.replace('soft.', ''),
            one.expected,
            one.subject.beside,
            ...checkedWords(one),
            ...passedTo(suite, one, calls),
          ].join('\n'),
        ),
        locator: one.locator && printCalls(one.locator),
        isAbsence: one.purpose === 'absence',
        escapes: escapesOf(suite, one, calls).map(hash),
      })),
    routes: urls.map((url) => stringOf(url.node) ?? oneLine(meaningOf(suite, url))),
    mocks: named(MOCKS, [...calls, ...callsIn(fixtures)]).map((call) => hash(meaningOf(suite, call, true))),
    actions: actions.length,
    forced: actions.filter((call) => /\bforce\s*:\s*true|dispatchEvent/.test(textOf(call))).length,
  };
}

/** Branches around a call and returns before it; and the same for the calls of the function that holds it. */
function escapesOf(
  suite: SuiteSource,
  call: NodeRef<CallExpression>,
  calls: NodeRef<CallExpression>[],
  depth = 0,
): string[] {
  const { script, node } = call;
  const parents = script.parentsOf(node);
  const owner = parents.findLast((one) => isFunction(one));
  const branches = parents
    .filter(({ type }) => BRANCHES.test(type))
    .map((one) => `${one.type} ${'test' in one && one.test ? meaningOf(suite, { script, node: one.test }, true) : ''}`);
  const returns = (owner ? nodesIn(owner, 'ReturnStatement') : []).filter(
    (one) => one.end <= node.start && script.parentsOf(one).findLast((above) => isFunction(above)) === owner,
  );
  const isCaught = parents.some(
    (one) => one.type === 'CallExpression' && /^(catch|then|allSettled|race|any)$/.test(nameOf(one.callee) ?? ''),
  );
  const isFloating =
    ASYNC_MATCHERS.has(nameOf(node.callee) ?? '') &&
    /^(ExpressionStatement|UnaryExpression)$/.test(parents.at(-1)?.type ?? '');
  const name = owner && nameOfFunction({ script, node: owner });
  const callers = name && depth < 3 ? calls.filter((one) => nameOf(one.node.callee) === name) : [];
  return [
    ...branches,
    ...returns.map(() => 'return'),
    ...(isCaught ? ['caught'] : []),
    ...(isFloating ? ['floating'] : []),
    ...(name && depth < 3 && callers.length === 0 ? ['never called'] : []),
    ...callers.flatMap((caller) => escapesOf(suite, caller, calls, depth + 1)),
  ];
}
