// A changed file's text at head and at base, without asking git for each.
import type { DiffLine, PatchFile } from '../change.js';

export interface Versions {
  head: string;
  base: string;
  /** Only the diff's own lines are known; the rest are empty. */
  partial: boolean;
}

/** Line numbers come from the diff, which may claim any. */
const MAX_LINE = 200_000;

export function textFromLines(lines: DiffLine[]): string {
  const known: string[] = [];
  for (const { line, text } of lines) if (line <= MAX_LINE) known[line - 1] = text;
  return known.join('\n');
}

export function readVersions(
  sources: { root: string | null; read(file: string): string | undefined },
  file: PatchFile,
): Versions {
  const hunks = [...file.hunks, ...(file.skipped ?? [])].sort((a, b) => a.newStart - b.newStart);
  const after = hunks.flatMap((hunk) => hunk.after);
  const head = file.status === 'deleted' || file.binary ? '' : sources.root ? sources.read(file.path) : undefined;
  const lines = head?.split('\n');
  if (head === undefined || !lines || after.some(({ line, text }) => lines[line - 1]?.trimEnd() !== text.trimEnd())) {
    const base = textFromLines(hunks.flatMap((hunk) => hunk.before));
    return { head: textFromLines(after), base, partial: file.status !== 'added' };
  }
  const parts: string[][] = [];
  let done = 0;
  for (const hunk of hunks) {
    const start = Math.max(0, hunk.newStart - 1);
    parts.push(
      lines.slice(done, start),
      hunk.before.map(({ text }) => text),
    );
    done = start + hunk.after.length;
  }
  return { head, base: [...parts, lines.slice(done)].flat().join('\n'), partial: false };
}
