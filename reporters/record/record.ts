// A Playwright run as plain data, before triage. Files are relative to the project; attachments are absolute.
import type { Evidence } from '../../src/core/runs/evidence.js';
import type { TestReach } from '../../src/core/runs/test-reach.js';
import type { SecretMark } from '../../src/core/secrets/known-secrets.js';
import type { Failure } from '../../src/triage/failure.js';

/** Names a file. The reporter then writes its record there, and leaves triage and reports to whoever set it. */
export const RECORD_FILE = 'PROCTOR_RECORD_FILE';

export interface RecordedStep {
  title: string;
  at: number;
  duration_ms: number;
  failed: boolean;
  isCheck: boolean;
  file?: string;
  line?: number;
}

export interface RecordedError {
  message: string;
  stack: string;
  file?: string;
  line?: number;
}

export interface RecordedVisual {
  name: string;
  pixels: number;
  elements: string[];
  baseline_ref: string;
  diff_ref: string;
  head_ref: string;
  closeup_ref?: string;
}

export interface TestAttachments {
  evidence?: Evidence;
  aria?: string;
  screenshot_ref?: string;
  trace_ref?: string;
  visuals: RecordedVisual[];
}

/** Steps, errors and attachments are those of the last attempt that failed, else of the last. */
export interface TestRecord extends TestAttachments {
  id: string;
  titles: string[];
  project: string;
  repeat: number;
  file: string;
  line: number;
  /** The file that Playwright loaded to find it. For a draft that is its loader. */
  entrance: string;
  /** Its file as a test list names it: from Playwright's root folder. */
  listed?: string;
  /** The projects that its own depends on, or that clean up after it. */
  needs?: string[];
  /** Of all its attempts, where the coverage map was being recorded. */
  reaches?: TestReach[];
  /** Why `--affected` chose it. */
  chosen?: string;
  outcome: 'passed' | 'failed' | 'flaky' | 'skipped' | 'did not run';
  /** It is marked with `test.fail()`. */
  isMeantToFail: boolean;
  /** It belongs to a project that others depend on, or that cleans up after them. */
  isSetUp: boolean;
  reason?: string;
  attempts: number;
  at: number;
  duration_ms: number;
  steps: RecordedStep[];
  errors: RecordedError[];
  phase?: Failure['phase'];
  output: string;
  baseUrl?: string;
  usesSavedSignIn: boolean;
  /** Environment variables that its failing file reads, and that have no value. */
  unsetVariables: string[];
}

export interface RunRecord {
  projectDir: string;
  status: 'passed' | 'failed' | 'timedout' | 'interrupted';
  shard?: string;
  tests: TestRecord[];
  /** Errors outside any test. */
  errors: (RecordedError & { unsetVariables: string[] })[];
  secret_marks: SecretMark[];
}

/** The same for one test in any run, under any config and in every repeat. */
export function keyOf({ project, file, titles }: TestRecord): string {
  return [project, file, ...titles].join(' › ');
}

export function isRed({ outcome }: TestRecord): boolean {
  return outcome === 'failed' || outcome === 'flaky';
}

export function titleOf({ titles }: TestRecord): string {
  return titles.join(' › ');
}
