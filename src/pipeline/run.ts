// run: takes a branch or a pull request through analyze, plan, generate, test, heal, blame and report.
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { DEFAULT_BUDGET_SECONDS, generateDrafts } from '../../generators/diff/generate.js';
import { writeRun } from '../../reporters/write-run.js';
import { advise } from '../advice/advise.js';
import { type Regression, withBlame } from '../blame/blame.js';
import { hunksToTry } from '../blame/pieces.js';
import { withScratchCopy } from '../blame/scratch-copy.js';
import type { Results } from '../core/runs/results.js';
import { acceptedIds, withAccepted } from '../core/runs/review.js';
import { createRun, type Run } from '../core/runs/run-folder.js';
import { buildResults } from '../core/runs/verdict.js';
import { redactData } from '../core/secrets/redact.js';
import { isInterrupted } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { writeJson } from '../core/system/files.js';
import { withLock } from '../core/system/lock.js';
import { type Progress, silent } from '../core/system/progress.js';
import { syncLoaders } from '../drafts/loaders.js';
import { planFor } from '../plan/plan.js';
import { subjectOf } from '../plan/subject.js';
import type { PlanItem, TestPlan } from '../plan/test-plan.js';
import { DEPLOYMENT_VARIABLES, deployedUrl, extraHeaders } from '../project/deployments.js';
import { type AiOptions, type Claude, openClaude } from '../services/anthropic/claude.js';
import { absorb } from './absorb.js';
import { enterCriteria, enterDrafts } from './browser-answers.js';
import { bestVerdict, gapsOf } from './conclusion.js';
import { carryOutCriteria, uncheckedCriterion } from './criteria.js';
import { runDirectChecks } from './direct-checks.js';
import { withGuards } from './guards.js';
import { auditOwnTests } from './own-tests.js';
import { notRun, type PipelineJob, PlanAnswers } from './plan-answers.js';
import { type Published, publish } from './publish.js';
import { readWork, type WorkOptions } from './read-work.js';
import { enterSuite, healSuite } from './suite-answers.js';

export interface PipelineOptions extends WorkOptions, AiOptions {
  config?: string;
  /** Seconds that the search may spend in the browser. */
  budget?: number;
  /** Run every Playwright test, and not only those that the change can reach. */
  allTests?: boolean;
  /** Whether to look for the hunk behind a regression; true by default. */
  blame?: boolean;
  /** Whether to take each hunk back, to see which test guards it; true by default. */
  guards?: boolean;
  postComment?: boolean;
  pushFix?: boolean;
  /** URLs of sides that run elsewhere. */
  deployedHead?: string;
  deployedBase?: string;
  /** `Name: value`, sent with every request. */
  header?: string[];
  /** Asked where the settings have `require_approval`. Without it, such a plan is not carried out. */
  approve?(plan: TestPlan): boolean | Promise<boolean>;
  progress?: Progress;
}

export interface PipelineResult {
  results: Results;
  plan: TestPlan;
  published: Published;
  /** Set where proctor could not do all of its job. The results then show what there is. */
  blocked: ProctorError | undefined;
  /** The project's `fail_on`. */
  failOn: string;
}

export async function runPipeline(options: PipelineOptions): Promise<PipelineResult> {
  const { cwd, progress = silent } = options;
  const wantsComment = options.postComment || process.env.PROCTOR_POST_COMMENT === '1';
  const wantsFix = options.pushFix || process.env.PROCTOR_PUSH_FIX === '1';
  // A dry run proves no draft, so its report must not replace that of a real one.
  const [comment, pushFix] = options.dryRun ? [false, false] : [wantsComment, wantsFix];
  return withDeployments(options, async () => {
    const change = await readWork(options, wantsComment || wantsFix, progress);
    const subject = await subjectOf(change, { cwd, config: options.config });
    const { project } = subject;
    const claude = openClaude(project, options);
    const answers = new PlanAnswers(await planFor(subject));
    const plan = redactData(answers.plan);
    const isApproved = !project.settings.require_approval || plan.items.length === 0 || (await options.approve?.(plan));
    const results = await withLock(project.dir, async () => {
      const job: PipelineJob = { ...subject, answers, progress, runDir: createRun(project.dir).dir };
      writeJson(path.join(job.runDir, 'change-map.json'), redactData(change.map));
      writeJson(path.join(job.runDir, 'test-plan.json'), plan);
      if (isApproved === undefined) {
        const remedy = 'Read the plan, and run it again with --yes, or in a terminal.';
        answers.giveUp(
          plan.items,
          new ProctorError('require_approval is set, and nobody was there to approve the plan.', remedy),
        );
      }
      for (const item of isApproved === false ? plan.items : [])
        answers.enter(item, notRun('The plan was not approved.'));
      return conclude(job, isApproved ? await carryOut(job, options, claude) : { regressions: [] }, options, claude);
    });
    const where = { cwd: project.dir, config: project.configFile, run: results.run_id, pr: options.pr };
    const published = await publish({ ...where, comment, pushFix, summary: true, progress });
    if (options.dryRun && (wantsComment || wantsFix))
      published.notes.push('A dry run posts no comment and pushes nothing.');
    return { results, plan, published, blocked: answers.blocked, failOn: project.settings.fail_on };
  });
}

/** Every stage and every process that it starts learns of deployments from the environment. */
async function withDeployments<T>(
  { deployedHead, deployedBase, header = [] }: PipelineOptions,
  work: () => Promise<T>,
): Promise<T> {
  const { head, base, headers } = DEPLOYMENT_VARIABLES;
  const lines = header.length > 0 ? [process.env[headers], ...header].join('\n') : undefined;
  const given = Object.entries({ [head]: deployedHead, [base]: deployedBase, [headers]: lines }).filter(
    ([, value]) => value,
  );
  const before = given.map(([name]) => [name, process.env[name]] as const);
  Object.assign(process.env, Object.fromEntries(given));
  try {
    extraHeaders();
    const [atHead, atBase] = [deployedUrl('head'), deployedUrl('base')];
    if (atHead && atBase && new URL(atHead).origin === new URL(atBase).origin)
      throw new ProctorError('the deployed head and base have one origin.', 'Give each side an address of its own.');
    return await work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

interface StageResults {
  generated?: Results;
  healed?: Results;
  hunks?: Results['hunks'];
  regressions: Regression[];
}

async function carryOut(job: PipelineJob, options: PipelineOptions, claude: Claude | undefined): Promise<StageResults> {
  const { answers, project, change, runDir, noPlaywright, progress } = job;
  const { ai, budget, dryRun, allTests } = options;
  const stages: StageResults = { regressions: [] };
  /** A stage that cannot do its job costs its own items, and no others. */
  const attempt = async (items: PlanItem[], work: () => Promise<void>): Promise<void> => {
    try {
      if (items.length > 0 && noPlaywright) throw noPlaywright;
      if (items.length > 0) await work();
    } catch (error) {
      if (!(error instanceof ProctorError) || isInterrupted()) throw error;
      answers.giveUp(items, error);
    }
  };
  await runDirectChecks(job);

  const inBrowser = answers.due('browser');
  await attempt(inBrowser, async () => {
    const where = { cwd: project.dir, config: project.configFile };
    const { results, blocked } = await generateDrafts({ ...where, change, budget, ai, dryRun, claude, progress });
    // Its folder stays, because a later `generate` draws on it.
    stages.generated = absorb(results, 'generate', project.dir, runDir, true);
    enterDrafts(job, inBrowser, stages.generated);
    answers.blocked ??= blocked;
    const catching = answers.items.filter(({ proof }) => proof === 'catches');
    const entrances = catching.length > 0 ? syncLoaders(project) : undefined;
    for (const item of catching)
      stages.regressions.push({ item, loaders: [...(entrances?.get(path.basename(item.file ?? ''))?.values() ?? [])] });
  });
  const criteria = answers.due('criterion');
  if (!job.noServer && !noPlaywright && !dryRun && job.targets.length > 0)
    await orNote(job, 'The criteria were not carried out', async () => {
      answers.review.push(...(await carryOutCriteria(job, criteria)));
    });
  enterCriteria(job);
  for (const { id, what } of answers.plan.items.filter(({ criterion }) => criterion)) {
    const [answer] = answers.of(id);
    if (answer?.status === 'skipped') answers.review.push(uncheckedCriterion(what, answer.reason));
  }

  for (const item of answers.due('suite')) {
    await attempt([item], async () => {
      stages.regressions.push(...(await enterSuite(job, item, !allTests)));
      if (project.settings.auto_fix) stages.healed = await healSuite(job, answers.of(item.id), { ai, claude });
    });
  }
  stages.hunks = stages.generated?.hunks;
  if (job.noServer || noPlaywright || dryRun || answers.blocked || !change.baseSha) return stages;
  await orNote(job, "The change's own tests and hunks were not tried", () =>
    withScratchCopy(project, runDir, async (tryOut) => {
      const tests = answers.items.filter(({ test_id }) => test_id);
      answers.review.push(...(await auditOwnTests(job, tests, tryOut)));
      const budgetMs = (budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000;
      if (stages.hunks && options.guards !== false && answers.items.every(({ status }) => status !== 'fail'))
        stages.hunks = await withGuards(job, stages.hunks, budgetMs, tryOut);
    }),
  );
  return stages;
}

async function orNote({ answers }: PipelineJob, what: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ProctorError) || isInterrupted()) throw error;
    answers.notes.push(`${what}: ${error.message}`);
  }
}

async function conclude(
  job: PipelineJob,
  { generated, healed, regressions, hunks }: StageResults,
  options: PipelineOptions,
  claude: Claude | undefined,
): Promise<Results> {
  const { answers, project, change, progress } = job;
  const run = moveToLatest(job);
  const coverage = generated?.coverage ?? null;
  const notes = [
    ...answers.plan.notes,
    ...answers.notes,
    ...(answers.blocked ? [`proctor could not do all of its job: ${answers.blocked.message}`] : []),
  ];
  let results = buildResults({
    run_id: run.id,
    command: 'run',
    subject: { branch: change.branch, head_sha: change.map.pr.head_sha ?? '', pr_number: change.map.pr.number },
    ...bestVerdict(job, generated, hunks),
    review: withAccepted(answers.review, acceptedIds(project.dir, change)),
    hunks,
    items: answers.items,
    findings: answers.findings,
    behaviour: answers.behaviour,
    visuals: answers.visuals.length > 0 ? answers.visuals : undefined,
    heals: healed?.heals,
    reruns: healed?.reruns,
    auto_fix: project.settings.auto_fix,
    coverage,
    not_proven: gapsOf(job, coverage),
    notes: [...new Set(notes.map((note) => note.replaceAll(path.basename(job.runDir), run.id)))],
  });
  // What the healer can mend is no regression, and a single hunk needs no search.
  const bugs = regressions.filter(({ item }) => item.triage?.class !== 'test-code-error');
  if (options.blame !== false && bugs.length > 0 && hunksToTry(change).flat().length > 1) {
    writeRun(run.dir, results);
    results = await withBlame(results, bugs, { project, change, runDir: run.dir, progress });
  }
  // The stages that had Claude have been advised already.
  const isAdvised = healed !== undefined || results.items.every(({ status, proof }) => status !== 'fail' || proof);
  if (claude && isAdvised) results = claude.account(results, run.dir);
  else results = await advise(results, { claude, project, run, change, progress });
  return writeRun(run.dir, results);
}

/** Ids sort by time, and `report` must find the whole run after the stages that it began. */
function moveToLatest({ project, runDir }: PipelineJob): Run {
  const run = createRun(project.dir);
  cpSync(runDir, run.dir, { recursive: true });
  rmSync(runDir, { recursive: true, force: true });
  return run;
}
