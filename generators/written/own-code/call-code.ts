// The statements that do in a draft what one of the project's functions does.
import type { Node } from 'oxc-parser';
import { isFunction } from '../../../src/change/source/syntax.js';
import type { Rewrite } from '../../../src/drafts/carry-code.js';
import { jsonCode } from '../../spec/literals.js';
import { type FunctionNode, fixturesOf, type OwnScript } from './own-script.js';

export type CallCode = { source: string; imports: string[] } | { lacks: string };

/**
 * A plain body is written out with the values in place, and any other function is called. Its first parameter takes
 * fixtures, unless it has a `world`, which is the fixture that it gets as `this`.
 */
export function callCode(script: OwnScript, callback: FunctionNode, values: unknown[] = [], world?: string): CallCode {
  const codes = values.map((value) => jsonCode(value));
  const whole = script.carry([callback]);
  if (typeof whole === 'string') return { lacks: whole };
  const { imports, texts } = whole;
  if (world) return { imports, source: `await (${texts[0]}).call(${[world, ...codes].join(', ')});` };

  const statements = plainStatementsOf(script, callback, codes.length);
  const plain = statements && script.carry(statements, withValues(callback, codes));
  if (!plain || typeof plain === 'string') {
    const fixtures = `{ ${(fixturesOf(callback) ?? []).join(', ')} }`;
    return { imports, source: `await (${texts[0]})(${[fixtures, ...codes].join(', ')});` };
  }
  const prefix = callback.body?.type === 'BlockStatement' ? '' : 'await ';
  return { imports, source: plain.texts.map((text) => prefix + text.replace(/;?$/, ';')).join('\n') };
}

/** Undefined unless the body only makes calls, so that nothing in it can hide or change a parameter. */
function plainStatementsOf(script: OwnScript, { params, body }: FunctionNode, given: number): Node[] | undefined {
  if (!body) return undefined;
  const [first, ...others] = params;
  const statements: Node[] = body.type === 'BlockStatement' ? body.body : [body];
  const inner = script.nodes.filter(({ start, end }) => start > body.start && end <= body.end);
  const isPlain =
    (first?.type !== 'ObjectPattern' || first.properties.every((one) => one.type === 'Property' && one.shorthand)) &&
    others.length <= given &&
    others.every(({ type }) => type === 'Identifier') &&
    statements.every(({ type }) => type === 'ExpressionStatement' || type === 'CallExpression') &&
    !inner.some((node) => isFunction(node) || node.type === 'AssignmentExpression' || node.type === 'UpdateExpression');
  return isPlain ? statements : undefined;
}

function withValues({ params }: FunctionNode, codes: string[]): Rewrite {
  const names = params.slice(1).map((param) => (param.type === 'Identifier' ? param.name : ''));
  const codeFor = (node: Node): string | undefined =>
    node.type === 'Identifier' ? codes[names.indexOf(node.name)] : undefined;
  return (node, parent) => {
    if (node.type === 'Property' && node.shorthand && node.key.type === 'Identifier' && codeFor(node.key))
      return `${node.key.name}: ${codeFor(node.key)}`;
    const code = codeFor(node);
    if (parent?.type === 'Property' && parent.key === node && !parent.computed) return undefined;
    if (parent?.type !== 'MemberExpression' || !code) return code;
    if (parent.property === node) return parent.computed ? code : undefined;
    // A member cannot follow a bare number.
    return /^[-\d]/.test(code) ? `(${code})` : code;
  };
}
