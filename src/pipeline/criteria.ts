// Carries out the description's acceptance criteria and its steps for testing, where they read as whole flows.
import { generateWritten } from '../../generators/written/generate.js';
import { changeSource } from '../../generators/written/requirements/source.js';
import type { Item, ReviewEntry } from '../core/runs/results.js';
import { reviewEntry } from '../core/runs/review.js';
import { oneLine } from '../core/text/plain-text.js';
import { absorb } from './absorb.js';
import type { PipelineJob, PlanItemOf } from './plan-answers.js';

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Answers those of `due` that a flow settles. Gives an entry for steps for testing that nothing settles. */
export async function carryOutCriteria(job: PipelineJob, due: PlanItemOf<'criterion'>[]): Promise<ReviewEntry[]> {
  const { project, change, answers, runDir, progress } = job;
  const { source, howToTest } = await changeSource(change.map.pr_context);
  const where = { cwd: project.dir, config: project.configFile };
  const ran = source.flows.length > 0 && (await generateWritten({ ...where, sources: [source], ai: false, progress }));
  const { items = [], requirements = source.requirements } = ran
    ? absorb(ran.results, 'criteria', project.dir, runDir)
    : {};
  // A step that could not be taken may have been misread. Only a check that was reached speaks of the app.
  const settles = ({ status, triage }: Item): boolean => status === 'pass' || triage?.symptom === 'assertion';
  const answerTo = (ids: string[] = []): Item | undefined =>
    items.find((item) => ids.includes(item.id) && settles(item));

  for (const item of due) {
    const start = lettersOf(item.check.text);
    const answer = answerTo(requirements.criteria.find(({ text }) => lettersOf(text).startsWith(start))?.items);
    if (answer)
      answers.enter(item, {
        ...answer,
        what: item.what,
        proof: answer.status === 'fail' ? 'failing' : undefined,
        reason: undefined,
      });
  }
  if (!howToTest) return [];
  const answer = answerTo(requirements.criteria.find(({ id }) => id === 'T1')?.items);
  if (!answer) return [uncheckedCriterion(`How to test: ${howToTest}`)];
  answers.add({ ...answer, proof: answer.status === 'fail' ? 'failing' : undefined, reason: undefined });
  return [];
}

export function uncheckedCriterion(text: string, why?: string): ReviewEntry {
  return reviewEntry({ kind: 'unchecked-criterion', what: oneLine(text, 300), after: why });
}
