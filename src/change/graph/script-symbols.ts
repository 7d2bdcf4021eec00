// The symbols of a JavaScript or TypeScript module, ESM or CommonJS.
import type { ExportNamedDeclaration, ImportDeclaration, Node, Program, VariableDeclarator } from 'oxc-parser';
import { isTypeOnly, loadedBy, nameOf, rootName, stringOf, walk } from '../source/syntax.js';
import { EFFECT, EXPORT, PASS_THROUGH, type Symbols, type TopLevelStatement, WHOLE } from './symbols.js';

function boundNames(pattern: Node): string[] {
  const names: string[] = [];
  walk(pattern, (node) => !isTypeOnly(node) && (node.type !== 'Identifier' || names.push(node.name)));
  return names;
}

function isReference(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === 'MemberExpression') return parent.property !== node || parent.computed;
  if (parent?.type === 'JSXMemberExpression') return parent.property !== node;
  if (parent?.type === 'Property') return parent.key !== node || parent.computed || parent.shorthand;
  return parent?.type !== 'JSXAttribute';
}

/** Angular and NestJS inject a service by the type of a constructor's parameter. */
function injects(parents: Node[]): boolean {
  return parents.some((parent) => parent.type === 'MethodDefinition' && parent.kind === 'constructor');
}

class ScriptReader {
  private readonly nodes = new Map<TopLevelStatement, Node>();
  /** Variables that stand for a whole module, of which each use takes one member. */
  private readonly namespaces = new Map<string, string>();

  constructor(
    private readonly symbols: Symbols,
    private readonly text: string,
  ) {}

  private unit(node: Node, names: string[]): string[] {
    const unit = { start: node.start, end: node.end, symbols: names };
    this.symbols.units.push(unit);
    this.nodes.set(unit, node);
    return names;
  }

  private link(specifier: string, imported: string | undefined, local: string): void {
    this.symbols.links.push({ specifier, imported: imported ?? WHOLE, local });
    if (imported === undefined) this.namespaces.set(local, specifier);
  }

  private imports({ source, specifiers }: ImportDeclaration): void {
    if (specifiers.length === 0) this.link(source.value, WHOLE, WHOLE);
    for (const entry of specifiers.filter((specifier) => !isTypeOnly(specifier))) {
      const imported = entry.type === 'ImportSpecifier' ? nameOf(entry.imported) : 'default';
      this.link(source.value, entry.type === 'ImportNamespaceSpecifier' ? undefined : imported, entry.local.name);
    }
  }

  private variable(entry: VariableDeclarator): string[] {
    const { id, init } = entry;
    const specifier = init?.type === 'CallExpression' ? loadedBy(init) : undefined;
    if (specifier === undefined) return this.unit(entry, boundNames(id));
    const parts = id.type === 'ObjectPattern' ? id.properties : [id];
    for (const part of parts) {
      const [imported, pattern] = part.type === 'Property' ? [nameOf(part.key), part.value] : [undefined, part];
      for (const name of boundNames(pattern)) this.link(specifier, imported, name);
    }
    return boundNames(id);
  }

  /** Gives the names that it declares; undefined for what is no declaration. */
  private declaration(node: Node, whole = node): string[] | undefined {
    if (node.type === 'VariableDeclaration') return node.declarations.flatMap((entry) => this.variable(entry));
    return 'id' in node && node.id ? this.unit(whole, boundNames(node.id)) : undefined;
  }

  private namedExport(node: ExportNamedDeclaration): void {
    const { declaration, specifiers, source } = node;
    for (const name of (declaration && this.declaration(declaration)) ?? []) this.symbols.exportAs(name, name);
    for (const entry of specifiers.filter((specifier) => !isTypeOnly(specifier))) {
      const [inner = '', outer] = [nameOf(entry.local), nameOf(entry.exported)];
      if (source) this.link(source.value, inner, EXPORT + outer);
      else this.symbols.exportAs(inner, outer);
    }
  }

  /** `exports.a = …` and `module.exports = { a, b }`. */
  private commonExports(node: Node): boolean {
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return false;
    const { left, right } = node.expression;
    const [whole, name] = /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(this.text.slice(left.start, left.end)) ?? [];
    const entries = right.type === 'ObjectExpression' && whole ? right.properties : [];
    if (!name && (entries.length === 0 || entries.some((entry) => entry.type !== 'Property'))) return false;
    for (const entry of name ? [node] : entries) {
      const key = entry.type === 'Property' ? nameOf(entry.key) : name;
      this.unit(entry, [EXPORT + key]);
      this.symbols.exportAs(EXPORT + key, 'default');
    }
    return true;
  }

  statement(node: Node): void {
    if (node.type === 'ImportDeclaration') this.imports(node);
    else if (node.type === 'ExportNamedDeclaration') this.namedExport(node);
    else if (node.type === 'ExportAllDeclaration') {
      this.link(node.source.value, WHOLE, node.exported ? EXPORT + nameOf(node.exported) : PASS_THROUGH);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const names = this.declaration(node.declaration, node) ?? this.unit(node, ['#default']);
      for (const name of names) this.symbols.exportAs(name, 'default');
    } else if (!this.commonExports(node) && !this.declaration(node)) this.unit(node, []);
  }

  /** `api.interceptors.use(…)` alters `api`; a statement that starts from no variable of the file may alter anything. */
  attributeEffects(): void {
    const declared = new Set(this.symbols.units.flatMap((unit) => unit.symbols));
    for (const [unit, node] of this.nodes) {
      if (unit.symbols.length > 0) continue;
      const root = node.type === 'ExpressionStatement' ? rootName(node.expression) : undefined;
      unit.symbols = root && declared.has(root) ? [root, EFFECT] : [WHOLE];
    }
  }

  private reference(name: string, node: Node, parent: Node | undefined, user: string): void {
    const isMember =
      (parent?.type === 'MemberExpression' && !parent.computed) || parent?.type === 'JSXMemberExpression';
    const member = isMember && parent.object === node ? nameOf(parent) : undefined;
    const specifier = this.namespaces.get(name);
    if (member && specifier) this.link(specifier, member, user);
    else this.symbols.use(member && name === 'exports' ? EXPORT + member : name, user);
  }

  references(specifiers: Set<string>): void {
    for (const [unit, root] of this.nodes) {
      walk(root, (node, parents) => {
        if (isTypeOnly(node)) return injects(parents);
        const parent = parents.at(-1);
        if ((node.type === 'Identifier' || node.type === 'JSXIdentifier') && isReference(node, parent)) {
          for (const user of this.symbols.usersAt(node, unit)) this.reference(node.name, node, parent, user);
        }
        const specifier =
          node.type === 'TemplateLiteral' ? this.text.slice(node.start + 1, node.end - 1) : stringOf(node);
        if (specifier && specifiers.has(specifier)) {
          for (const user of this.symbols.usersAt(node, unit)) this.link(specifier, WHOLE, user);
        }
        return true;
      });
    }
  }
}

export function readScriptSymbols(symbols: Symbols, program: Program, text: string, specifiers: Set<string>): void {
  const reader = new ScriptReader(symbols, text);
  for (const node of program.body) if (!isTypeOnly(node)) reader.statement(node);
  reader.attributeEffects();
  reader.references(specifiers);
}
