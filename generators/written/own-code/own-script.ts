// A file of the project's, as the source of code for a draft.
import path from 'node:path';
import type { Node, Program } from 'oxc-parser';
import { loadedBy, nameOf, parseScript, walk } from '../../../src/change/source/syntax.js';
import { importPath, readText, relativePath } from '../../../src/core/system/files.js';
import { carryCode, namesBoundBy, type Rewrite } from '../../../src/drafts/carry-code.js';
import { DRAFT_FOLDER } from '../../../src/drafts/store.js';
import type { OwnCodeStep } from '../flow.js';

export type FunctionNode = Extract<Node, { params: unknown; async: boolean }>;
export type CallNode = Extract<Node, { type: 'CallExpression' }>;
export type TestImport = NonNullable<OwnCodeStep['uses']['test']>;

const STANDARD_TESTS = new Set(['@playwright/test', 'playwright/test', 'playwright-bdd']);
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cjs', '/index.ts', '/index.js'];

/** How a draft imports one of the project's files. */
export function specifierFromDrafts(projectDir: string, file: string): string {
  return importPath(path.join(projectDir, DRAFT_FOLDER), file.replace(/\.ts$/, ''));
}

export class OwnScript {
  readonly nodes: Node[] = [];

  private constructor(
    private readonly projectDir: string,
    readonly file: string,
    readonly text: string,
    readonly program: Program,
  ) {
    walk(program, (node) => this.nodes.push(node));
  }

  /** `module` may lack its ending, as in an import. Undefined where there is no such script. */
  static read(projectDir: string, module: string): OwnScript | undefined {
    for (const file of [...ENDINGS.map((ending) => module + ending), module.replace(/\.js$/, '.ts')]) {
      const text = /\.[cm]?[jt]sx?$/.test(file) ? readText(file) : undefined;
      const program = text === undefined ? undefined : parseScript(file, text)?.program;
      if (text !== undefined && program) return new OwnScript(projectDir, file, text, program);
    }
    return undefined;
  }

  codeOf({ start, end }: Node): string {
    return this.text.slice(start, end);
  }

  /** Its file and line, for a message. */
  placeOf({ start }: Node): string {
    return `${relativePath(this.projectDir, this.file)}:${this.text.slice(0, start).split('\n').length}`;
  }

  calls(name: RegExp): CallNode[] {
    return this.nodes.filter(
      (node): node is CallNode => node.type === 'CallExpression' && name.test(nameOf(node.callee) ?? ''),
    );
  }

  /** The file that `name` is imported from, where a relative path says so. */
  sourceOf(name: string): OwnScript | undefined {
    const from = this.moduleOf(name);
    return from?.startsWith('.')
      ? OwnScript.read(this.projectDir, path.resolve(path.dirname(this.file), from))
      : undefined;
  }

  /** How a draft gets the `test` that this file knows as `name`. Undefined for Playwright's own. */
  testCalled(name: string): TestImport | undefined {
    const from = this.moduleOf(name);
    if (from === undefined) {
      const isExported = new RegExp(
        `export (const ${name}\\b|\\{[^}]*\\b${name}\\b)|exports(\\.${name}\\b| = \\{[^}]*\\b${name}\\b)`,
      );
      return isExported.test(this.text)
        ? { from: specifierFromDrafts(this.projectDir, this.file), name, hasExpect: false }
        : undefined;
    }
    if (STANDARD_TESTS.has(from)) return undefined;
    const imported = this.nodes.find((node) => node.type === 'ImportSpecifier' && node.local.name === name);
    return {
      from: from.startsWith('.')
        ? specifierFromDrafts(this.projectDir, path.resolve(path.dirname(this.file), from))
        : from,
      name: (imported?.type === 'ImportSpecifier' && nameOf(imported.imported)) || name,
      hasExpect: this.moduleOf('expect') === from,
    };
  }

  /**
   * The text of the nodes for a draft, with the imports and declarations that they need. A string names a variable that
   * cannot go with them.
   */
  carry(nodes: Node[], rewrite?: Rewrite): { texts: string[]; imports: string[] } | string {
    const carried = carryCode(this, { nodes, scopes: [this.program], projectDir: this.projectDir, rewrite });
    return typeof carried === 'string' ? carried : { ...carried, imports: carried.imports.flatMap(oneNameEach) };
  }

  private moduleOf(name: string): string | undefined {
    const statement = this.program.body.find((one) => namesBoundBy(one).includes(name));
    if (statement?.type === 'ImportDeclaration') return statement.source.value;
    const init = statement?.type === 'VariableDeclaration' ? statement.declarations[0]?.init : undefined;
    return init ? loadedBy(init) : undefined;
  }
}

/** Steps that share a name then bring the same line, which a draft holds once. */
function oneNameEach(statement: string): string[] {
  const [, start, names, end] = /^(import (?:type )?|const )\{ (.+) \}( from .+| = require\(.+)$/.exec(statement) ?? [];
  return names ? names.split(', ').map((name) => `${start}{ ${name} }${end}`) : [statement];
}

/** The fixtures that a test, hook or step asks for. Undefined where it does not name them. */
export function fixturesOf({ params: [first] }: FunctionNode): string[] | undefined {
  if (!first) return [];
  if (first.type !== 'ObjectPattern') return undefined;
  const names = first.properties.map((one) => (one.type === 'Property' ? nameOf(one.key) : undefined));
  return names.every((name) => name !== undefined) ? names : undefined;
}
