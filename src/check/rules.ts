// What makes a test weak, one row a rule.
import type { CallExpression, Node } from 'oxc-parser';
import { nameOf, stringOf, unwrap, walk } from '../change/source/syntax.js';
import { isUnawaitedAction, isUnawaitedCheck } from './missing-await.js';
import { isOnPage, methodOf, namesAlong, type TestSyntax } from './test-syntax.js';

export interface LintContext {
  /** From the root to the nearest. */
  parents: Node[];
  syntax: TestSyntax;
  /** The project's own functions that assert. */
  asserting: Set<string>;
}

export interface LintRule {
  /** What ESLint and eslint-plugin-playwright call it, so that one disabling comment serves them and proctor. */
  name: string;
  kind: string;
  message: string;
  /** The place to report, where the call is weak. */
  find(call: CallExpression, context: LintContext): Node | false | undefined;
}

const SLEEP = { kind: 'sleep', message: 'A fixed wait is slow or too short. Wait for what the page shows.' };
const POSITION = {
  kind: 'position',
  message: 'A position finds another element when the order changes. Use a role, a name or a filter.',
};
const MISSING_AWAIT = {
  kind: 'missing await',
  message: 'Nothing waits for this call, so its failure is lost or comes late.',
};
/** The plugin has no rule for these. */
const OTHER = 'no-restricted-syntax';
const POSITIONAL_SELECTOR =
  /:nth-(child|of-type|match)\(|:(first|last)-(child|of-type)|>> *nth=|^(xpath=|\(*\/).*\[\d+\]/;

export const RULES: LintRule[] = [
  {
    name: 'playwright/expect-expect',
    kind: 'no assertion',
    message: 'This test checks nothing, so it passes whatever the app does.',
    find: (call, context) => context.syntax.declaresTest(call) && !holdsAssertion(call, context) && call,
  },
  {
    name: 'playwright/valid-expect',
    kind: 'no assertion',
    message: 'This expect calls no matcher, so it checks nothing.',
    find: (call, context) => lacksMatcher(call, context) && call,
  },
  {
    name: 'playwright/no-wait-for-timeout',
    ...SLEEP,
    find: (call) => methodOf(call) === 'waitForTimeout' && isOnPage(call) && call,
  },
  { name: OTHER, ...SLEEP, find: (call, { parents }) => isHandMadeSleep(call, parents) && call },
  {
    name: 'playwright/no-nth-methods',
    ...POSITION,
    find: (call) => /^(first|last|nth)$/.test(methodOf(call)) && methodName(call),
  },
  {
    name: OTHER,
    ...POSITION,
    find: (call) =>
      /^(locator|click|fill)$/.test(methodOf(call)) &&
      POSITIONAL_SELECTOR.test(stringOf(call.arguments[0]) ?? '') &&
      call.arguments[0],
  },
  {
    name: 'playwright/missing-playwright-await',
    ...MISSING_AWAIT,
    find: (call, { parents, syntax }) => isUnawaitedCheck(call, parents, syntax) && call,
  },
  { name: OTHER, ...MISSING_AWAIT, find: (call, { parents }) => isUnawaitedAction(call, parents) && call },
  {
    name: 'playwright/no-focused-test',
    kind: 'only',
    message: 'This switches the rest of the suite off.',
    find: (call, { syntax }) => syntax.testMembersOf(call)?.includes('only') && call,
  },
  {
    name: 'playwright/no-page-pause',
    kind: 'pause',
    message: 'This stops a headed run until somebody goes on with it.',
    find: (call) => methodOf(call) === 'pause' && isOnPage(call) && call,
  },
];

/** A chain may span several lines, and its last name is on the one to report. */
function methodName({ callee }: CallExpression): Node {
  return callee.type === 'MemberExpression' ? callee.property : callee;
}

function holdsAssertion(test: CallExpression, { syntax, asserting }: LintContext): boolean {
  let found = false;
  walk(test, (node) => {
    if (node === test || node.type !== 'CallExpression') return;
    found ||= syntax.expectMembersOf(node) !== undefined || namesAlong(node).some((name) => asserting.has(name));
  });
  return found;
}

/** `expect(a);` or `expect(a).toBeTruthy;` as a statement. */
function lacksMatcher(call: CallExpression, { parents, syntax }: LintContext): boolean {
  const members = syntax.expectMembersOf(call);
  if (!members?.every((name) => name === 'soft' || name === 'poll') || nameOf(call.callee)?.endsWith('Expect'))
    return false;
  const holder = parents.findLast((node) => node.type !== 'MemberExpression' && unwrap(node) === node);
  return holder?.type === 'ExpressionStatement';
}

/** `await sleep(500)`, or `setTimeout(resolve, 500)` inside `new Promise`. */
function isHandMadeSleep({ callee, arguments: [first] }: CallExpression, parents: Node[]): boolean {
  if (callee.type !== 'Identifier') return false;
  if (parents.at(-1)?.type === 'AwaitExpression') return /^(sleep|delay|setTimeout)$/.test(callee.name);
  const isInPromise = parents.some((node) => node.type === 'NewExpression' && nameOf(node.callee) === 'Promise');
  return callee.name === 'setTimeout' && first?.type === 'Identifier' && isInPromise;
}
