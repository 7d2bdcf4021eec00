// What triage takes and gives. Both are plain data, so the same failure always gets the same diagnosis.
import type { Evidence, Exchange } from '../core/runs/evidence.js';
import type { Proof, Triage } from '../core/runs/results.js';

export interface FailureError {
  /** Without colour codes. */
  message: string;
  /** `file:line`, where the error has a place. */
  location?: string;
  /** The source around that place, with its line marked by `>`. */
  snippet?: string;
}

export interface AppHunk {
  file: string;
  removed: { line: number; text: string }[];
  added: { line: number; text: string }[];
}

/** What a passing run of a test saw. `greenOf` makes one from its evidence. */
export interface GreenRun {
  /** The signs of harm that did not keep it from passing. */
  signs: string[];
  /** Response shapes by endpoint. */
  responses: Record<string, string[]>;
}

/** Only `errors` is needed. The more of the rest is known, the surer the diagnosis. */
export interface Failure {
  errors: FailureError[];
  /** Where it failed, if not in the test's own body. */
  phase?: 'hook' | 'teardown' | 'setup project' | 'load' | 'global setup';
  /** The test's steps in order, such as `Click getByRole('button')`, with `at` in milliseconds since the epoch. */
  steps?: { title: string; at: number; failed: boolean }[];
  evidence?: Evidence;
  /** The page's ARIA snapshot, for a test that ran without the fixtures. */
  aria?: string;
  baseUrl?: string;
  /** The project gives its tests a saved sign-in. */
  usesSavedSignIn?: boolean;
  /** Environment variables that the failing file reads, and that have no value. */
  unsetVariables?: string[];
  /** The packages that package.json lists. */
  declaredPackages?: string[];
  proof?: Proof;
  /** The hunks of the app's code: none of tests, tools or documents. */
  hunks?: AppHunk[];
  /** The hunks of the test's own files. */
  testHunks?: AppHunk[];
  /** Files that the change deleted or renamed, by their old path. */
  removedFiles?: string[];
  /** The test, or a helper that it uses, differs from when it last passed; failing that, from the base. */
  testChanged?: boolean;
  /** The same test, run a moment ago against the base. */
  base?: { green: GreenRun } | { error: string };
  /** The last time that it passed on this machine. */
  lastGreen?: GreenRun;
  /** It has passed against this same code: on a retry, a repeat or a rerun. */
  passesToo?: boolean;
  /** Signs of harm that other tests of this run saw, and passed. */
  toleratedSigns?: string[];
}

export interface Diagnosis {
  triage: Triage;
  /** One line that names the cause. */
  title: string;
  /** The same for failures that have one cause. Absent where the cause is unknown. */
  cause?: string;
  /** Text worth looking for in the app's source: an API path, a test id, words on the page. */
  searchTexts: string[];
  /** For a backend fault: the request, what it should have answered and what it did. */
  backend?: { request: Exchange; expected: string; actual: string };
}

/** What a rule concludes. The place and the snippet are the test's, unless the rule gives others. */
export type Conclusion = Omit<Diagnosis, 'triage' | 'searchTexts'> &
  Omit<Triage, 'error' | 'location' | 'snippet' | 'rule'> &
  Partial<Pick<Triage, 'location' | 'snippet'>> & { searchTexts?: string[] };
