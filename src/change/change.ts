// A change as the stages see it: the ChangeMap, and the lines behind it.
import type { Category, ChangeMap } from './change-map.js';

export interface DiffLine {
  line: number;
  text: string;
}

/** A hunk as the diff gives it, before it is classified. */
export interface PatchHunk {
  oldStart: number;
  newStart: number;
  /** Numbered as at head. */
  added: DiffLine[];
  /** Numbered as at base. */
  removed: DiffLine[];
  /** The whole hunk at base, context included. */
  before: DiffLine[];
  /** The whole hunk at head, context included. */
  after: DiffLine[];
}

export interface PatchFile {
  /** From the git root, with forward slashes. */
  path: string;
  oldPath?: string;
  status: 'added' | 'modified' | 'deleted' | 'renamed';
  binary: boolean;
  submodule?: boolean;
  hunks: PatchHunk[];
  /** Hunks that a directive left out. The base's text cannot be told without them. */
  skipped?: PatchHunk[];
}

export interface Hunk extends PatchHunk {
  category: Category;
}

export interface ChangedFile extends PatchFile {
  hunks: Hunk[];
}

export interface Change {
  root: string | null;
  baseSha: string | null;
  headSha: string | null;
  branch: string;
  /** For messages: `main...HEAD`, or the diff file's name. */
  label: string;
  /** What the directives left. */
  files: ChangedFile[];
  map: ChangeMap;
  /** What the user should know about how the change was read, one sentence each. */
  notes: string[];
}
