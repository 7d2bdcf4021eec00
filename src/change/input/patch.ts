// Reads a unified diff, from git or from `diff -u`, into files and numbered lines.
import { parsePatch, type StructuredPatch, type StructuredPatchHunk } from 'diff';
import { ProctorError } from '../../core/system/errors.js';
import type { PatchFile, PatchHunk } from '../change.js';
import { tooLarge } from '../git.js';
import { cutSections, type PatchSection, SUBMODULE_LOG } from './patch-sections.js';

const MAX_FILES = 50_000;
const NO_FILE = '/dev/null';
/** git's own prefixes, and those of `diff.mnemonicPrefix`. */
const PREFIXES = /^(a\/b\/|b\/a\/|[cio]\/[wi]\/|[wi]\/[ci]\/|1\/2\/)$/;

function numberLines(hunk: StructuredPatchHunk): PatchHunk {
  const { oldStart, newStart } = hunk;
  const result: PatchHunk = { oldStart, newStart, added: [], removed: [], before: [], after: [] };
  for (const line of hunk.lines) {
    const text = line.slice(1).replace(/^\uFEFF|\r+$/g, '');
    const atBase = { line: oldStart + result.before.length, text };
    const atHead = { line: newStart + result.after.length, text };
    if (line[0] !== '+') result.before.push(atBase);
    if (line[0] !== '-') result.after.push(atHead);
    if (line[0] === '-') result.removed.push(atBase);
    if (line[0] === '+') result.added.push(atHead);
  }
  return result;
}

function headerValue(header: string[], label: RegExp): string | undefined {
  const value = header.find((line) => label.test(line))?.replace(label, '');
  return value && unquote(value);
}

function unquote(name: string): string {
  return name.startsWith('"') ? (parsePatch(`--- ${name}\n+++ ${name}\n`)[0]?.newFileName ?? name) : name;
}

/** Without a rename both names are the same but for their prefixes, so the line splits in the middle. */
function gitName(line: string): string | undefined {
  const names = line.slice('diff --git '.length);
  const middle = (names.length - 1) / 2;
  if (names[middle] !== ' ') return undefined;
  const [before, after] = [unquote(names.slice(0, middle)), unquote(names.slice(middle + 1))];
  if (before === after) return after;
  return before.slice(2) === after.slice(2) ? after.slice(2) : undefined;
}

/** `diff -ru old new` puts a folder before each name; `diff -u x.orig x` does not. */
function plainName(oldName: string, newName: string): string {
  const [before = '', after = ''] = [oldName, newName].map((name) => name.replaceAll('\\', '/').replace(/^\.\//, ''));
  if (before === NO_FILE || after === NO_FILE) return (after === NO_FILE ? before : after).replace(/^[ab]\//, '');
  if (PREFIXES.test(before.slice(0, 2) + after.slice(0, 2))) return after.slice(2);
  const [left, right] = [before.split('/').reverse(), after.split('/').reverse()];
  const differsAt = right.findIndex((part, index) => part !== left[index]);
  return differsAt > 0 ? right.slice(0, differsAt).reverse().join('/') : after;
}

function statusOf(header: string[], patch: StructuredPatch | undefined): PatchFile['status'] {
  const has = (label: RegExp): boolean => header.some((line) => label.test(line));
  // `diff -N` dates a missing file to the epoch.
  if (has(/^(new file mode|copy to|--- .*\t(1970-01-01|1969-12-31))/) || patch?.oldFileName === NO_FILE) return 'added';
  if (has(/^(deleted file mode|\+\+\+ .*\t(1970-01-01|1969-12-31))/) || patch?.newFileName === NO_FILE)
    return 'deleted';
  return has(/^rename to /) ? 'renamed' : 'modified';
}

function readSection({ header, body }: PatchSection, name: string): PatchFile {
  const first = header[0] ?? '';
  const logged = SUBMODULE_LOG.exec(first)?.[1];
  if (logged) return { path: logged, status: 'modified', binary: false, submodule: true, hunks: [] };

  const patch = body.length > 0 ? parsePatch([...header.slice(-2), ...body].join('\n'))[0] : undefined;
  const binaryNames = /^Binary files (.+) and (.+) differ$/.exec(header.at(-1) ?? '');
  const path =
    headerValue(header, /^(rename|copy) to /) ??
    (first.startsWith('diff --git ') ? gitName(first) : undefined) ??
    plainName(patch?.oldFileName ?? binaryNames?.[1] ?? '', patch?.newFileName ?? binaryNames?.[2] ?? '');
  if (!path || (name && path.includes('\uFFFD'))) {
    throw new ProctorError(
      `cannot read the file name in ${name || 'the diff'} at "${first}".`,
      'Save the diff as UTF-8.',
    );
  }
  const oldPath = headerValue(header, /^rename from /);
  const submodule = header.some((line) => /^(index \S+|(new|deleted) file mode) 160000$/.test(line));
  return {
    path,
    ...(oldPath && { oldPath }),
    status: statusOf(header, patch),
    binary: binaryNames !== null || header.includes('GIT binary patch'),
    ...(submodule && { submodule }),
    hunks: patch?.hunks.map(numberLines) ?? [],
  };
}

/** `name` is the saved diff's, for messages; git's own output has none. */
export function readPatch(text: string, name = ''): PatchFile[] {
  const sections = cutSections(text, name || 'the diff');
  if (sections.length === 0 && text.trim()) {
    throw new ProctorError(
      `${name} is not a unified diff: it has no "diff --git" line and no "---" and "+++" pair.`,
      'Pass the output of "git diff", "git show", "git format-patch", "gh pr diff" or "diff -u".',
    );
  }
  if (sections.length > MAX_FILES) throw tooLarge(`has ${sections.length} files, and the limit is ${MAX_FILES}`);
  return sections.map((section) => readSection(section, name));
}
