// Cuts a diff into one section a file, leaving out mail headers, commit messages and signatures.
import { ProctorError } from '../../core/system/errors.js';
import { tooLarge } from '../git.js';

export interface PatchSection {
  header: string[];
  /** Hunk headers and their lines. */
  body: string[];
}

const MAX_LINES = 1_000_000;
const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
/** What `diff.submodule=log` prints instead of a hunk. */
export const SUBMODULE_LOG = /^Submodule (.+) [\da-f]{7,}\.{2,3}[\da-f]{7,}/;
const GIT_HEADER =
  /^((old|new|new file|deleted file) mode |(dis)?similarity index |(rename|copy) (from|to) |index |Binary files |GIT binary patch|--- |\+\+\+ )/;

function damaged(name: string, index: number, why: string): ProctorError {
  return new ProctorError(
    `${name} is damaged at line ${index + 1}: ${why}.`,
    'Save the diff again with "git diff --output=FILE", without editing it.',
  );
}

/** Copies the hunk at `start` by the counts in its header, since its lines can look like headers. Gives its end. */
function copyHunk(lines: string[], start: number, body: string[], name: string): number {
  const counts = HUNK_HEADER.exec(lines[start] ?? '');
  if (!counts) throw damaged(name, start, 'this is no hunk header');
  let before = Number(counts[1] ?? 1);
  let after = Number(counts[2] ?? 1);
  let index = start + 1;
  const first = body.push(counts[0]);
  for (; before > 0 || after > 0 || lines[index]?.startsWith('\\'); index++) {
    // Editors strip the lone space of an empty context line.
    const line = lines[index] === '' ? ' ' : lines[index];
    if (line?.startsWith('\\')) continue;
    if (!line || !/^[-+ ]/.test(line)) throw damaged(name, start, 'the hunk is shorter than its header says');
    if (line[0] !== '+') before--;
    if (line[0] !== '-') after--;
    body.push(line);
  }
  const overruns = /^[-+]/.test(lines[index] ?? '') && !/^(-- ?$|--- )/.test(lines[index] ?? '');
  if (before < 0 || after < 0 || overruns) throw damaged(name, start, 'the hunk does not match its header');
  if (!body.slice(first).some((line) => /^[-+]/.test(line))) {
    throw new ProctorError(
      `${name} has a hunk without a changed line, at line ${start + 1}.`,
      'Save the diff again without --word-diff or --color-words.',
    );
  }
  return index;
}

export function cutSections(text: string, name: string): PatchSection[] {
  const lines = text.replace(/\n$/, '').split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw tooLarge(`has more than ${MAX_LINES.toLocaleString('en-US')} lines`);
  const sections: PatchSection[] = [];
  let index = 0;
  while (index < lines.length) {
    const line = lines[index] ?? '';
    const header = [line];
    if (/^(diff --(cc|combined) |@@@ )/.test(line)) {
      throw new ProctorError(
        `${name} is the combined diff of a merge, which has no single base.`,
        'Use "git diff COMMIT^1 COMMIT" instead.',
      );
    }
    if (line.startsWith('@@ -')) throw damaged(name, index, 'this hunk follows no file header');
    index++;
    if (line.startsWith('diff --git ')) {
      while (GIT_HEADER.test(lines[index] ?? '')) header.push(lines[index++] ?? '');
    } else if (line.startsWith('--- ') && lines[index]?.startsWith('+++ ')) {
      header.push(lines[index++] ?? '');
    } else if (!/^Binary files .+ and .+ differ$/.test(line) && !SUBMODULE_LOG.test(line)) {
      continue;
    }
    const body: string[] = [];
    while (lines[index]?.startsWith('@@ ')) index = copyHunk(lines, index, body, name);
    const complete = header.some((entry) => /^(new|deleted|rename|copy|Binary|GIT|Submodule) /.test(entry));
    if (body.length === 0 && (!complete || header.some((entry) => entry.startsWith('--- ')))) {
      throw damaged(name, index - 1, 'a file header has no hunk after it');
    }
    if (body.length > 0 && !(header.at(-2)?.startsWith('--- ') && header.at(-1)?.startsWith('+++ '))) {
      throw damaged(name, index - body.length, 'this hunk follows no "---" and "+++" pair');
    }
    sections.push({ header, body });
  }
  return sections;
}
