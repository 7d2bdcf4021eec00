// A change as pieces that can be reverted one by one, and the files and the patch that reverting some of them gives.
import path from 'node:path';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { textAtCommit } from '../affected/snapshot.js';
import type { Change, ChangedFile, Hunk } from '../change/change.js';
import { LOCK_FILE } from '../change/file-roles.js';
import { sourcesOf } from '../change/graph/sources.js';
import type { Blame } from '../core/runs/results.js';
import { readText } from '../core/system/files.js';
import type { Replacements } from './scratch-copy.js';

/** Neighbouring changed lines. A file that is new, gone or renamed is one piece. */
export interface Piece {
  file: ChangedFile;
  /** The first line at head. For a removal, the line after the gap. */
  line: number;
  added: string[];
  removed: string[];
}

function piecesOf(file: ChangedFile, hunk: Hunk): Piece[] {
  const [added, removed] = [hunk.added, hunk.removed].map((lines) => new Set(lines.map(({ line }) => line)));
  const pieces: Piece[] = [];
  for (let [left, right] = [0, 0]; left < hunk.before.length || right < hunk.after.length; left++, right++) {
    const piece: Piece = { file, line: Math.max(1, hunk.newStart) + right, added: [], removed: [] };
    while (removed?.has(hunk.before[left]?.line ?? -1)) piece.removed.push(hunk.before[left++]?.text ?? '');
    while (added?.has(hunk.after[right]?.line ?? -1)) piece.added.push(hunk.after[right++]?.text ?? '');
    if (piece.added.length + piece.removed.length > 0) pieces.push(piece);
  }
  return pieces;
}

/** The hunks that can be behind a failure, each as its pieces. Packages cannot be reverted, nor can pictures. */
export function hunksToTry(change: Change): Piece[][] {
  const sources = sourcesOf(change.root, change.files);
  return change.files
    .filter(({ path: name, binary, submodule }) => !binary && !submodule && !LOCK_FILE.test(name))
    .filter(({ path: name }) => sources.isInApp(name))
    .flatMap((file) => {
      const hunks = file.hunks.filter(({ category }) => category !== 'docs' || /\.mdx?$/.test(file.path));
      if (file.status === 'modified') return hunks.map((hunk) => piecesOf(file, hunk));
      const [added = [], removed = []] = (['added', 'removed'] as const).map((side) =>
        file.hunks.flatMap((hunk) => hunk[side].map(({ text }) => text)),
      );
      return [[{ file, line: 1, added, removed }]];
    });
}

export function reverting({ root, baseSha }: Change, pieces: Piece[]): Replacements {
  const texts: Replacements = new Map();
  for (const { file, line, added, removed } of pieces.toSorted((a, b) => b.line - a.line)) {
    if (file.status !== 'modified') {
      const old = file.oldPath ?? file.path;
      texts.set(file.path, null);
      if (file.status !== 'added') texts.set(old, textAtCommit(root ?? '', baseSha ?? '', old) ?? null);
      continue;
    }
    const text = texts.get(file.path) ?? readText(path.join(root ?? '', file.path)) ?? '';
    const end = text.includes('\r\n') ? '\r\n' : '\n';
    const lines = text.split(/(?<=\n)/).filter(Boolean);
    if (line > lines.length && lines.length > 0 && !text.endsWith('\n')) lines[lines.length - 1] += end;
    lines.splice(line - 1, added.length, ...removed.map((one) => one + end));
    texts.set(file.path, lines.join(''));
  }
  return texts;
}

/** From the working tree to the replacements, for `git apply`. */
export function patchOf(root: string, replacements: Replacements): string {
  const sections = [...replacements].map(([name, after]) => {
    const before = readText(path.join(root, name));
    const [from, to] = [before === undefined ? '/dev/null' : `a/${name}`, after === null ? '/dev/null' : `b/${name}`];
    const mode = before === undefined ? 'new file mode 100644\n' : after === null ? 'deleted file mode 100644\n' : '';
    const options = { context: 1, headerOptions: FILE_HEADERS_ONLY };
    const body = createTwoFilesPatch(from, to, before ?? '', after ?? '', undefined, undefined, options);
    const names = ['a', 'b'].map((side) =>
      /["\\\t\n]/.test(name) ? JSON.stringify(`${side}/${name}`) : `${side}/${name}`,
    );
    return `diff --git ${names.join(' ')}\n${mode}${body}`;
  });
  return sections.join('');
}

export function describePiece({ file, line, added, removed }: Piece): Blame['hunks'][number] {
  const moved = file.oldPath ? [`renamed from ${file.oldPath}`] : [];
  const diff = [...moved, ...removed.map((text) => `-${text}`), ...added.map((text) => `+${text}`)].join('\n');
  return { file: file.path, line, end_line: line + Math.max(0, added.length - 1), diff };
}
