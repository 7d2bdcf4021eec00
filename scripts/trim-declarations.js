// Keeps the type declarations that the package's exports lead to, and removes the rest. Those describe internals, often
// in terms of a bundled library whose types a user does not have.
import fs from 'node:fs';
import path from 'node:path';
import { parseSync } from 'oxc-parser';

const ALL = '*';

/** @param {string[]} entries the declaration files of the exports @param {string[]} files all declaration files */
export function trimDeclarations(entries, files) {
  /** Each file that is needed, with the statements and import specifiers in it that are. */
  const modules = new Map();

  function need(file, name) {
    if (!modules.has(file)) modules.set(file, readModule(file));
    const module = modules.get(file);
    if (module.asked.has(name)) return;
    module.asked.add(name);
    for (const part of module.parts) {
      if (part.declares.includes(name) || part.declares.includes(ALL) || (name === ALL && part.isExported))
        keep(file, part, name);
    }
  }

  function keep(file, part, name) {
    part.isKept = true;
    const follow = (specifier, imported) => {
      if (specifier.startsWith('.'))
        need(path.resolve(path.dirname(file), specifier.replace(/\.js$/, '.d.ts')), imported);
    };
    if (part.from) return follow(part.from, part.imported ?? name);
    visit(part.node, (node) => {
      if (node.type === 'Identifier') need(file, node.name);
      if (node.type === 'TSImportType') follow(node.source.value, node.qualifier?.name ?? ALL);
    });
  }

  for (const entry of entries) need(entry, ALL);
  for (const file of files) {
    const kept = modules.get(file)?.parts.filter(({ isKept }) => isKept);
    // Without the last line, a declaration file would export what it keeps to itself.
    if (kept) fs.writeFileSync(file, [...kept.map(({ text }) => text), 'export {};\n'].join('\n'));
    else fs.rmSync(file);
  }
}

function readModule(file) {
  const text = fs.readFileSync(file, 'utf8');
  const { body } = parseSync(file, text).program;
  const parts = body.flatMap((node, index) => partsOf(node, text, body[index - 1]?.end ?? 0));
  return { parts, asked: new Set() };
}

/** A statement with the comments before it, or one part for each name that it imports or re-exports. */
function partsOf(node, text, start) {
  const isExported = node.type.startsWith('Export');
  const from = node.source?.value;
  // An import for its side effects brings no type.
  if (node.type === 'ImportDeclaration' && node.specifiers.length === 0) return [];
  if (from && node.specifiers?.length > 0) {
    const keyword = `${isExported ? 'export' : 'import'}${[node.importKind, node.exportKind].includes('type') ? ' type' : ''}`;
    return node.specifiers.map((one) => {
      const [written, isNamed] = [text.slice(one.start, one.end), /^(Im|Ex)portSpecifier$/.test(one.type)];
      const whole = one.type === 'ImportDefaultSpecifier' ? 'default' : ALL;
      return {
        isExported,
        from,
        declares: [(one.exported ?? one.local).name],
        imported: isNamed ? (one.imported ?? one.local).name : whole,
        text: `${keyword} ${isNamed ? `{ ${written} }` : written} from '${from}';`,
      };
    });
  }
  return [{ node, isExported, from, declares: namesOf(node), text: text.slice(start, node.end).trim() }];
}

/** `ALL` stands for a statement that counts wherever its file does, such as `export *` or `declare global`. */
function namesOf(node) {
  const declaration = node.declaration ?? node;
  if (node.type === 'ExportDefaultDeclaration') return ['default', declaration.id?.name];
  if (declaration.declarations) return declaration.declarations.map(({ id }) => id.name);
  if (node.type === 'ExportNamedDeclaration' && !node.declaration)
    return node.specifiers.map(({ exported }) => exported.name);
  return declaration.id?.name && declaration.kind !== 'global' ? [declaration.id.name] : [ALL];
}

function visit(node, onNode) {
  if (!node || typeof node !== 'object') return;
  onNode(node);
  for (const child of Object.values(node)) visit(child, onNode);
}
