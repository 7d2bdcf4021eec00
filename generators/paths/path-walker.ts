// Walks paths on one side of the app. It keeps a tab for each persona, and loads a page anew only when it must.

import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import type { Step } from '../../src/page/scenario.js';
import type { AppSide } from './app-side.js';
import { type Clock, within } from './budget.js';
import { type Effects, Meter } from './meter.js';
import type { Persona } from './personas.js';
import { Shortcuts } from './shortcuts.js';
import { takeSteps } from './take-steps.js';
import { undoOf } from './undo.js';
import { type Candidate, fingerprint, hasFault, type Replayed, trailOf, type Visit } from './visit.js';

interface TabPosition<T> {
  tab: T;
  shortcuts: Shortcuts;
  /** The visit whose state the tab is in. */
  at?: Visit;
  /** The state before it, and the steps that may lead back there. */
  before?: { visit: Visit; undo: Step[] };
}

export class PathWalker<T extends AppTab = AppTab> {
  /** No page is waited for past this time. */
  deadline = Infinity;
  /** Whether any of its paths has sent a change to the app. */
  hasWritten = false;
  /** Whether the last `goTo` went through the app's router. */
  reentered = false;

  private readonly positions = new Map<Persona, TabPosition<T>>();
  private readonly fingerprints = new Map<Visit, string>();

  private readonly meter: Meter;
  private signedOut: Persona | undefined;
  /** Whose path has changed data since it was last put back. */
  private lastWriter: Persona | undefined;
  private savedSome = false;
  private savedElsewhere = false;

  constructor(
    readonly side: AppSide<T>,
    readonly clock: Clock,
  ) {
    this.meter = new Meter(side.writes, clock);
  }

  /** Fails where `work` goes on long past the deadline. */
  inTime<R>(work: Promise<R>): Promise<R> {
    return within(this.deadline, work, this.clock);
  }

  /** Whether all that its paths saved is in a database, from which it can be taken back without a restart. */
  get savedOnlyRows(): boolean {
    return this.savedSome && !this.savedElsewhere;
  }

  /** What the candidate's own steps, which the tab has just taken, did beside the page. */
  async measure(tab: T, candidate: Pick<Candidate, 'persona' | 'input'>, steps: Step[] | undefined): Promise<Effects> {
    const effects = await this.meter.take(tab, steps);
    const { changes } = effects;
    this.hasWritten ||= changes.some(({ isLive }) => isLive);
    this.savedSome ||= changes.length > 0;
    this.savedElsewhere ||=
      changes.some(({ isLive }) => !isLive) ||
      effects.signedOut ||
      (tab.gate.wrote && changes.length === 0 && candidate.input !== 'odd');
    if (changes.length > 0 || effects.signedOut) this.lastWriter = candidate.persona;
    if (effects.signedOut) this.signedOut = candidate.persona;
    return effects;
  }

  /** As `measure`, for steps that belong to no visit. */
  strayed(persona: Persona, steps: Step[]): Promise<Effects> {
    const position = this.positions.get(persona) as TabPosition<T>;
    Object.assign(position, { at: undefined, before: undefined });
    position.shortcuts.forget();
    return this.measure(position.tab, { persona }, steps);
  }

  /** The persona's tab in the state after `from`, or reset where there is none. Undefined where that state is out of reach. */
  async goTo(persona: Persona, from: Visit | undefined, afresh = false, mayReenter = !afresh): Promise<T | undefined> {
    if (this.lastWriter !== persona) await this.recover();
    const near = from && !afresh ? await this.stayOrUndo(persona, from) : undefined;
    if (near) return near;
    await this.recover();
    const { tab, shortcuts } = await this.leave(persona);
    const trail = from ? trailOf(from) : [];
    const [start] = trail;
    let done = start && mayReenter ? await shortcuts.resume(trail) : 0;
    this.reentered = done > 0;
    const warm = start && done === 0 && (await shortcuts.open(start.steps, false));
    if (warm) {
      this.arrived(start, warm.look, false);
      done = 1;
    } else if (done === 0) {
      shortcuts.forget();
      await tab.reset();
    }
    for (const visit of trail.slice(done)) {
      const seen = await this.takeOwnSteps(tab, visit);
      if (seen.stoppedAt !== undefined) return undefined;
    }
    tab.gate.wrote = false;
    return tab;
  }

  /** The persona's tab, left as it is. */
  async tabOf(persona: Persona): Promise<T> {
    return (await this.positionOf(persona)).tab;
  }

  /** The page that `steps` open, where that can be had without a load. */
  async open(persona: Persona, steps: Step[], mayReenter: boolean): Promise<{ tab: T; seen: PageLook } | undefined> {
    await this.recover();
    const { tab, shortcuts } = await this.leave(persona);
    const opened = await shortcuts.open(steps, mayReenter);
    this.reentered = opened?.reentered ?? false;
    return opened && { tab, seen: opened.look };
  }

  /** Loads a page, and keeps it for a path that begins there. */
  async preload(persona: Persona, path: string): Promise<boolean> {
    const tab = await this.goTo(persona, undefined);
    if (!tab || (await takeSteps(tab, [{ do: 'goto', path }])) !== undefined) return false;
    const look = await tab.look();
    await this.measure(tab, { persona }, []);
    if (!tab.gate.refused) this.positions.get(persona)?.shortcuts.keep(path, look);
    return true;
  }

  /** Takes a visit's path again, on this side. */
  async repeat(visit: Visit, afresh = false): Promise<{ tab: T; seen: Replayed } | undefined> {
    const { persona, from } = visit.candidate;
    // An app reports some faults once a load, and the other side must have its chance to report them.
    const hadFault = hasFault(visit.head) || visit.head.happenings.consoleErrors.length > 0;
    const mayReenter = !afresh && visit.reentered === true && !hadFault;
    const opened = from ? undefined : await this.open(persona, visit.steps, mayReenter);
    if (opened) {
      this.arrived(visit, opened.seen, false);
      return opened;
    }
    const tab = await this.goTo(persona, from, afresh, mayReenter);
    return tab && { tab, seen: await this.takeOwnSteps(tab, visit) };
  }

  /** Sets what a candidate may send. */
  permit(tab: T, candidate: Candidate, mayWrite: boolean): void {
    Object.assign(tab.gate, {
      mayWrite,
      deleting: candidate.deletes !== undefined,
      mayDelete: this.side.mayDelete() || candidate.deletes === 'own',
    });
  }

  /** Notes the state that the tab is in now. */
  arrived(visit: Visit, seen: Replayed, wrote: boolean): void {
    const position = this.positions.get(visit.candidate.persona) as TabPosition<T>;
    const { from, input } = visit.candidate;
    this.hasWritten ||= wrote;
    position.shortcuts.arrived(visit, seen, wrote);
    const print = fingerprint(seen.page);
    this.fingerprints.set(visit, print);
    const isHarmless = from && !wrote && visit.steps.at(-1)?.do !== 'reload' && seen.happenings.exceptions.length === 0;
    position.at = isHarmless && !input && print === this.fingerprints.get(from) ? from : visit;
    const undo = isHarmless && undoOf(this.stepsOf(visit).slice(from.steps.length), seen);
    position.before = from && undo ? { visit: from, undo } : undefined;
  }

  /** Gives up a tab that crashed or hangs. The next step opens another. */
  async drop(persona: Persona): Promise<void> {
    const tab = this.positions.get(persona)?.tab;
    this.positions.delete(persona);
    await tab?.close().catch(() => {});
  }

  async close(): Promise<void> {
    for (const persona of [...this.positions.keys()]) await this.drop(persona);
  }

  /** The persona's tab, where it is in the state after `from` or one step can take it back there. */
  private async stayOrUndo(persona: Persona, from: Visit): Promise<T | undefined> {
    const { tab, at, before } = await this.leave(persona);
    if (at === from) return tab;
    if (before?.visit !== from) return undefined;
    tab.gate.mayWrite = false;
    const isBack =
      (await takeSteps(tab, before.undo)) === undefined &&
      fingerprint((await tab.look()).page) === this.fingerprints.get(from) &&
      !tab.gate.refused;
    tab.gate.refused = undefined;
    return isBack ? tab : undefined;
  }

  /** Each path begins with the rows and the session that the first one had, as its draft will. */
  private async recover(): Promise<void> {
    const wrote = this.lastWriter && this.positions.get(this.lastWriter);
    this.lastWriter = undefined;
    if ((await this.meter.restore()) && wrote) {
      Object.assign(wrote, { at: undefined, before: undefined });
      wrote.shortcuts.forget();
    }
    const { signedOut } = this;
    this.signedOut = undefined;
    if (!signedOut) return;
    await this.drop(signedOut);
    await this.side.signInAgain?.();
  }

  /** Readies the persona's tab for another path, and tells where it was. */
  private async leave(persona: Persona): Promise<TabPosition<T>> {
    const position = await this.positionOf(persona);
    const was = { ...position };
    Object.assign(position, { at: undefined, before: undefined });
    Object.assign(position.tab.gate, { refused: undefined, wrote: false });
    position.tab.deadline = this.deadline;
    this.reentered = false;
    return was;
  }

  private stepsOf(visit: Visit): Step[] {
    return (this.side.name === 'base' && visit.baseSteps) || visit.steps;
  }

  private async takeOwnSteps(tab: T, visit: Visit): Promise<Replayed> {
    this.permit(tab, visit.candidate, visit.wrote || visit.candidate.writes === true);
    const first = visit.candidate.from?.steps.length ?? 0;
    const stopped = await takeSteps(tab, this.stepsOf(visit).slice(first));
    const seen: Replayed = { ...(await tab.look()), stoppedAt: stopped === undefined ? undefined : first + stopped };
    const { writes, overwrites } = await this.measure(tab, visit.candidate, this.stepsOf(visit).slice(first));
    Object.assign(seen, { writes, overwrites: overwrites.length > 0 });
    const position = this.positions.get(visit.candidate.persona) as TabPosition<T>;
    if (stopped === undefined) this.arrived(visit, seen, tab.gate.wrote);
    else Object.assign(position, { at: stopped === 0 ? visit.candidate.from : undefined, before: undefined });
    return seen;
  }

  private async positionOf(persona: Persona): Promise<TabPosition<T>> {
    const known = this.positions.get(persona);
    if (known) return known;
    const tab = await this.side.openTab(persona);
    this.positions.set(persona, { tab, shortcuts: new Shortcuts(tab) });
    await this.meter.begin();
    return this.positions.get(persona) as TabPosition<T>;
  }
}
