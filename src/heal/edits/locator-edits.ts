// Turns the repair of a locator into edits at the place where the locator is defined.

import type { CallExpression, Node } from 'oxc-parser';
import { nameOf, propertiesOf, stringOf, unwrap } from '../../change/source/syntax.js';
import { escapeRegExp } from '../../change/source/text.js';
import { isOptions, type LocatorCall, printCalls, printValue, type WrittenCall } from '../../page/locator-calls.js';
import { type ArgumentFinder, callAt, definitionOf } from '../../suite/source/definitions.js';
import { expectationsIn, literalValue } from '../../suite/source/expectations.js';
import { type NodeRef, nameOfFunction, nodesIn, type SuiteSource, textOf } from '../../suite/source/suite-source.js';
import type { LocatorRewrite, Repair } from '../worker/protocol.js';
import type { SourceEdit } from './edit.js';

type TextEdit = Pick<SourceEdit, 'file' | 'line' | 'start' | 'end' | 'text'> & { isExpectation?: boolean };

/** Each way in which the repair can be written, best first. */
export function editsForRepair(
  suite: SuiteSource,
  links: WrittenCall[],
  repair: Repair,
): { edits: SourceEdit[]; rewrite: LocatorRewrite }[] {
  return repair.rewrites.flatMap((rewrite) => {
    const old = links.slice(rewrite.from, rewrite.to);
    const replacements = ofTexts(suite, old, rewrite.calls) ?? ofCalls(suite, old, rewrite.calls);
    const [from, to] = [printCalls(old), printCalls(rewrite.calls)];
    const edits = replacements?.map((one) => ({
      ...one,
      from,
      to,
      why: repair.why,
      rewording: repair.rewording,
      isExpectation: repair.isExpectation || one.isExpectation === true,
    }));
    return edits?.length ? [{ edits, rewrite }] : [];
  });
}

/** Puts another value in the place of a literal, in the same quotes. */
export function replaceLiteral(literal: NodeRef, value: unknown): TextEdit {
  const { script, node } = literal;
  const text = printValue(value, quoteOf(literal, node));
  return { file: script.file, line: script.lineOf(node.start), start: node.start, end: node.end, text };
}

function quoteOf({ script }: NodeRef, within: Node): string {
  const sample = [within, ...nodesIn(within, 'Literal'), ...nodesIn(script.program, 'Literal')].find(
    (node) => stringOf(node) !== undefined,
  );
  return sample ? script.text.charAt(sample.start) : "'";
}

/** Where the calls keep their form, only their literals change, wherever those are defined. */
function ofTexts(suite: SuiteSource, old: WrittenCall[], calls: LocatorCall[]): TextEdit[] | undefined {
  const formOf = (all: LocatorCall[]): string =>
    String(all.map(({ method, args }) => [method, args.map((arg) => (isOptions(arg) ? Object.keys(arg) : '-'))]));
  if (formOf(old) !== formOf(calls)) return undefined;
  const replacements: TextEdit[] = [];
  for (const [at, link] of old.entries()) {
    for (const [index, arg] of link.args.entries()) {
      const wanted = calls[at]?.args[index];
      const changes =
        isOptions(arg) && isOptions(wanted)
          ? Object.keys(arg).map((key) => ({ key, was: arg[key], now: wanted[key] }))
          : [{ key: undefined, was: arg, now: wanted }];
      for (const { key, was, now } of changes.filter((one) => printValue(one.was) !== printValue(one.now))) {
        const literal = literalBehind(suite, link, index, key);
        const parts = literal && ofFixedParts(literal, was, now);
        if (parts) {
          replacements.push(...parts.map((part) => ({ ...part, isExpectation: literal.isExpected })));
          continue;
        }
        if (!literal || printValue(literalValue(literal.node)) !== printValue(was)) return undefined;
        replacements.push({ ...replaceLiteral(literal, now), isExpectation: literal.isExpected });
      }
    }
  }
  return replacements;
}

/** In a template string or a sum of strings, the fixed parts change around the same values. */
function ofFixedParts({ script, node }: NodeRef, was: unknown, now: unknown): TextEdit[] | undefined {
  const termsOf = (one: Node): Node[] =>
    one.type === 'BinaryExpression' && one.operator === '+' ? [...termsOf(one.left), ...termsOf(one.right)] : [one];
  const terms =
    node.type === 'TemplateLiteral'
      ? node.quasis.flatMap((quasi, at) => [quasi, ...node.expressions.slice(at, at + 1)])
      : termsOf(node);
  const fixed = (term: Node): string | undefined => (term.type === 'TemplateElement' ? term.value.raw : stringOf(term));
  if (terms.length < 2 || typeof was !== 'string' || typeof now !== 'string' || /[`$\\]/.test(now)) return undefined;
  const split = (text: string, known: (string | undefined)[]): string[] | undefined =>
    new RegExp(`^${known.map((part) => `(${part === undefined ? '.*' : escapeRegExp(part)})`).join('')}$`)
      .exec(text)
      ?.slice(1);
  const before = split(was, terms.map(fixed));
  const after =
    before &&
    split(
      now,
      terms.map((term, at) => (fixed(term) === undefined ? before[at] : undefined)),
    );
  if (!before || !after) return undefined;
  return terms.flatMap((term, at): TextEdit[] => {
    const [old = '', text = ''] = [before[at], after[at]];
    if (old === text) return [];
    if (term.type !== 'TemplateElement') return [replaceLiteral({ script, node: term }, text)];
    // A parser may count the backtick or the brace before a part as its own.
    const start = term.end - term.start > old.length ? term.start + 1 : term.start;
    return [{ file: script.file, line: script.lineOf(start), start, end: start + old.length, text }];
  });
}

function literalBehind(
  suite: SuiteSource,
  link: WrittenCall,
  index: number,
  key: string | undefined,
): (NodeRef & { isExpected: boolean }) | undefined {
  const call = callAt(suite, link.stack[0], link.via ?? link.method);
  const argument = call?.node.arguments[index];
  if (!call || !argument) return undefined;
  const callers = link.stack.slice(1);
  let isExpected = false;
  const caller: ArgumentFinder = (fn, position, name) => {
    // A helper that also checks its argument makes that argument an expectation.
    isExpected ||= expectationsIn(suite, fn).some(({ node }) =>
      nodesIn(node, 'Identifier').some((one) => one.name === name),
    );
    const fnName = nameOfFunction(fn);
    const outer = fnName ? callAt(suite, callers.shift(), fnName) : undefined;
    const node = outer?.node.arguments[position];
    return outer && node && { script: outer.script, node };
  };
  const whole = definitionOf(suite, { script: call.script, node: argument }, caller);
  const node =
    key === undefined ? whole.node : whole.node.type === 'ObjectExpression' && propertiesOf(whole.node).get(key);
  if (!node) return undefined;
  const literal = definitionOf(suite, { script: whole.script, node }, caller);
  return { ...literal, isExpected };
}

/** Other calls take the place of calls that stand together and hold nothing but literals. */
function ofCalls(suite: SuiteSource, old: WrittenCall[], calls: LocatorCall[]): TextEdit[] | undefined {
  const last = old.at(-1);
  const call = last && !last.via ? callAt(suite, last.stack[0], last.method) : undefined;
  if (!call) return undefined;
  let node: Node = call.node;
  let start = 0;
  for (const link of old.toReversed()) {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
    const written: LocatorCall = {
      method: nameOf(node.callee) ?? '',
      args: (node as CallExpression).arguments.map((one) => literalValue(one)),
    };
    if (printCalls([written]) !== printCalls([link])) return undefined;
    start = node.callee.property.start;
    node = unwrap(node.callee.object);
  }
  const { script } = call;
  // A comment between the calls would be lost.
  if (/\n\s*\/[/*]/.test(textOf(call).slice(start - call.node.start))) return undefined;
  const text = printCalls(calls, quoteOf(call, call.node).replace('`', "'"));
  return [{ file: script.file, line: script.lineOf(start), start, end: call.node.end, text }];
}
