// Counts a run's items and decides its verdict.
import type { Finding, Item, Results } from './results.js';

/** A `verdict` given here can only make the outcome stricter. */
export type ResultsInput = Pick<Results, 'run_id' | 'command' | 'items'> & Partial<Omit<Results, 'format' | 'summary'>>;

export function buildResults(input: ResultsInput): Results {
  const { run_id, command, items, verdict, ...rest } = input;
  const findings = input.findings ?? [];
  const summary = summarize(items);
  return {
    format: 1,
    run_id,
    command,
    verdict: decide(items, findings, verdict),
    summary,
    items,
    ...rest,
    findings,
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

function decide(items: Item[], findings: Finding[], atBest?: Results['verdict']): Results['verdict'] {
  const summary = summarize(items.filter(({ quarantined }) => !quarantined));
  const isQuarantined = (id: string): boolean => items.some((item) => item.id === id && item.quarantined);
  const foundBug = findings.some(
    ({ triage, items: ids = [] }) =>
      triage?.class === 'application-bug' && !(ids.length > 0 && ids.every(isQuarantined)),
  );
  if (summary.fail > 0 || foundBug || atBest === 'no-go') return 'no-go';
  if (summary.pass === 0 || summary.did_not_run > 0) return 'inconclusive';
  return atBest ?? 'go';
}
