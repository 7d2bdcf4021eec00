// The package's root. Playwright loads it for `--reporter=proctor`, so each stage loads only when it is called.
import type { GenerateOptions } from '../generators/diff/generate.js';
import type { WrittenOptions } from '../generators/written/generate.js';
import type { ChangeMap } from './change/change-map.js';
import type { ChangeOptions } from './change/read-change.js';
import type { Checked, CheckOptions } from './check/check.js';
import type { Results } from './core/runs/results.js';
import type { Accepted, AcceptOptions } from './drafts/accept.js';
import type { Discarded, DiscardOptions } from './drafts/discard.js';
import type { PromoteOptions } from './drafts/promote/promote.js';
import type { HealOptions } from './heal/heal.js';
import type { VerifyOptions } from './heal/verify-fix.js';
import type { PipelineOptions } from './pipeline/run.js';
import type { PlanOptions } from './plan/plan.js';
import type { TestPlan } from './plan/test-plan.js';

export { default } from '../reporters/reporter.js';
export { ChangeMapSchema } from './change/change-map.js';
export type { Finding, Item, Triage } from './core/runs/results.js';
export { ResultsSchema, TriageSchema } from './core/runs/results.js';
export { ProctorError } from './core/system/errors.js';
export { TestPlanSchema } from './plan/test-plan.js';
export type { ChangeMap, Results, TestPlan };

/** `cwd` is the working folder by default. */
type Here<Options> = Omit<Options, 'cwd'> & { cwd?: string };

export async function analyze(options: Here<ChangeOptions> = {}): Promise<ChangeMap> {
  const { readChange } = await import('./change/read-change.js');
  return (await readChange({ cwd: process.cwd(), ...options })).map;
}

export async function plan(options: Here<PlanOptions> = {}): Promise<TestPlan> {
  return (await import('./plan/plan.js')).plan({ cwd: process.cwd(), ...options });
}

/** Throws a ProctorError where the command would exit 2. */
export async function generate(options: GenerateOptions = {}): Promise<Results> {
  const { generateDrafts } = await import('../generators/diff/generate.js');
  const { results, blocked } = await generateDrafts(options);
  if (blocked) throw blocked;
  return results;
}

/** Throws a ProctorError where the command would exit 2. The run is saved all the same. */
export async function run(options: Here<PipelineOptions> = {}): Promise<Results> {
  const { runPipeline } = await import('./pipeline/run.js');
  const { results, blocked } = await runPipeline({ cwd: process.cwd(), ...options });
  if (blocked) throw blocked;
  return results;
}

/** Drafts from files of flows, a ticket, a description, or from exploring the app. */
export async function generateWritten(options: WrittenOptions): Promise<Results> {
  return (await (await import('../generators/written/generate.js')).generateWritten(options)).results;
}

export async function check(options: CheckOptions = {}): Promise<Checked> {
  return (await import('./check/check.js')).check(options);
}

export async function heal(options: Here<HealOptions> = {}): Promise<Results> {
  return (await import('./heal/heal.js')).heal({ cwd: process.cwd(), ...options });
}

export async function verifyFix(options: Here<VerifyOptions> = {}): Promise<Results> {
  return (await import('./heal/verify-fix.js')).verifyFix({ cwd: process.cwd(), ...options });
}

/** Only the drafts that `choose` gives back are promoted. */
export async function promote(options: Here<Omit<PromoteOptions, 'save'>>): Promise<Results> {
  const { writeRun } = await import('../reporters/write-run.js');
  return (await import('./drafts/promote/promote.js')).promote({ cwd: process.cwd(), ...options, save: writeRun });
}

export async function discard(options: Here<DiscardOptions>): Promise<Discarded> {
  return (await import('./drafts/discard.js')).discard({ cwd: process.cwd(), ...options });
}

/** Confirms entries of the latest run's `review`. */
export async function accept(options: AcceptOptions = {}): Promise<Accepted> {
  return (await import('./drafts/accept.js')).accept(options);
}
