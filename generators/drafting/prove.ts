// Writes each draft and runs it with the real Playwright runner, at head and at base. Labels come from these runs alone.

import { cpSync, existsSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { BaseUnavailable, type SideName } from '../../src/app/app.js';
import type { Proof } from '../../src/core/runs/results.js';
import { askedCaution } from '../../src/core/runs/review.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { relativePath } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count, firstLine } from '../../src/core/text/plain-text.js';
import { canHoldDrafts, syncLoaders } from '../../src/drafts/loaders.js';
import { DRAFT_FOLDER, removeDraft, saveDraft } from '../../src/drafts/store.js';
import { type Scenario, usesMail } from '../../src/page/scenario.js';
import type { Outcome } from '../../src/suite/outcomes.js';
import { runTests } from '../../src/suite/run-tests.js';
import { specFor } from '../fit/fit.js';
import { personasOf } from '../paths/personas.js';
import type { RunningSides, SideSession } from '../paths/running-sides.js';
import { startOf } from '../paths/visit.js';
import { saveTestSpec } from '../spec/test-spec.js';
import type { Placement } from './place-drafts.js';
import { harmDoneBy } from './side-effects.js';

const MOST_WORKERS = 4;

export interface Trial extends Placement {
  scenario: Scenario;
  /** The project in which it is proved. */
  project: string;
  /** All projects that it holds in. */
  projects: string[];
  changeFromLine: number;
  changeToLine?: number;
  /** It is written without the suite's own `test` and page objects. */
  isPlain?: boolean;
  /** Undefined for a draft that was given up. */
  proof?: Proof;
  reason?: string;
  /** What the search saw at head was not there when the test looked. */
  isRefuted?: boolean;
  /** What the run at the side where it fails said. */
  failure?: string;
  /** Of a bug's run at head, from the run's folder. */
  trace?: string;
  /** The bug as test-spec JSON, from there too. */
  testSpec?: string;
}

export interface ProveOptions {
  sides: RunningSides;
  run: Run;
  change: string;
  pageObjects?: boolean;
  progress: Progress;
}

export async function proveDrafts(placements: Placement[], options: ProveOptions): Promise<Trial[]> {
  const prover = new Prover(options);
  const trials = placements.map((placement): Trial => {
    const { scenario, bug } = placement.discovery;
    const [project = ''] = scenario.projects;
    return { ...placement, scenario, project, projects: bug ? [project] : prover.candidates, changeFromLine: 0 };
  });
  try {
    options.progress(`Proving ${count(trials.length, 'draft')} at head`);
    const sound = await prover.atHead(trials);
    await prover.atBase(sound);
  } finally {
    for (const trial of trials) {
      if (trial.proof) prover.save(trial);
      else removeDraft(options.sides.project.dir, trial.name);
      if (trial.proof === 'catches') trial.testSpec = saveTestSpec(options.sides.project, options.run, trial);
    }
    syncLoaders(options.sides.project);
    rmSync(prover.outputDir, { recursive: true, force: true });
  }
  return trials;
}

class Prover {
  readonly candidates: string[];
  readonly outputDir: string;

  constructor(private readonly options: ProveOptions) {
    const { project } = options.sides;
    this.candidates = project.config.projects.filter((one) => canHoldDrafts(project, one)).map(({ name }) => name);
    this.outputDir = path.join(options.run.dir, 'proofs');
  }

  /** Gives the trials that behave at head as the search saw, twice in a row. */
  async atHead(trials: Trial[]): Promise<Trial[]> {
    const session = await this.enterWarm('head', trials);
    const isAsSeen = (trial: Trial, outcomes: Outcome[]): boolean => {
      const runs = this.outcomesOf(trial, outcomes);
      trial.failure = errorOf(runs.find(({ status }) => status === 'failed'));
      if (trial.discovery.bug) trial.trace = this.keepTrace(trial, runs[0]);
      const checksFrom = trial.scenario.newFromStep === undefined ? trial.changeFromLine : Infinity;
      trial.isRefuted ||=
        !trial.discovery.bug && runs.some((outcome) => failsFrom(outcome, checksFrom, trial.changeToLine));
      const isRight = (outcome: Outcome): boolean =>
        trial.discovery.bug
          ? failsFrom(outcome, trial.changeFromLine - trial.scenario.anchors.length)
          : outcome.status === 'passed';
      return runs.length > 0 && runs.every(isRight);
    };
    const round = async (some: Trial[]): Promise<Trial[]> => {
      const [bugs, changes] = [true, false].map((isBug) => some.filter(({ discovery }) => !discovery.bug !== isBug));
      // The second run meets the data that the first has left.
      const outcomes: Outcome[] = [];
      const byMail = some.every(({ scenario }) => scenario.steps.some(usesMail));
      const harm = await harmDoneBy(this.options.sides.project, session.side, byMail, async () => {
        outcomes.push(...(await this.runInOwnProjects(session, bugs ?? [])));
        outcomes.push(...(await this.runFiles(session, changes ?? [], this.candidates, true)));
      });
      // Only a run of each alone tells which it was.
      if (harm && some.length > 1) {
        const alone: Trial[] = [];
        for (const trial of some) alone.push(...(await round([trial])));
        return alone;
      }
      for (const trial of harm ? some : []) Object.assign(trial, { reason: harm, isRefuted: false });
      const passed = harm ? [] : some.filter((trial) => isAsSeen(trial, outcomes));
      for (const trial of passed.filter(({ discovery }) => !discovery.bug)) {
        trial.projects = trial.projects.filter((project) => isAsSeen({ ...trial, project }, outcomes));
      }
      return passed;
    };
    const sound = await round(trials);
    // A test is quicker than a person, and may act before the page's scripts have taken over, or miss a passing message.
    const hasty = trials.filter((trial) => !sound.includes(trial) && !trial.reason);
    for (const trial of hasty) Object.assign(trial, { scenario: secondTry(trial.scenario), isPlain: true });
    sound.push(...(await round(hasty)));
    for (const trial of trials.filter((one) => !sound.includes(one))) {
      trial.reason ??= trial.discovery.bug
        ? 'its test did not fail at head as expected'
        : `its test did not pass twice at head (${firstLine(trial.failure ?? 'it did not run', 100)})`;
    }
    return sound;
  }

  async atBase(trials: Trial[]): Promise<void> {
    const withoutBase = (trial: Trial, reason: string): void => {
      Object.assign(trial, { proof: trial.discovery.bug ? 'failing' : 'unproven', reason });
    };
    for (const trial of trials) if (trial.discovery.noBase) withoutBase(trial, trial.discovery.noBase);
    const open = trials.filter(({ proof }) => !proof);
    if (open.length === 0) return;
    const session = await this.enterBase(open);
    const outcomes = typeof session === 'string' ? [] : await this.runInOwnProjects(session, open);
    const trouble = typeof session === 'string' ? session : session.side.failure();
    for (const trial of open) {
      const [outcome] = this.outcomesOf(trial, outcomes);
      const error = errorOf(outcome);
      if (trouble) withoutBase(trial, trouble);
      else if (trial.discovery.bug)
        Object.assign(
          trial,
          outcome?.status === 'passed' ? { proof: 'catches' } : { reason: 'its test did not pass at base' },
        );
      else if (outcome?.status === 'passed')
        Object.assign(
          trial,
          trial.discovery.relation === 'direct' ? { proof: 'guard' } : { reason: 'its test passes at base too' },
        );
      else if (failsFrom(outcome, trial.changeFromLine, trial.changeToLine))
        Object.assign(trial, { proof: 'proven', failure: error });
      else
        withoutBase(
          trial,
          `at base it failed elsewhere than on the change: ${firstLine(error ?? 'it did not run', 120)}`,
        );
    }
  }

  save(trial: Trial): void {
    const { sides, run, change, pageObjects } = this.options;
    const { dir } = sides.project;
    const { projects, isPlain, discovery } = trial;
    const question = discovery.question?.accepted === false ? discovery.question.id : undefined;
    const { text, changeFromLine, changeToLine } = specFor(sides.project, trial.scenario, {
      projects,
      isPlain,
      pageObjects,
      header: question && askedCaution(question),
    });
    const { id: key, title } = trial.scenario;
    Object.assign(trial, { changeFromLine, changeToLine });
    saveDraft(dir, trial.name, text, {
      key,
      title,
      projects: trial.projects,
      run_id: run.id,
      change,
      question,
      proof: trial.proof,
      reason: trial.proof && trial.reason,
    });
  }

  /** The base, warm and signed in, or why it is not to be had. */
  private async enterBase(trials: Trial[]): Promise<SideSession | string> {
    const { progress } = this.options;
    try {
      const session = await this.enterWarm('base', trials);
      if (session.failure && !trials.every(({ scenario }) => scenario.use.signedOut))
        return `signing in failed at base: ${session.failure}`;
      progress(`Proving ${count(trials.length, 'draft')} at base`);

      return session;
    } catch (error) {
      if (error instanceof BaseUnavailable) return error.message;
      throw error;
    }
  }

  private async enterWarm(name: SideName, trials: Trial[]): Promise<SideSession> {
    const { sides } = this.options;
    const session = await sides.enterClean(name);
    const [persona] = personasOf(sides.project, Object.keys(session.states), false);
    if (persona && !sides.isQuick)
      await sides.warmUp(sides.walk(session, { styles: false }), persona, startOf(trials[0]?.scenario.steps ?? []));
    await sides.rest();
    return session;
  }

  private async runInOwnProjects(session: SideSession, trials: Trial[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const name of new Set(trials.map(({ project }) => project))) {
      outcomes.push(
        ...(await this.runFiles(
          session,
          trials.filter(({ project }) => project === name),
          [name],
        )),
      );
    }
    return outcomes;
  }

  private async runFiles(
    { side, states }: SideSession,
    trials: Trial[],
    projects: string[],
    twice = false,
  ): Promise<Outcome[]> {
    if (trials.length === 0) return [];
    const { project } = this.options.sides;
    for (const trial of trials) this.save(trial);
    const entrances = syncLoaders(project);
    // Playwright finds a file by its loader, and then keeps a test only if its own file is named too.
    const files = [
      ...new Set(trials.flatMap(({ name }) => [this.fileOf(name), ...(entrances.get(name)?.values() ?? [])])),
    ].map((file) => ({ file }));
    const isTraced = side.name === 'head' && trials.some(({ discovery }) => discovery.bug);
    const timeout = (project.settings.per_test_timeout_seconds ?? 0) * 1000 || undefined;
    const { outcomes, errors } = await runTests(project, side, {
      outputDir: this.outputDir,
      files,
      projects,
      states,
      limits: { timeout, action: 8000 },
      twiceIn: twice ? trials.map((trial) => trial.project) : [],
      args: [`--workers=${this.workersFor(trials, side.name)}`, ...(isTraced ? ['--trace=on'] : [])],
    });
    if (outcomes.length === 0 && side.name === 'head') {
      throw new ProctorError(
        `Playwright could not run the drafts: ${errors[0]?.message ?? 'it found none'}`,
        'Check that "npx playwright test --list" works.',
      );
    }
    return outcomes;
  }

  /** A trace holds every secret, so it stays out of the run's folder, which CI uploads. */
  private keepTrace({ name }: Trial, outcome: Outcome | undefined): string | undefined {
    const trace = outcome?.attachments.find((one) => one.name === 'trace')?.path;
    if (!trace || !existsSync(trace)) return undefined;
    const { sides, run } = this.options;
    const kept = path.join(sides.project.dir, '.proctor/traces', name.replace(/\.spec\.ts$/, '.zip'));
    cpSync(trace, kept);
    return relativePath(run.dir, kept);
  }

  /** Drafts run side by side only where they cannot disturb each other, by their data or by their load. */
  private workersFor(trials: Trial[], side: SideName): number {
    if (!this.options.sides.isQuick || trials.some(({ discovery }) => discovery.readsOnly !== true)) return 1;
    // At base they mostly wait for what never comes.
    return Math.min(availableParallelism() + Number(side === 'base'), MOST_WORKERS);
  }

  private outcomesOf({ name, project }: Trial, outcomes: Outcome[]): Outcome[] {
    return outcomes.filter((outcome) => outcome.file === this.fileOf(name) && outcome.project === project);
  }

  private fileOf(name: string): string {
    return path.join(this.options.sides.project.dir, DRAFT_FOLDER, name);
  }
}

function secondTry(scenario: Scenario): Scenario {
  const steps = scenario.steps.filter((step) => step.do !== 'expect' || !step.isWaypoint);
  const firstNew = scenario.steps[scenario.newFromStep ?? -1];
  return {
    ...scenario,
    steps,
    cleanUp: undefined,
    hydrates: true,
    newFromStep: firstNew && steps.lastIndexOf(firstNew),
  };
}

/** A timeout gives two errors, and the one with a place says what was waited for. */
function errorOf(outcome: Outcome | undefined): string | undefined {
  return (outcome?.errors.find(({ location }) => location) ?? outcome?.errors[0])?.message;
}

/** Whether it failed between these lines of its file, and on the page's account rather than the connection's. */
function failsFrom(outcome: Outcome | undefined, from: number, to = Infinity): boolean {
  const error = outcome?.errors.find(({ location }) => location?.file === outcome.file);
  const isBroken = /net::ERR_|crashed|Target .* closed/.test(firstLine(error?.message ?? ''));
  const line = error?.location?.line ?? 0;
  return outcome?.status === 'failed' && line >= from && line <= to && !isBroken;
}
