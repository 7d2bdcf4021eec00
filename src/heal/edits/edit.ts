// An edit as plain data, and what a set of edits makes of the files.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import MagicString from 'magic-string';

/** What the app's users now read in another way. */
export interface Rewording {
  url: string;
  before: string;
  after: string;
  /** Why it may mean something else, so that only the user can accept it. */
  doubt?: string;
}

export interface SourceEdit {
  /** Absolute. */
  file: string;
  line: number;
  /** Offsets in the file as it is on disk. */
  start: number;
  end: number;
  text: string;
  /** For the report. */
  from: string;
  to: string;
  why: string;
  /** It changes what a test expects, so only the user can accept it. */
  isExpectation: boolean;
  rewording?: Rewording;
  /** Claude chose it among the healer's candidates, or guessed it. A guess too waits for the user. */
  claude?: 'chose' | 'guessed';
}

export function needsConsent({ isExpectation, claude, rewording }: SourceEdit): boolean {
  return isExpectation || rewording?.doubt !== undefined || claude === 'guessed';
}

export function keyOfEdit({ file, start, end, text }: SourceEdit): string {
  return JSON.stringify([file, start, end, text]);
}

export function isAmong(edits: SourceEdit[], edit: SourceEdit): boolean {
  return edits.some((one) => keyOfEdit(one) === keyOfEdit(edit));
}

export function distinctEdits(edits: SourceEdit[]): SourceEdit[] {
  const byKey = new Map<string, SourceEdit>();
  for (const edit of edits) if (!byKey.get(keyOfEdit(edit))?.isExpectation) byKey.set(keyOfEdit(edit), edit);
  return [...byKey.values()];
}

export function collide(a: SourceEdit, b: SourceEdit): boolean {
  return a.file === b.file && keyOfEdit(a) !== keyOfEdit(b) && a.start < b.end && b.start < a.end;
}

/** The edited text of each file that the edits touch. */
export function applyEdits(edits: SourceEdit[], read: (file: string) => string): Record<string, string> {
  const texts = new Map<string, MagicString>();
  for (const { file, start, end, text } of distinctEdits(edits)) {
    const source = texts.get(file) ?? new MagicString(read(file));
    texts.set(file, start === end ? source.appendLeft(start, text) : source.update(start, end, text));
  }
  return Object.fromEntries([...texts].map(([file, source]) => [file, source.toString()]));
}

/** Where a line of the file on disk stands once the edits are made. */
export function shiftLine(file: string, line: number, edits: SourceEdit[], read: (file: string) => string): number {
  const breaks = (text: string): number => text.split('\n').length - 1;
  return distinctEdits(edits)
    .filter((edit) => edit.file === file && edit.line < line)
    .reduce((at, edit) => at + breaks(edit.text) - breaks(read(file).slice(edit.start, edit.end)), line);
}

/** `blobs` names the two versions, which lets `git apply --3way` merge. */
export function patchFor(name: string, before: string, after: string, blobs: [string, string] | undefined): string {
  const body = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    // The least that git takes: a line nearby may hold a test's password.
    context: 1,
    headerOptions: FILE_HEADERS_ONLY,
  });
  return `diff --git a/${name} b/${name}\n${blobs ? `index ${blobs.join('..')}\n` : ''}${body}`;
}
