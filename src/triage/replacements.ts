// Finds where a hunk put one literal in the place of another.
import type { AppHunk } from './failure.js';

export interface LiteralSwap {
  from: string;
  to: string;
  /** `file:line` at head. */
  location: string;
  /** The two lines, as a diff shows them. */
  snippet: string;
  /** The literal is all that changed on its line. */
  isWholeEdit: boolean;
}

/** Quotes, tags and template markers: whatever can end a literal in code or markup. */
const LITERAL_EDGE = /["`<>{}]|(?<!\p{L})'|'(?!\p{L})/u;
const LONGEST_LINE = 2000;

/** Every literal that a changed line swapped for another, where the rest of the line shows it is the same line. */
export function replacementsIn(hunks: AppHunk[], concerns: (literal: string) => boolean): LiteralSwap[] {
  return hunks.flatMap(({ file, removed, added }) => {
    const stayed = new Set(removed.map(({ text }) => text.trim()));
    const fresh = added.filter(({ text }) => text.length < LONGEST_LINE && !stayed.has(text.trim()));
    const kept = new Set(added.flatMap(({ text }) => piecesOf(text)));
    return removed.flatMap((old) => {
      const before = piecesOf(old.text);
      const places = before.flatMap((piece, at) => (piece && !kept.has(piece) && concerns(piece) ? [at] : []));
      if (places.length === 0) return [];
      return fresh.flatMap((line) => {
        const after = piecesOf(line.text);
        const differing = before.filter((piece, at) => piece !== after[at]).length;
        if (after.length !== before.length || differing > Math.max(1, before.length / 2)) return [];
        return places
          .filter((at) => after[at])
          .map((at) => ({
            from: before[at] ?? '',
            to: after[at] ?? '',
            location: `${file}:${line.line}`,
            snippet: `- ${old.text.trim()}\n+ ${line.text.trim()}`,
            isWholeEdit: differing === 1,
          }));
      });
    });
  });
}

function piecesOf(line: string): string[] {
  return line
    .slice(0, LONGEST_LINE)
    .split(LITERAL_EDGE)
    .map((piece) => piece.trim());
}

const WORD = /\d+(?:[.,]\d+)*|[\p{L}\d_-]+|\S/gu;

/** What is left of two texts without the words that they begin and end with alike. */
export function differingMiddle(a: string, b: string): [string, string] {
  const [first, second] = [a, b].map((text): string[] => text.match(WORD) ?? []) as [string[], string[]];
  while (first.length > 0 && first[0] === second[0]) [first, second].map((words) => words.shift());
  while (first.length > 0 && first.at(-1) === second.at(-1)) [first, second].map((words) => words.pop());
  return [first.join(' '), second.join(' ')];
}

/** The hunk that swaps `from` for `to`: as whole literals, or as the one part in which they differ. */
export function swapOf(hunks: AppHunk[], from: string, to: string): LiteralSwap | undefined {
  const [gone, come] = differingMiddle(from, to);
  const mentions = (piece: string): boolean => piece.includes(gone.split(' ')[0] ?? '');
  const onOneLine = replacementsIn(hunks, mentions).find((edit) => {
    if (edit.from.includes(from) && !edit.to.includes(from) && to.includes(edit.to)) return true;
    const [editGone, editCome] = differingMiddle(edit.from, edit.to);
    const isSameEdit = editGone === gone && editCome === come;
    // A lone digit changes on many a line of logic, so it counts only inside text that the test saw.
    return isSameEdit && (/\p{L}{2}|\d.*\d/u.test(gone + come.slice(1)) || from.includes(edit.from));
  });
  return onOneLine ?? swapInRewrittenHunk(hunks, from, to) ?? swapOfParts(hunks, from, to);
}

/** A text that is put together from literals: the hunks' swaps, one or two of them, turn it into the new one. */
function swapOfParts(hunks: AppHunk[], from: string, to: string): LiteralSwap | undefined {
  const words = (literal: string): string => literal.replace(/\$$/, '');
  const isWords = (literal: string): boolean =>
    /^[\p{L}\p{M}\s.,!?'-]*\p{L}[\p{L}\p{M}\s.,!?'-]*$/u.test(words(literal));
  const swaps = replacementsIn(hunks, (literal) => isWords(literal) && from.includes(words(literal)))
    .filter((one) => isWords(one.to))
    .slice(0, 10);
  const results = (text: string, swap: LiteralSwap): string[] =>
    text
      .split(words(swap.from))
      .slice(1, 20)
      .map((_, at) => {
        const parts = text.split(words(swap.from));
        return (
          parts.slice(0, at + 1).join(words(swap.from)) + words(swap.to) + parts.slice(at + 1).join(words(swap.from))
        );
      });
  const found = swaps.find((swap) =>
    results(from, swap).some((text) => text === to || swaps.some((next) => results(text, next).includes(to))),
  );
  return found && { ...found, isWholeEdit: false };
}

function swapInRewrittenHunk(hunks: AppHunk[], from: string, to: string): LiteralSwap | undefined {
  const holding = (lines: AppHunk['added'], literal: string): AppHunk['added'][number] | undefined =>
    lines.find(({ text }) => piecesOf(text).includes(literal));
  for (const { file, removed, added } of /\p{L}{2}/u.test(from) && to ? hunks : []) {
    const line = holding(added, to);
    if (!line || !holding(removed, from) || holding(removed, to) || holding(added, from)) continue;
    return { from, to, location: `${file}:${line.line}`, snippet: `+ ${line.text.trim()}`, isWholeEdit: false };
  }
  return undefined;
}

export function lineWith(hunks: AppHunk[], side: 'added' | 'removed', text: string): string | undefined {
  for (const hunk of text ? hunks : []) {
    const found = hunk[side].find((line) => line.text.includes(text));
    if (found) return `${hunk.file}:${side === 'added' ? found.line : (hunk.added[0] ?? found).line}`;
  }
  return undefined;
}
