// The search at head: best lead first, guided by which changed lines run and which new texts show.
import type { Refusal } from '../../src/browser/gate.js';
import type { LineCoverage, Probe } from '../../src/browser/line-coverage.js';
import type { Tab } from '../../src/browser/tab.js';
import type { Memory } from '../../src/heal/memory.js';
import { firstLine } from '../../src/runs/plain-text.js';
import { messageOf } from '../../src/system/errors.js';
import type { Progress } from '../../src/system/progress.js';
import { pathInWords } from '../spec/words.js';
import { type Budget, within } from './budget.js';
import type { Clues } from './clues.js';
import { controlLeads, isPlainLink } from './control-leads.js';
import { EmptyPages } from './empty-pages.js';
import { Frontier } from './frontier.js';
import { isLoginWall, signInSteps } from './login.js';
import { hasStored, onwardLeads } from './onward-leads.js';
import { firstLeads, linkLeads, mockLeads, pageLead, personaLeads, routeOf } from './page-leads.js';
import { LEAST_WORTH, Patience } from './patience.js';
import type { Persona } from './personas.js';
import { faultOf } from './replay.js';
import { tryLead } from './try-lead.js';
import { recordNamesOn } from './values-to-try.js';
import { fingerprint, isMocked, type Lead, plannedSteps, reachesChange, startOf, type Visit } from './visit.js';
import type { Walker } from './walker.js';

const MOST_RESCORED = 30;

export interface SearchOptions {
  clues: Clues;
  personas: Persona[];
  coverage: LineCoverage;
  home: string;
  mocks: boolean;
  memory: Memory;
  progress: Progress;
}

export class Search {
  readonly visits: Visit[] = [];
  readonly ran = new Set<Probe>();
  readonly shown = new Set<string>();
  /** Routes that asked for a sign-in and that no persona got to see. */
  readonly walled = new Set<string>();
  /** Routes that some persona did get to see. */
  readonly seenRoutes = new Set<string>();
  /** What was left undone for safety, and what went wrong, in words. */
  readonly held = new Map<Refusal, string>();
  readonly troubles = new Set<string>();
  ranOutOfTime = false;
  readonly empty: EmptyPages;
  private readonly frontier: Frontier;

  private focus: Clues;
  /** For each visit that was followed, its leads by any clues. */
  private readonly followed: ((clues: Clues) => Lead[])[] = [];
  private readonly hidden = new Set<string>();
  private readonly linked = new Set<string>();
  private readonly states = new Set<string>();

  constructor(private readonly options: SearchOptions) {
    this.focus = options.clues;
    this.empty = new EmptyPages(options.clues);
    this.frontier = new Frontier(options.clues, this.empty);
    this.frontier.add(firstLeads(options.personas[0] as Persona, options.home, options.clues));
  }

  get next(): Lead | undefined {
    const best = this.frontier.best(() => true);
    return best && best.worth > LEAST_WORTH ? best.lead : undefined;
  }

  /** `thorough` goes on past the likely leads even when every measured line has run. */
  async run(walker: Walker, budget: Budget, thorough: boolean): Promise<void> {
    const { clues, coverage, progress } = this.options;
    const [started, end] = [Date.now(), budget.searchDeadline()];
    const patience = new Patience(clues, coverage, this, thorough);
    walker.deadline = end + 10_000;
    this.ranOutOfTime = false;
    let mayWrite = false;
    while (!walker.options.side.failure()) {
      const [at, floorOf] = [this.visits.at(-1), patience.floors()];
      const any = this.frontier.best((lead, worth) => worth >= floorOf(lead), at);
      if (!any) return;
      if (Date.now() > end) {
        this.ranOutOfTime = true;
        return;
      }
      // Reading comes first, so that it sees the data as a new run would.
      const reading = this.frontier.best((lead, worth) => !lead.writes && worth >= floorOf(lead), at);
      mayWrite ||=
        (any.lead.feeds === true && this.empty.wait) ||
        !reading ||
        reading.worth < any.worth - 25 ||
        Date.now() > (started + end) / 2;
      const { lead, worth } = mayWrite || !reading ? any : reading;
      const done = this.frontier.take(lead);
      const visit = await this.attempt(walker, lead, mayWrite);
      if (process.env.PROCTOR_DEBUG)
        progress(
          `  [${Math.round(worth)}]${visit?.reentered ? '~' : ''} ${visit ? pathInWords(visit) : `not possible: ${this.describe(lead)}`}`,
        );
      done(visit !== undefined && reachesChange(visit));
      patience.note(lead, worth, visit);
      if (visit && reachesChange(visit)) await this.focusOn(patience.unreachedFiles());
    }
  }

  /** Scores every lead anew by the files that are still unreached. With none left, the whole change counts again. */
  private async focusOn(files: string[]): Promise<void> {
    const { clues, personas, home } = this.options;
    const isPart = files.length > 0 && files.length < clues.targets.length;
    if (
      isPart
        ? files.length === this.focus.targets.length && this.focus.targets.every(({ file }) => files.includes(file))
        : this.focus === clues
    )
      return;
    this.focus = isPart ? await clues.narrowedTo(files) : clues;
    if (isPart) this.frontier.demoteAll();
    this.frontier.add(firstLeads(personas[0] as Persona, home, this.focus));
    for (const leadsBy of this.followed.slice(-MOST_RESCORED)) this.frontier.add(leadsBy(this.focus));
  }

  private async attempt(walker: Walker, lead: Lead, mayWrite: boolean): Promise<Visit | undefined> {
    try {
      return await within(walker.deadline, this.visit(walker, lead, mayWrite));
    } catch (error) {
      if (!walker.options.browser.isConnected()) throw error;
      this.troubles.add(`${this.describe(lead)} could not be tried: ${firstLine(messageOf(error), 100)}.`);
      await walker.drop(lead.persona);
      return undefined;
    }
  }

  private async visit(walker: Walker, lead: Lead, mayWrite: boolean, isRetry = false): Promise<Visit | undefined> {
    const { clues, progress } = this.options;
    const opened = lead.from ? undefined : await walker.open(lead.persona, plannedSteps(lead.moves), !isRetry);
    const tab = opened?.tab ?? (await walker.goTo(lead.persona, lead.from));
    if (!tab) return undefined;
    walker.permit(tab, lead, mayWrite);
    const taken = opened ? plannedSteps(lead.moves) : await tryLead(tab, lead, this.options.memory);
    const head = opened?.seen ?? (taken && (await tab.look()));
    // A development server that has just found a new dependency fails one load, and then recovers.
    if (head && !lead.from && !isRetry && faultOf(head)) return this.visit(walker, lead, mayWrite, true);
    const { refused, wrote } = tab.gate;
    const effects = await walker.measure(tab, lead, taken);
    if (refused === 'write') this.frontier.postpone(lead);
    else if (refused === 'leaves the app' && !lead.from) this.noteWall(this.describe(lead));
    else if (refused && lead.from && !this.held.has(refused)) this.held.set(refused, this.describe(lead));
    if (!head || !taken || (refused && lead.from)) return undefined;

    const visit: Visit = {
      lead,
      isLinked: this.linked.has(lead.key),
      steps: [...(lead.from?.steps ?? []), ...taken],
      head: Object.assign(head, { writes: effects.writes }),
      wrote: wrote || effects.changes.some(({ isUsers, kind }) => isUsers && kind === 'deleted'),
      effects,
      reentered: walker.reentered,
      newProbes: [...head.ran].filter((probe) => !this.ran.has(probe)),
      newTexts: clues.addedIn(head.page).filter((text) => !this.shown.has(text)),
    };
    for (const probe of visit.newProbes) this.ran.add(probe);
    for (const text of visit.newTexts) this.shown.add(text);
    const hidden = await tab.holds(
      clues.added.filter((text) => text.length > 7 && !this.shown.has(text) && !this.hidden.has(text)),
    );
    for (const text of hidden) this.hidden.add(text);
    visit.hidesNewText = hidden.length > 0;
    walker.arrived(visit, head, wrote);
    this.visits.push(visit);
    this.empty.note(visit);
    for (const name of recordNamesOn(head.page)) clues.recordNames.add(name);
    if (reachesChange(visit)) progress(`  ${pathInWords(visit)} reaches the change`);
    else if (this.visits.length % 10 === 0) progress(`  ${this.visits.length} paths tried`);
    await this.follow(visit, tab, walker);
    return visit;
  }

  /** Adds the leads that a visit opens. */
  private async follow(visit: Visit, tab: Tab, walker: Walker): Promise<void> {
    const { clues, personas, mocks, home } = this.options;
    const { lead, head } = visit;
    this.frontier.add(personaLeads(visit, personas, this.focus));
    if (!lead.from && !isMocked(visit)) {
      const route = routeOf(startOf(visit.steps), clues);
      const isWall = isLoginWall(startOf(visit.steps), head);
      if (isWall) this.noteWall(route);
      else {
        this.seenRoutes.add(route);
        this.walled.delete(route);
      }
      const steps = isWall && !personas.some(({ signedIn }) => signedIn) && (await signInSteps(tab, head.page));
      if (steps) {
        personas.unshift({ ...lead.persona, name: 'signed in', signedIn: true, signInSteps: steps });
        this.frontier.add([
          ...firstLeads(personas[0] as Persona, home, clues),
          pageLead(personas[0] as Persona, startOf(visit.steps), lead.score),
        ]);
      }
    }
    const state = lead.persona.name + fingerprint(head.page);
    const isNewState = !this.states.has(state);
    if (!isPlainLink(visit)) this.states.add(state);
    if (!isNewState && !hasStored(visit) && visit.newProbes.length === 0 && !visit.hidesNewText) return;
    // Another persona is there for what the main one cannot see.
    const isSecond =
      lead.persona !== personas[0] && this.states.has((personas[0] as Persona).name + fingerprint(head.page));
    const discount =
      lead.persona === personas[0] ? 0 : isSecond || lead.persona.phone ? 35 : this.isOnlyFor(visit) ? 0 : 25;
    const { origin } = new URL(walker.options.side.url);
    for (const { key } of linkLeads(visit, origin, clues)) this.linked.add(key);
    for (const one of this.visits) one.isLinked = this.linked.has(one.lead.key);
    const leadsBy = (given: Clues): Lead[] =>
      [
        ...linkLeads(visit, origin, given),
        ...controlLeads(visit, given),
        ...onwardLeads(visit, given),
        ...(mocks ? mockLeads(visit, given) : []),
      ].map((one) => ({
        ...one,
        score: one.score - (one.from ? discount : discount && 40) - (isMocked(visit) ? 20 : 0),
      }));
    this.followed.push(leadsBy);
    this.frontier.add(leadsBy(this.focus));
  }

  /** Whether the main persona has not been able to see this visit's route. */
  private isOnlyFor({ head }: Visit): boolean {
    const { clues, personas } = this.options;
    const route = routeOf(head.page.url, clues);
    return !this.visits.some(
      (other) => other.lead.persona === personas[0] && routeOf(other.head.page.url, clues) === route,
    );
  }

  private noteWall(route: string): void {
    if (!this.seenRoutes.has(route)) this.walled.add(route);
  }

  private describe({ from, moves, label }: Lead): string {
    const steps = from?.steps ?? plannedSteps(moves);
    return [startOf(steps), label].filter(Boolean).join(', ');
  }
}
