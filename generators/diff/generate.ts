// generate: from a diff to proven drafts.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { writeRun } from '../../reporters/write-run.js';
import { advise } from '../../src/advice/advise.js';
import { openApp } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { findPlaces } from '../../src/change/places.js';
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
import { conclude, type Done, type Job as DraftingJob } from '../drafting/conclude.js';
import { loadList } from '../drafting/scenario-list.js';
import { Budget } from '../paths/budget.js';
import { DiffHints } from '../paths/diff-hints.js';
import { furtherTranslations } from '../paths/languages.js';
import { RunningSides } from '../paths/running-sides.js';
import { type SearchDiffOptions, searchDiff } from './search-diff.js';
import { Inputs } from './unchanged.js';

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
export interface Round {
  /** The files to look at, from the git root. */
  edited: string[];
  kept: string[];
  /** Both sides, where they are still running. */
  sides: RunningSides | undefined;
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

export async function generateDrafts(options: GenerateOptions = {}, round?: Round): Promise<Generated> {
  const cwd = options.cwd ?? process.cwd();
  const change = options.change ?? (await readChange({ cwd, base: options.base }));
  const targets = await findTargets(change);
  const project =
    round?.sides?.project ??
    (await loadProject({ cwd, config: options.config, changedFiles: targets.map(({ file }) => file) }));
  // A watch would pay at every save.
  const claude = round ? undefined : openClaude(project, options);
  return withLock(project.dir, async () => {
    const run = createRun(project.dir);
    writeJson(path.join(run.dir, 'change-map.json'), redactData(change.map));
    const { progress = silent, fresh, claude: _, ...asked } = options;
    const inputs = new Inputs(project, change.baseSha, [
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
    const reach = await findPlaces(change, inQuestion, appFolder(project));
    const own = inQuestion.filter(({ file }) => !reach.elsewhere.includes(file));
    const hints = new DiffHints(project.root, change, own, reach, appFolder(project));
    const job: Job = {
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
    const { results, found } = own.length === 0 ? await withNothingToRun(job) : await withTheApp(job, round?.sides);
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

interface Job extends DraftingJob, Pick<GenerateOptions, 'budget' | 'mock' | 'headed'> {
  hints: DiffHints;
  claude: Claude | undefined;
}

function withNothingToRun(job: Job): Promise<Done> {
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

async function withTheApp(job: Job, running: RunningSides | undefined): Promise<Done> {
  const { project, run, change, hints, progress } = job;
  const measuresServer = hints.watchedFiles().some(({ isBrowsers }) => !isBrowsers);
  const app =
    running?.app ?? (await openApp(project, { baseSha: change.baseSha, runDir: run.dir, progress, measuresServer }));
  const sides = running ?? (await RunningSides.open(project, app, progress, job.headed));
  let done: Done;
  try {
    const budget = new Budget((job.budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000);
    const listed = job.only && loadList(project.dir, run, job.digest);
    const explore = () =>
      sides.unlessBrowserEnds(
        searchDiff({ sides, hints, budget, mock: job.mock ?? 'auto', runDir: run.dir, progress }),
      );
    done = await conclude(job, listed ?? withQuestions(await withClaude(await explore(), job, sides), hints), sides);
  } finally {
    if (!running) {
      await sides.close();
      await app.close();
    }
  }
  done.results.notes.unshift(...app.notes);
  return done;
}

function withQuestions(found: SearchResult, hints: DiffHints): SearchResult {
  const words = new AuthorsWords(hints.change, hints);
  for (const one of found.discoveries.filter(({ question, bug, noBase }) => question === undefined && !bug && !noBase))
    one.question = questionAboutValues(one, words) ?? null;
  return found;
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
