// Reads a test's past from the history, and adds this run to it.
import type { History, HistoryEntry } from '../../src/core/runs/history.js';
import type { Item } from '../../src/core/runs/results.js';
import { redactData } from '../../src/core/secrets/redact.js';
import { digest } from '../../src/core/system/digest.js';
import type { Failure } from '../../src/triage/failure.js';
import { greenOf } from '../../src/triage/signs.js';
import { keyOf, type TestRecord } from '../record/record.js';
import type { Workspace } from './workspace.js';

/** The test's file, and the page objects and helpers in which its steps ran. */
export function filesOf(test: TestRecord): string[] {
  const files = [test, ...test.steps].flatMap(({ file }) => (file && !file.includes('node_modules/') ? [file] : []));
  return [...new Set(files)];
}

export class TestHistory {
  constructor(
    private readonly history: History,
    private readonly workspace: Workspace,
  ) {}

  entryOf(test: TestRecord): HistoryEntry | undefined {
    return this.history.tests[digest(keyOf(test))];
  }

  /** A test that was flaky when it last passed does not show that the app was sound then. */
  lastGreen(test: TestRecord): Pick<Failure, 'lastGreen' | 'testChanged'> | undefined {
    const green = this.entryOf(test)?.green;
    if (!green || green.wasFlaky) return undefined;
    const responses = Object.entries(green.responses).map(([endpoint, key]) => [
      endpoint,
      this.history.shapes[key] ?? [],
    ]);
    return {
      lastGreen: { signs: green.signs, responses: Object.fromEntries(responses) },
      testChanged: Object.entries(green.files).some(([file, was]) => this.digestOf(file) !== was),
    };
  }

  labelOf(test: TestRecord): Item['history'] {
    const last = this.entryOf(test)?.last;
    if (test.outcome === 'passed') return last === 'failed' ? 'fixed' : undefined;
    if (!last || (test.outcome !== 'failed' && test.outcome !== 'flaky')) return undefined;
    return last === 'passed' ? 'new' : 'recurring';
  }

  /** The history with this run in it. */
  after(tests: TestRecord[], sha: string | undefined): History {
    const next: History = { format: 1, tests: { ...this.history.tests }, shapes: { ...this.history.shapes } };
    const outcomes = new Map<string, HistoryEntry['last']>();
    for (const test of tests) {
      const { outcome } = test;
      if (outcome === 'skipped' || outcome === 'did not run') continue;
      const key = digest(keyOf(test));
      // Repeats of one test that disagree make it flaky.
      const last = (outcomes.get(key) ?? outcome) === outcome ? outcome : 'flaky';
      outcomes.set(key, last);
      const green =
        outcome === 'passed' && !test.isMeantToFail ? this.greenEntry(test, sha, next) : next.tests[key]?.green;
      const wasFlaky = last === 'flaky' || (green?.wasFlaky ?? false);
      next.tests[key] = { last, at: Date.now(), green: green && { ...green, wasFlaky } };
    }
    return next;
  }

  private greenEntry(test: TestRecord, sha: string | undefined, into: History): HistoryEntry['green'] {
    const { signs, responses } = redactData(greenOf(test.evidence));
    const keys = Object.entries(responses).map(([endpoint, shape]) => {
      const key = digest(shape.join());
      into.shapes[key] = shape;
      return [endpoint, key];
    });
    const files = filesOf(test).map((file) => [file, this.digestOf(file)]);
    return { sha, files: Object.fromEntries(files), signs, responses: Object.fromEntries(keys), wasFlaky: false };
  }

  private readonly digests = new Map<string, string>();

  private digestOf(file: string): string {
    const known = this.digests.get(file) ?? digest(this.workspace.read(file) ?? '');
    this.digests.set(file, known);
    return known;
  }
}
