// What a draft's runs at head and at base say about it. These rules alone decide its label.
import type { Proof } from '../../src/core/runs/results.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import type { Outcome } from '../../src/suite/outcomes.js';
import type { Discovery } from '../compare/discovery.js';

/** Why a draft was given up, or why its base says nothing. */
export type ProofProblem =
  | { kind: 'harmful' | 'no-base'; why: string }
  | { kind: 'fails-at-head' | 'fails-elsewhere-at-base'; error: string | undefined }
  | { kind: 'bug-not-shown-at-head' | 'bug-at-base-too' | 'passes-at-base' };

/** The lines of a draft's file that concern the change. */
export interface ChangeLines {
  from: number;
  to: number;
}

export interface Label {
  /** Undefined for a draft that is given up. */
  proof?: Proof;
  problem?: ProofProblem;
}

/** To follow the word "because". */
export function problemInWords(problem: ProofProblem): string {
  switch (problem.kind) {
    case 'harmful':
    case 'no-base':
      return problem.why;
    case 'fails-at-head':
      return `its test did not pass twice at head (${firstLine(problem.error ?? 'it did not run', 100)})`;
    case 'fails-elsewhere-at-base':
      return `at base it failed elsewhere than on the change: ${firstLine(problem.error ?? 'it did not run', 120)}`;
    case 'bug-not-shown-at-head':
      return 'its test did not fail at head as expected';
    case 'bug-at-base-too':
      return 'its test did not pass at base';
    case 'passes-at-base':
      return 'its test passes at base too';
  }
}

/** Whether every run at head went as the search saw: a bug's draft fails on its checks, and any other passes. */
export function isAsSeen({ bug, scenario }: Discovery, lines: ChangeLines, runs: Outcome[]): boolean {
  const checks = { from: lines.from - scenario.anchors.length, to: Infinity };
  return runs.length > 0 && runs.every((run) => (bug ? failsWithin(run, checks) : run.status === 'passed'));
}

/** Whether a run at head took every step, and did not find what the search had seen after them. */
export function refutes({ bug, scenario }: Discovery, lines: ChangeLines, runs: Outcome[]): boolean {
  return !bug && scenario.newFromStep === undefined && runs.some((run) => failsWithin(run, lines));
}

/** For a draft that went as expected at head. */
export function labelByBase(discovery: Discovery, lines: ChangeLines, atBase: Outcome | undefined): Label {
  const passes = atBase?.status === 'passed';
  if (discovery.bug) return passes ? { proof: 'catches' } : { problem: { kind: 'bug-at-base-too' } };
  if (passes) return discovery.relation === 'direct' ? { proof: 'guard' } : { problem: { kind: 'passes-at-base' } };
  if (failsWithin(atBase, lines)) return { proof: 'proven' };
  return { proof: 'unproven', problem: { kind: 'fails-elsewhere-at-base', error: errorOf(atBase) } };
}

export function labelWithoutBase({ bug }: Discovery, why: string): Label {
  return { proof: bug ? 'failing' : 'unproven', problem: { kind: 'no-base', why } };
}

/** A timeout gives two errors, and the one with a place says what was waited for. */
export function errorOf(outcome: Outcome | undefined): string | undefined {
  const error = outcome?.errors.find(({ location }) => location) ?? outcome?.errors[0];
  // A run at base is ended early by a timeout that is proctor's, and that the user would look for in vain.
  return error?.message.replace(/\n +- Test timeout of \d+ms exceeded\.$/m, '');
}

/** A lost connection or a crashed browser is no failure of the page. */
function failsWithin(outcome: Outcome | undefined, { from, to }: ChangeLines): boolean {
  const error = outcome?.errors.find(({ location }) => location?.file === outcome.file);
  const isBroken = /net::ERR_|crashed|Target .* closed/.test(firstLine(error?.message ?? ''));
  const line = error?.location?.line ?? 0;
  return outcome?.status === 'failed' && line >= from && line <= to && !isBroken;
}
