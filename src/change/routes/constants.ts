// The value of a path that is written as a constant, such as `paths.auth.login.path`, across files.
import type { Node, Program } from 'oxc-parser';
import type { Sources } from '../graph/sources.js';
import { nameOf, parseScript, propertiesOf, stringOf, unwrap } from '../source/syntax.js';

interface NodeInFile {
  file: string;
  node: Node;
}

const MAX_STEPS = 200;

function declaredIn(statement: Node | null, name: string): Node | undefined {
  if (statement?.type === 'TSEnumDeclaration' && statement.id.name === name) return statement;
  if (statement?.type !== 'VariableDeclaration') return undefined;
  return statement.declarations.find((entry) => nameOf(entry.id) === name)?.init ?? undefined;
}

export class Constants {
  private readonly programs = new Map<string, Program | undefined>();
  /** Constants can refer to one another in a circle. */
  private steps = 0;

  constructor(private readonly sources: Sources) {}

  program(file: string): Program | undefined {
    if (!this.programs.has(file)) this.programs.set(file, parseScript(file, this.sources.read(file) ?? '')?.program);
    return this.programs.get(file);
  }

  stringAt(file: string, node: Node | null | undefined): string | undefined {
    this.steps = 0;
    return node ? this.text({ file, node }) : undefined;
  }

  private text(expression: NodeInFile): string | undefined {
    const value = this.value(expression);
    if (!value || this.steps++ > MAX_STEPS) return undefined;
    const { file, node } = value;
    if (node.type === 'BinaryExpression' && node.operator === '+') {
      const [left, right] = [this.text({ file, node: node.left }), this.text({ file, node: node.right })];
      return right === undefined ? undefined : (left ?? '') + right;
    }
    if (node.type === 'ArrayExpression' && node.elements[0]) return this.text({ file, node: node.elements[0] });
    if (node.type !== 'TemplateLiteral') return stringOf(node);
    // What cannot be known is a base URL at the start, and a parameter anywhere else.
    const parts = node.quasis.map((quasi, index) => {
      const inner = node.expressions[index];
      const unknown = index === 0 && !quasi.value.raw ? '' : `:${nameOf(inner) ?? 'value'}`;
      return quasi.value.raw + (inner ? (this.text({ file, node: inner }) ?? unknown) : '');
    });
    return parts.join('');
  }

  private value({ file, node: written }: NodeInFile): NodeInFile | undefined {
    if (this.steps++ > MAX_STEPS) return undefined;
    const node = unwrap(written);
    if (node.type === 'CallExpression' && nameOf(node.callee) === 'freeze' && node.arguments[0])
      return this.value({ file, node: node.arguments[0] });
    if (node.type !== 'Identifier' && node.type !== 'MemberExpression') return { file, node };
    const next =
      node.type === 'Identifier'
        ? this.variable(file, node.name)
        : this.member(this.value({ file, node: node.object }), nameOf(node) ?? '');
    return next && this.value(next);
  }

  private member(holder: NodeInFile | undefined, key: string): NodeInFile | undefined {
    if (!holder) return undefined;
    const { file, node } = holder;
    if (node.type === 'Program') return this.exported(file, key);
    const inEnum =
      node.type === 'TSEnumDeclaration'
        ? node.body.members.find((entry) => nameOf(entry.id) === key)?.initializer
        : undefined;
    const found = node.type === 'ObjectExpression' ? propertiesOf(node).get(key) : inEnum;
    return found ? { file, node: found } : undefined;
  }

  private variable(file: string, name: string): NodeInFile | undefined {
    for (const statement of this.program(file)?.body ?? []) {
      const node = declaredIn(statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement, name);
      if (node) return { file, node };
      if (statement.type !== 'ImportDeclaration') continue;
      const entry = statement.specifiers.find(({ local }) => local.name === name);
      if (!entry) continue;
      const imported = entry.type === 'ImportSpecifier' ? nameOf(entry.imported) : 'default';
      return this.imported(
        file,
        statement.source.value,
        entry.type === 'ImportNamespaceSpecifier' ? undefined : imported,
      );
    }
    return undefined;
  }

  /** Without a name, the whole module. */
  private imported(from: string, specifier: string, name: string | undefined): NodeInFile | undefined {
    const [file] = this.sources.resolver.resolve(from, specifier);
    const node = file && this.steps++ <= MAX_STEPS && this.program(file);
    if (!file || !node) return undefined;
    return name ? this.exported(file, name) : { file, node };
  }

  private exported(file: string, name: string): NodeInFile | undefined {
    for (const statement of this.program(file)?.body ?? []) {
      if (statement.type === 'ExportDefaultDeclaration' && name === 'default')
        return { file, node: statement.declaration };
      const passed = statement.type === 'ExportAllDeclaration' && this.imported(file, statement.source.value, name);
      if (passed) return passed;
      if (statement.type !== 'ExportNamedDeclaration') continue;
      const local = nameOf(statement.specifiers.find((entry) => nameOf(entry.exported) === name)?.local);
      if (local)
        return statement.source ? this.imported(file, statement.source.value, local) : this.variable(file, local);
    }
    return this.variable(file, name);
  }
}
