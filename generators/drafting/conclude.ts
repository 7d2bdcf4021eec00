import type { Change } from '../../src/change/change.js';
import type { Item, Results, ReviewEntry } from '../../src/core/runs/results.js';
import { acceptedIds, withAccepted } from '../../src/core/runs/review.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { buildResults, type ResultsInput, unseenReason } from '../../src/core/runs/verdict.js';
import { ProctorError } from '../../src/core/system/errors.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import type { Project } from '../../src/project/project.js';
import type { Discovery } from '../compare/discovery.js';
import type { SearchResult } from '../compare/search-result.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { RunningSides } from '../paths/running-sides.js';
import { acceptedAccess, accessId, bugFinding, headline, listedItem, trialItem } from './draft-items.js';
import { placeDrafts, unitRunnerWarning } from './place-drafts.js';
import { proveDrafts, type Trial } from './prove.js';
import { saveList } from './scenario-list.js';

const MOST_DRAFTS = 8;

export interface Job {
  list?: boolean;
  only?: string[];
  pageObjects?: boolean;
  progress: Progress;
  project: Project;
  run: Run;
  change: Change;
  hints?: Pick<DiffHints, 'movedLimits'>;
  /** Tells one change from another. */
  digest: string;
  /** The scenarios whose drafts stay although this run did not look for them. */
  kept?: string[];
}

export interface Done {
  results: Results;
  found: SearchResult;
}

/** Chooses among the discoveries, writes and proves their drafts, and sums up. */
export async function conclude(job: Job, explored: SearchResult, sides: RunningSides | undefined): Promise<Done> {
  const { project, run, change, digest, progress, only, list } = job;
  const accepted = acceptedIds(project.dir, change);
  const ranked = recommend(explored.discoveries, change.map.pr_context.directives?.max_items ?? MOST_DRAFTS);
  saveList(run, digest, change, { ...explored, discoveries: ranked });
  const meant = ranked.filter((one) => accepted.includes(accessId(one) ?? ''));
  const discoveries = ranked
    .filter((one) => !meant.includes(one))
    .filter(({ question }, _, all) => !question || !isAtABug(question, all))
    .map((one) => ({ ...one, question: one.question && withAccepted([one.question], accepted)[0] }));
  const found = { ...explored, discoveries, findings: [...explored.findings, ...meant.map(acceptedAccess)] };
  const unknown =
    only?.filter((id) => !found.discoveries.some(({ scenario }) => scenario.id === id && scenario.checks.length > 0)) ??
    [];
  if (unknown.length > 0)
    throw new ProctorError(
      `there is no scenario ${unknown.join(', ')} to write for this change.`,
      'See the ids with "npx proctor generate --list".',
    );

  const chosen = found.discoveries.filter(({ scenario, recommended }) =>
    only ? only.includes(scenario.id) : recommended,
  );
  const wanted = list ? [] : chosen.filter(({ withheld }) => !withheld);
  // A run that saw nothing is no reason to give up what an earlier one proved of the same change.
  const adds = only !== undefined || wanted.length === 0;
  const placing = placeDrafts(
    project,
    wanted,
    ({ record }) =>
      list === true || (adds && record?.change === digest) || job.kept?.includes(record?.key ?? '') === true,
  );

  const trials =
    sides && placing.placements.length > 0
      ? await proveDrafts(placing.placements, { sides, run, change: digest, progress, pageObjects: job.pageObjects })
      : [];

  const items = [
    ...trials.flatMap((trial) => trialItem(trial, change)),
    ...placing.taken.map(({ discovery, file, reason }) => listedItem(discovery, change, reason, file)),
    ...(list ? found.discoveries.map((discovery) => listedItem(discovery, change, 'listed, not written')) : []),
  ];
  const isRefuted = (discovery: Discovery): boolean =>
    trials.some(
      (trial) =>
        trial.discovery === discovery &&
        (trial.proof === 'guard' || trial.reason?.includes('at base too') || (!trial.proof && trial.isRefuted)),
    );
  const left =
    list || only ? [] : found.discoveries.filter(({ recommended, bug, withheld }) => !recommended && !bug && !withheld);
  const results = buildResults({
    run_id: run.id,
    command: 'generate',
    subject: { branch: change.branch, head_sha: change.headSha ?? '', pr_number: change.map.pr.number },
    ...bestVerdict(found, items, job.hints),
    items,
    findings: [...found.discoveries.flatMap((discovery) => bugFinding(discovery, items)), ...found.findings],
    behaviour: [
      ...found.discoveries
        .filter((one) => !one.noBase && !isRefuted(one) && one.behaviour.before !== one.behaviour.after)
        .map(({ behaviour, screenshot }) => ({ ...behaviour, screenshot_ref: screenshot })),
      ...found.behaviour,
    ],
    review: withAccepted(
      [
        ...discoveries.flatMap((one) => (one.question && !isRefuted(one) ? one.question : [])),
        ...(found.review ?? []).filter((entry) => !isAtABug(entry, discoveries)),
      ],
      accepted,
    ),
    hunks: found.hunks,
    coverage: found.coverage,
    access: found.access,
    notes: [
      ...change.notes,
      ...found.notes,
      ...(job.kept?.length ? ['The drafts of files that you did not edit were kept without being run again.'] : []),
      ...chosen.flatMap((discovery) =>
        discovery.withheld ? [givenUp({ discovery, reason: discovery.withheld })] : [],
      ),
      ...trials.filter(({ proof }) => !proof).map(givenUp),
      ...(trials.some(({ proof }) => proof) ? unitRunnerWarning(project) : []),
      ...(left.length > 0
        ? [
            `${count(left.length, 'more scenario')} can be written with --only ${left.map(({ scenario }) => scenario.id)}.`,
          ]
        : []),
      ...(placing.retired.length > 0
        ? [
            `Retired ${count(placing.retired.length, 'unedited draft')} of an earlier run: ${placing.retired.join(', ')}.`,
          ]
        : []),
    ],
  });
  return { results, found };
}

/** `go` says that the changed code ran on both sides. Passing at head shows nothing by itself. */
function bestVerdict(
  { hunks, doubt, blocked, discoveries, review = [] }: SearchResult,
  items: Item[],
  hints: Job['hints'],
): Pick<ResultsInput, 'verdict' | 'verdict_reason' | 'doubt' | 'wasCompared'> {
  if (!hunks) return { verdict: items.some(({ proof }) => proof === 'proven') ? 'go' : 'inconclusive' };
  const differs = discoveries.some(({ behaviour }) => behaviour.before !== behaviour.after) || review.length > 0;
  const [limit] = differs ? [] : (hints?.movedLimits.filter(([old, now]) => old !== now) ?? []);
  const unsure =
    (blocked && `proctor could not see the change: ${blocked.cause}`) ??
    doubt ??
    discoveries.flatMap(({ noBase }) => (noBase ? `Nothing was proven, because ${noBase}.` : []))[0] ??
    (limit && `A number went from ${limit[0]} to ${limit[1]}, and no step showed what that does.`);
  const why = (!doubt && !blocked && unseenReason(hunks)) || unsure;
  if (why) return { verdict: 'inconclusive', verdict_reason: why, doubt: unsure, wasCompared: true };
  const outcome = differs ? "every difference is the author's" : 'nothing differs';
  const isInferred = hunks.some(({ state }) => state === 'unmeasured');
  const inferred = isInferred ? ' For lines that cannot be measured, that is inferred from the pages they serve.' : '';
  return { verdict: 'go', verdict_reason: `The changed code ran, and ${outcome}.${inferred}`, wasCompared: true };
}

function givenUp({ discovery, reason }: Pick<Trial, 'discovery' | 'reason'>): string {
  return `No draft for ${headline(discovery)}, because ${reason}.`;
}

/** Regressions first, then what the diff touches directly. What else a faulty line does is likely the same fault. */
function recommend(discoveries: Discovery[], most: number): Discovery[] {
  const rank = ({ bug, relation }: Discovery): number => (bug ? 0 : relation === 'direct' ? 1 : 2);
  const ranked = discoveries.toSorted((a, b) => rank(a) - rank(b));
  const faulty = new Set(discoveries.flatMap(({ bug, hunk }) => (bug ? hunk : [])));
  const isSymptom = ({ bug, hunk, behaviour }: Discovery): boolean =>
    !bug && faulty.has(hunk) && behaviour.before !== behaviour.after;
  return ranked.map((discovery, index) => ({
    ...discovery,
    recommended: discovery.scenario.checks.length > 0 && index < most && !isSymptom(discovery),
  }));
}

/** An entry about the very line of a bug would only tell of that bug again. */
function isAtABug({ kind, file, line }: ReviewEntry, discoveries: Discovery[]): boolean {
  return kind === 'unexplained-change' && discoveries.some(({ bug }) => bug?.triage.location === `${file}:${line}`);
}
