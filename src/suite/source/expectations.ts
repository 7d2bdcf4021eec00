// What test code expects, read from its syntax tree with constants and locators followed to their definitions.
import { type CallExpression, type Node, visitorKeys } from 'oxc-parser';
import { isFunction, nameOf, rootName, stringOf, unwrap } from '../../change/source/syntax.js';
import { type LocatorCall, printCalls, printValue, wordsOf } from '../../page/locator-calls.js';
import {
  FINDERS,
  INSTANT_READS,
  type LocatorPurpose,
  purposeOf,
  READS,
  REFINERS,
  WAITS,
} from '../../page/locator-methods.js';
import { definitionOf } from './definitions.js';
import { type NodeRef, nameOfFunction, nodesIn, type SuiteSource } from './suite-source.js';

const DEEPEST = 30;
const NOT_MEANING = new Set([
  'type',
  'start',
  'end',
  'range',
  'raw',
  'shorthand',
  'decorators',
  'typeAnnotation',
  'typeArguments',
  'typeParameters',
  'returnType',
]);

export interface SourceExpectation extends NodeRef<CallExpression> {
  /** Such as `not.toBeVisible` or `soft.toHaveText`. */
  matcher: string;
  purpose: LocatorPurpose;
  expected: string;
  /** The locator that it checks, if it can be read. */
  locator: LocatorCall[] | undefined;
  /** All that it checks, and with each locator left out. */
  subject: { whole: string; beside: string };
  /** The subject as it is written. */
  written: Node;
}

/** Stands for an argument that is known only at run time. */
class Unknown {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** A literal's value, also for a regular expression or an object of literals. */
export function literalValue(node: Node, unknown: (node: Node) => unknown = () => undefined): unknown {
  if (node.type === 'Literal') return node.value;
  if (node.type !== 'ObjectExpression' || node.properties.some((one) => one.type !== 'Property'))
    return stringOf(node) ?? unknown(node);
  return Object.fromEntries(
    node.properties.flatMap((one) =>
      one.type === 'Property' ? [[nameOf(one.key), literalValue(one.value, unknown)]] : [],
    ),
  );
}

function valueAt(suite: SuiteSource, ref: NodeRef, depth = 0): unknown {
  const { script, node } = definitionOf(suite, ref);
  return literalValue(node, (inner) =>
    inner === node || depth > DEEPEST
      ? new Unknown(meaningOf(suite, { script, node: inner }, false, depth + 1))
      : valueAt(suite, { script, node: inner }, depth + 1),
  );
}

export function isLocatorCall(node: Node): node is CallExpression & { callee: { type: 'MemberExpression' } } {
  const method = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && nameOf(node.callee);
  if (!method || !(FINDERS.has(method) || REFINERS.has(method))) return false;
  // An array has a filter too.
  return !node.arguments.some((argument) => isFunction(argument) || nameOf(argument) === 'Boolean');
}

export function locatorAt(suite: SuiteSource, ref: NodeRef, depth = 0): LocatorCall[] | undefined {
  const { script, node } = definitionOf(suite, ref);
  if (!isLocatorCall(node) || depth > DEEPEST) return undefined;
  const own = {
    method: nameOf(node.callee) ?? '',
    args: node.arguments.map((one) => valueAt(suite, { script, node: one }, depth + 1)),
  };
  return [...(locatorAt(suite, { script, node: node.callee.object }, depth + 1) ?? []), own];
}

/** An expression as text that no formatter, `await` or renamed constant changes. */
export function meaningOf(suite: SuiteSource, ref: NodeRef, hidesLocators = false, depth = 0): string {
  const found = depth > DEEPEST ? ref : definitionOf(suite, ref);
  const isOpaque = /Declaration$|^Program$|^ClassExpression$/.test(found.node.type);
  const { script, node } = isOpaque ? { ...ref, node: unwrap(ref.node) } : found;
  if (depth > DEEPEST) return '…';
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'Literal' || stringOf(node) !== undefined) return printValue(literalValue(node));
  if (isLocatorCall(node))
    return hidesLocators ? 'locator' : printCalls(locatorAt(suite, { script, node }, depth + 1) ?? []);
  const children = new Set<string>(visitorKeys[node.type]);
  const parts = Object.entries(node).flatMap(([key, value]) => {
    if (NOT_MEANING.has(key) || !value) return [];
    if (!children.has(key)) return [value === true ? key : (value.cooked ?? value)];
    const isName = (key === 'property' || key === 'key') && !('computed' in node && node.computed);
    return [value as Node | null]
      .flat()
      .map((child) =>
        !child ? '' : isName ? nameOf(child) : meaningOf(suite, { script, node: child }, hidesLocators, depth + 1),
      );
  });
  return `${node.type.replace(/Expression$/, '')}(${parts.join(' ')})`;
}

export function expectationsIn(suite: SuiteSource, { script, node: within }: NodeRef): SourceExpectation[] {
  return nodesIn(within, 'CallExpression').flatMap((node): SourceExpectation[] => {
    const parts = partsOf(node);
    if (!parts) return [];
    const at = (inner: Node): NodeRef => ({ script, node: inner });
    const { modifiers, method, written, args } = parts;
    const given = args.map((one) => valueAt(suite, at(one)));
    const checked = definitionOf(suite, at(written));
    // `expect(await locator.isVisible()).toBe(true)` checks a locator too.
    const asked =
      checked.node.type === 'CallExpression' && checked.node.callee.type === 'MemberExpression'
        ? checked.node.callee
        : undefined;
    const reader = nameOf(asked) ?? '';
    const isRead = asked && (READS.has(reader) || INSTANT_READS.has(reader));
    const isNegated = modifiers.includes('not');
    const wantsNone = method === 'toBeFalsy' || (!method.includes('Greater') && (given[0] === false || given[0] === 0));
    const isSelector = method === 'waitForSelector';
    return [
      {
        script,
        node,
        written,
        matcher: [...modifiers, method].join('.'),
        purpose: isRead ? purposeOf(reader, isNegated !== wantsNone, []) : purposeOf(method, isNegated, given),
        expected: given.map((value) => printValue(value)).join(', '),
        locator: isSelector
          ? [{ method: 'locator', args: [valueAt(suite, at(written))] }]
          : locatorAt(suite, isRead ? { script: checked.script, node: asked.object } : checked),
        subject: {
          whole: meaningOf(suite, at(written)),
          beside: isSelector ? 'locator' : meaningOf(suite, at(written), true),
        },
      },
    ];
  });
}

/** `expect(subject).not.method(args)`, a wait for an element or a URL, or a call of `assert`. */
function partsOf(
  node: CallExpression,
): { modifiers: string[]; method: string; written: Node; args: Node[] } | undefined {
  const method = nameOf(node.callee) ?? '';
  const [first, ...rest] = node.arguments;
  if ((rootName(node.callee) === 'assert' || method === 'waitForSelector') && first)
    return { modifiers: [], method, written: first, args: rest };
  if (node.callee.type !== 'MemberExpression') return undefined;
  let receiver: Node = node.callee.object;
  if (WAITS.has(method) || /^waitFor(URL|Response|Request|Function)$/.test(method))
    return { modifiers: [], method, written: receiver, args: node.arguments };
  const modifiers: string[] = [];
  for (; receiver.type === 'MemberExpression'; receiver = receiver.object) modifiers.unshift(nameOf(receiver) ?? '');
  if (receiver.type !== 'CallExpression' || !receiver.arguments[0]) return undefined;
  const name = nameOf(receiver.callee) ?? '';
  const isVariant = /^(soft|poll)$/.test(name) && /expect/i.test(rootName(receiver.callee) ?? '');
  if (!isVariant && !(/expect$/i.test(name) && /^to[A-Z]/.test(method))) return undefined;
  return {
    modifiers: [...(isVariant ? [name] : []), ...modifiers],
    method,
    written: receiver.arguments[0],
    args: node.arguments,
  };
}

/** The words in an expectation's locator that are themselves what it checks. */
export function checkedWords({ locator = [], purpose }: Pick<SourceExpectation, 'locator' | 'purpose'>): string[] {
  const last = locator.findLast(({ method }) => FINDERS.has(method));
  const namesContent = last?.method === 'getByText' || /^(heading|alert|status|cell)$/.test(String(last?.args[0]));
  const checked = purpose === 'value' ? (last && namesContent ? [last] : []) : locator;
  return checked.flatMap(wordsOf).map(String);
}

/** What the callers of a helper pass for the parameters that one of its checks reads. */
export function passedTo(suite: SuiteSource, { script, node }: NodeRef, calls: NodeRef<CallExpression>[]): string[] {
  const owner = script.parentsOf(node).findLast((one) => isFunction(one));
  const name = owner && nameOfFunction({ script, node: owner });
  if (!name || !isFunction(owner)) return [];
  const read = nodesIn(node, 'Identifier').map((one) => one.name);
  const used = owner.params.flatMap((param, at) =>
    nodesIn(param, 'Identifier').some((one) => read.includes(one.name)) ? [at] : [],
  );
  return calls
    .filter((call) => nameOf(call.node.callee) === name)
    .flatMap((call) =>
      call.node.arguments
        .filter((_, at) => used.includes(at))
        .map((one) => meaningOf(suite, { script: call.script, node: one }, true)),
    );
}
