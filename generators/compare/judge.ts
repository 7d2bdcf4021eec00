// Looks at head a second time wherever the sides seemed to differ. What two looks agree on is the change; the rest
// is noise. Short paths come first, and each difference is told once.

import path from 'node:path';
import type { Outward } from '../../src/app/network/policy.js';
import type { LineCoverage } from '../../src/browser/line-coverage.js';
import { nodeAt } from '../../src/browser/observation.js';
import type { Check } from '../../src/browser/scenario.js';
import { toLocator } from '../../src/browser/selectors.js';
import { credentialsOn } from '../../src/browser/shown-credentials.js';
import type { Sight, Tab } from '../../src/browser/tab.js';
import { within } from '../search/budget.js';
import type { Clues } from '../search/clues.js';
import { reachesChange, trailOf, type Visit } from '../search/visit.js';
import type { Walker } from '../search/walker.js';
import { isByChance, LOOKS_AT_CHANCE } from './chance.js';
import { chooseAnchor, chooseChecks, needsAnchor } from './choose-checks.js';
import { describeVisit } from './describe.js';
import { describeBug } from './describe-bug.js';
import type { Difference } from './differences.js';
import type { Discovery } from './discovery.js';
import { type Harm, harmIn } from './harm.js';
import { withRecordedResponses } from './recorded-steps.js';
import { contrast, mayBeData, newHarm } from './suspicion.js';
import { madeSafe } from './unsealed.js';
import { wayBack } from './way-back.js';

const MOST_CHECKS = 3;
const ALWAYS_CONFIRMED = 4;
const DATA_DOUBT = {
  users: 'the difference may come from the data in your running server. Stop it, and proctor starts both sides alike',
  kept: 'the difference may come from the data in the servers that the watch keeps up. A run without --watch settles it',
};

export interface JudgeOptions {
  clues: Clues;
  coverage: LineCoverage;
  runDir: string;
  /** Whether drafts replay the API's responses. */
  recorded: boolean;
}

export class Judge {
  readonly discoveries: Discovery[] = [];
  /** Differences that were seen twice, but that no lasting check could be written for. */
  readonly uncheckable: Discovery['behaviour'][] = [];
  /** Harm that followed a write which proctor stopped, and so may be proctor's doing. By its signature. */
  readonly unjudged = new Map<string, { visit: Visit; summary: string; stopped: Outward }>();
  /** Paths that seemed to differ and were not looked at again for lack of time. */
  unconfirmed = 0;
  private readonly told = new Set<string>();
  private readonly closed = new Set<Visit>();
  private readonly judged = new Set<Visit>();
  private visits: Visit[] = [];
  private readonly atBase = new Set<string>();

  constructor(private readonly options: JudgeOptions) {}

  /** The visits, of those not judged yet, on which the sides seem to differ. */
  suspects(visits: Visit[]): Visit[] {
    this.visits = visits;
    for (const visit of visits) {
      for (const { signature } of visit.base ? harmIn('base', visit, visit.base, this.options.clues) : [])
        this.atBase.add(signature);
    }
    const isSuspect = (visit: Visit): boolean =>
      this.harmOf(visit, visit.head).length + this.freshDifferences(visit).length > 0;
    return visits.filter((visit) => !this.judged.has(visit) && isSuspect(visit));
  }

  /** Whether a difference may be what a server drew by chance when it started, which only a new start shows. */
  needsNewStart(visits: Visit[]): boolean {
    return this.suspects(visits).some((visit) =>
      this.freshDifferences(visit).some((one) => mayBeData(visit, [one], this.options.clues)),
    );
  }

  async confirm(walker: Walker, visits: Visit[], deadline: number): Promise<void> {
    const isPromising = (visit: Visit): boolean => reachesChange(visit) || this.harmOf(visit, visit.head).length > 0;
    const queue = this.suspects(visits).sort(
      (a, b) =>
        trailOf(a).length - trailOf(b).length ||
        Number(isPromising(b)) - Number(isPromising(a)) ||
        a.steps.length - b.steps.length,
    );
    let looks = 0;
    for (const visit of queue) {
      this.judged.add(visit);
      if (trailOf(visit).some((one) => this.closed.has(one))) continue;
      const harms = this.harmOf(visit, visit.head);
      const [stopped] = trailOf(visit).flatMap(
        (one) => (one === visit ? one.effects?.stopped : one.effects?.sent) ?? [],
      );
      if (stopped && harms.length > 0) {
        for (const { signature, summary } of harms) this.unjudged.set(signature, { visit, summary, stopped });
        this.closed.add(visit);
        continue;
      }
      const hasNewHarm = harms.some(({ signature }) => !this.told.has(signature));
      if (!hasNewHarm && this.closesPath(visit, harms)) continue;
      if (!hasNewHarm && this.freshDifferences(visit).length === 0) continue;
      if (Date.now() > deadline && ++looks > ALWAYS_CONFIRMED * (isPromising(visit) ? 2 : 1)) {
        this.unconfirmed++;
        continue;
      }
      walker.deadline = Date.now() + 60_000;
      await within(walker.deadline, this.lookAgain(walker, visit)).catch(async (error) => {
        if (!walker.options.browser.isConnected() || error instanceof TypeError) throw error;
        this.unconfirmed++;
        await walker.drop(visit.lead.persona);
      });
    }
  }

  private async lookAgain(walker: Walker, visit: Visit): Promise<void> {
    const { clues, coverage } = this.options;
    const outcome = await walker.repeat(visit, true);
    if (!outcome || outcome.seen.stoppedAt !== undefined) return;
    const { tab, seen: again } = outcome;
    const first = this.harmOf(visit, visit.head).map(({ signature }) => signature);
    const harms = this.harmOf(visit, again).filter(({ signature }) => first.includes(signature));
    const [gravest, ...others] = harms.filter(({ signature }) => !this.told.has(signature));
    for (const { signature } of harms) this.told.add(signature);
    const bug = gravest && (await describeBug(visit, [gravest, ...others], { tab, again, clues, coverage }));
    const kept =
      bug && (await this.pictured(tab, visit, { ...bug, scenario: { ...bug.scenario, id: `${bug.scenario.id}r` } }));
    if (kept) this.discoveries.push(await madeSafe(kept, visit, tab, walker));
    if (this.closesPath(visit, harms) || (kept && trailOf(visit).some(({ effects }) => effects?.overwrites.length)))
      return;

    let [fresh, last] = [this.freshDifferences(visit), again];
    for (let look = 0; look < LOOKS_AT_CHANCE && again.page.isRandom && !visit.wrote; look++) {
      const steady = contrast(visit, last.page, clues)?.differences.map(({ signature }) => signature) ?? [];
      fresh = fresh.filter(({ signature }) => steady.includes(signature));
      if (fresh.every((one) => this.isWritten(one) || one.kind === 'style' || one.kind === 'url')) break;
      const next = await walker.repeat(visit, true);
      if (!next || next.seen.stoppedAt !== undefined) return;
      last = next.seen;
    }
    const found = await this.describeChange(visit, tab, last, fresh, harms.length > 0);
    this.tell(visit);
    const { isUsers, isKept } = walker.options.side;
    const isDoubtful = (isUsers || isKept) && visit.base && mayBeData(visit, fresh, clues);
    if (!found) return;
    const told = isDoubtful ? { ...found, noBase: DATA_DOUBT[isUsers ? 'users' : 'kept'] } : found;
    this.discoveries.push(await madeSafe(await this.pictured(tab, visit, told), visit, tab, walker));
  }

  private async describeChange(
    visit: Visit,
    tab: Tab,
    again: Sight,
    fresh: Difference[],
    onlyWritten: boolean,
  ): Promise<Discovery | undefined> {
    const { clues } = this.options;
    const now = contrast(visit, again.page, clues);
    const signatures = new Set(fresh.map(({ signature }) => signature));
    const steady =
      now?.differences.filter(
        ({ signature, after }) => signatures.has(signature) && (!onlyWritten || clues.shows(after)),
      ) ?? [];
    if (!now || steady.length === 0) return undefined;
    const before = visit.lead.from?.head.page;
    const confirms = (check: Check): Promise<boolean> => isSoundOn(tab, check);
    const chosen = await chooseChecks(steady, MOST_CHECKS, {
      pages: [again.page, visit.head.page],
      others: [now.other],
      before,
      clues,
      confirms,
    });
    const checks = chosen.map(({ check }) => check);
    const differences =
      chosen.length > 0
        ? chosen.map(({ difference }) => difference)
        : steady.filter(({ kind }) => kind !== 'removed' && kind !== 'moved');
    const sides = [
      again.page,
      visit.head.page,
      ...(visit.base && visit.base.page.url === again.page.url && visit.base.stoppedAt === undefined
        ? [visit.base.page]
        : []),
    ];
    const lacksAnchor = checks.length > 0 && checks.every((check) => needsAnchor(check, before));
    const anchors = lacksAnchor ? await chooseAnchor([again.page, ...sides.slice(1)], before, confirms) : [];
    const found = describeVisit(visit, { checks, anchors, differences }, clues);
    if (checks.length > 0)
      return { ...found, scenario: { ...found.scenario, cleanUp: await wayBack(visit, tab, again) } };
    if (
      visit.base &&
      differences.length > 0 &&
      differences.every(({ kind, head = 0 }) => kind === 'style' && nodeAt(again.page, head).text)
    )
      this.uncheckable.push(found.behaviour);
    return undefined;
  }

  /** What follows visible harm is a part of that harm, and must never be asserted as the new behaviour. */
  private closesPath(visit: Visit, harms: Harm[]): boolean {
    if (harms.every(({ leavesPageWorking }) => leavesPageWorking)) return false;
    this.closed.add(visit);
    this.tell(visit);
    return true;
  }

  private tell(visit: Visit): void {
    for (const { signature, shape, kind } of contrast(visit, visit.head.page, this.options.clues)?.differences ?? []) {
      this.told.add(signature).add(shape);
      // From here on the sides are on different pages.
      if (kind === 'url' && visit.base?.stoppedAt === undefined && !/[?#]/.test(signature)) this.closed.add(visit);
    }
  }

  /** The same place with other data says nothing new, unless the diff wrote its text or new code ran. */
  private freshDifferences(visit: Visit): Difference[] {
    const { clues } = this.options;
    const isNew = ({ signature, shape, before, after }: Difference): boolean =>
      !this.told.has(signature) &&
      (!this.told.has(shape) ||
        clues.shows(after, visit.newTexts) ||
        (visit.newProbes.length > 0 && visit.lead.from !== undefined && before === ''));

    const differences = contrast(visit, visit.head.page, clues)?.differences.filter(isNew) ?? [];
    return differences.filter((one) => this.isWritten(one) || !isByChance(one, visit, this.visits));
  }

  private isWritten({ before, after }: Difference): boolean {
    const { clues } = this.options;
    return clues.shows(after) || clues.shows(before, clues.removed);
  }

  private harmOf(visit: Visit, seen: Sight): Harm[] {
    return newHarm(visit, seen, this.atBase, this.options.clues);
  }

  private async pictured(tab: Tab, visit: Visit, discovery: Discovery): Promise<Discovery> {
    const found = this.options.recorded ? withRecordedResponses(discovery, visit) : discovery;
    const screenshot = `images/${found.scenario.id}.png`;
    const file = path.join(this.options.runDir, screenshot);
    const taken =
      credentialsOn(visit.head.page).length === 0 &&
      (await tab.page.screenshot({ path: file, timeout: 5000 }).catch(() => undefined));
    return taken ? { ...found, screenshot } : found;
  }
}

/** Whether the check's locator matches on the live page just what the observation foretold. */
async function isSoundOn(tab: Tab, check: Check): Promise<boolean> {
  if (!('target' in check)) return true;
  const locator = toLocator(tab.page, check.target, tab.unique);
  const matches = await locator.count();
  if (check.is === 'count') return matches === check.value;
  if (check.is === 'order') return matches >= check.value.length;
  if (check.is === 'absent') return matches === 0 || (matches === 1 && !(await locator.isVisible()));
  return matches === 1 && (await locator.isVisible());
}
