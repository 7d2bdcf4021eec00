// Drafts and discoveries as parts of the Results.
import type { Change } from '../../src/change/change.js';
import type { Finding, Item, Proof } from '../../src/core/runs/results.js';
import { askedCaution, reviewId } from '../../src/core/runs/review.js';
import { excerpt } from '../../src/core/text/plain-text.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import type { Discovery } from '../compare/discovery.js';
import { ACCESS_RULES } from '../compare/loss-rules.js';
import { problemInWords } from './proof-runs.js';
import type { DraftProof } from './prove.js';

const RUNS: Record<Proof, string> = {
  proven: 'It passed twice at head and failed at base.',
  catches: 'It failed at head and passed at base.',
  guard: 'It passed at head and at base.',
  unproven: 'It passed twice at head.',
  failing: 'It failed at head.',
};

/** What was seen, in one line. */
export function headline(discovery: Discovery): string {
  // With a colon, `/reset-password: "…"` would be redacted as a secret and its value.
  return `${discovery.path} → ${outcomeOf(discovery)}`;
}

function outcomeOf({ behaviour: { before, after }, bug, hunk }: Discovery): string {
  if (bug) return `${bug.summary}${hunk && ` (${hunk})`}`;
  if (before === after) return `${after}, as before`;
  if (after === 'nothing there') return `${before} is gone`;
  if (before === 'not known' || before === 'this could not be done') return after;
  if (before.startsWith('at '))
    return `it ended ${before}, and now ${after.startsWith('at ') ? 'ends' : 'shows'} ${after}`;
  return before === 'nothing there' ? `${after} is new` : `${before} is now ${after}`;
}

/** An item for a discovery that was not run. */
export function listedItem(discovery: Discovery, change: Change, reason: string, file?: string): Item {
  const { scenario, behaviour, hunk, screenshot, bug } = discovery;
  return {
    id: scenario.id,
    what: scenario.title,
    category: change.map.hunks.find((one) => hunk.startsWith(one.file))?.category ?? 'frontend',
    status: 'skipped',
    evidence: headline(discovery),
    steps: behaviour.steps,
    file,
    hunk: hunk || undefined,
    reason,
    screenshot_ref: screenshot,
    screenshot_focus: screenshot && (bug ? `The page at head: ${bug.summary}.` : `Look for ${behaviour.after}.`),
  };
}

export function draftItem(
  { discovery, name, proof, problem, failure, trace, testSpec }: DraftProof,
  change: Change,
): Item[] {
  if (!proof) return [];
  const file = `${DRAFT_FOLDER}/${name}`;
  const item = listedItem(discovery, change, '', file);
  return [
    {
      ...item,
      status: discovery.bug ? 'fail' : 'pass',
      evidence: `${proof === 'guard' ? discovery.path : item.evidence}\n${RUNS[proof]}`,
      proof,
      reason: problem && problemInWords(problem),
      cautions: discovery.question?.accepted === false ? [askedCaution(discovery.question.id)] : undefined,
      project: discovery.scenario.projects[0] || undefined,
      triage: discovery.bug?.triage,
      trace_ref: trace,
      test_spec_ref: testSpec,
      command: `npx playwright test ${DRAFT_FOLDER}.*${name.replace('.spec.ts', '')}`,
      output_excerpt:
        failure && (proof === 'proven' || discovery.bug)
          ? excerpt(`At ${discovery.bug ? 'head' : 'base'}:\n${failure}`)
          : undefined,
    },
  ];
}

/** For a change of access, the id by which the author confirms it. */
export function accessId({ bug, behaviour }: Discovery): string | undefined {
  return bug && ACCESS_RULES.includes(bug.triage.rule ?? '') ? reviewId([behaviour.url, bug.summary]) : undefined;
}

export function acceptedAccess(discovery: Discovery): Finding {
  const [title, description] = [`Accepted: ${discovery.bug?.summary}`, `Its author confirmed ${accessId(discovery)}.`];
  return { kind: 'access', severity: 'info', title, description, suggestion: '' };
}

export function bugFinding(discovery: Discovery, items: Item[]): Finding[] {
  const { bug, behaviour, scenario } = discovery;
  if (!bug) return [];
  const review_id = accessId(discovery);
  return [
    {
      severity: bug.triage.symptom === 'auth' ? 'critical' : 'high',
      title: headline({ ...discovery, hunk: '' }),
      description: bug.triage.reasoning,
      behaviour: { ...behaviour, screenshot_ref: discovery.screenshot },
      suggestion: `${bug.triage.action}${review_id ? ` If it is meant: npx proctor accept ${review_id}` : ''}`,
      review_id,
      triage: bug.triage,
      kind: bug.triage.rule === 'breaking change' ? 'breaking' : undefined,
      items: items.filter(({ id }) => id === scenario.id).map(({ id }) => id),
    },
  ];
}
