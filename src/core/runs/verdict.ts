// Counts a run's items and decides its verdict.
import { count, listed } from '../text/plain-text.js';
import type { HunkState, Item, Results } from './results.js';

/** A `verdict` given here can only make the outcome stricter, and `verdict_reason` is the reason for that one. */
export type ResultsInput = Pick<Results, 'run_id' | 'command' | 'items'> &
  Partial<Omit<Results, 'format' | 'summary'>> & {
    /** Both sides were run and compared, which checks something although no test came of it. */
    wasCompared?: boolean;
  };

export function buildResults(input: ResultsInput): Results {
  const { run_id, command, items, verdict: _, verdict_reason: __, wasCompared: ___, ...rest } = input;
  const [verdict, verdict_reason] = decide(input);
  return {
    format: 1,
    run_id,
    command,
    verdict,
    ...(verdict_reason && { verdict_reason }),
    summary: summarize(items),
    items,
    ...rest,
    findings: input.findings ?? [],
    behaviour: input.behaviour ?? [],
    heals: input.heals ?? [],
    reruns: input.reruns ?? 0,
    coverage: input.coverage ?? null,
    notes: input.notes ?? [],
  };
}

function summarize(items: Item[]): Results['summary'] {
  const count = (matches: (item: Item) => boolean | undefined): number => items.filter(matches).length;
  return {
    total: items.length,
    pass: count((item) => item.status === 'pass'),
    fail: count((item) => item.status === 'fail'),
    skipped: count((item) => item.status === 'skipped'),
    flaky: count((item) => item.status === 'pass' && item.flaky),
    did_not_run: count((item) => item.status === 'skipped' && item.did_not_run),
  };
}

function decide(input: ResultsInput): [Results['verdict'], string | undefined] {
  const { items, findings = [], review = [], verdict: atBest = 'go', verdict_reason: given, wasCompared } = input;
  const summary = summarize(items.filter(({ quarantined }) => !quarantined));
  const isQuarantined = (id: string): boolean => items.some((item) => item.id === id && item.quarantined);
  const bugs = findings.filter(
    ({ triage, items: ids = [] }) =>
      triage?.class === 'application-bug' && !(ids.length > 0 && ids.every(isQuarantined)),
  ).length;
  const open = review.filter(({ accepted }) => !accepted).length;
  if (bugs > 0) return ['no-go', `It found ${count(bugs, 'application bug')}.`];
  if (summary.fail > 0) return ['no-go', `${count(summary.fail, 'check')} failed.`];
  if (atBest === 'no-go') return [atBest, given];
  const doubts = [
    open > 0 && `The author has ${count(open, 'point')} to confirm.`,
    atBest === 'inconclusive' && given,
    summary.did_not_run > 0 && `${count(summary.did_not_run, 'check')} did not run.`,
  ].filter(Boolean);
  if (doubts.length > 0) return ['inconclusive', doubts.join(' ')];
  if (summary.pass === 0 && !wasCompared) return ['inconclusive', 'Nothing was checked.'];
  return [atBest, given];
}

/** Undefined where all of the change was seen. */
export function unseenReason(hunks: HunkState[]): string | undefined {
  const missed = hunks.filter(({ state }) => state === 'missed');
  const places = missed.map(({ file, line }) => `${file}:${line}`);
  return missed[0] && `Not all of the change was seen to run: ${listed(places)} (${missed[0].reason}).`;
}
