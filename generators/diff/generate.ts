// generate: from a diff to proven drafts.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { writeRun } from '../../reporters/write-run.js';
import { advise } from '../../src/advice/advise.js';
import { openApp } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { readChange } from '../../src/change/read-change.js';
import { findTargets } from '../../src/change/targets.js';
import type { Results } from '../../src/core/runs/results.js';
import { acceptedIds } from '../../src/core/runs/review.js';
import { createRun, type Run } from '../../src/core/runs/run-folder.js';
import { redactData } from '../../src/core/secrets/redact.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { writeJson } from '../../src/core/system/files.js';
import { withLock } from '../../src/core/system/lock.js';
import { type Progress, silent } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import { loadProject, type Project } from '../../src/project/project.js';
import { type AiOptions, type Claude, openClaude } from '../../src/services/anthropic/claude.js';
import { withClaude } from '../claude/assist.js';
import { AuthorsWords } from '../compare/authors-words.js';
import { questionAboutValues } from '../compare/questions.js';
import type { SearchResult } from '../compare/search-result.js';
import { type Concluded, conclude, type DraftingJob } from '../drafting/conclude.js';
import { loadList } from '../drafting/scenario-list.js';
import { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { furtherTranslations } from '../paths/languages.js';
import { RunningSides } from '../paths/running-sides.js';
import { hintsFor, type SearchNeeds, searchNeeds } from './hints.js';
import { type SearchDiffOptions, searchDiff } from './search-diff.js';
import { RunInputs } from './unchanged.js';

export const DEFAULT_BUDGET_SECONDS = 120;

export interface GenerateOptions extends AiOptions {
  cwd?: string;
  /** A Playwright config, or its folder. */
  config?: string;
  /** The ref to compare with; the default branch by default. */
  base?: string;
  /** The change, where the caller has read it already. */
  change?: Change;
  /** Seconds that the search may spend in the browser. */
  budget?: number;
  /** Write page objects for the elements that the suite's own do not hold. */
  pageObjects?: boolean;
  /** Find the scenarios, and write no draft. */
  list?: boolean;
  /** Write just the scenarios with these ids. */
  only?: string[];
  /** `auto` mocks only empty, failing and slow responses; `required` replays every response that was seen. */
  mock?: SearchDiffOptions['mock'];
  /** Run the app even where nothing has changed since an earlier run. */
  fresh?: boolean;
  /** Show the browser of the search. */
  headed?: boolean;
  progress?: Progress;
}

/** A later round of a watch. */
export interface WatchRound {
  /** The files to look at, from the git root. */
  edited: string[];
  /** The scenarios whose drafts stay as they are. */
  kept: string[];
}

/** From a caller that keeps the sides up beyond this stage, and closes them itself. */
export interface CallersSides {
  project: Project;
  open(needs: SearchNeeds): Promise<RunningSides>;
}

export interface Generated {
  results: Results;
  project: Project;
  run: Run;
  change: Change;
  pages: number;
  /** Set where something kept the search from the change. The results then show what there is. */
  blocked: ProctorError | undefined;
  /** The changed file behind each scenario, by its id. */
  origins: [string, string][];
}

export async function generateDrafts(
  options: GenerateOptions = {},
  { round, callers }: { round?: WatchRound; callers?: CallersSides } = {},
): Promise<Generated> {
  const cwd = options.cwd ?? process.cwd();
  const change = options.change ?? (await readChange({ cwd, base: options.base }));
  const targets = await findTargets(change);
  const project =
    callers?.project ??
    (await loadProject({ cwd, config: options.config, changedFiles: targets.map(({ file }) => file) }));
  // A watch asks Claude nothing, since it would pay again at every save.
  const claude = round ? undefined : openClaude(project, options);
  return withLock(project.dir, async () => {
    const run = createRun(project.dir);
    writeJson(path.join(run.dir, 'change-map.json'), redactData(change.map));
    const { progress = silent, fresh, claude: _, ...asked } = options;
    const inputs = new RunInputs(project, change.baseSha, [
      asked,
      change.map,
      change.branch,
      acceptedIds(project.dir, change),
    ]);
    const earlier = fresh || round || claude ? undefined : inputs.recall(run);
    if (earlier) {
      const origins = originsOf(loadList(project.dir, run, digestOf(change, options.mock === 'required')));
      return {
        ...earlier,
        results: writeRun(run.dir, earlier.results),
        project,
        run,
        change,
        origins,
        blocked: undefined,
      };
    }
    const untried = furtherTranslations(targets);
    if (untried.length > 0)
      change.notes.push(`${count(untried.length, 'changed locale file')} of further languages were not tried.`);
    const inQuestion = targets.filter((one) => !untried.includes(one) && (round?.edited.includes(one.file) ?? true));
    const hints = await hintsFor(project, change, inQuestion);
    const job: GenerateJob = {
      ...options,
      progress,
      kept: round?.kept,
      project,
      run,
      change,
      hints,
      claude,
      list: options.list || options.dryRun,
      digest: digestOf(change, options.mock === 'required'),
    };
    const { results, found } = await carryOut(job, callers);
    const blocked = found.blocked && new ProctorError(found.blocked.cause, found.blocked.remedy);
    const written = writeRun(run.dir, await advise(results, job));
    const isSettled = results.items.every(({ proof }) => proof !== 'unproven' && proof !== 'failing');
    if (found.isRepeatable && isSettled && !round && !claude) inputs.remember(run, found.pages);
    return { results: written, project, run, change, pages: found.pages, origins: originsOf(found), blocked };
  });
}

function originsOf(found: SearchResult | undefined): [string, string][] {
  return found?.discoveries.map(({ scenario, hunk }) => [scenario.id, hunk.replace(/:\d+$/, '')]) ?? [];
}

interface GenerateJob extends DraftingJob, Pick<GenerateOptions, 'budget' | 'mock' | 'headed'> {
  hints: DiffHints;
  claude: Claude | undefined;
}

async function carryOut(job: GenerateJob, callers: CallersSides | undefined): Promise<Concluded> {
  if (job.hints.targets.length === 0) return withNothingToRun(job);
  if (!callers) return withOwnSides(job);
  const sides = await callers.open(searchNeeds(job.hints));
  const done = await searchAndProve(job, sides);
  done.results.notes.unshift(...sides.app.notes);
  return done;
}

function withNothingToRun(job: GenerateJob): Promise<Concluded> {
  const { files, label, map } = job.change;
  const why =
    files.length === 0
      ? `There are no changes in ${label}.`
      : job.kept
        ? 'The edit leaves nothing that the running app could show.'
        : `The change (${map.categories_present.join(', ')}) holds nothing that the running app could show.`;
  return conclude(
    job,
    { discoveries: [], findings: [], behaviour: [], coverage: null, pages: 0, notes: [why] },
    undefined,
  );
}

async function withOwnSides(job: GenerateJob): Promise<Concluded> {
  const { project, run, change, hints, progress } = job;
  const app = await openApp(project, { baseSha: change.baseSha, runDir: run.dir, progress, ...searchNeeds(hints) });
  const sides = await RunningSides.open(project, app, progress, job.headed);
  let done: Concluded;
  try {
    done = await searchAndProve(job, sides);
  } finally {
    await sides.close();
    await app.close();
  }
  done.results.notes.unshift(...app.notes);
  return done;
}

async function searchAndProve(job: GenerateJob, sides: RunningSides): Promise<Concluded> {
  const { project, run, hints, progress } = job;
  const listed = job.only && loadList(project.dir, run, job.digest);
  if (listed) return conclude(job, listed, sides);
  const budget = new Budget((job.budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000);
  const found = await sides.unlessBrowserEnds(
    searchDiff({ sides, hints, budget, mock: job.mock ?? 'auto', runDir: run.dir, progress }),
  );
  return conclude(job, withQuestions(await withClaude(found, job, sides), hints), sides);
}

function withQuestions(found: SearchResult, hints: DiffHints): SearchResult {
  const words = new AuthorsWords(hints.change, hints);
  for (const one of found.discoveries.filter(({ question, bug, noBase }) => question === undefined && !bug && !noBase))
    one.question = questionAboutValues(one, words) ?? null;
  return found;
}

function digestOf({ baseSha, files }: Change, isRecorded: boolean): string {
  return createHash('sha256')
    .update(JSON.stringify([baseSha, files, isRecorded]))
    .digest('hex')
    .slice(0, 16);
}
