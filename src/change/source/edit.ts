// What a hunk does, read from the outlines of both sides.
import type { DiffLine, PatchFile, PatchHunk } from '../change.js';
import { isExecutable, type Literal, type Outline, outline } from './outline.js';
import { squeeze } from './text.js';
import type { Versions } from './versions.js';

export interface AddedAndRemoved {
  added: string[];
  removed: string[];
}

export interface HunkEdit {
  hunk: PatchHunk;
  head: Outline;
  base: Outline;
  /** The changed lines without their comments. */
  addedCode: string[];
  removedCode: string[];
  commentsOnly: boolean;
  /** Nothing changed but comments, types and white space. */
  inert: boolean;
  importsOnly: boolean;
  /** Nothing changed but wording and styling. */
  cosmetic: boolean;
  styled: boolean;
  /** Literals of the changed lines that the other side's changed lines lack. */
  texts: AddedAndRemoved;
  numbers: AddedAndRemoved;
  selectors: string[];
}

const INDENTED_FILE = /\.(py|ya?ml|pug|jade|haml|sass|styl)$/;

export function literalsOn({ literalsAt }: Outline, lines: { line: number }[], role: Literal['role']): string[] {
  const literals = new Set(lines.flatMap(({ line }) => literalsAt.get(line) ?? []));
  return [...literals].filter((literal) => literal.role === role).map((literal) => literal.text);
}

export function onlyIn(texts: string[], others: string[]): string[] {
  const known = new Set(others);
  return [...new Set(texts)].filter((text) => !known.has(text));
}

export function isReadable(text: string): boolean {
  return /[\p{L}\p{N}\p{Sc}]/u.test(text);
}

function pick(all: string[], lines: DiffLine[]): string[] {
  return lines.map(({ line, text }) => all[line - 1] ?? text);
}

function readEdit(file: string, hunk: PatchHunk, head: Outline, base: Outline): HunkEdit {
  const indent = (line: string): string => (INDENTED_FILE.test(file) ? line.slice(0, line.search(/\S/)) : '');
  const tidy = (lines: string[]): string =>
    lines
      .filter((line) => line.trim())
      .map((line) => indent(line) + squeeze(line))
      .join('\n');
  const same = (view: 'code' | 'live' | 'body' | 'logic', form = tidy): boolean =>
    form(pick(head[view], hunk.after)) === form(pick(base[view], hunk.before));
  const sides = (role: Literal['role']): AddedAndRemoved => {
    const [added, removed] = [literalsOn(head, hunk.added, role), literalsOn(base, hunk.removed, role)];
    return { added: onlyIn(added, removed).filter(isReadable), removed: onlyIn(removed, added).filter(isReadable) };
  };
  const classes = (side: Outline, lines: DiffLine[]): string =>
    literalsOn(side, lines, 'style').join(' ').split(' ').sort().join(' ');
  const hasComment = (side: Outline, lines: DiffLine[]): boolean =>
    lines.some(({ line, text }) => (side.code[line - 1] ?? text) !== text);
  const texts = sides('text');
  const inert = same('live') && texts.added.length + texts.removed.length === 0;
  const selectors = [...literalsOn(head, hunk.added, 'selector'), ...literalsOn(base, hunk.removed, 'selector')];
  return {
    hunk,
    head,
    base,
    addedCode: pick(head.code, hunk.added),
    removedCode: pick(base.code, hunk.removed),
    commentsOnly: inert && same('code') && (hasComment(head, hunk.added) || hasComment(base, hunk.removed)),
    inert,
    importsOnly: !inert && same('body'),
    cosmetic: same('logic', (lines) => lines.join('').replace(/[\s,;]/g, '')),
    styled: !inert && (selectors.length > 0 || classes(head, hunk.after) !== classes(base, hunk.before)),
    texts,
    numbers: sides('number'),
    selectors: inert ? [] : [...new Set(selectors)],
  };
}

export function readEdits(file: PatchFile, { head, base, partial }: Versions): HunkEdit[] {
  if (file.hunks.length === 0) return [];
  const [atHead, atBase] = [outline(file.path, head, partial), outline(file.oldPath ?? file.path, base, partial)];
  return file.hunks.map((hunk) => readEdit(file.path, hunk, atHead, atBase));
}

/** Head lines that a removal of running code left side by side: each is the line after the gap. */
function gaps({ hunk, head, base }: HunkEdit): number[] {
  const removed = new Set(hunk.removed.map(({ line }) => line));
  const added = new Set(hunk.added.map(({ line }) => line));
  const found = new Set<number>();
  let atHead = hunk.newStart;
  let cut = false;
  // The loop goes one step past the last line, to close a removal at the end of the hunk.
  for (let atBase = hunk.oldStart; atBase <= hunk.oldStart + hunk.before.length; atBase++) {
    if (removed.has(atBase)) {
      cut ||= isExecutable(base, atBase);
      continue;
    }
    const gap = atHead;
    for (; added.has(atHead); atHead++) cut &&= !isExecutable(head, atHead);
    if (cut) found.add(gap);
    cut = false;
    atHead++;
  }
  return [...found];
}

/** The changed head lines that can run; for a removal, the nearest such line beside it. */
export function executableLines(edit: HunkEdit): number[] {
  if (edit.inert || edit.importsOnly) return [];
  const { head, hunk } = edit;
  const beside = gaps(edit).flatMap((gap) => {
    for (let step = 0; step <= head.body.length; step++) {
      const line = [gap + step, gap - 1 - step].find((candidate) => isExecutable(head, candidate));
      if (line) return [line];
    }
    return [];
  });
  return [...hunk.added.map(({ line }) => line).filter((line) => isExecutable(head, line)), ...beside];
}
