// One plain sentence about a hunk: the first row that has something to say.
import path from 'node:path';
import type { DiffLine, PatchFile, PatchHunk } from '../change.js';
import { LOCK_FILE } from '../file-roles.js';
import { type HunkEdit, onlyIn } from '../source/edit.js';
import { isExecutable, isWording, type Outline } from '../source/outline.js';
import { squeeze } from '../source/text.js';
import { shorten } from './context.js';

interface SummaryInput {
  file: PatchFile;
  hunk: PatchHunk;
  edit: HunkEdit;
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
function enclosingName({ added, removed }: PatchHunk, edit: HunkEdit): string | undefined {
  const firstOf = (side: Outline, changed: DiffLine[]): number | undefined =>
    changed.find(({ line }) => isExecutable(side, line))?.line;
  const atHead = firstOf(edit.head, added);
  const [lines, first = 0] = atHead ? [edit.head.code, atHead] : [edit.base.code, firstOf(edit.base, removed)];
  for (let index = first - 1; index >= Math.max(0, first - 500); index--) {
    const line = lines[index] ?? '';
    const name = nameOn(line);
    if (name && (index === first - 1 || /[{([=>:,`]$/.test(line.trimEnd()))) return name;
    if (/^([}\])]+;?\s*$|import\b|<\/script)/.test(line)) break;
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

function submoduleSummary(folder: string): string {
  return `Changes the commit of the submodule ${folder}`;
}

function calls(lines: string[]): string[] {
  return (
    lines
      .join('\n')
      .match(
        /(?<![\w$])(?!(?:if|for|while|switch|catch|function|return)\()[A-Za-z_$][\w$]*(?=\()|(?<=<)[A-Z]\w*(?=[\s/])/g,
      ) ?? []
  );
}

const MAX_QUOTED_CODE = 40;

/** The code between the two sides' common start and end, if both parts are short enough to quote. */
function onlyDifference({ addedCode, removedCode }: HunkEdit): [string, string] {
  const [before = [], after = []] = [removedCode, addedCode].map(
    (lines) => squeeze(lines.join(' ')).match(/[\p{L}\p{N}_$]+|[<>=!&|+*?-]+|./gu) ?? [],
  );
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  const [from = '', to = ''] = [before, after].map((tokens) =>
    tokens
      .slice(start, tokens.length - end)
      .join('')
      .trim(),
  );
  return Math.max(from.length, to.length) > MAX_QUOTED_CODE ? ['', ''] : [from, to];
}

const RULES: ((subject: SummaryInput) => string | false)[] = [
  ({ file }) => file.submodule === true && submoduleSummary(file.path),
  ({ file, hunk }) => file.status === 'added' && `Adds ${path.posix.basename(file.path)} with ${lineCount(hunk.added)}`,
  ({ file, hunk }) =>
    file.status === 'deleted' && `Deletes ${path.posix.basename(file.path)} and its ${lineCount(hunk.removed)}`,
  ({ file }) => LOCK_FILE.test(file.path) && `Changes the locked dependencies in ${path.posix.basename(file.path)}`,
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
  ({ edit: { texts }, where }) =>
    texts.added.some(isWording) && `Adds ${quoted(texts.added.filter(isWording))} to ${where}`,
  ({ edit: { texts }, where }) =>
    texts.removed.some(isWording) && `Removes ${quoted(texts.removed.filter(isWording))} from ${where}`,
  ({ edit: { numbers }, where }) =>
    numbers.added.length === 1 &&
    numbers.removed.length === 1 &&
    `Changes ${numbers.removed[0]} to ${numbers.added[0]} in ${where}`,
  ({ edit, where }) =>
    edit.cosmetic &&
    `Changes ${edit.styled ? 'the styling' : 'only the layout of the code or the order of class names'} in ${where}`,
  ({ edit, file }) => edit.importsOnly && `Changes the imports of ${path.posix.basename(file.path)}`,
  ({ edit, where }) => {
    const [before, after] = onlyDifference(edit);
    if (before && after) return `Changes \`${before}\` to \`${after}\` in ${where}`;
    return after ? `Adds \`${after}\` to ${where}` : before !== '' && `Removes \`${before}\` from ${where}`;
  },
  ({ edit: { addedCode, removedCode }, where }) => {
    const [started, stopped] = [
      onlyIn(calls(addedCode), calls(removedCode)),
      onlyIn(calls(removedCode), calls(addedCode)),
    ];
    if (started.length > 0) return `Uses ${listed(started)} in ${where}`;
    return stopped.length > 0 && `Stops using ${listed(stopped)} in ${where}`;
  },
  ({ hunk, where }) => hunk.removed.length === 0 && `Adds ${lineCount(hunk.added)} to ${where}`,
  ({ hunk, where }) => hunk.added.length === 0 && `Removes ${lineCount(hunk.removed)} from ${where}`,
];

export function summariseHunk(file: PatchFile, hunk: PatchHunk, edit: HunkEdit): string {
  const where = enclosingName(hunk, edit) ?? path.posix.basename(file.path);
  for (const rule of RULES) {
    const sentence = rule({ file, hunk, edit, where });
    if (sentence) return `${sentence}.`;
  }
  return `Replaces ${lineCount(hunk.removed)} with ${lineCount(hunk.added)} in ${where}.`;
}

/** For a file whose diff has no lines. */
export function summariseFile({ path: file, oldPath, status, binary, submodule }: PatchFile): string {
  if (submodule) return `${submoduleSummary(file)}.`;
  const name = path.posix.basename(file);
  const sentences = {
    renamed: `Moves ${oldPath} to ${file}.`,
    added: `Adds the ${binary ? 'binary ' : ''}file ${name}.`,
    deleted: `Deletes the ${binary ? 'binary ' : ''}file ${name}.`,
    modified: binary ? `Changes the binary file ${name}.` : `Changes the permissions of ${name}.`,
  };
  return sentences[status];
}
