// Carries out the description's acceptance criteria and its steps for testing, where they read as whole flows.
import { generateWritten } from '../../generators/written/generate.js';
import { changeSource } from '../../generators/written/requirements/source.js';
import type { Item, Results, ReviewEntry } from '../core/runs/results.js';
import { reviewEntry } from '../core/runs/review.js';
import { oneLine } from '../core/text/plain-text.js';
import { absorb } from './absorb.js';
import type { PipelineJob } from './plan-answers.js';
import type { SharedSides } from './shared-sides.js';

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Answers the criteria that a flow settles. Steps for testing that nothing settles become an entry for review. */
export async function carryOutCriteria(job: PipelineJob, shared: SharedSides): Promise<void> {
  const { project, change, answers, runDir, progress } = job;
  const due = answers.due('criterion');
  const { source, howToTest } = await changeSource(change.map.pr_context);
  const walk = async (): Promise<Results> => {
    const sides = await shared.openClean();
    const { results } = await generateWritten({ cwd: project.dir, sides, sources: [source], ai: false, progress });
    return absorb(results, 'criteria', project.dir, runDir);
  };
  const ran = source.flows.length > 0 ? await answers.orNote('The criteria were not carried out', walk) : undefined;
  const { criteria } = ran?.requirements ?? source.requirements;
  // A step that could not be taken may have been misread. Only a check that was reached speaks of the app.
  const settles = ({ status, triage }: Item): boolean => status === 'pass' || triage?.symptom === 'assertion';
  const answerTo = (criterion: { items: string[] } | undefined): Item | undefined => {
    const own = ran?.items.filter(({ id }) => criterion?.items.includes(id)) ?? [];
    const answer =
      own.find((item) => item.status === 'fail' && settles(item)) ?? (own.every(settles) ? own[0] : undefined);
    return answer && { ...answer, proof: answer.status === 'fail' ? 'failing' : undefined, reason: undefined };
  };

  for (const item of due) {
    const answer = answerTo(criterionOf(item.check.text, criteria));
    if (answer) answers.enter(item, { ...answer, what: item.what });
  }
  if (!howToTest) return;
  const answer = answerTo(criteria.find(({ id }) => id === 'T1'));
  if (answer) answers.add(answer);
  else answers.review.push(uncheckedCriterion(`How to test: ${howToTest}`));
}

/** The plan cuts a long criterion short. Its beginning then stands for it, unless another begins alike. */
export function criterionOf<T extends { text: string }>(planned: string, criteria: T[]): T | undefined {
  const start = lettersOf(planned);
  const alike = start ? criteria.filter(({ text }) => lettersOf(text).startsWith(start)) : [];
  return alike.find(({ text }) => lettersOf(text) === start) ?? (alike.length === 1 ? alike[0] : undefined);
}

export function uncheckedCriterion(text: string, why?: string): ReviewEntry {
  return reviewEntry({ kind: 'unchecked-criterion', what: oneLine(text, 300), after: why });
}
