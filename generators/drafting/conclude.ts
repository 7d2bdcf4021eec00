import type { Change } from '../../src/change/change.js';
import type { Results, ReviewEntry } from '../../src/core/runs/results.js';
import { acceptedIds, withAccepted } from '../../src/core/runs/review.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { ProctorError } from '../../src/core/system/errors.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import type { Project } from '../../src/project/project.js';
import type { Discovery } from '../compare/discovery.js';
import type { SearchResult } from '../compare/search-result.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { RunningSides } from '../paths/running-sides.js';
import { acceptedAccess, accessId, bugFinding, draftItem, headline, listedItem } from './draft-items.js';
import { placeDrafts, unitRunnerWarning } from './place-drafts.js';
import { problemInWords } from './proof-runs.js';
import { type DraftProof, proveDrafts } from './prove.js';
import { saveList } from './scenario-list.js';
import { bestVerdict } from './verdict-limit.js';

const MOST_DRAFTS = 8;

export interface DraftingJob {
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

export interface Concluded {
  results: Results;
  found: SearchResult;
}

/** Chooses among the discoveries, writes and proves their drafts, and sums up. */
export async function conclude(
  job: DraftingJob,
  explored: SearchResult,
  sides: RunningSides | undefined,
): Promise<Concluded> {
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
  // A run that found nothing keeps the drafts that an earlier run proved for the same change.
  const adds = only !== undefined || wanted.length === 0;
  const placing = placeDrafts(
    project,
    wanted,
    ({ record }) =>
      list === true || (adds && record?.change === digest) || job.kept?.includes(record?.key ?? '') === true,
  );

  const proofs =
    sides && placing.placements.length > 0
      ? await proveDrafts(placing.placements, { sides, run, change: digest, progress, pageObjects: job.pageObjects })
      : [];

  const items = [
    ...proofs.flatMap((draft) => draftItem(draft, change)),
    ...placing.taken.map(({ discovery, file, reason }) => listedItem(discovery, change, reason, file)),
    ...(list ? found.discoveries.map((discovery) => listedItem(discovery, change, 'listed, not written')) : []),
  ];
  const proofOf = ({ scenario }: Discovery): DraftProof | undefined =>
    proofs.find(({ discovery }) => discovery.scenario.id === scenario.id);
  const isRefuted = (discovery: Discovery): boolean => {
    const { proof, problem, isRefuted } = proofOf(discovery) ?? {};
    return proof === 'guard' || problem?.kind === 'passes-at-base' || (!proof && isRefuted === true);
  };
  const left =
    list || only ? [] : found.discoveries.filter(({ recommended, bug, withheld }) => !recommended && !bug && !withheld);
  const results = buildResults({
    run_id: run.id,
    command: 'generate',
    subject: { branch: change.branch, head_sha: change.headSha ?? '', pr_number: change.map.pr.number },
    ...bestVerdict(found, items, job),
    items,
    findings: [...found.discoveries.flatMap((discovery) => bugFinding(discovery, items)), ...found.findings],
    behaviour: [
      ...found.discoveries
        .filter((one) => !one.noBase && !isRefuted(one) && one.behaviour.before !== one.behaviour.after)
        .map((one) => proofOf(one)?.discovery ?? one)
        .map(({ behaviour, screenshot }) => ({ ...behaviour, screenshot_ref: screenshot })),
      ...found.behaviour,
    ],
    review: withAccepted(
      [
        // A check of the page says nothing about rows that differ.
        ...discoveries.flatMap((one) => (one.question && (one.question.rows || !isRefuted(one)) ? one.question : [])),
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
      ...chosen.flatMap((discovery) => (discovery.withheld ? [givenUp(discovery, discovery.withheld)] : [])),
      ...proofs.flatMap(({ discovery, proof, problem }) =>
        !proof && problem ? givenUp(discovery, problemInWords(problem)) : [],
      ),
      ...(proofs.some(({ proof }) => proof) ? unitRunnerWarning(project) : []),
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

function givenUp(discovery: Discovery, why: string): string {
  return `No draft for ${headline(discovery)}, because ${why}.`;
}

/** Regressions first, then what the diff touches directly. Other differences from a bug's line get no draft: they are likely that bug. */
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
