// The search at head: best candidate first, guided by which changed lines run and which new texts show.

import { messageOf } from '../../src/core/system/errors.js';
import type { Progress } from '../../src/core/system/progress.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import type { CoveragePoint } from '../../src/coverage/line-coverage.js';
import type { AppTab } from '../../src/page/app-tab.js';
import type { Refusal } from '../../src/page/gate.js';
import type { Memory } from '../../src/page/memory.js';
import { faultOf } from '../compare/replay.js';
import type { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isLoginWall, signInSteps } from '../paths/login.js';
import type { PathWalker } from '../paths/path-walker.js';
import type { Persona } from '../paths/personas.js';
import {
  type Candidate,
  type CandidateSource,
  fingerprint,
  hasStored,
  isMocked,
  type MeasuredCode,
  plannedSteps,
  reachesChange,
  startOf,
  type Visit,
} from '../paths/visit.js';
import { pathInWords } from '../spec/words.js';
import { conditionCandidates } from './condition-candidates.js';
import { controlCandidates, isPlainLink } from './control-candidates.js';
import { EmptyPages } from './empty-pages.js';
import { followUpsOf, sequelsOf } from './follow-ups.js';
import { Frontier } from './frontier.js';
import { LoginWalls } from './login-walls.js';
import { onwardCandidates } from './onward-candidates.js';
import {
  firstCandidates,
  linkCandidates,
  mockCandidates,
  pageCandidate,
  personaCandidates,
  routeOf,
} from './page-candidates.js';
import { LEAST_WORTH, StopPolicy } from './stop-policy.js';
import { tryCandidate } from './try-candidate.js';
import { recordNamesOn } from './values-to-try.js';

const MOST_RESCORED = 30;
/** A page that takes longer to arrive for the first time was being compiled. */
const USUAL_LOAD_MS = 2000;

export interface SearchOptions {
  hints: DiffHints;
  personas: Persona[];
  coverage: MeasuredCode;
  home: string;
  mocks: boolean;
  memory: Memory;
  sources?: CandidateSource[];
  progress: Progress;
}

export class Search {
  readonly visits: Visit[] = [];
  readonly ran = new Set<CoveragePoint>();
  readonly shown = new Set<string>();
  readonly walls = new LoginWalls();
  /** What was left undone for safety, and what went wrong, in words. */
  readonly held = new Map<Refusal, string>();
  readonly troubles = new Set<string>();
  ranOutOfTime = false;
  readonly empty: EmptyPages;
  private readonly frontier: Frontier;

  private focus: DiffHints;
  /** For each visit that was followed, its candidates by any hints. */
  private readonly followed: ((hints: DiffHints) => Candidate[])[] = [];
  /** The pages on which something covers a control. */
  private readonly covered = new Set<string>();
  private readonly loaded = new Set<string>();
  /** Time that the last visit spent waiting for a first compile. */
  private compileMs = 0;
  private readonly hidden = new Set<string>();
  private readonly linked = new Set<string>();
  private readonly states = new Set<string>();

  constructor(private readonly options: SearchOptions) {
    this.focus = options.hints;
    this.empty = new EmptyPages(options.hints);
    this.frontier = new Frontier(options.hints, this.empty);
    this.frontier.add(firstCandidates(options.personas[0] as Persona, options.home, options.hints));
    this.frontier.add(options.sources?.flatMap((source) => source.first()) ?? []);
  }

  get next(): Candidate | undefined {
    const best = this.frontier.best(() => true);
    return best && best.worth > LEAST_WORTH ? best.candidate : undefined;
  }

  /** `thorough` goes on past the likely candidates even when every measured line has run. */
  async run(walker: PathWalker, budget: Budget, thorough: boolean): Promise<void> {
    const { hints, coverage, progress } = this.options;
    const started = walker.clock.now();
    let end = budget.searchDeadline();
    const stopPolicy = new StopPolicy(hints, coverage, this, thorough);
    this.ranOutOfTime = this.walls.wasCutShort = false;
    let mayWrite = false;
    while (!walker.side.failure()) {
      walker.deadline = end + 10_000;
      const [at, floorOf] = [this.visits.at(-1), stopPolicy.floors()];
      const isWorthIt = (candidate: Candidate, worth: number): boolean =>
        worth >= floorOf(candidate) || candidate.fromSuite === true;
      const isDirect = (candidate: Candidate, worth: number): boolean =>
        candidate.kind !== 'variant' && isWorthIt(candidate, worth);
      const direct = stopPolicy.isClosingIn ? this.frontier.best(isDirect, at) : undefined;
      const accepts = direct ? isDirect : isWorthIt;
      const any = direct ?? this.frontier.best(isWorthIt, at);
      if (!any) return;
      if (walker.clock.now() > end) {
        this.ranOutOfTime = true;
        this.walls.wasCutShort = this.options.personas.some(({ signedIn }) => signedIn);
        return;
      }
      // Reading comes first, so that it sees the data as a new run would.
      const reading = this.frontier.best((candidate, worth) => !candidate.writes && accepts(candidate, worth), at);
      mayWrite ||=
        any.candidate.fromSuite === true ||
        (any.candidate.feeds === true && this.empty.wait) ||
        !reading ||
        reading.worth < any.worth - 25 ||
        walker.clock.now() > (started + end) / 2;
      const { candidate, worth } = mayWrite || !reading ? any : reading;
      const done = this.frontier.take(candidate);
      const visit = await this.attempt(walker, candidate, mayWrite);
      end += budget.forgive(this.compileMs);
      this.compileMs = 0;
      if (process.env.PROCTOR_DEBUG)
        progress(
          `  [${Math.round(worth)}]${visit?.reentered ? '~' : ''} ${visit ? pathInWords(visit) : `not possible: ${this.describe(candidate)}`}`,
        );
      done(visit !== undefined && reachesChange(visit));
      stopPolicy.note(candidate, worth, visit);
      if (visit && reachesChange(visit)) await this.focusOn(stopPolicy.unreachedFiles());
    }
  }

  /** What is left to do with the differences that these visits have shown beside the base. */
  followUps(visits: Visit[]): Candidate[] {
    return followUpsOf(visits, this.options.hints);
  }

  /** Tries each of the candidates, and what must come after it, whatever their worth. */
  async followUp(walker: PathWalker, candidates: Candidate[], deadline: number): Promise<void> {
    for (const candidate of candidates) {
      if (walker.side.failure()) return;
      if (walker.clock.now() > deadline) {
        this.ranOutOfTime = true;
        return;
      }
      walker.deadline = deadline + 30_000;
      this.frontier.take(candidate);
      const visit = await this.attempt(walker, candidate, true);
      if (visit && !candidate.kind) await this.followUp(walker, sequelsOf(visit, this.options.hints), deadline);
    }
  }

  /** Scores every candidate anew by the files that are still unreached. With none left, the whole change counts again. */
  private async focusOn(files: string[]): Promise<void> {
    const { hints, personas, home } = this.options;
    const isPart = files.length > 0 && files.length < hints.targets.length;
    if (
      isPart
        ? files.length === this.focus.targets.length && this.focus.targets.every(({ file }) => files.includes(file))
        : this.focus === hints
    )
      return;
    this.focus = isPart ? await hints.narrowedTo(files) : hints;
    if (isPart) this.frontier.demoteAll();
    this.frontier.add(firstCandidates(personas[0] as Persona, home, this.focus));
    for (const candidatesBy of this.followed.slice(-MOST_RESCORED)) this.frontier.add(candidatesBy(this.focus));
  }

  private async attempt(walker: PathWalker, candidate: Candidate, mayWrite: boolean): Promise<Visit | undefined> {
    try {
      return await walker.inTime(this.visit(walker, candidate, mayWrite));
    } catch (error) {
      if (!walker.side.canOpenTabs()) throw error;
      this.troubles.add(`${this.describe(candidate)} could not be tried: ${firstLine(messageOf(error), 100)}.`);
      await walker.drop(candidate.persona);
      return undefined;
    }
  }

  private async visit(
    walker: PathWalker,
    candidate: Candidate,
    mayWrite: boolean,
    isRetry = false,
  ): Promise<Visit | undefined> {
    const { hints, progress } = this.options;
    const opened = candidate.from
      ? undefined
      : await walker.open(candidate.persona, plannedSteps(candidate.moves), !isRetry);
    const tab = opened?.tab ?? (await walker.goTo(candidate.persona, candidate.from));
    if (!tab) return undefined;
    walker.permit(tab, candidate, mayWrite);
    const where = candidate.from && fingerprint(candidate.from.head.page);
    const tried = opened
      ? { steps: plannedSteps(candidate.moves) }
      : await tryCandidate(tab, candidate, this.options.memory, this.covered.has(where ?? ''));
    const taken = tried?.steps;
    if (!candidate.from && taken && !opened) this.noteLoad(startOf(taken), tab.loadMs);
    const head = opened?.seen ?? (taken && (await tab.look()));
    // A development server that has just found a new dependency fails one load, and then recovers.
    if (head && !candidate.from && !isRetry && faultOf(head)) return this.visit(walker, candidate, mayWrite, true);
    const { refused, wrote } = tab.gate;
    const effects = await walker.measure(tab, candidate, taken);
    if (refused === 'write') this.frontier.postpone(candidate);
    else if (refused === 'leaves the app' && !candidate.from)
      this.walls.add(this.describe(candidate), candidate.persona);
    else if (refused && candidate.from && !this.held.has(refused)) this.held.set(refused, this.describe(candidate));
    if (!head || !taken || (refused && candidate.from)) return undefined;

    const visit: Visit = {
      candidate,
      isLinked: this.linked.has(candidate.key),
      steps: [...(candidate.from?.steps ?? []), ...taken],
      head: Object.assign(head, { writes: effects.writes }),
      wrote: wrote || effects.changes.some(({ isUsers, kind }) => isUsers && kind === 'deleted'),
      effects,
      reentered: walker.reentered,
      newPoints: [...head.ran].filter((point) => !this.ran.has(point)),
      newTexts: hints.addedIn(head.page).filter((text) => !this.shown.has(text)),
    };
    if (tried.isCovered) {
      // Whether the base can take this step is a difference too.
      visit.head.stoppedAt = visit.steps.length - 1;
      this.covered.add(where ?? fingerprint(head.page));
      this.visits.push(visit);
      return visit;
    }
    for (const point of visit.newPoints) this.ran.add(point);
    for (const text of visit.newTexts) this.shown.add(text);
    const hidden = await tab.hiddenAmong(
      hints.added.filter((text) => text.length > 7 && !this.shown.has(text) && !this.hidden.has(text)),
    );
    for (const text of hidden) this.hidden.add(text);
    visit.hidesNewText = hidden.length > 0;
    walker.arrived(visit, head, wrote);
    this.visits.push(visit);
    this.empty.note(visit);
    for (const name of recordNamesOn(head.page)) hints.recordNames.add(name);
    if (reachesChange(visit)) progress(`  ${pathInWords(visit)} reaches the change`);
    else if (this.visits.length % 10 === 0) progress(`  ${this.visits.length} paths tried`);
    await this.follow(visit, tab, walker);
    return visit;
  }

  /** Adds the candidates that a visit opens. */
  private async follow(visit: Visit, tab: AppTab, walker: PathWalker): Promise<void> {
    const { hints, personas, mocks, home } = this.options;
    const { candidate, head } = visit;
    this.frontier.add(this.options.sources?.flatMap((source) => source.after(visit)) ?? []);
    this.frontier.add(personaCandidates(visit, personas, this.focus));
    if (!candidate.from && !isMocked(visit)) {
      const route = routeOf(startOf(visit.steps), hints);
      const isWall = isLoginWall(startOf(visit.steps), head);
      if (isWall) this.walls.add(route, candidate.persona);
      else this.walls.seen.add(route);
      const steps = isWall && !personas.some(({ signedIn }) => signedIn) && (await signInSteps(tab, head.page));
      if (steps) {
        personas.unshift({ ...candidate.persona, name: 'signed in', signedIn: true, signInSteps: steps });
        this.frontier.add([
          ...firstCandidates(personas[0] as Persona, home, hints),
          pageCandidate(personas[0] as Persona, startOf(visit.steps), candidate.score),
        ]);
      }
    }
    this.frontier.add(conditionCandidates(visit, hints));
    const state = candidate.persona.name + fingerprint(head.page);
    const isNewState = !this.states.has(state);
    if (!isPlainLink(visit)) this.states.add(state);
    if (!isNewState && !hasStored(visit) && visit.newPoints.length === 0 && !visit.hidesNewText) return;
    // Another persona is there for what the main one cannot see.
    const isSecond =
      candidate.persona !== personas[0] && this.states.has((personas[0] as Persona).name + fingerprint(head.page));
    const discount =
      candidate.persona === personas[0] ? 0 : isSecond || candidate.persona.phone ? 35 : this.isOnlyFor(visit) ? 0 : 25;
    const { origin } = new URL(candidate.persona.address ?? walker.side.url);
    for (const { key } of linkCandidates(visit, origin, hints)) this.linked.add(key);
    for (const one of this.visits) one.isLinked = this.linked.has(one.candidate.key);
    const candidatesBy = (given: DiffHints): Candidate[] =>
      [
        ...linkCandidates(visit, origin, given),
        ...controlCandidates(visit, given),
        ...onwardCandidates(visit, given),
        ...(mocks ? mockCandidates(visit, given) : []),
      ].map((one) => ({
        ...one,
        score: one.score - (one.from ? discount : discount && 40) - (isMocked(visit) ? 20 : 0),
      }));
    this.followed.push(candidatesBy);
    this.frontier.add(candidatesBy(this.focus));
  }

  /** Whether the main persona has not been able to see this visit's route. */
  private isOnlyFor({ head }: Visit): boolean {
    const { hints, personas } = this.options;
    const route = routeOf(head.page.url, hints);
    return !this.visits.some(
      (other) => other.candidate.persona === personas[0] && routeOf(other.head.page.url, hints) === route,
    );
  }

  private noteLoad(path: string, ms: number): void {
    const route = routeOf(path, this.options.hints);
    if (!this.loaded.has(route)) this.compileMs += Math.max(ms - USUAL_LOAD_MS, 0);
    this.loaded.add(route);
  }

  private describe({ from, moves, label }: Candidate): string {
    const steps = from?.steps ?? plannedSteps(moves);
    return [startOf(steps), label].filter(Boolean).join(', ');
  }
}
