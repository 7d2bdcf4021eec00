// One plain sentence about a hunk: the first row that has something to say.
import path from 'node:path';
import type { PatchFile, PatchHunk } from '../change.js';
import type { Edit } from '../source/edit.js';
import { shorten } from './context.js';

interface Subject {
  file: PatchFile;
  hunk: PatchHunk;
  edit: Edit;
  /** The function, rule or file that holds the hunk. */
  where: string;
}

const DECLARATION =
  /^(?:export\s+)?(?:default\s+)?(?:async\s+)?(?:function\*?|class|const|let|interface|type|enum|def|func|fn)\s+([\w$]+)/;
const ROUTE = /^\s*\w+\.(get|post|put|patch|delete)\(\s*['"`](\/[^'"`]*)/;

function nameOn(line: string): string | undefined {
  const route = ROUTE.exec(line);
  return route ? `${route[1]?.toUpperCase()} ${route[2]}` : DECLARATION.exec(line)?.[1];
}

function declared(lines: string[], except: string[]): string[] {
  const known = new Set(except.map(nameOn));
  return lines.flatMap((line) => nameOn(line) ?? []).filter((name) => !known.has(name));
}

/** The nearest declaration above the hunk's first change that has not been closed. */
function enclosingName({ added, removed }: PatchHunk, edit: Edit): string | undefined {
  const [lines, first] = added[0] ? [edit.head.code, added[0].line] : [edit.base.code, removed[0]?.line ?? 0];
  for (let index = first - 1; index >= Math.max(0, first - 500); index--) {
    const line = lines[index] ?? '';
    const name = nameOn(line);
    if (name && (index === first - 1 || !line.trimEnd().endsWith(';'))) return name;
    if (/^([}\])]+;?\s*$|import\b)/.test(line)) break;
  }
  return undefined;
}

function listed(items: string[]): string {
  const shown = items.slice(0, 2).map((item) => shorten(item, 60));
  return items.length > 2 ? `${shown.join(', ')} and ${items.length - 2} more` : shown.join(' and ');
}

function quoted(texts: string[]): string {
  return listed(texts.map((text) => `"${shorten(text, 50)}"`));
}

function lineCount(lines: unknown[]): string {
  return lines.length === 1 ? '1 line' : `${lines.length} lines`;
}

const RULES: ((subject: Subject) => string | false)[] = [
  ({ file }) => file.submodule === true && `Changes the commit of the submodule ${file.path}`,
  ({ file, hunk }) => file.status === 'added' && `Adds ${path.posix.basename(file.path)} with ${lineCount(hunk.added)}`,
  ({ file, hunk }) =>
    file.status === 'deleted' && `Deletes ${path.posix.basename(file.path)} and its ${lineCount(hunk.removed)}`,
  ({ edit, where }) => edit.commentsOnly && `Changes only comments in ${where}`,
  ({ edit, where }) => edit.inert && `Changes only types or white space in ${where}`,
  ({ edit }) => edit.selectors.length > 0 && `Changes the style of ${listed(edit.selectors)}`,
  ({ edit }) => {
    const [added, removed] = [declared(edit.addedCode, edit.removedCode), declared(edit.removedCode, edit.addedCode)];
    if (added.length > 0)
      return removed.length > 0 ? `Replaces ${listed(removed)} with ${listed(added)}` : `Adds ${listed(added)}`;
    return removed.length > 0 && `Removes ${listed(removed)}`;
  },
  ({ edit: { texts }, where }) =>
    texts.added.length > 0 &&
    texts.removed.length > 0 &&
    `Changes ${quoted(texts.removed)} to ${quoted(texts.added)} in ${where}`,
  ({ edit: { texts }, where }) => texts.added.length > 0 && `Adds ${quoted(texts.added)} to ${where}`,
  ({ edit: { texts }, where }) => texts.removed.length > 0 && `Removes ${quoted(texts.removed)} from ${where}`,
  ({ edit: { numbers }, where }) =>
    numbers.added.length === 1 &&
    numbers.removed.length === 1 &&
    `Changes ${numbers.removed[0]} to ${numbers.added[0]} in ${where}`,
  ({ edit, where }) =>
    edit.cosmetic &&
    `Changes ${edit.styled ? 'the styling' : 'only the layout of the code or the order of class names'} in ${where}`,
  ({ edit, file }) => edit.importsOnly && `Changes the imports of ${path.posix.basename(file.path)}`,
  ({ hunk, where }) => hunk.removed.length === 0 && `Adds ${lineCount(hunk.added)} to ${where}`,
  ({ hunk, where }) => hunk.added.length === 0 && `Removes ${lineCount(hunk.removed)} from ${where}`,
];

export function summariseHunk(file: PatchFile, hunk: PatchHunk, edit: Edit): string {
  const where = enclosingName(hunk, edit) ?? path.posix.basename(file.path);
  for (const rule of RULES) {
    const sentence = rule({ file, hunk, edit, where });
    if (sentence) return `${sentence}.`;
  }
  return `Replaces ${lineCount(hunk.removed)} with ${lineCount(hunk.added)} in ${where}.`;
}

/** For a file whose diff has no lines. */
export function summariseFile({ path: file, oldPath, status, binary }: PatchFile): string {
  const name = path.posix.basename(file);
  const sentences = {
    renamed: `Moves ${oldPath} to ${file}.`,
    added: `Adds the ${binary ? 'binary ' : ''}file ${name}.`,
    deleted: `Deletes the ${binary ? 'binary ' : ''}file ${name}.`,
    modified: binary ? `Changes the binary file ${name}.` : `Changes the permissions of ${name}.`,
  };
  return sentences[status];
}
