// Walks flows in the app, writes their drafts, and runs these with the real Playwright runner.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { isLocal } from '../../src/app/ports.js';
import type { Proof } from '../../src/core/runs/results.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { readText, writeWhole } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import { syncLoaders } from '../../src/drafts/loaders.js';
import { originComment } from '../../src/drafts/origin.js';
import { draftFile, draftLimits, outcomeIn, runDrafts } from '../../src/drafts/run-drafts.js';
import { saveDraft } from '../../src/drafts/store.js';
import type { Scenario } from '../../src/page/scenario.js';
import type { Claude } from '../../src/services/anthropic/claude.js';
import type { Outcome } from '../../src/suite/outcomes.js';
import { followSentence } from '../claude/sentence.js';
import { knownSelectors, specFor } from '../fit/fit.js';
import type { Persona } from '../paths/personas.js';
import type { RunningSides, SideSession } from '../paths/running-sides.js';
import type { AnswerStore } from './answers.js';
import { withCustom } from './custom.js';
import { FlowPersonas, isCalled, roleOf, settleRole } from './flow-personas.js';
import type { Source } from './sources.js';
import { type PlannedFlow, recordedSource } from './updates.js';
import { addressOf } from './walk/addresses.js';
import { signsIn } from './walk/credentials.js';
import type { StepHelpers } from './walk/finish.js';
import { type WalkedFlow, type WalkOptions, walkFlow } from './walk/walk-flow.js';

export interface FlowAttempt {
  entry: PlannedFlow;
  /** Absent for a draft that is only run again. */
  walked?: WalkedFlow;
  scenario?: Scenario;
  /** The first is the one whose outcome counts. */
  projects: string[];
  outcome?: Outcome;
  /** Why Playwright ran nothing of it. */
  loadError?: string;
  /** It is written without the suite's own `test` and page objects. */
  isPlain?: boolean;
  cautions: string[];
  /** Inside the run folder. */
  screenshot?: string;
}

export interface DrafterOptions {
  sides: RunningSides;
  run: Run;
  device?: string;
  pageObjects?: boolean;
  claude?: Claude;
  answers: AnswerStore;
  ask?: StepHelpers['ask'];
  progress: Progress;
}

export class Drafter {
  readonly notes = new Set<string>();
  /** Whether the app holds data that a flow has changed. */
  private isDirty = false;
  private flowPersonas: FlowPersonas | undefined;

  constructor(private readonly options: DrafterOptions) {}

  async walk(entry: PlannedFlow): Promise<FlowAttempt> {
    const { flow } = entry;
    this.options.progress(`Walking "${flow.title}"`);
    const asksToSignIn = flow.steps.some(({ intents }) =>
      intents?.some((one) => 'do' in one && one.do === 'sign-in' && !one.user),
    );
    const wasDirty = this.isDirty;
    const wantsUser = flow.auth === 'required' || asksToSignIn || (roleOf(flow) !== undefined && flow.auth !== 'none');
    let best = await this.walkAs(entry, wantsUser && !signsIn(flow));
    const isBetter = (other: FlowAttempt): boolean => shortfallOf(other) < shortfallOf(best);
    if (wasDirty && shortfallOf(best) > 0 && (await this.clean())) {
      const again = await this.walkAs(entry, best.persona.signedIn);
      if (isBetter(again)) best = again;
    }
    const isLockedOut =
      shortfallOf(best) > 0 && (best.walked.metLoginWall || best.walked.problems.some(({ isMissing }) => isMissing));
    if (isLockedOut && !flow.auth && !best.persona.signedIn && !signsIn(flow) && this.flowPersonas?.for(flow, true)) {
      const again = await this.walkAs(entry, true);
      if (isBetter(again)) {
        best = again;
        best.cautions.push('A guest could not walk it, so it runs signed in.');
      }
    }
    return best;
  }

  /** Runs all the drafts together. One that fails gets a run of its own, so that no other is to blame. */
  async run(attempts: FlowAttempt[]): Promise<void> {
    if (attempts.length === 0) return;
    const { sides, progress } = this.options;
    try {
      progress(`Running ${count(attempts.length, 'draft')}`);
      await this.clean();
      await this.runTogether(attempts);
      const othersWrite = attempts.length > 1 && attempts.some(({ walked }) => walked?.wrote !== false);
      for (const attempt of attempts.filter(
        ({ outcome, walked }) => outcome?.status !== 'passed' && !walked?.problems.length,
      )) {
        const { scenario, walked } = attempt;
        const isSurprise = scenario !== undefined && walked?.unmet === 0;
        if (!othersWrite && !isSurprise) continue;
        progress(`Running "${attempt.entry.flow.title}" alone`);
        if (await this.passesAlone(attempt)) {
          attempt.cautions.push(
            othersWrite
              ? 'It failed beside the other drafts and passed alone: it may depend on data that one of them changes.'
              : 'It failed once, and passed on a second run.',
          );
        } else if (isSurprise) {
          // A test is quicker than the walk was, and the suite's own fixtures may change where it starts.
          const first = { ...attempt };
          Object.assign(attempt, { scenario: { ...scenario, hydrates: true }, isPlain: true });
          if (!(await this.passesAlone(attempt))) Object.assign(attempt, first, { isPlain: false });
        }
      }
    } finally {
      for (const attempt of attempts) this.save(attempt, proofOf(attempt));
      syncLoaders(sides.project);
      rmSync(this.outputDir, { recursive: true, force: true });
    }
  }

  private get outputDir(): string {
    return path.join(this.options.run.dir, 'proofs');
  }

  private async passesAlone(attempt: FlowAttempt): Promise<boolean> {
    await this.clean();
    await this.runTogether([attempt]);
    return attempt.outcome?.status === 'passed';
  }

  /** Starts the app anew where it may hold changed data. False where that would change nothing. */
  private async clean(): Promise<boolean> {
    const { sides } = this.options;
    const session = await sides.enter('head');
    if (!this.isDirty || session.side.isUsers) return false;
    sides.walk(session, { styles: false }).hasWritten = true;
    await sides.enterClean('head');
    this.isDirty = false;
    return true;
  }

  private async walkAs(
    entry: PlannedFlow,
    signedIn: boolean,
  ): Promise<FlowAttempt & { walked: WalkedFlow; persona: Persona }> {
    const { sides, device, run } = this.options;
    const { flow, key, name } = entry;
    const session = await sides.enter('head');
    this.flowPersonas ??= new FlowPersonas(sides.project, session, device);
    await this.flowPersonas.addNamed(sides.walk(session, { styles: false }), this.notes, roleOf(flow));
    if (signedIn && session.failure)
      throw new ProctorError(
        `"${flow.title}" needs the project's sign-in, which fails: ${session.failure}`,
        'Mend it, and run this again.',
      );
    const persona = (this.flowPersonas.for(flow, signedIn) ?? this.flowPersonas.for(flow, false)) as Persona;
    for (const step of flow.steps) if (step.role) settleRole(step, isCalled(persona, step.role));
    const walker = sides.walk(session, { styles: false });
    await sides.warmUp(walker, persona, new URL(session.side.url).pathname);
    walker.deadline = Infinity;
    const tab = await walker.goTo(persona, undefined);
    if (!tab) throw new Error('no tab could be opened');
    const walked = await walkFlow(tab, flow, this.walkOptions(entry, session, persona));
    this.isDirty ||= walked.wrote;
    const picture =
      walked.problems.length + walked.unmet > 0
        ? await tab.page.screenshot({ timeout: 5000 }).catch(() => undefined)
        : undefined;
    const screenshot = picture && `images/${key}.png`;
    if (picture && screenshot) writeWhole(path.join(run.dir, screenshot), picture);
    const leavesTraces = walked.steps.some((step) => /^(resize|mock|evaluate|own-code)$/.test(step.do));
    if (walked.problems.length > 0 || leavesTraces) await walker.drop(persona);
    const projects = this.flowPersonas
      .projectsOf(persona)
      .slice(0, walked.wrote || shortfallOf({ walked }) > 0 ? 1 : undefined);
    const { steps, places, hydrates } = walked;
    const tags = flow.tags?.map((tag) => `@${tag}`);
    const scenario: Scenario = {
      id: key,
      title: flow.title,
      slug: name,
      projects,
      use: persona.use,
      steps,
      places,
      anchors: [],
      checks: [],
      hydrates,
      tags,
    };
    return { entry, walked, scenario, persona, projects, cautions: [...walked.cautions], screenshot };
  }

  private walkOptions({ source, flow }: PlannedFlow, session: SideSession, persona: Persona): WalkOptions {
    const { side } = session;
    const { sides, claude, answers, ask } = this.options;
    const { dir, root, settings } = sides.project;
    const mayDelete = settings.allow_deletes || !source.isForeign || !side.isUsers;
    const writtenOrigin = firstOrigin(source, side.url);
    if (writtenOrigin)
      this.notes.add(`${source.name} names ${writtenOrigin}, which was taken to be the app at ${side.url}.`);
    return {
      source: source.name,
      appUrl: side.url,
      writtenOrigin,
      mayDelete,
      mayWriteRemotely: settings.allow_remote_writes,
      hasTouch: persona.project.use.hasTouch === true,
      isSignedIn: persona.signedIn,
      folders: source.isForeign ? [] : [source.folder ?? dir, dir],
      dir,
      root,
      known: knownSelectors(sides.project),
      runner: { project: sides.project, session, testProject: persona.project.name, outputDir: this.outputDir },
      answers: answers.of(source.name, flow),
      ask,
      follow: claude && ((tab, sentence) => followSentence(claude, tab, sentence, { flow: flow.title, mayDelete })),
    };
  }

  private save({ entry, scenario, projects, isPlain }: FlowAttempt, proof?: Proof): void {
    if (!scenario) return;
    const { sides, run, device, pageObjects } = this.options;
    const { project } = sides;
    const source = recordedSource(entry.source, device);
    const { text } = specFor(project, scenario, {
      projects,
      isPlain,
      pageObjects,
      header: originComment(source, entry),
    });
    const whole = entry.former ? withCustom(text, entry.former.text, entry.former.generated) : text;
    const record = {
      key: entry.key,
      title: scenario.title,
      projects,
      run_id: run.id,
      change: entry.version,
      source,
      belongs_in: entry.flow.file,
      proof,
      text,
    };
    const file = draftFile(project, entry.name);
    saveDraft(project.dir, entry.name, text, record);
    // The record is of proctor's own text, so a draft with marked code counts as edited and is not deleted unasked.
    if (whole !== readText(file)) writeWhole(file, whole);
  }

  private async runTogether(attempts: FlowAttempt[]): Promise<void> {
    const { sides } = this.options;
    const { project } = sides;
    const session = await sides.enter('head');
    const guest = (this.flowPersonas ?? new FlowPersonas(project, session, undefined)).for(
      { steps: [] },
      false,
    ) as Persona;
    await sides.warmUp(sides.walk(session, { styles: false }), guest, new URL(session.side.url).pathname);
    await sides.rest();
    for (const attempt of attempts) this.save(attempt);
    const fileOf = ({ entry }: FlowAttempt): string => draftFile(project, entry.name);
    const writes = attempts.some(({ walked }) => walked?.wrote !== false);
    const run = await runDrafts(project, session.side, attempts.map(fileOf), {
      outputDir: this.outputDir,
      projects: [...new Set(attempts.flatMap(({ projects }) => projects))],
      states: session.states,
      limits: draftLimits(project),
      readsOnly: !writes,
    });
    this.isDirty ||= writes;
    for (const attempt of attempts) {
      const own = run.of(fileOf(attempt));
      attempt.outcome = outcomeIn(own, attempt.projects[0]);
      attempt.loadError = attempt.outcome ? undefined : (own.errors[0]?.message ?? 'Playwright found no test in it');
      if (attempt.scenario)
        attempt.projects = attempt.projects.filter(
          (name, index) => index === 0 || outcomeIn(own, name)?.status === 'passed',
        );
    }
  }
}

/** How far a walk is from whole: the steps that it left out, and the expectations that seemed unmet. */
function shortfallOf({ walked }: Pick<FlowAttempt, 'walked'>): number {
  return walked ? walked.problems.length + walked.unmet + walked.notWalked : 0;
}

export function proofOf({ walked, outcome }: FlowAttempt): Proof | undefined {
  if (walked?.problems.length || !outcome) return undefined;
  return outcome.status === 'passed' ? 'unproven' : outcome.status === 'failed' ? 'failing' : undefined;
}

/** People write their flows against the live site. The first one that a source names is taken for this app. */
function firstOrigin({ flows }: Source, appUrl: string): string | undefined {
  const addresses = flows.flatMap(({ url, steps }) => [
    url,
    ...steps.flatMap(({ intents = [] }) => intents.map((one) => ('address' in one ? one.address : undefined))),
  ]);
  const first = addresses.map((address) => (address ? addressOf(address, appUrl) : undefined)).find(Boolean);
  return first && first.origin !== new URL(appUrl).origin && !isLocal(first.href) ? first.origin : undefined;
}
