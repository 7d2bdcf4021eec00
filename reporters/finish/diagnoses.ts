// Gathers all that is known about each failure of a run, and has it triaged.

import type { Proof } from '../../src/core/runs/results.js';
import { codeFrame } from '../../src/core/text/plain-text.js';
import type { FailureError } from '../../src/triage/failure.js';
import { greenOf } from '../../src/triage/signs.js';
import { type Diagnosis, diagnose, type Failure } from '../../src/triage/triage.js';
import { keyOf, type RecordedError, type RunRecord, type TestRecord } from '../record/record.js';
import type { ChangeView } from './changes.js';
import { filesOf, type TestHistory } from './test-history.js';
import type { Workspace } from './workspace.js';

/** The red tests, run again against the base and then against the head. */
export interface Reruns {
  base: TestRecord[];
  head: TestRecord[];
}

export interface Diagnoser {
  ofTest(test: TestRecord, proof: Proof | undefined): Diagnosis;
  ofError(error: RunRecord['errors'][number]): Diagnosis;
}

export function diagnoser(
  tests: TestRecord[],
  workspace: Workspace,
  history: TestHistory,
  changeFor: (test?: TestRecord) => ChangeView,
  reruns?: Reruns,
): Diagnoser {
  const passed = [...tests, ...(reruns?.head ?? [])].filter(({ outcome }) => outcome === 'passed');
  const passedKeys = new Set(passed.map(keyOf));
  const atBase = new Map(reruns?.base.map((test) => [keyOf(test), test]));
  const shared = {
    declaredPackages: workspace.declaredPackages(),
    toleratedSigns: [...new Set(passed.flatMap((test) => (test.isMeantToFail ? [] : greenOf(test.evidence).signs)))],
  };
  const placed = ({ message, file, line }: RecordedError): FailureError => {
    if (!file || !line) return { message, location: file };
    return { message, location: `${file}:${line}`, snippet: codeFrame(workspace.read(file) ?? '', line) };
  };
  return {
    ofTest: (test, proof) =>
      diagnose({
        ...shared,
        ...changeFacts(changeFor(test), filesOf(test)),
        errors: test.errors.map(placed),
        phase: test.phase,
        steps: test.steps,
        evidence: test.evidence,
        aria: test.aria,
        baseUrl: test.baseUrl,
        usesSavedSignIn: test.usesSavedSignIn,
        unsetVariables: test.unsetVariables,
        proof,
        ...history.lastGreen(test),
        base: verdictOfBase(test, atBase.get(keyOf(test))),
        passesToo: test.outcome === 'flaky' || passedKeys.has(keyOf(test)),
      }),
    ofError: (error) =>
      diagnose({
        ...shared,
        ...changeFacts(changeFor(), []),
        errors: [placed(error)],
        phase: isLoadError(error) ? 'load' : 'global setup',
        unsetVariables: error.unsetVariables,
      }),
  };
}

function changeFacts({ hunks, removedFiles, hunksByFile }: ChangeView, testFiles: string[]): Partial<Failure> {
  const testHunks = testFiles.flatMap((file) => hunksByFile.get(file) ?? []);
  return { hunks, removedFiles, testHunks, testChanged: testHunks.length > 0 };
}

function isLoadError({ message, file = '' }: RecordedError): boolean {
  return /^SyntaxError: (?!.*JSON)/.test(message) || /\.(spec|test)\.\w+$/.test(file);
}

/** A base that fails in some other way has told nothing about this failure. */
function verdictOfBase(head: TestRecord, base: TestRecord | undefined): Failure['base'] {
  if (base?.outcome === 'passed') return { green: greenOf(base.evidence) };
  const place = ({ errors }: TestRecord): string => errors.map(({ file, line }) => file && `${file}:${line}`).join('');
  const [error] = base?.errors ?? [];
  return base && error && place(base) === place(head) ? { error: error.message } : undefined;
}
