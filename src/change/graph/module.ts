// One file as symbols: which of them use which, and which come from other files.
import type { ExportNamedDeclaration, ImportDeclaration, Node } from 'oxc-parser';
import { isTypeOnly, nameOf, parseScript, rootName, SCRIPT_FILE, stringOf, walk } from '../source/syntax.js';
import { lineFinder, type Span } from '../source/text.js';
import { specifiersIn } from './specifiers.js';

/** The file as a whole. As an imported name: anything that the other file has or does. */
export const WHOLE = '*';
/** What the file does on loading. */
export const EFFECT = '#effect';
/** The local side of `export *`. */
export const PASS_THROUGH = '#star';
export const EXPORT = 'export ';

/** The text that declares a route. What is used there belongs to the route, and not to the code around it. */
export interface Region extends Span {
  file: string;
}

export function regionSymbol({ start, end }: Span): string {
  return `#route ${start}-${end}`;
}

export interface Link {
  specifier: string;
  imported: string;
  local: string;
}

export interface Module {
  links: Link[];
  /** The symbols that use each symbol. */
  users: Map<string, Set<string>>;
  /** For a route's symbol, the symbols that it is declared in. */
  holders: Map<string, string[]>;
  symbolsAt(line: number): string[];
}

interface Unit {
  node: Node;
  symbols: string[];
}

function boundNames(pattern: Node | null): string[] {
  const names: string[] = [];
  if (pattern) walk(pattern, (node) => !isTypeOnly(node) && (node.type !== 'Identifier' || names.push(node.name)));
  return names;
}

function declarationUnits(node: Node): Unit[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.map((entry) => ({ node: entry, symbols: boundNames(entry.id) }));
  return 'id' in node && node.id ? [{ node, symbols: boundNames(node.id) }] : [];
}

function importLinks({ source, specifiers }: ImportDeclaration): Link[] {
  if (specifiers.length === 0) return [{ specifier: source.value, imported: WHOLE, local: WHOLE }];
  return specifiers
    .filter((entry) => !isTypeOnly(entry))
    .map((entry) => {
      const fallback = entry.type === 'ImportDefaultSpecifier' ? 'default' : WHOLE;
      const imported = entry.type === 'ImportSpecifier' ? nameOf(entry.imported) : undefined;
      return { specifier: source.value, imported: imported ?? fallback, local: entry.local.name };
    });
}

function isReference(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === 'MemberExpression' || parent?.type === 'JSXMemberExpression') {
    return parent.property !== node || ('computed' in parent && parent.computed);
  }
  return !(
    parent?.type === 'JSXAttribute' ||
    (parent?.type === 'Property' && parent.key === node && !parent.computed && !parent.shorthand)
  );
}

class ModuleReader {
  readonly links: Link[] = [];
  readonly users = new Map<string, Set<string>>();
  readonly units: Unit[] = [];

  use(symbol: string, user: string): void {
    this.users.set(symbol, (this.users.get(symbol) ?? new Set<string>()).add(user));
  }

  private exported(local: string, name: string | undefined): void {
    this.use(local, EXPORT + name);
    this.use(WHOLE, EXPORT + name);
  }

  private namedExport({ declaration, specifiers, source }: ExportNamedDeclaration): void {
    for (const unit of declaration ? declarationUnits(declaration) : []) {
      this.units.push(unit);
      for (const name of unit.symbols) this.exported(name, name);
    }
    for (const entry of specifiers.filter((specifier) => !isTypeOnly(specifier))) {
      const [inner = '', outer] = [nameOf(entry.local), nameOf(entry.exported)];
      if (source) this.links.push({ specifier: source.value, imported: inner, local: EXPORT + outer });
      else this.exported(inner, outer);
    }
  }

  statement(node: Node): void {
    if (node.type === 'ImportDeclaration') this.links.push(...importLinks(node));
    else if (node.type === 'ExportNamedDeclaration') this.namedExport(node);
    else if (node.type === 'ExportAllDeclaration') {
      const local = node.exported ? EXPORT + nameOf(node.exported) : PASS_THROUGH;
      this.links.push({ specifier: node.source.value, imported: WHOLE, local });
    } else if (node.type === 'ExportDefaultDeclaration') {
      const symbols = declarationUnits(node.declaration)[0]?.symbols ?? ['#default'];
      this.units.push({ node, symbols });
      for (const name of symbols) this.exported(name, 'default');
    } else {
      const units = declarationUnits(node);
      this.units.push(...(units.length > 0 ? units : [{ node, symbols: [] }]));
    }
  }

  /** `api.interceptors.use(…)` alters `api`; a statement that starts from none of the file's variables may alter anything. */
  attributeEffects(): void {
    const declared = new Set(this.units.flatMap((unit) => unit.symbols));
    for (const unit of this.units.filter(({ symbols }) => symbols.length === 0)) {
      const root = unit.node.type === 'ExpressionStatement' ? rootName(unit.node.expression) : undefined;
      unit.symbols = root && declared.has(root) ? [root, EFFECT] : [WHOLE];
    }
  }

  references(text: string, specifiers: Set<string>, regions: Region[]): void {
    for (const unit of this.units) {
      const inside = regions.filter(({ start, end }) => start >= unit.node.start && end <= unit.node.end);
      walk(unit.node, (node, parents) => {
        if (isTypeOnly(node)) return false;
        const isName = node.type === 'Identifier' || node.type === 'JSXIdentifier';
        const specifier = node.type === 'TemplateLiteral' ? text.slice(node.start + 1, node.end - 1) : stringOf(node);
        if (isName ? !isReference(node, parents.at(-1)) : !specifier || !specifiers.has(specifier)) return true;
        const region = inside.findLast(({ start, end }) => start <= node.start && node.end <= end);
        for (const user of region ? [regionSymbol(region)] : unit.symbols) {
          if (isName) this.use(node.name, user);
          else this.links.push({ specifier: specifier ?? '', imported: WHOLE, local: user });
        }
        return true;
      });
    }
  }
}

/** A file that is not a script, or does not parse, is one symbol. `regions` are in the order of their starts. */
export function readModule(file: string, text: string, regions: Region[]): Module {
  const reader = new ModuleReader();
  const specifiers = new Set(specifiersIn(file, text));
  const program = SCRIPT_FILE.test(file) ? parseScript(file, text)?.program : undefined;
  if (program) {
    for (const node of program.body) if (!isTypeOnly(node)) reader.statement(node);
    reader.attributeEffects();
    reader.references(text, specifiers, regions);
  } else {
    for (const specifier of specifiers) reader.links.push({ specifier, imported: WHOLE, local: WHOLE });
    for (const region of regions) reader.use(WHOLE, regionSymbol(region));
    reader.use(WHOLE, `${EXPORT}default`);
  }
  const lineOf = lineFinder(text);
  const covers = ({ start, end }: Span, line: number): boolean => lineOf(start) <= line && line <= lineOf(end - 1);
  const unitSymbols = (test: (node: Node) => boolean): string[] =>
    program ? reader.units.filter(({ node }) => test(node)).flatMap((unit) => unit.symbols) : [WHOLE];
  return {
    links: reader.links,
    users: reader.users,
    holders: new Map(
      regions.map((region) => [
        regionSymbol(region),
        unitSymbols(({ start, end }) => start <= region.start && region.end <= end),
      ]),
    ),
    symbolsAt(line) {
      const around = regions.filter((region) => covers(region, line));
      const own = around.filter((region) => region === around.at(-1) || lineOf(region.start) === line);
      return own.length > 0 ? own.map(regionSymbol) : unitSymbols((node) => covers(node, line));
    },
  };
}
