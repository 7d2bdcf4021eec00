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
import { type Job, Ledger, notRun } from './ledger.js';
import { auditOwnTests } from './own-tests.js';
import { type Published, publish } from './publish.js';
import { readWork, type WorkOptions } from './read-work.js';
import { enterSuite, healSuite } from './suite-answers.js';

export interface RunOptions extends WorkOptions, AiOptions {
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

export interface Ran {
  results: Results;
  plan: TestPlan;
  published: Published;
  /** Set where proctor could not do all of its job. The results then show what there is. */
  blocked: ProctorError | undefined;
  /** The project's `fail_on`. */
  failOn: string;
}

export async function runPipeline(options: RunOptions): Promise<Ran> {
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
    const ledger = new Ledger(await planFor(subject));
    const plan = redactData(ledger.plan);
    const isApproved = !project.settings.require_approval || plan.items.length === 0 || (await options.approve?.(plan));
    const results = await withLock(project.dir, async () => {
      const job: Job = { ...subject, ledger, progress, runDir: createRun(project.dir).dir };
      writeJson(path.join(job.runDir, 'change-map.json'), redactData(change.map));
      writeJson(path.join(job.runDir, 'test-plan.json'), plan);
      if (isApproved === undefined) {
        const remedy = 'Read the plan, and run it again with --yes, or in a terminal.';
        ledger.giveUp(
          plan.items,
          new ProctorError('require_approval is set, and nobody was there to approve the plan.', remedy),
        );
      }
      for (const item of isApproved === false ? plan.items : [])
        ledger.enter(item, notRun('The plan was not approved.'));
      return conclude(job, isApproved ? await carryOut(job, options, claude) : { regressions: [] }, options, claude);
    });
    const where = { cwd: project.dir, config: project.configFile, run: results.run_id, pr: options.pr };
    const published = await publish({ ...where, comment, pushFix, summary: true, progress });
    if (options.dryRun && (wantsComment || wantsFix))
      published.notes.push('A dry run posts no comment and pushes nothing.');
    return { results, plan, published, blocked: ledger.blocked, failOn: project.settings.fail_on };
  });
}

/** Every stage and every process that it starts learns of deployments from the environment. */
async function withDeployments<T>(
  { deployedHead, deployedBase, header = [] }: RunOptions,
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

interface Done {
  generated?: Results;
  healed?: Results;
  hunks?: Results['hunks'];
  regressions: Regression[];
}

async function carryOut(job: Job, options: RunOptions, claude: Claude | undefined): Promise<Done> {
  const { ledger, project, change, runDir, noPlaywright, progress } = job;
  const { ai, budget, dryRun, allTests } = options;
  const done: Done = { regressions: [] };
  /** A stage that cannot do its job costs its own items, and no others. */
  const attempt = async (items: PlanItem[], work: () => Promise<void>): Promise<void> => {
    try {
      if (items.length > 0 && noPlaywright) throw noPlaywright;
      if (items.length > 0) await work();
    } catch (error) {
      if (!(error instanceof ProctorError) || isInterrupted()) throw error;
      ledger.giveUp(items, error);
    }
  };
  await runDirectChecks(job);

  const inBrowser = ledger.due('browser');
  await attempt(inBrowser, async () => {
    const where = { cwd: project.dir, config: project.configFile };
    const { results, blocked } = await generateDrafts({ ...where, change, budget, ai, dryRun, claude, progress });
    // Its folder stays, because a later `generate` draws on it.
    done.generated = absorb(results, 'generate', project.dir, runDir, true);
    enterDrafts(job, inBrowser, done.generated);
    ledger.blocked ??= blocked;
    const catching = ledger.items.filter(({ proof }) => proof === 'catches');
    const entrances = catching.length > 0 ? syncLoaders(project) : undefined;
    for (const item of catching)
      done.regressions.push({ item, loaders: [...(entrances?.get(path.basename(item.file ?? ''))?.values() ?? [])] });
  });
  const criteria = ledger.due('criterion');
  if (!job.noServer && !noPlaywright && !dryRun && job.targets.length > 0)
    await orNote(job, 'The criteria were not carried out', async () => {
      ledger.review.push(...(await carryOutCriteria(job, criteria)));
    });
  enterCriteria(job);
  for (const { id, what } of ledger.plan.items.filter(({ criterion }) => criterion)) {
    const [answer] = ledger.of(id);
    if (answer?.status === 'skipped') ledger.review.push(uncheckedCriterion(what, answer.reason));
  }

  for (const item of ledger.due('suite')) {
    await attempt([item], async () => {
      done.regressions.push(...(await enterSuite(job, item, !allTests)));
      if (project.settings.auto_fix) done.healed = await healSuite(job, ledger.of(item.id), { ai, claude });
    });
  }
  done.hunks = done.generated?.hunks;
  if (job.noServer || noPlaywright || dryRun || ledger.blocked || !change.baseSha) return done;
  await orNote(job, "The change's own tests and hunks were not tried", () =>
    withScratchCopy(project, runDir, async (tryOut) => {
      const tests = ledger.items.filter(({ test_id }) => test_id);
      ledger.review.push(...(await auditOwnTests(job, tests, tryOut)));
      const budgetMs = (budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000;
      if (done.hunks && options.guards !== false && ledger.items.every(({ status }) => status !== 'fail'))
        done.hunks = await withGuards(job, done.hunks, budgetMs, tryOut);
    }),
  );
  return done;
}

async function orNote({ ledger }: Job, what: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ProctorError) || isInterrupted()) throw error;
    ledger.notes.push(`${what}: ${error.message}`);
  }
}

async function conclude(
  job: Job,
  { generated, healed, regressions, hunks }: Done,
  options: RunOptions,
  claude: Claude | undefined,
): Promise<Results> {
  const { ledger, project, change, progress } = job;
  const run = moveToLatest(job);
  const coverage = generated?.coverage ?? null;
  const notes = [
    ...ledger.plan.notes,
    ...ledger.notes,
    ...(ledger.blocked ? [`proctor could not do all of its job: ${ledger.blocked.message}`] : []),
  ];
  let results = buildResults({
    run_id: run.id,
    command: 'run',
    subject: { branch: change.branch, head_sha: change.map.pr.head_sha ?? '', pr_number: change.map.pr.number },
    ...bestVerdict(job, generated, hunks),
    review: withAccepted(ledger.review, acceptedIds(project.dir, change)),
    hunks,
    items: ledger.items,
    findings: ledger.findings,
    behaviour: ledger.behaviour,
    visuals: ledger.visuals.length > 0 ? ledger.visuals : undefined,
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
function moveToLatest({ project, runDir }: Job): Run {
  const run = createRun(project.dir);
  cpSync(runDir, run.dir, { recursive: true });
  rmSync(runDir, { recursive: true, force: true });
  return run;
}
