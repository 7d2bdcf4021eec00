// Writes each draft and runs it with the real Playwright runner, at head and at base. Labels come from these runs alone.

import { cpSync, existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { BaseUnavailable, type SideName } from '../../src/app/app.js';
import { askedCaution } from '../../src/core/runs/review.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { relativePath } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import { canHoldDrafts, syncLoaders } from '../../src/drafts/loaders.js';
import { type FileRun, outcomeIn } from '../../src/drafts/run-drafts.js';
import { removeDraft, saveDraft } from '../../src/drafts/store.js';
import { usesMail } from '../../src/page/scenario.js';
import type { Outcome } from '../../src/suite/outcomes.js';
import type { Discovery } from '../compare/discovery.js';
import { specFor } from '../fit/fit.js';
import { personasOf } from '../paths/personas.js';
import type { RunningSides, SideSession } from '../paths/running-sides.js';
import { startOf } from '../paths/visit.js';
import { saveTestSpec } from '../spec/test-spec.js';
import { morePatient, nextDifference } from './next-try.js';
import type { Placement } from './place-drafts.js';
import {
  type ChangeLines,
  errorOf,
  isAsSeen,
  type Label,
  labelByBase,
  labelWithoutBase,
  problemInWords,
  refutes,
} from './proof-runs.js';
import { harmDoneBy } from './side-effects.js';
import { coresFor, ownProject, runOnSide } from './side-runner.js';

/** A draft, and what its runs have shown. Its discovery is the one last tried, which keeps its scenario's id. */
export interface DraftProof extends Placement, Label {
  /** All projects that it holds in. */
  projects: string[];
  /** In the file as it was last saved. */
  lines: ChangeLines;
  /** It is written without the suite's own `test` and page objects. */
  isPlain?: boolean;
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

type RunsByDraft = Map<string, FileRun>;

export async function proveDrafts(placements: Placement[], options: ProveOptions): Promise<DraftProof[]> {
  const { project } = options.sides;
  const prover = new Prover(options);
  const drafts = placements.map((placement) => prover.begin(placement));
  try {
    await prover.prove(drafts);
    await prover.replaceUntelling(drafts);
  } finally {
    for (const draft of drafts) {
      if (draft.proof) prover.save(draft);
      else removeDraft(project.dir, draft.name);
      if (draft.proof === 'catches')
        draft.testSpec = saveTestSpec(project, options.run, { scenario: draft.discovery.scenario, name: draft.name });
    }
    syncLoaders(project);
    rmSync(prover.outputDir, { recursive: true, force: true });
  }
  return drafts;
}

class Prover {
  readonly outputDir: string;
  private readonly everyProject: string[];
  /** Why no draft has run at head so far. */
  private loadError: string | undefined;
  private hasRun = false;
  private hasSeenHarm = false;

  constructor(private readonly options: ProveOptions) {
    const { project } = options.sides;
    this.everyProject = project.config.projects.filter((one) => canHoldDrafts(project, one)).map(({ name }) => name);
    this.outputDir = path.join(options.run.dir, 'proofs');
  }

  begin(placement: Placement): DraftProof {
    const projects = placement.discovery.bug ? [ownProject(placement)] : this.everyProject;
    return { ...placement, projects, lines: { from: 0, to: Infinity } };
  }

  async prove(drafts: DraftProof[]): Promise<void> {
    const { sides, progress } = this.options;
    const withBase = drafts.filter(({ discovery }) => !discovery.noBase);
    const base = withBase.length > 0 ? await this.baseBesideHead(withBase) : undefined;
    progress(`Proving ${count(drafts.length, 'draft')} at head${base ? ' and at base' : ''}`);
    const head = await this.enterWarm('head', drafts);
    const isTogether = base !== undefined && sides.app.isUp('base');

    for (const draft of drafts) this.save(draft);
    const [first, early] = await bothOf(
      this.runAtHead(head, drafts, isTogether ? 2 : 1),
      isTogether ? this.runAtBase(base, withBase, { sidesAtOnce: 2, endsAtRest: true }) : undefined,
    );
    // A draft that does harm may have spoiled the base's data for the others.
    if (base && early && !this.hasSeenHarm)
      this.label(
        base,
        withBase.filter((one) => first.includes(one)),
        early,
      );
    const sound = [
      ...first,
      ...(await this.tryAgainAtHead(
        head,
        drafts.filter((one) => !first.includes(one)),
      )),
    ];
    if (!this.hasRun)
      throw new ProctorError(
        `Playwright could not run the drafts: ${this.loadError ?? 'it found none'}`,
        'Check that "npx playwright test --list" works.',
      );

    for (const draft of sound)
      if (draft.discovery.noBase) Object.assign(draft, labelWithoutBase(draft.discovery, draft.discovery.noBase));
    await this.proveAtBase(
      sound.filter(({ proof, problem }) => !proof && !problem),
      true,
    );
    // Ending early, or sharing the machine with the head, may be what failed these.
    await this.proveAtBase(
      sound.filter(
        ({ problem }) => problem?.kind === 'fails-elsewhere-at-base' || (early && problem?.kind === 'bug-at-base-too'),
      ),
      false,
    );
  }

  /** Where the base meets a draft's checks too, another difference on its path may still tell the sides apart. */
  async replaceUntelling(drafts: DraftProof[]): Promise<void> {
    const others = drafts.flatMap(({ discovery, name, proof, problem, isPlain }) => {
      const passesAtBase = proof === 'guard' || problem?.kind === 'passes-at-base';
      const next = passesAtBase && nextDifference(discovery, discovery.scenario.checks);
      return next ? [{ ...this.begin({ discovery: next, name }), isPlain }] : [];
    });
    if (others.length === 0) return;
    await this.prove(others);
    await this.replaceUntelling(others);
    for (const other of others.filter(({ proof }) => proof === 'proven'))
      drafts[drafts.findIndex(({ name }) => name === other.name)] = other;
  }

  save(draft: DraftProof): void {
    const { sides, run, change, pageObjects } = this.options;
    const { projects, isPlain, discovery, proof, problem } = draft;
    const question = discovery.question?.accepted === false ? discovery.question.id : undefined;
    const header = question && askedCaution(question);
    const spec = specFor(sides.project, discovery.scenario, { projects, isPlain, pageObjects, header });
    const { id: key, title } = discovery.scenario;
    const reason = proof && problem && problemInWords(problem);
    draft.lines = { from: spec.changeFromLine, to: spec.changeToLine };
    saveDraft(sides.project.dir, draft.name, spec.text, {
      key,
      title,
      projects,
      run_id: run.id,
      change,
      question,
      proof,
      reason,
    });
  }

  /** Gives those of the saved drafts that behave as the search saw. */
  private async runAtHead(head: SideSession, drafts: DraftProof[], sidesAtOnce = 1): Promise<DraftProof[]> {
    let runs: RunsByDraft = new Map();
    const byMail = drafts.every(({ discovery }) => discovery.scenario.steps.some(usesMail));
    const harm = await harmDoneBy(this.options.sides.project, head.side, byMail, async () => {
      runs = await runOnSide(head, drafts, this.runOptions(sidesAtOnce));
    });
    this.hasRun ||= [...runs.values()].some(({ outcomes }) => outcomes.length > 0);
    if (!harm) return drafts.filter((draft) => this.passesHead(draft, runs.get(draft.name) as FileRun));

    this.hasSeenHarm = true;
    if (drafts.length === 1) {
      Object.assign(drafts[0] as DraftProof, { problem: { kind: 'harmful', why: harm }, isRefuted: false });
      return [];
    }
    // Only a run of each alone tells which of them did it.
    const harmless: DraftProof[] = [];
    for (const draft of drafts) harmless.push(...(await this.runAtHead(head, [draft], sidesAtOnce)));
    return harmless;
  }

  private passesHead(draft: DraftProof, run: FileRun): boolean {
    const { discovery, lines } = draft;
    const runsIn = (name: string): Outcome[] => run.outcomes.filter(({ project }) => project === name);
    const own = runsIn(ownProject(draft));
    this.loadError ??= run.errors[0]?.message;
    draft.failure = errorOf(own.find(({ status }) => status === 'failed'));
    draft.isRefuted ||= refutes(discovery, lines, own);
    if (discovery.bug) draft.trace = this.keepTrace(draft, own[0]);
    if (!isAsSeen(discovery, lines, own)) {
      const error = draft.failure ?? run.errors[0]?.message;
      draft.problem = discovery.bug ? { kind: 'bug-not-shown-at-head' } : { kind: 'fails-at-head', error };
      return false;
    }
    draft.problem = undefined;
    draft.projects = draft.projects.filter((name) => isAsSeen(discovery, lines, runsIn(name)));
    return true;
  }

  /** Gives those that a later try has mended. The others are left with the checks that the search chose. */
  private async tryAgainAtHead(head: SideSession, failed: DraftProof[]): Promise<DraftProof[]> {
    const chosen = new Map(failed.map((draft) => [draft, draft.discovery]));
    const mended: DraftProof[] = [];
    let nextTry: (discovery: Discovery) => Discovery | undefined = morePatient;
    for (let open = failed; open.length > 0; nextTry = nextDifference) {
      open = open.filter((draft) => {
        const next = draft.problem?.kind !== 'harmful' && !mended.includes(draft) && nextTry(draft.discovery);
        if (next) this.save(Object.assign(draft, { discovery: next, isPlain: true }));
        return next;
      });
      if (open.length > 0) mended.push(...(await this.runAtHead(head, open)));
    }
    for (const [draft, discovery] of chosen) if (!mended.includes(draft)) draft.discovery = discovery;
    return mended;
  }

  private async proveAtBase(drafts: DraftProof[], endsAtRest: boolean): Promise<void> {
    if (drafts.length === 0) return;
    const base = await this.enterBase(drafts);
    if (typeof base === 'string') {
      for (const draft of drafts) Object.assign(draft, labelWithoutBase(draft.discovery, base));
      return;
    }
    this.options.progress(`Proving ${count(drafts.length, 'draft')} at base`);
    for (const draft of drafts) this.save(draft);
    this.label(base, drafts, await this.runAtBase(base, drafts, { sidesAtOnce: 1, endsAtRest }));
  }

  private runAtBase(
    base: SideSession,
    drafts: DraftProof[],
    how: { sidesAtOnce: number; endsAtRest: boolean },
  ): Promise<RunsByDraft> {
    const options = this.runOptions(how.sidesAtOnce);
    // At base they mostly wait for what never comes, which takes no core.
    const cores = options.cores + Number(this.options.sides.isQuick);
    return runOnSide(base, drafts, { ...options, cores, endsAtRest: how.endsAtRest });
  }

  private label(base: SideSession, drafts: DraftProof[], runs: RunsByDraft): void {
    const stopped = base.side.failure();
    for (const draft of drafts) {
      const outcome = outcomeIn(runs.get(draft.name) as FileRun, ownProject(draft));
      const { proof, problem } = stopped
        ? labelWithoutBase(draft.discovery, stopped)
        : labelByBase(draft.discovery, draft.lines, outcome);
      Object.assign(draft, { proof, problem }, proof === 'proven' && { failure: errorOf(outcome) });
    }
  }

  private runOptions(sidesAtOnce: number) {
    const { project, isQuick } = this.options.sides;
    const { outputDir, everyProject } = this;
    // Side by side on a slow server, drafts would fail each other by their load.
    return { project, outputDir, everyProject, cores: isQuick ? coresFor(sidesAtOnce) : 1 };
  }

  /** The base, where it runs at the same time as the head, and where a draft not yet seen at head can do no harm. */
  private async baseBesideHead(drafts: DraftProof[]): Promise<SideSession | undefined> {
    const { app } = this.options.sides;
    if (!app.isUp('head') || !app.isUp('base')) return undefined;
    const base = await this.enterBase(drafts);
    return typeof base !== 'string' && base.side.seal && !base.side.whyUnsealed() ? base : undefined;
  }

  /** The base, warm and signed in, or why it is not to be had. */
  private async enterBase(drafts: DraftProof[]): Promise<SideSession | string> {
    try {
      const session = await this.enterWarm('base', drafts);
      const needsSignIn = drafts.some(({ discovery }) => !discovery.scenario.use.signedOut);
      return session.failure && needsSignIn ? `signing in failed at base: ${session.failure}` : session;
    } catch (error) {
      if (error instanceof BaseUnavailable) return error.message;
      throw error;
    }
  }

  private async enterWarm(name: SideName, [first]: DraftProof[]): Promise<SideSession> {
    const { sides } = this.options;
    let session = await sides.enterClean(name);
    // What earlier drafts wrote there could fail these.
    if (session.side.isUsed) session = await sides.stop(name).then(() => sides.enter(name));
    const [persona] = personasOf(sides.project, Object.keys(session.states), false);
    const start = startOf(first?.discovery.scenario.steps ?? []);
    if (persona && !sides.isQuick) await sides.warmUp(sides.walk(session, { styles: false }), persona, start);
    await sides.rest();
    return session;
  }

  /** A trace holds every secret, so it stays out of the run's folder, which CI uploads. */
  private keepTrace({ name }: DraftProof, outcome: Outcome | undefined): string | undefined {
    const trace = outcome?.attachments.find((one) => one.name === 'trace')?.path;
    if (!trace || !existsSync(trace)) return undefined;
    const { sides, run } = this.options;
    const kept = path.join(sides.project.dir, '.proctor/traces', name.replace(/\.spec\.ts$/, '.zip'));
    cpSync(trace, kept);
    return relativePath(run.dir, kept);
  }
}

/** As `Promise.all`, but it fails only once both have ended, so that no runner outlives its side. */
async function bothOf<A, B>(one: Promise<A>, other: Promise<B> | undefined): Promise<[A, B | undefined]> {
  await Promise.allSettled([one, other]);
  return [await one, await other];
}
