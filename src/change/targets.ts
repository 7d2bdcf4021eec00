// Targets: what to look for in the running app, for each changed file that can affect it.
import type { Change, ChangedFile } from './change.js';
import { type FileKind, kindOf } from './file-roles.js';
import { keyMentions, type SourceMention } from './graph/mentions.js';
import type { CodeSide } from './graph/sides.js';
import { type Sources, sourcesOf } from './graph/sources.js';
import { callersOf } from './source/callers.js';
import { executableLines, type HunkEdit, isReadable, literalsOn, onlyIn, readEdits } from './source/edit.js';
import { type Outline, outline } from './source/outline.js';
import { readVersions } from './source/versions.js';

export interface Target {
  /** From the git root. */
  file: string;
  kind: FileKind;
  side: CodeSide;
  /** Changed head lines that can run; for a removal, the nearest such line beside it. */
  lines: number[];
  /** Literals of the changed lines that only head has: strings, text, attribute and locale values. */
  added: string[];
  /** The same, for base. */
  removed: string[];
  /** Unchanged literals around the change and its callers, nearest first; for a locale file, around the uses of its changed keys. */
  nearby: string[];
  /** Numbers in the changed lines, old and new. */
  numbers: number[];
  /** Class names or CSS changed, beyond their order. */
  styled: boolean;
  /** CSS selectors of the changed rules. */
  selectors: string[];
  /** A locale file's changed keys. */
  keys: string[];
}

const NEARBY_LINES = 40;
const MAX_NEARBY = 60;
/** A catalogue that changes more keys than this is a new translation, and its first keys lead to it as well as all. */
const MAX_KEYS = 200;

function unique<T>(items: T[]): T[] {
  return [...new Set(items)];
}

function literalsNear(places: { side: Outline; lines: number[] }[]): string[] {
  const found: string[] = [];
  for (let distance = 0; distance <= NEARBY_LINES; distance++) {
    for (const { side, lines } of places) {
      const around = lines.flatMap((line) => [{ line: line - distance }, { line: line + distance }]);
      for (const text of literalsOn(side, around, 'text')) found.push(text);
    }
  }
  return found.filter(isReadable);
}

function aroundMentions(sources: Sources, mentions: SourceMention[]): { side: Outline; lines: number[] }[] {
  return unique(mentions.map(({ file }) => file)).map((file) => ({
    side: outline(file, sources.read(file) ?? ''),
    lines: mentions.filter((mention) => mention.file === file).map(({ line }) => line),
  }));
}

function sideOf(sources: Sources, file: string, kind: FileKind): CodeSide {
  if (kind === 'config') return 'unknown';
  // A template that no script imports is rendered before it is sent, unless it is plain HTML.
  if (kind === 'template' && (!/\.html?$/.test(file) || /(^|\/)(views|templates)\//.test(file))) return 'server';
  return sources.sideOf(file);
}

function targetOf(sources: Sources, file: ChangedFile, edits: HunkEdit[]): Target {
  const kind = file.submodule ? 'config' : kindOf(file.path);
  const atHead = (role: 'text' | 'number' | 'key'): string[] =>
    edits.flatMap((edit) => literalsOn(edit.head, edit.hunk.added, role));
  const atBase = (role: 'text' | 'number' | 'key'): string[] =>
    edits.flatMap((edit) => literalsOn(edit.base, edit.hunk.removed, role));
  const [newTexts, oldTexts] = [atHead('text').filter(isReadable), atBase('text').filter(isReadable)];
  const [added, removed] = [onlyIn(newTexts, oldTexts), onlyIn(oldTexts, newTexts)];
  const hasLines = kind === 'code' || kind === 'template' || kind === 'style';
  const lines = unique(edits.flatMap(executableLines)).sort((a, b) => a - b);
  const keys = kind === 'locale' ? changedKeys(edits).slice(0, MAX_KEYS) : [];
  const around =
    kind === 'locale'
      ? aroundMentions(
          sources,
          keys.flatMap((key) => keyMentions(sources, key)),
        )
      : edits.slice(0, 1).map((edit) => ({ side: edit.head, lines: [...lines, ...callersOf(edit.head, lines)] }));
  // A limit may be written as an attribute or a string: maxlength="40".
  const numerals = [
    ...atHead('number'),
    ...atBase('number'),
    ...[...newTexts, ...oldTexts].filter((text) => /^-?\d+(\.\d+)?$/.test(text)),
  ];
  return {
    file: file.path,
    kind,
    side: sideOf(sources, file.path, kind),
    lines: hasLines ? lines : [],
    added,
    removed,
    nearby: onlyIn(literalsNear(around), [...added, ...keys]).slice(0, MAX_NEARBY),
    numbers: unique(numerals.map(Number)),
    styled: kind === 'style' || edits.some((edit) => edit.styled),
    selectors: unique(edits.flatMap((edit) => edit.selectors)),
    keys,
  };
}

/** Keys whose value differs: a line that only gained a comma changes nothing. */
function changedKeys(edits: HunkEdit[]): string[] {
  const entries = (side: Outline, lines: { line: number }[]): string[] =>
    lines.flatMap((line) =>
      literalsOn(side, [line], 'key').map((key) => `${key}\0${literalsOn(side, [line], 'text').join('\0')}`),
    );
  const after = edits.flatMap((edit) => entries(edit.head, edit.hunk.added));
  const before = edits.flatMap((edit) => entries(edit.base, edit.hunk.removed));
  return unique(
    [...onlyIn(after, before), ...onlyIn(before, after)].map((entry) => entry.slice(0, entry.indexOf('\0'))),
  );
}

export async function findTargets(change: Change): Promise<Target[]> {
  const sources = sourcesOf(change.root, change.files);
  return change.files.flatMap((file) => {
    if (!sources.isInApp(file.path)) return [];
    const edits = readEdits(file, readVersions(sources, file)).filter((edit) => !edit.inert);
    // Without lines, a file still matters when it is binary or has moved: its place can be its URL.
    const matters = edits.length > 0 || file.binary || file.status === 'renamed';
    return matters ? [targetOf(sources, file, edits)] : [];
  });
}
