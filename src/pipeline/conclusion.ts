// The best verdict that a run's answers allow, and what they do not prove.
import { missedPlace } from '../../reporters/wording.js';
import type { Results } from '../core/runs/results.js';
import { unseenReason } from '../core/runs/verdict.js';
import { count, listed, oneLine } from '../core/text/plain-text.js';
import type { PlanItem } from '../plan/test-plan.js';
import type { PipelineJob } from './plan-answers.js';

const MOST_GAPS = 12;

function hasPassed({ answers }: PipelineJob, { id }: PlanItem): boolean {
  return answers.of(id).some(({ status, proof }) => status === 'pass' && proof !== 'unproven');
}

/** `go` needs changed code that ran. Files that parse are not enough, nor is an API that answers while its pages went unseen. */
export function bestVerdict(
  job: PipelineJob,
  generated: Results | undefined,
  hunks: Results['hunks'],
): Pick<Results, 'verdict' | 'verdict_reason'> {
  const { items } = job.answers.plan;
  const passed = (kinds: string[]): boolean =>
    items.some((item) => kinds.includes(item.check?.kind ?? '') && hasPassed(job, item));
  const open = items.filter((item) => item.check && !hasPassed(job, item));
  const unseen = open.filter(({ check }) => check?.kind === 'browser');
  const doubt =
    job.answers.blocked?.message.replace(/^/, 'proctor could not do all of its job: ') ||
    unseenReason(hunks ?? []) ||
    generated?.doubt ||
    (!passed(['command', 'request', 'browser', 'suite']) && 'Nothing that ran the code passed.') ||
    (open.some(({ check }) => check?.kind === 'disagreement') && 'The description and the diff disagree.') ||
    (!hunks && unseen.length > 0 && !passed(['suite']) && 'The changed pages were not seen.');
  if (doubt) return { verdict: 'inconclusive', verdict_reason: doubt };
  return { verdict: 'go', verdict_reason: generated?.verdict === 'go' ? generated.verdict_reason : undefined };
}

export function gapsOf(job: PipelineJob, coverage: Results['coverage']): string[] {
  const { answers, noServer } = job;
  const { items } = answers.plan;
  // A draft that was promoted earlier is skipped, and has run with the suite instead.
  const passedInSuite = new Set(
    answers.items.flatMap(({ test_id, status, file }) => (test_id && status === 'pass' && file) || []),
  );
  const isBlank = ({ id }: PlanItem): boolean =>
    answers.of(id).every(({ status, file = '' }) => status === 'skipped' && !passedInSuite.has(file));
  const blank = items
    .filter(isBlank)
    .map(
      ({ id, what }) =>
        `${id}, ${oneLine(what, 110).replace(/\.$/, '')}. ${oneLine(answers.of(id)[0]?.reason ?? '', 200)}`,
    );
  const missed = coverage?.missed ?? [];
  const has = (wanted: (item: PlanItem) => boolean): boolean =>
    items.some((item) => wanted(item) && hasPassed(job, item));
  const gaps = [
    !has(({ tool }) => tool !== 'lint-only') &&
      !answers.items.some(({ status, triage }) => status === 'fail' && triage?.rule !== 'source-fact') &&
      'Anything about how the code behaves: nothing that ran it passed.',
    noServer && job.targets.length > 0 && 'Anything about the running app: no server could be started.',
    ...blank.slice(0, MOST_GAPS),
    blank.length > MOST_GAPS && `${count(blank.length - MOST_GAPS, 'more item')} that checked nothing.`,
    missed.length > 0 && `The changed lines that the search did not reach: ${listed(missed.map(missedPlace), 5)}.`,
    has(({ category, tool }) => category === 'schema' && tool === 'lint-only') &&
      'That the migrations suit the data in a real database.',
    has(({ tool }) => tool === 'curl') &&
      'That the values in the answers of the API are right: their status and fields were compared.',
  ];
  return gaps.filter((gap) => typeof gap === 'string');
}
