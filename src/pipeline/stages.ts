// The stages of a run, in their order. Each enters its answers to the items of the plan.
import path from 'node:path';
import { DEFAULT_BUDGET_SECONDS, generateDrafts } from '../../generators/diff/generate.js';
import type { Regression } from '../blame/blame.js';
import type { Results } from '../core/runs/results.js';
import { isInterrupted } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { withLoaders } from '../drafts/run-drafts.js';
import type { PlanItem } from '../plan/test-plan.js';
import type { AiOptions, Claude } from '../services/anthropic/claude.js';
import { absorb } from './absorb.js';
import { enterCriteria, enterDrafts } from './browser-answers.js';
import { carryOutCriteria, uncheckedCriterion } from './criteria.js';
import { runDirectChecks } from './direct-checks.js';
import { withGuards } from './guards.js';
import { auditOwnTests } from './own-tests.js';
import type { PipelineJob } from './plan-answers.js';
import { SharedSides } from './shared-sides.js';
import { enterSuite, healSuite } from './suite-answers.js';

export interface StageOptions extends AiOptions {
  /** Seconds that the search may spend in the browser. */
  budget?: number;
  /** Run every Playwright test, and not only those that the change can reach. */
  allTests?: boolean;
  /** Whether to take each hunk back, to see which test guards it; true by default. */
  guards?: boolean;
}

export interface StageResults {
  generated?: Results;
  healed?: Results;
  hunks?: Results['hunks'];
  regressions: Regression[];
}

export async function carryOut(
  job: PipelineJob,
  options: StageOptions,
  claude: Claude | undefined,
): Promise<StageResults> {
  // Commands and requests may leave files and data behind, so their sides are not the ones that the search compares.
  await runDirectChecks(job);
  const shared = new SharedSides(job);
  try {
    return await inTheBrowser(job, shared, options, claude);
  } finally {
    await shared.close();
  }
}

async function inTheBrowser(
  job: PipelineJob,
  shared: SharedSides,
  options: StageOptions,
  claude: Claude | undefined,
): Promise<StageResults> {
  const { answers, project, change, runDir, noPlaywright, noServer, progress } = job;
  const { ai, budget, dryRun, allTests } = options;
  const stages: StageResults = { regressions: [] };
  const canRun = !noServer && !noPlaywright && !dryRun;

  const inBrowser = answers.due('browser');
  await orGiveUp(job, inBrowser, async () => {
    const where = { cwd: project.dir, config: project.configFile };
    const callers = { project, open: shared.open.bind(shared) };
    const { results, blocked } = await generateDrafts(
      { ...where, change, budget, ai, dryRun, claude, progress },
      { callers },
    );
    // Its folder stays, because a later `generate` draws on it.
    stages.generated = absorb(results, 'generate', project.dir, runDir, true);
    stages.hunks = stages.generated.hunks;
    enterDrafts(job, inBrowser, stages.generated);
    answers.blocked ??= blocked;
    for (const item of answers.items.filter(({ proof }) => proof === 'catches')) {
      const [, ...loaders] = withLoaders(project, [path.resolve(project.dir, item.file ?? '')]);
      stages.regressions.push({ item, loaders });
    }
  });

  if (canRun && job.targets.length > 0) await carryOutCriteria(job, shared);
  enterCriteria(job);
  for (const { id, what } of answers.plan.items.filter(({ criterion }) => criterion)) {
    const [answer] = answers.of(id);
    if (answer?.status === 'skipped') answers.review.push(uncheckedCriterion(what, answer.reason));
  }

  for (const item of answers.due('suite')) {
    await orGiveUp(job, [item], async () => {
      stages.regressions.push(...(await enterSuite(job, shared, item, !allTests)));
      if (project.settings.auto_fix) stages.healed = await healSuite(job, shared, answers.of(item.id), { ai, claude });
    });
  }
  if (!canRun || answers.blocked || !change.baseSha) return stages;

  const { hunks } = stages;
  const budgetMs = (budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000;
  if (hunks && options.guards !== false && answers.items.every(({ status }) => status !== 'fail'))
    stages.hunks =
      (await answers.orNote('No hunk was taken back', () => withGuards(job, shared, hunks, budgetMs))) ?? hunks;
  await shared.close();
  await answers.orNote("The change's own tests were not tried", () => auditOwnTests(job));
  return stages;
}

/** A stage that cannot do its job costs its own items, and no others. */
async function orGiveUp(
  { answers, noPlaywright }: PipelineJob,
  items: PlanItem[],
  work: () => Promise<void>,
): Promise<void> {
  if (items.length === 0) return;
  try {
    if (noPlaywright) throw noPlaywright;
    await work();
  } catch (error) {
    if (!(error instanceof ProctorError) || isInterrupted()) throw error;
    answers.giveUp(items, error);
  }
}
