// Takes code out of one of the project's test files, with the imports and declarations that it uses, for a draft.
import path from 'node:path';
import MagicString from 'magic-string';
import type { Node, Program } from 'oxc-parser';
import { isFunction, loadedBy, nameOf, walk } from '../change/source/syntax.js';
import { importPath } from '../core/system/files.js';
import { stringCode } from '../page/selector-code.js';
import { referencesOf } from './promote/references.js';
import { DRAFT_FOLDER } from './store.js';

export interface CodeSource {
  file: string;
  text: string;
  program: Program;
}

export interface CarriedCode {
  /** Where the file takes `test` from, and under which exported name. */
  test?: { from: string; name: string; hasExpect: boolean };
  /** Imports, and then declarations. Paths lead from the folder of drafts. */
  imports: string[];
  /** The text of each of the nodes, with its paths mended and its indentation taken off. */
  texts: string[];
}

/** Gives the text to write in place of a node, or undefined to keep it. */
export type Rewrite = (node: Node, parent: Node | undefined) => string | undefined;

const GIVEN_BY_THE_DRAFT = ['test', 'expect'];

/** The variables that a pattern, a declaration or an import brings in. */
export function namesBoundBy(node: Node | null | undefined): string[] {
  if (node?.type === 'Identifier') return [node.name];
  if (node?.type === 'ObjectPattern') return node.properties.flatMap(namesBoundBy);
  if (node?.type === 'ArrayPattern') return node.elements.flatMap(namesBoundBy);
  if (node?.type === 'Property') return namesBoundBy(node.value);
  if (node?.type === 'RestElement') return namesBoundBy(node.argument);
  if (node?.type === 'AssignmentPattern') return namesBoundBy(node.left);
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesBoundBy(id));
  if (node?.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  if (node?.type === 'ExportNamedDeclaration') return namesBoundBy(node.declaration);
  return node?.type.endsWith('Declaration') && 'id' in node ? namesBoundBy(node.id) : [];
}

/** The variables that code mentions. One that it declares itself counts too, which at worst carries a line too many. */
export function namesUsedIn(nodes: Node[]): Set<string> {
  const names = new Set<string>();
  for (const top of nodes) {
    walk(top, (node, parents) => {
      const parent = parents.at(-1);
      const isPlain = parent && !('computed' in parent && parent.computed);
      const isKey = isPlain && 'key' in parent && parent.key === node && !('shorthand' in parent && parent.shorthand);
      const isMember = isPlain && 'property' in parent && parent.property === node;
      if (node.type === 'Identifier' && !isKey && !isMember) names.add(node.name);
    });
  }
  return names;
}

/**
 * `scopes` are the nodes around the code, from the program inwards. Gives the name of a variable that cannot be carried,
 * such as a loop's, where the code uses one.
 */
export function carryCode(
  source: CodeSource,
  { nodes, scopes, projectDir, rewrite }: { nodes: Node[]; scopes: Node[]; projectDir: string; rewrite?: Rewrite },
): CarriedCode | string {
  const statements = scopes.flatMap((scope): Node[] =>
    scope.type === 'Program' || scope.type === 'BlockStatement' ? scope.body : [],
  );
  const used = namesUsedIn(nodes);
  const needed = new Set<Node>();
  for (const name of used) {
    const declaration = statements.findLast((one) => namesBoundBy(one).includes(name));
    if (!declaration || nodes.includes(declaration) || GIVEN_BY_THE_DRAFT.includes(name)) continue;
    needed.add(declaration);
    if (!moduleOf(declaration)) for (const further of namesUsedIn([declaration])) used.add(further);
  }
  const lacking = scopes.flatMap(boundAround).find((name) => used.has(name));
  if (lacking) return lacking;

  const fromDrafts = (file: string): string => importPath(path.join(projectDir, DRAFT_FOLDER), file);
  const out = new MagicString(source.text);
  for (const { start, end, target, from } of referencesOf(source, projectDir))
    if (from === 'script') out.update(start, end, stringCode(fromDrafts(target)));
  const textOf = (node: Node): string => {
    walk(node, (inner, parents) => {
      const other = rewrite?.(inner, parents.at(-1));
      if (other !== undefined) out.update(inner.start, inner.end, other);
      return other === undefined;
    });
    const indent = /[ \t]*$/.exec(source.text.slice(Math.max(node.start - 80, 0), node.start))?.[0];
    return out.slice(node.start, node.end).replaceAll(`\n${indent}`, '\n').replaceAll('\r', '');
  };
  const specifierOf = (node: Node): string => {
    const written = moduleOf(node) ?? '';
    return written.startsWith('.') ? fromDrafts(path.resolve(path.dirname(source.file), written)) : written;
  };
  const importOf = (node: Node): string => {
    const parts = listOf(node);
    if (!parts) return textOf(node);
    const kept = parts.filter(({ local }) => used.has(local) && !GIVEN_BY_THE_DRAFT.includes(local));
    const list = `{ ${kept.map((part) => source.text.slice(part.node.start, part.node.end)).join(', ')} }`;
    const from = stringCode(specifierOf(node));
    if (node.type !== 'ImportDeclaration') return `const ${list} = require(${from});`;
    return `import ${node.importKind === 'type' ? 'type ' : ''}${list} from ${from};`;
  };
  const inOrder = statements.filter((one) => needed.has(one)).sort((a, b) => a.start - b.start);
  const givesTest = statements.find((one) => listOf(one)?.some(({ local }) => local === 'test'));
  const parts = (givesTest && listOf(givesTest)) ?? [];
  const name = parts.find(({ local }) => local === 'test')?.exported;
  // A file that makes its own `test` cannot lend it.
  if (!name && used.has('test') && statements.some((one) => namesBoundBy(one).includes('test'))) return 'test';
  return {
    ...(givesTest &&
      name && {
        test: { from: specifierOf(givesTest), name, hasExpect: parts.some(({ exported }) => exported === 'expect') },
      }),
    imports: [
      ...inOrder.filter(moduleOf).map(importOf),
      ...inOrder.filter((one) => !moduleOf(one)).map((one) => textOf(one).replace(/^export /, '')),
    ],
    texts: nodes.map(textOf),
  };
}

/** What a function or a loop gives to the code inside it. */
function boundAround(scope: Node): string[] {
  if (isFunction(scope)) return scope.params.flatMap(namesBoundBy);
  if (scope.type === 'ForOfStatement' || scope.type === 'ForInStatement') return namesBoundBy(scope.left);
  return scope.type === 'ForStatement' ? namesBoundBy(scope.init) : [];
}

function moduleOf(statement: Node): string | undefined {
  if (statement.type === 'ImportDeclaration') return statement.source.value;
  const [only, other] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
  return only?.init && !other ? loadedBy(only.init) : undefined;
}

/** The names between the braces of an import or a `require`, where it has nothing else. */
function listOf(statement: Node): { node: Node; local: string; exported: string | undefined }[] | undefined {
  if (statement.type === 'ImportDeclaration') {
    const named = statement.specifiers.filter((one) => one.type === 'ImportSpecifier');
    if (named.length < statement.specifiers.length) return undefined;
    return named.map((node) => ({ node, local: node.local.name, exported: nameOf(node.imported) }));
  }
  const id =
    statement.type === 'VariableDeclaration' && moduleOf(statement) ? statement.declarations[0]?.id : undefined;
  if (id?.type !== 'ObjectPattern') return undefined;
  return id.properties.map((node) => ({
    node,
    local: namesBoundBy(node)[0] ?? '',
    exported: node.type === 'Property' ? nameOf(node.key) : undefined,
  }));
}
