// Finds the promises of Playwright that nothing waits for.
import type { CallExpression, Node } from 'oxc-parser';
import { isFunction, nameOf, stringOf, walk } from '../change/source/syntax.js';
import { isOnPage, methodOf, type TestSyntax } from './test-syntax.js';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const RETRYING_MATCHERS = words(`toBeAttached toBeChecked toBeDisabled toBeEditable toBeEmpty toBeEnabled toBeFocused
  toBeHidden toBeInViewport toBeOK toBeVisible toContainClass toContainText toHaveAccessibleDescription
  toHaveAccessibleErrorMessage toHaveAccessibleName toHaveAttribute toHaveCSS toHaveClass toHaveCount toHaveId
  toHaveJSProperty toHaveRole toHaveScreenshot toHaveText toHaveTitle toHaveURL toHaveValue toHaveValues
  toMatchAriaSnapshot toPass`);
const EVENT_WAITS = words('waitForEvent waitForFunction waitForRequest waitForResponse');

const ACTIONS = words(`goto click dblclick hover press check uncheck tap dragTo selectOption setInputFiles
  pressSequentially waitForURL waitFor`);
// Arrays, maps and elements have methods of these names too, so they count only on a locator or on the page.
const LOCATOR_ACTIONS = words('fill clear type focus');
const PAGE_ACTIONS = words('fill reload goBack waitForLoadState waitForSelector');
const RUNS_IN_BROWSER = /valuate|InitScript|\$eval/;

/** These hand a promise on to whatever holds them. */
const PASSES_ON = words('MemberExpression ChainExpression ConditionalExpression LogicalExpression ArrayExpression');

/** An assertion, a `test.step` or a wait for an event. */
export function isUnawaitedCheck(call: CallExpression, parents: Node[], syntax: TestSyntax): boolean {
  const members = syntax.expectMembersOf(call) ?? [];
  const isAssertion = RETRYING_MATCHERS.has(members.at(-1) ?? '') || (members[0] === 'poll' && members.length > 1);
  const isWait = isOnPage(call) && EVENT_WAITS.has(methodOf(call));
  return (isAssertion || isWait || syntax.testMembersOf(call)?.[0] === 'step') && isDropped(call, parents);
}

export function isUnawaitedAction(call: CallExpression, parents: Node[]): boolean {
  return (
    parents.at(-1)?.type === 'ExpressionStatement' &&
    isAction(call) &&
    parents.some((node) => isFunction(node) && node.async) &&
    !parents.some((node) => node.type === 'CallExpression' && RUNS_IN_BROWSER.test(methodOf(node)))
  );
}

function isAction(call: CallExpression): boolean {
  if (call.callee.type !== 'MemberExpression') return false;
  const [method, { object }] = [methodOf(call), call.callee];
  return (
    ACTIONS.has(method) ||
    (method === 'fill' && stringOf(call.arguments[0]) !== undefined) ||
    (LOCATOR_ACTIONS.has(method) && object.type === 'CallExpression' && /^(getBy|locator)/.test(methodOf(object))) ||
    (PAGE_ACTIONS.has(method) && nameOf(object) === 'page')
  );
}

/** Whether the value ends in a statement of its own, or in a variable that is never read. */
function isDropped(node: Node, parents: Node[]): boolean {
  const [parent, above] = [parents.at(-1), parents.slice(0, -1)];
  if (!parent) return false;
  if (PASSES_ON.has(parent.type) || (parent.type === 'CallExpression' && parent.callee === node))
    return isDropped(parent, above);
  if (parent.type !== 'VariableDeclarator') return parent.type === 'ExpressionStatement';
  const { id } = parent;
  let isRead = id.type !== 'Identifier';
  walk(above.findLast(isFunction) ?? above[0] ?? parent, (other) => {
    isRead ||= other !== id && other.type === 'Identifier' && other.name === nameOf(id);
  });
  return !isRead;
}
