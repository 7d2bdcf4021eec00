// Follows a name to the expression that defines it: through constants, tables, classes, imports and callers.
import type { CallExpression, Node } from 'oxc-parser';
import { isFunction, loadedBy, nameOf, propertiesOf, stringOf, unwrap } from '../../change/source/syntax.js';
import type { SourcePosition } from '../../page/locator-calls.js';
import { type NodeRef, nodesIn, type ParsedScript, type SuiteSource, textOf } from './suite-source.js';

const MOST_HOPS = 12;

/** Gives the argument that a function's parameter got, where the stack of a run tells. */
export type ArgumentFinder = (fn: NodeRef, index: number, name: string) => NodeRef | undefined;

/** The call that a stack frame points at. Source maps give its line surely, and its column roughly. */
export function callAt(
  suite: SuiteSource,
  site: SourcePosition | undefined,
  method?: string,
): NodeRef<CallExpression> | undefined {
  const script = site && suite.script(site.file);
  if (!site || !script) return undefined;
  const nameStart = ({ callee }: CallExpression): number =>
    (callee.type === 'MemberExpression' ? callee.property : callee).start;
  const distance = (call: CallExpression): number =>
    Math.abs(nameStart(call) - script.text.lastIndexOf('\n', nameStart(call)) - site.column);
  const [node] = nodesIn(script.program, 'CallExpression')
    .filter((call) => (!method || nameOf(call.callee) === method) && script.lineOf(nameStart(call)) === site.line)
    .sort((a, b) => distance(a) - distance(b));
  return node && { script, node };
}

/** The expression at the end of the trail; the given one where the trail is lost at once. */
export function definitionOf(suite: SuiteSource, start: NodeRef, caller?: ArgumentFinder, hops = 0): NodeRef {
  const { script } = start;
  const node = unwrap(start.node);
  const follow = (ref: NodeRef | undefined): NodeRef | undefined => ref && definitionOf(suite, ref, caller, hops + 1);
  const next = (): NodeRef | undefined => {
    if (node.type === 'Identifier') return bindingOf(suite, { script, node }, node.name, caller, follow);
    if (node.type === 'ThisExpression') {
      const owner = script
        .parentsOf(node)
        .findLast(({ type }) => /^(Class(Declaration|Expression)|ObjectExpression)$/.test(type));
      return owner && { script, node: owner };
    }
    if (node.type === 'NewExpression') return { script, node: node.callee };
    if (node.type === 'MemberExpression') {
      const key = node.computed ? stringOf(follow({ script, node: node.property })?.node) : keyOf(node.property);
      return memberOf(suite, follow({ script, node: node.object }), key, follow);
    }
    if (node.type !== 'CallExpression') return undefined;
    if (textOf({ script, node: node.callee }) === 'Object.freeze' && node.arguments[0])
      return { script, node: node.arguments[0] };
    return moduleOf(suite, script, loadedBy(node));
  };
  return (hops < MOST_HOPS ? follow(next()) : undefined) ?? { script, node };
}

type Follow = (ref: NodeRef | undefined) => NodeRef | undefined;

function keyOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'PrivateIdentifier' ? node.name : nameOf(node);
}

function moduleOf(suite: SuiteSource, from: ParsedScript, specifier: string | undefined): NodeRef | undefined {
  const file = specifier && suite.resolve(from.file, specifier);
  const script = file ? suite.script(file) : undefined;
  if (!script) return undefined;
  const [whole] = assignments(script, script.program, (target) => target === 'module.exports');
  return whole ?? { script, node: script.program };
}

function assignments(script: ParsedScript, within: Node, isTarget: (text: string) => boolean): NodeRef[] {
  return nodesIn(within, 'AssignmentExpression')
    .filter(({ left }) => isTarget(textOf({ script, node: left })))
    .map(({ right }) => ({ script, node: right }));
}

function bindingOf(
  suite: SuiteSource,
  { script, node }: NodeRef,
  name: string,
  caller: ArgumentFinder | undefined,
  follow: Follow,
): NodeRef | undefined {
  for (const scope of [...script.parentsOf(node), node].reverse()) {
    if (isFunction(scope)) {
      const index = scope.params.findIndex((param) => nodesIn(param, 'Identifier').some((one) => one.name === name));
      if (index >= 0)
        return scope.params[index]?.type === 'Identifier' ? caller?.({ script, node: scope }, index, name) : undefined;
    }
    if (
      /^For(Of|In)?Statement$/.test(scope.type) &&
      'left' in scope &&
      nodesIn(scope.left, 'Identifier').some((one) => one.name === name)
    )
      return undefined;
    const statements = scope.type === 'Program' || scope.type === 'BlockStatement' ? scope.body : [];
    for (const statement of statements) {
      const declared = ('declaration' in statement && statement.declaration) || statement;
      if ('id' in declared && nameOf(declared.id) === name && !declared.type.match(/^TS(Type|Interface)/))
        return { script, node: declared };
      if (declared.type === 'ImportDeclaration') {
        const specifier = declared.specifiers.find(({ local }) => local.name === name);
        if (!specifier) continue;
        const module = moduleOf(suite, script, declared.source.value);
        if (specifier.type === 'ImportNamespaceSpecifier') return module;
        if (specifier.type === 'ImportSpecifier')
          return memberOf(suite, follow(module), nameOf(specifier.imported), follow);
        return module?.node.type === 'Program' ? memberOf(suite, module, 'default', follow) : module;
      }
      for (const { id, init } of declared.type === 'VariableDeclaration' ? declared.declarations : []) {
        if (nameOf(id) === name) {
          const values = [
            ...(init ? [{ script, node: init }] : []),
            ...assignments(script, scope, (target) => target === name),
          ];
          return values.length === 1 ? values[0] : undefined;
        }
        const property =
          id.type === 'ObjectPattern' &&
          id.properties.find((one) => one.type === 'Property' && nameOf(one.value) === name);
        if (property && init && 'key' in property)
          return memberOf(suite, follow({ script, node: init }), nameOf(property.key), follow);
      }
    }
  }
  return undefined;
}

function memberOf(
  suite: SuiteSource,
  owner: NodeRef | undefined,
  key: string | undefined,
  follow: Follow,
): NodeRef | undefined {
  if (!owner || key === undefined) return undefined;
  const { script, node } = owner;
  const at = (found: Node | null | undefined): NodeRef | undefined => (found ? { script, node: found } : undefined);
  if (node.type === 'ObjectExpression') return at(propertiesOf(node).get(key));
  if (node.type === 'TSEnumDeclaration') return at(node.body.members.find(({ id }) => nameOf(id) === key)?.initializer);
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
    const member = node.body.body.find((one) => 'key' in one && keyOf(one.key) === key && one.value);
    const assigned = assignments(script, node, (target) => target === `this.${key}`);
    if (member?.type === 'MethodDefinition' && member.kind === 'get')
      return at(nodesIn(member, 'ReturnStatement')[0]?.argument);
    if (member && 'value' in member) return assigned.length === 0 ? at(member.value) : undefined;
    return assigned.length === 1 ? assigned[0] : memberOf(suite, follow(at(node.superClass)), key, follow);
  }
  if (node.type !== 'Program') return undefined;
  for (const statement of node.body) {
    if (statement.type === 'ExportDefaultDeclaration' && key === 'default') return at(statement.declaration);
    const specifier =
      statement.type === 'ExportNamedDeclaration' &&
      statement.specifiers.find(({ exported }) => nameOf(exported) === key);
    const source = 'source' in statement ? statement.source?.value : undefined;
    if (specifier)
      return source
        ? memberOf(suite, moduleOf(suite, script, source), nameOf(specifier.local), follow)
        : at(specifier.local);
    const starred = statement.type === 'ExportAllDeclaration' ? moduleOf(suite, script, source) : undefined;
    const isDeclaredThere = starred?.node.type === 'Program' && bindingOf(suite, starred, key, undefined, follow);
    if (isDeclaredThere) return isDeclaredThere;
  }
  const [assigned] = assignments(script, node, (target) => target.replace(/^module\./, '') === `exports.${key}`);
  return assigned ?? bindingOf(suite, owner, key, undefined, follow);
}
