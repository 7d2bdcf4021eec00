// The files that a test refers to by a relative path, and the same references from another folder.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { loadedBy, nameOf, stringOf } from '../../change/source/syntax.js';
import { isInside, relativePath } from '../../core/system/files.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { DRAFT_FOLDER } from '../store.js';
import { edit, quoted } from './script.js';

const ENDINGS = ['', '.ts', '.js', '.tsx', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

export interface Reference {
  start: number;
  end: number;
  /** The path as it is written, made absolute. An import may leave out the ending. */
  target: string;
  /** The file or folder that it leads to, if any. */
  found: string | undefined;
  /** Playwright's own options and methods take paths from the project's folder. */
  from: 'script' | 'project';
}

/** The string that names the module which a node imports. */
export function importedBy(node: Node): Node | undefined {
  if (node.type === 'CallExpression') return loadedBy(node) === undefined ? undefined : node.arguments[0];
  return 'source' in node && stringOf(node.source as Node) !== undefined ? (node.source as Node) : undefined;
}

export function referencesOf(script: SourceText, projectDir: string): Reference[] {
  const folder = path.dirname(script.file);
  const sourceOf = (node: Node | undefined): string => (node ? script.text.slice(node.start, node.end) : '');
  const references: Reference[] = [];
  const add = (parts: Node[], from: Reference['from']): void => {
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last || references.some(({ start, end }) => start <= first.start && first.end <= end)) return;
    const target = path.join(from === 'script' ? folder : projectDir, ...parts.map((part) => stringOf(part) ?? ''));
    references.push({ start: first.start, end: last.end, target, found: lookUp(target), from });
  };
  for (const node of nodesOf(script)) {
    const imported = importedBy(node);
    if (imported && /^\.\.?(\/|$)/.test(stringOf(imported) ?? '')) add([imported], 'script');
    if (node.type === 'NewExpression' && sourceOf(node.arguments[1]) === 'import.meta.url') {
      add(leadingStrings(node.arguments), 'script');
    }
    if (node.type === 'CallExpression' && /^(join|resolve)$/.test(nameOf(node.callee) ?? '')) {
      const [start, ...rest] = node.arguments;
      if (/^(__dirname|import\.meta\.dirname)$/.test(sourceOf(start))) add(leadingStrings(rest), 'script');
    }
    if (stringOf(node)?.replace(/^\.\//, '').startsWith(`${DRAFT_FOLDER}/`)) add([node], 'project');
  }
  return references;
}

/** The script as it must read once it, and what it takes from .draft/, has moved to `folder`. */
export function mendReferences(script: SourceText, projectDir: string, folder: string): SourceText {
  const references = referencesOf(script, projectDir);
  const home = path.dirname(placeOf(script.file, projectDir, folder));
  return edit(script, (_, out) => {
    for (const { start, end, target, from } of references) {
      const moved = placeOf(target, projectDir, folder);
      const relative =
        relativePath(from === 'script' ? home : projectDir, moved) + (target.endsWith(path.sep) ? '/' : '');
      const written = from === 'script' && !/^\.\.(\/|$)/.test(relative) ? `./${relative}` : relative;
      out.update(start, end, quoted(written, script.text.charAt(start)));
    }
    return false;
  });
}

/** Where a file is after a draft has moved to `folder`. */
export function placeOf(file: string, projectDir: string, folder: string): string {
  const drafts = path.join(projectDir, DRAFT_FOLDER);
  return isInside(drafts, file) ? path.join(folder, path.relative(drafts, file)) : file;
}

function leadingStrings(nodes: Node[]): Node[] {
  const end = nodes.findIndex((node) => stringOf(node) === undefined);
  return end < 0 ? nodes : nodes.slice(0, end);
}

function lookUp(target: string): string | undefined {
  const promotions = [...ENDINGS.map((ending) => target + ending), target.replace(/\.([cm]?)js$/, '.$1ts')];
  const present = promotions.filter((file) => existsSync(file));
  return present.find((file) => statSync(file).isFile()) ?? present[0];
}
