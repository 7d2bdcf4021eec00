// run: takes a branch or a pull request through analyze, plan, generate, test, heal, blame and report.
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeRun } from '../../reporters/write-run.js';
import { advise } from '../advice/advise.js';
import { withBlame } from '../blame/blame.js';
import { hunksToTry } from '../blame/pieces.js';
import type { Results } from '../core/runs/results.js';
import { acceptedIds, withAccepted } from '../core/runs/review.js';
import { createRun, type Run } from '../core/runs/run-folder.js';
import { buildResults } from '../core/runs/verdict.js';
import { redactData } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { writeJson } from '../core/system/files.js';
import { withLock } from '../core/system/lock.js';
import { type Progress, silent } from '../core/system/progress.js';
import { planFor } from '../plan/plan.js';
import { subjectOf } from '../plan/subject.js';
import type { TestPlan } from '../plan/test-plan.js';
import { DEPLOYMENT_VARIABLES, deployedUrl, extraHeaders } from '../project/deployments.js';
import { type Claude, openClaude } from '../services/anthropic/claude.js';
import { bestVerdict, gapsOf } from './conclusion.js';
import { notRun, type PipelineJob, PlanAnswers } from './plan-answers.js';
import { type Published, publish } from './publish.js';
import { readWork, type WorkOptions } from './read-work.js';
import { carryOut, type StageOptions, type StageResults } from './stages.js';

export interface PipelineOptions extends WorkOptions, StageOptions {
  config?: string;
  /** Whether to look for the hunk behind a regression; true by default. */
  blame?: boolean;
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
