// generate: from a diff to proven drafts.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { writeRun } from '../reporters/write-run.js';
import { openApp } from '../src/app/app.js';
import type { Change } from '../src/change/change.js';
import { findPlaces } from '../src/change/places.js';
import { readChange } from '../src/change/read-change.js';
import { findTargets } from '../src/change/targets.js';

import { loadProject, type Project } from '../src/project/project.js';
import { count } from '../src/runs/plain-text.js';
import { redactData } from '../src/runs/redact.js';
import type { Results } from '../src/runs/results.js';
import { createRun, type Run } from '../src/runs/run-folder.js';
import { buildResults } from '../src/runs/verdict.js';
import { ProctorError } from '../src/system/errors.js';
import { writeJson } from '../src/system/files.js';
import { withLock } from '../src/system/lock.js';
import { type Progress, silent } from '../src/system/progress.js';
import type { Discovery } from './compare/discovery.js';
import { bugFinding, headline, listedItem, trialItem } from './drafting/draft-items.js';
import { placeDrafts, unitRunnerWarning } from './drafting/place-drafts.js';
import { proveDrafts, type Trial } from './drafting/prove.js';
import { loadList, saveList } from './drafting/scenario-list.js';
import { type Exploration, type ExploreOptions, exploreDiff } from './explore-diff.js';
import { Budget } from './search/budget.js';
import { Clues } from './search/clues.js';
import { Stage } from './stage.js';

const DEFAULT_BUDGET_SECONDS = 120;
const MOST_DRAFTS = 8;

export interface GenerateOptions {
  cwd?: string;
  /** A Playwright config, or its folder. */
  config?: string;
  /** The ref to compare with; the default branch by default. */
  base?: string;
  /** Seconds that the search may spend in the browser. */
  budget?: number;
  /** Find the scenarios, and write no draft. */
  list?: boolean;
  /** Write just the scenarios with these ids. */
  only?: string[];
  /** `auto` mocks only empty, failing and slow responses; `required` replays every response that was seen. */
  mock?: ExploreOptions['mock'];
  progress?: Progress;
}

export interface Generated {
  results: Results;
  project: Project;
  run: Run;
  change: Change;
  pages: number;
  /** Set where something kept the search from the change. The results then show what there is. */
  blocked: ProctorError | undefined;
}

export async function generateDrafts(options: GenerateOptions = {}): Promise<Generated> {
  const cwd = options.cwd ?? process.cwd();
  const change = await readChange({ cwd, base: options.base });
  const targets = await findTargets(change);
  const project = await loadProject({ cwd, config: options.config, changedFiles: targets.map(({ file }) => file) });
  return withLock(project.dir, async () => {
    const run = createRun(project.dir);
    writeJson(path.join(run.dir, 'change-map.json'), redactData(change.map));
    const reach = await findPlaces(change, targets, appFolder(project));
    const own = targets.filter(({ file }) => !reach.elsewhere.includes(file));
    const clues = new Clues(project.root, change, own, reach);
    const job: Job = {
      ...options,
      progress: options.progress ?? silent,
      project,
      run,
      change,
      clues,
      digest: digestOf(change, options.mock === 'required'),
    };
    const { results, found } = own.length === 0 ? await withNothingToRun(job) : await withTheApp(job);
    const blocked = found.blocked && new ProctorError(found.blocked.cause, found.blocked.remedy);
    return { results: writeRun(run.dir, results), project, run, change, pages: found.pages, blocked };
  });
}

interface Job extends GenerateOptions {
  progress: Progress;
  project: Project;
  run: Run;
  change: Change;
  clues: Clues;
  digest: string;
}

interface Done {
  results: Results;
  found: Exploration;
}

function withNothingToRun(job: Job): Promise<Done> {
  const { files, label, map } = job.change;
  const why =
    files.length === 0
      ? `There are no changes in ${label}.`
      : `The change (${map.categories_present.join(', ')}) holds nothing that the running app could show.`;
  return conclude(
    job,
    { discoveries: [], findings: [], behaviour: [], coverage: null, pages: 0, notes: [why] },
    undefined,
  );
}

async function withTheApp(job: Job): Promise<Done> {
  const { project, run, change, clues, progress } = job;
  const app = await openApp(project, { baseSha: change.baseSha, runDir: run.dir, progress });
  const stage = await Stage.open(project, app, progress);
  let done: Done;
  try {
    const budget = new Budget((job.budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000);
    const listed = job.only && loadList(project.dir, run, job.digest);
    done = await conclude(
      job,
      listed ?? (await exploreDiff({ stage, clues, budget, mock: job.mock ?? 'auto', runDir: run.dir, progress })),
      stage,
    );
  } finally {
    await stage.close();
    await app.close();
  }
  done.results.notes.unshift(...app.notes);
  return done;
}

/** Chooses among the discoveries, writes and proves their drafts, and sums up. */
async function conclude(job: Job, explored: Exploration, stage: Stage | undefined): Promise<Done> {
  const { project, run, change, digest, progress, only, list } = job;
  const found = {
    ...explored,
    discoveries: recommend(explored.discoveries, change.map.pr_context.directives?.max_items ?? MOST_DRAFTS),
  };
  saveList(run, digest, change, found);
  const unknown =
    only?.filter((id) => !found.discoveries.some(({ scenario }) => scenario.id === id && scenario.checks.length > 0)) ??
    [];
  if (unknown.length > 0)
    throw new ProctorError(
      `there is no scenario ${unknown.join(', ')} to write for this change.`,
      'See the ids with "npx proctor generate --list".',
    );

  const wanted = list
    ? []
    : found.discoveries.filter(({ scenario, recommended }) => (only ? only.includes(scenario.id) : recommended));
  // A run that saw nothing is no reason to give up what an earlier one proved of the same change.
  const adds = only !== undefined || wanted.length === 0;
  const placing = placeDrafts(project, wanted, ({ record }) => list === true || (adds && record?.change === digest));

  const trials =
    stage && placing.placements.length > 0
      ? await proveDrafts(placing.placements, { stage, run, change: digest, progress })
      : [];

  const items = [
    ...trials.flatMap((trial) => trialItem(trial, change)),
    ...placing.taken.map(({ discovery, file, reason }) => listedItem(discovery, change, reason, file)),
    ...(list ? found.discoveries.map((discovery) => listedItem(discovery, change, 'listed, not written')) : []),
  ];
  const isRefuted = (discovery: Discovery): boolean =>
    trials.some(
      (trial) => trial.discovery === discovery && (trial.proof === 'guard' || trial.reason?.includes('at base too')),
    );
  const left = list || only ? [] : found.discoveries.filter(({ recommended, bug }) => !recommended && !bug);
  const results = buildResults({
    run_id: run.id,
    command: 'generate',
    subject: { branch: change.branch, head_sha: change.headSha ?? '', pr_number: change.map.pr.number },
    // Passing at head shows nothing until the base has been seen to differ.
    verdict: items.some(({ proof }) => proof === 'proven') ? 'go' : 'inconclusive',
    items,
    findings: [...found.discoveries.flatMap((discovery) => bugFinding(discovery, items)), ...found.findings],
    behaviour: [
      ...found.discoveries.filter((one) => !one.noBase && !isRefuted(one)).map(({ behaviour }) => behaviour),
      ...found.behaviour,
    ],
    coverage: found.coverage,
    notes: [
      ...change.notes,
      ...found.notes,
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

function givenUp({ discovery, reason }: Trial): string {
  return `No draft for ${headline(discovery)}, because ${reason}.`;
}

/** Regressions first, then what the diff touches directly. */
function recommend(discoveries: Discovery[], most: number): Discovery[] {
  const rank = ({ bug, relation }: Discovery): number => (bug ? 0 : relation === 'direct' ? 1 : 2);
  const ranked = discoveries.toSorted((a, b) => rank(a) - rank(b));
  return ranked.map((discovery, index) => ({
    ...discovery,
    recommended: discovery.scenario.checks.length > 0 && index < most,
  }));
}

/** A config in a folder of its own, such as e2e/, belongs to an app elsewhere in the repository. */
function appFolder(project: Project): string {
  const holdsApp = project.config.webServers.every(
    ({ cwd, command }) =>
      path.resolve(project.dir, cwd ?? '.') === project.dir && !/\.\.|--(filter|prefix|workspace)|\bnx\b/.test(command),
  );
  return holdsApp && !/^(e2e|tests?|playwright)|e2e$/.test(path.basename(project.dir)) ? project.dir : project.root;
}

function digestOf({ baseSha, files }: Change, isRecorded: boolean): string {
  return createHash('sha256')
    .update(JSON.stringify([baseSha, files, isRecorded]))
    .digest('hex')
    .slice(0, 16);
}
