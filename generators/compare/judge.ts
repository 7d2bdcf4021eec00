// Looks at head a second time wherever the sides seemed to differ. What two looks agree on is the change; the rest
// is noise. Short paths come first, and each difference is told once.

import path from 'node:path';
import type { Outward } from '../../src/app/network/policy.js';
import type { Behaviour, ReviewEntry } from '../../src/core/runs/results.js';
import { writeWhole } from '../../src/core/system/files.js';
import type { LineCoverage } from '../../src/coverage/line-coverage.js';
import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import { credentialsOn } from '../../src/page/shown-credentials.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { PathWalker } from '../paths/path-walker.js';
import { reachesChange, trailOf, type Visit } from '../paths/visit.js';
import { AuthorsWords } from './authors-words.js';
import { LOOKS_AT_CHANCE } from './chance.js';
import { closeUp } from './close-ups.js';
import { lostEntry } from './compare-writes.js';
import { croppedPair } from './crop-pair.js';
import { describeBug } from './describe-bug.js';
import { describeChange } from './describe-change.js';
import type { Difference } from './differences.js';
import type { Discovery } from './discovery.js';
import { type Harm, harmIn } from './harm.js';
import { showsOwn } from './loss-rules.js';
import { questionAbout } from './questions.js';
import { withRecordedResponses } from './recorded-steps.js';
import { contrast, mayBeData, newHarm } from './suspicion.js';
import { isInTheDiff, Told } from './told.js';
import { madeSafe } from './unsealed.js';

/** So many paths are looked at again even after the deadline, and twice as many that ran the change. */
const ALWAYS_CONFIRMED = 4;
const DATA_DOUBT = {
  users: 'the difference may come from the data in your running server. Stop it, and proctor starts both sides alike',
  kept: 'the difference may come from the data in the servers that the watch keeps up. A run without --watch settles it',
};

export interface JudgeOptions {
  hints: DiffHints;
  coverage?: LineCoverage;
  runDir: string;
  /** Whether drafts replay the API's responses. */
  recorded: boolean;
}

export class Judge {
  readonly discoveries: Discovery[] = [];
  /** Differences that were seen twice, but that no lasting check could be written for. */
  readonly uncheckable: Discovery['behaviour'][] = [];
  /** What the author must confirm, where no discovery came of it. */
  readonly questions: ReviewEntry[] = [];
  /** Harm that followed a write which proctor stopped, and so may be proctor's doing. By its signature. */
  readonly unjudged = new Map<string, { visit: Visit; summary: string; stopped: Outward }>();
  /** Paths that seemed to differ, and that there was no time or no way to take again. */
  private readonly unrepeated = new Set<Visit>();
  private readonly told: Told;
  private readonly closed = new Set<Visit>();
  private readonly judged = new Set<Visit>();
  private readonly atBase = new Set<string>();

  private readonly words: AuthorsWords;

  constructor(private readonly options: JudgeOptions) {
    this.told = new Told(options.hints);
    this.words = new AuthorsWords(options.hints.change, options.hints);
  }

  /** How many paths seemed to differ in a way that no second look has confirmed or refuted. */
  get unconfirmed(): number {
    return [...this.unrepeated].filter(
      (visit) => this.told.freshAmong(this.harmOf(visit, visit.head)).length > 0 || this.told.differsAfresh(visit),
    ).length;
  }

  /** The visits, of those not judged yet, on which the sides seem to differ. */
  suspects(visits: Visit[]): Visit[] {
    this.told.visits = visits;
    for (const visit of visits) {
      for (const { signature } of visit.base ? harmIn('base', visit, visit.base, this.options.hints) : [])
        this.atBase.add(signature);
    }
    for (const visit of visits.filter((one) => one.candidate.kind === 'link'))
      if (this.harmOf(visit, visit.head).some(({ leavesPageWorking }) => !leavesPageWorking))
        this.told.addDeadLink(visit);
    const isSuspect = (visit: Visit): boolean =>
      this.harmOf(visit, visit.head).length > 0 || this.told.differsAfresh(visit);
    return visits.filter((visit) => !this.judged.has(visit) && isSuspect(visit));
  }

  /** Whether a difference may be what a server drew by chance when it started, which only a new start shows. */
  needsNewStart(visits: Visit[]): boolean {
    return this.suspects(visits).some((visit) =>
      this.told.freshDifferences(visit).some((one) => mayBeData(visit, [one], this.options.hints)),
    );
  }

  async confirm(walker: PathWalker, visits: Visit[], deadline: number): Promise<void> {
    const isPromising = (visit: Visit): boolean => reachesChange(visit) || this.harmOf(visit, visit.head).length > 0;
    // A path that crosses a limit tells more than the shorter one that is only past it.
    const lengthOf = (visit: Visit): number => trailOf(visit).length - (visit.candidate.kind === 'limit' ? 1.5 : 0);
    const queue = this.suspects(visits).sort(
      (a, b) =>
        lengthOf(a) - lengthOf(b) || Number(isPromising(b)) - Number(isPromising(a)) || a.steps.length - b.steps.length,
    );
    let looks = 0;
    for (const visit of queue) {
      this.judged.add(visit);
      if (trailOf(visit).some((one) => this.closed.has(one))) continue;
      const harms = this.harmOf(visit, visit.head);
      // The reload that follows shows the loss on the page, and so gives a test.
      const reload = lostEntry(visit, visit.head, visit.base) && this.reloadShowing(visit);
      if (reload && !showsOwn(reload.head.page)) continue;
      const [stopped] = trailOf(visit).flatMap(
        (one) => (one === visit ? one.effects?.stopped : one.effects?.sent) ?? [],
      );
      if (stopped && harms.length > 0) {
        for (const { signature, summary } of harms) this.unjudged.set(signature, { visit, summary, stopped });
        this.closed.add(visit);
        continue;
      }
      const hasNewHarm = this.told.freshAmong(harms).length > 0;
      if (!hasNewHarm && this.closesPath(visit, harms)) continue;
      if (!hasNewHarm && !this.told.differsAfresh(visit)) continue;
      if (walker.clock.now() > deadline && ++looks > ALWAYS_CONFIRMED * (isPromising(visit) ? 2 : 1)) {
        this.unrepeated.add(visit);
        continue;
      }
      walker.deadline = walker.clock.now() + 60_000;
      await walker.inTime(this.lookAgain(walker, visit)).catch(async (error) => {
        if (!walker.side.canOpenTabs() || error instanceof TypeError) throw error;
        this.unrepeated.add(visit);
        await walker.drop(visit.candidate.persona);
      });
    }
  }

  private async lookAgain(walker: PathWalker, visit: Visit): Promise<void> {
    const { hints } = this.options;
    const outcome = await walker.repeat(visit, true);
    if (!outcome || outcome.seen.stoppedAt !== visit.head.stoppedAt) return void this.unrepeated.add(visit);
    const { tab, seen: again } = outcome;
    const first = this.harmOf(visit, visit.head).map(({ signature }) => signature);
    const harms = this.harmOf(visit, again).filter(({ signature }) => first.includes(signature));
    const [gravest, ...others] = this.told.freshAmong(harms);
    this.told.addHarms(harms);
    const bug = gravest && (await describeBug(visit, [gravest, ...others], { tab, again, hints }));
    const kept =
      bug && (await this.pictured(tab, visit, { ...bug, scenario: { ...bug.scenario, id: `${bug.scenario.id}r` } }));
    if (kept) this.discoveries.push(await madeSafe(kept, visit, tab, walker));
    if (this.closesPath(visit, harms) || (kept && trailOf(visit).some(({ effects }) => effects?.overwrites.length)))
      return;

    let [fresh, last] = [this.told.freshDifferences(visit), again];
    for (let look = 0; look < LOOKS_AT_CHANCE && again.page.isRandom && !visit.wrote; look++) {
      const steady = contrast(visit, last.page, hints)?.differences.map(({ signature }) => signature) ?? [];
      fresh = fresh.filter(({ signature }) => steady.includes(signature));
      if (fresh.every((one) => isInTheDiff(one, hints) || one.kind === 'style' || one.kind === 'url')) break;
      const next = await walker.repeat(visit, true);
      if (!next || next.seen.stoppedAt !== undefined) return void this.unrepeated.add(visit);
      last = next.seen;
    }
    const steady = this.steadyAmong(fresh, visit, last);
    // Beside harm, only what the diff wrote is surely meant.
    const meant = steady.filter(({ after }) => harms.length === 0 || hints.shows(after));
    const found = await describeChange(visit, meant, { tab, again: last, hints });
    const question = harms.length > 0 ? undefined : questionAbout(visit, last, steady, this.words, hints);
    const { isUsers, isKept } = walker.side;
    const isDoubtful = (isUsers || isKept) && visit.base && mayBeData(visit, fresh, hints);
    const asked = question && !isDoubtful && { ...question, ...(await this.closeUps(tab, visit, question.id)) };
    if (!found?.scenario.checks.length) {
      this.tell(visit, Boolean(question?.rows));
      if (found) this.uncheckable.push(found.behaviour);
      if (asked) this.questions.push(asked);
      return;
    }
    const told = {
      ...found,
      question: asked || null,
      ...(isDoubtful && { noBase: DATA_DOUBT[isUsers ? 'users' : 'kept'] }),
    };
    const safe = await madeSafe(await this.pictured(tab, visit, told), visit, tab, walker);
    // One side of the limit alone may still get a draft.
    if (safe.withheld && visit.candidate.kind === 'limit') return;
    this.tell(visit);
    this.discoveries.push(safe);
  }

  /** Those of the differences that the later look shows too, with their places in it. */
  private steadyAmong(fresh: Difference[], visit: Visit, again: PageLook): Difference[] {
    const signatures = new Set(fresh.map(({ signature }) => signature));
    const now = contrast(visit, again.page, this.options.hints)?.differences ?? [];
    return now.filter(({ signature }) => signatures.has(signature));
  }

  /** What follows visible harm is a part of that harm, and must never be asserted as the new behaviour. */
  private closesPath(visit: Visit, harms: Harm[]): boolean {
    if (harms.every(({ leavesPageWorking }) => leavesPageWorking)) return false;
    this.closed.add(visit);
    this.tell(visit);
    return true;
  }

  private tell(visit: Visit, wasAsked = false): void {
    this.told.add(visit, wasAsked);
    const moved = contrast(visit, visit.head.page, this.options.hints)?.differences.find(({ kind }) => kind === 'url');
    // From here on the sides are on different pages.
    if (moved && visit.base?.stoppedAt === undefined && !/[?#]/.test(moved.before + moved.after))
      this.closed.add(visit);
  }

  /** The reload after a visit, where the base then shows what was typed. */
  private reloadShowing(visit: Visit): Visit | undefined {
    return this.told.visits.find(
      ({ candidate, steps, base }) =>
        candidate.from === visit &&
        steps.at(-1)?.do === 'reload' &&
        base &&
        base.stoppedAt === undefined &&
        showsOwn(base.page),
    );
  }

  private harmOf(visit: Visit, seen: PageLook): Harm[] {
    const harms = newHarm(visit, seen, this.atBase, this.options.hints);
    return harms.filter(({ rule }) => rule !== 'entry not stored' || !this.reloadShowing(visit));
  }

  private async pictured(tab: AppTab, visit: Visit, discovery: Discovery): Promise<Discovery> {
    const found = this.options.recorded ? withRecordedResponses(discovery, visit) : discovery;
    const screenshot = `images/${found.scenario.id}.png`;
    const taken = credentialsOn(visit.head.page).length === 0 && (await tab.picture());
    if (taken) writeWhole(path.join(this.options.runDir, screenshot), taken);
    const behaviour = { ...found.behaviour, ...(await this.closeUps(tab, visit, found.scenario.id)) };
    return { ...found, behaviour, ...(taken && { screenshot }) };
  }

  private async closeUps(
    tab: AppTab,
    { base, head }: Visit,
    name: string,
  ): Promise<Pick<Behaviour, 'before_ref' | 'after_ref'>> {
    const taken = base?.closeUp && (await closeUp(tab, head.page, base.closeUp.area));
    if (!base?.closeUp || !taken) return {};
    const [before, after] = croppedPair(base.closeUp.picture, taken);
    const refs = { before_ref: `images/${name}-before.png`, after_ref: `images/${name}-after.png` };
    writeWhole(path.join(this.options.runDir, refs.before_ref), before);
    writeWhole(path.join(this.options.runDir, refs.after_ref), after);
    return refs;
  }
}
