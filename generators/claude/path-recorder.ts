// Takes proposed steps at head, and keeps them as the search keeps its own, so that the same judge decides about both.

import { messageOf } from '../../src/core/system/errors.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import type { CoveragePoint } from '../../src/coverage/line-coverage.js';
import type { Observation } from '../../src/page/observation.js';
import type { Check, Step } from '../../src/page/scenario.js';
import type { Tab } from '../../src/page/tab.js';
import type { Project } from '../../src/project/project.js';
import { within } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isLoginWall, signInSteps } from '../paths/login.js';
import { type Persona, personasOf } from '../paths/personas.js';
import type { SideSession } from '../paths/running-sides.js';
import { startOf, type Visit } from '../paths/visit.js';
import type { Walker } from '../paths/walker.js';
import { quoted, stepInWords, targetInWords } from '../spec/words.js';
import { type Grounded, groundCheck, groundStep, perform, Refused, withoutRefs } from './ground.js';
import { meets } from './meets.js';
import type { ProposedCheck, ProposedStep } from './proposal.js';

const STEP_MS = 60_000;

export interface TakenSteps {
  /** The steps that were taken. */
  steps: Step[];
  met: Check[];
  unmet: Check[];
  /** Why the next step, or a check, was refused. Nothing after it was tried. */
  refusal?: string;
}

/** The main user of the app, or a guest. */
export function personaFor(project: Project, session: SideSession, signedOut = false): Persona {
  const states = Object.keys(session.states);
  const all = personasOf(project, states, false);
  const lacksState = ({ project: { use } }: Persona): boolean =>
    typeof use.storageState === 'string' && states.length === 0;
  return all.find((one) => !one.signedIn || !(signedOut || session.failure || lacksState(one))) ?? (all[0] as Persona);
}

export class PathRecorder {
  /** Every visit of every path, in the order in which they were made. */
  readonly visits: Visit[] = [];
  readonly ran = new Set<CoveragePoint>();
  /** Where the present path has come to. */
  last: Visit | undefined;
  /** The page as it was last observed. Refs mean its nodes. */
  page: Observation | undefined;
  private tab: Tab | undefined;
  private readonly shown = new Set<string>();

  constructor(
    private readonly walker: Walker,
    private persona: Persona,
    private readonly hints: DiffHints | undefined,
    private readonly maySignIn = true,
  ) {}

  /** The next step begins another path, as a new test would. */
  restart(): void {
    Object.assign(this, { last: undefined, page: undefined, tab: undefined });
  }

  /** The tab, in the state after the last step. */
  async here(): Promise<Tab> {
    if (this.tab) return this.tab;
    const tab = await this.walker.goTo(this.persona, this.last, true);
    if (!tab) {
      this.restart();
      throw new Refused('the steps so far could not be taken again, so the path begins anew');
    }
    this.page = this.last && (await tab.rest());
    this.tab = tab;
    return tab;
  }

  async take(steps: ProposedStep[], checks: ProposedCheck[] = []): Promise<TakenSteps> {
    const outcome: TakenSteps = { steps: [], met: [], unmet: [] };
    const limited = <T>(work: () => Promise<T>): Promise<T> => {
      this.walker.deadline = Date.now() + STEP_MS;
      if (this.tab) this.tab.deadline = this.walker.deadline;
      return within(this.walker.deadline, work());
    };
    let typed: Grounded[] = [];
    const arrive = async (): Promise<void> => {
      if (typed.length > 0) await limited(() => this.arrive(typed));
      outcome.steps.push(...typed.map(({ step }) => step));
      typed = [];
    };
    try {
      const named = await limited(() => this.named([...steps, ...checks]));
      for (const proposed of named.filter((one) => 'do' in one)) {
        // Typing belongs to the step that sends it.
        if (proposed.do === 'goto' || proposed.do === 'reload') await arrive();
        typed.push(await limited(() => this.step(proposed, typed.length > 0)));
        if (proposed.do !== 'fill') await arrive();
      }
      await arrive();
      for (const proposed of named.filter((one) => 'is' in one)) {
        if (!this.page) throw new Refused('no page is open to check');
        const check = groundCheck(this.page, proposed);
        outcome[(await limited(async () => meets(await this.here(), check))) ? 'met' : 'unmet'].push(check);
      }
    } catch (error) {
      if (!this.walker.options.browser.isConnected()) throw error;
      outcome.refusal = error instanceof Refused ? error.message : firstLine(messageOf(error), 120);
      this.walker.hasWritten ||= this.tab?.gate.wrote === true;
      if (!(error instanceof Refused)) await this.walker.drop(this.persona);
      // The page may hold half of what was refused, and is then put back to where the path has come.
      if (!(error instanceof Refused) || error.isAfterActing || typed.length > 0) this.tab = undefined;
      await limited(() => this.here()).catch(() => this.restart());
    }
    return outcome;
  }

  private async named<T extends ProposedStep | ProposedCheck>(proposed: T[]): Promise<T[]> {
    const [tab, named] = [await this.here(), [] as T[]];
    for (const one of proposed) named.push(this.page ? await withoutRefs(tab, this.page, one) : one);
    return named;
  }

  private async step(proposed: ProposedStep, hasTyped: boolean): Promise<Grounded> {
    const tab = await this.here();
    if (hasTyped) this.page = await tab.rest();
    const grounded = await groundStep(tab, this.page, proposed);
    tab.gate.mayWrite = true;
    await perform(tab, grounded, this.walker.options.project.settings.allow_deletes);
    return grounded;
  }

  private async arrive(taken: Grounded[]): Promise<void> {
    const tab = await this.here();
    const [head, from, steps] = [await tab.look(), this.last, taken.map(({ step }) => step)];
    const isWall = !from && !this.persona.signedIn && isLoginWall(startOf(steps), head);
    const signIn = isWall && this.maySignIn && (await signInSteps(tab, head.page));
    if (signIn) {
      this.persona = { ...this.persona, name: 'signed in', signedIn: true, signInSteps: signIn };
      this.restart();
      await perform(await this.here(), taken[0] as Grounded, false);
      return this.arrive(taken);
    }
    const { wrote } = tab.gate;
    const effects = await this.walker.measure(tab, { persona: this.persona }, steps);
    tab.gate.wrote = false;
    const visit: Visit = {
      candidate: {
        persona: this.persona,
        from,
        moves: steps.map((step) => ({ do: 'step', step })),
        score: 0,
        key: `proposed ${this.visits.length}`,
        label: from ? labelOf(steps) : '',
        // Nothing says that the app should accept what was typed, so a refusal of it is no harm.
        input: steps.some((step) => step.do === 'fill') ? 'odd' : undefined,
        writes: true,
        deletes: taken.at(-1)?.deletes,
      },
      isLinked: false,
      steps: [...(from?.steps ?? []), ...steps],
      head,
      wrote,
      effects,
      newPoints: [...head.ran].filter((point) => !this.ran.has(point)),
      newTexts: this.hints?.addedIn(head.page).filter((text) => !this.shown.has(text)) ?? [],
    };
    for (const point of visit.newPoints) this.ran.add(point);
    for (const text of visit.newTexts) this.shown.add(text);
    this.walker.arrived(visit, head, wrote);
    this.visits.push(visit);
    Object.assign(this, { last: visit, page: head.page });
  }
}

function labelOf(steps: Step[]): string {
  const [step, typed] = [steps.at(-1) as Step, steps.findLast((one) => one.do === 'fill')];
  const entering = typed?.do === 'fill' && `entering ${quoted(typed.value, 30)}`;
  if (step.do === 'fill') return entering || '';
  const doing =
    step.do === 'click'
      ? `clicking ${targetInWords(step.target)}`
      : stepInWords(step).replace(/^./, (first) => first.toLowerCase());
  return entering ? `${entering} and ${doing}` : doing;
}
