// The rounds of a comparison: search at head, take the same paths at base, and look again at what differs.
import { BaseUnavailable, type SideName } from '../../src/app/app.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import { showsFile } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import type { Judge } from '../compare/judge.js';
import { mayDiffer } from '../compare/may-differ.js';
import { foretellStop, replay } from '../compare/replay.js';
import type { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { PathWalker } from '../paths/path-walker.js';
import type { MeasuredCode, Visit } from '../paths/visit.js';
import type { Search } from '../search/search.js';

export interface ComparedSides<W extends PathWalker> {
  /** A walker on that side, which is warm and holds nothing of what the side's last turn saved. */
  enter(name: SideName): Promise<{ walker: W; signInFailure?: string }>;
  /** The head's next turn begins with a new start of its servers. */
  stopHead(): Promise<void>;
}

/** Checks that take their own looks at each side, beside the search. */
export interface SideAudits<W extends PathWalker> {
  readonly needsBase: boolean;
  aroundSearch(walker: W, visits: Visit[], search: () => Promise<void>): Promise<void>;
  aroundReplay(walker: W, signInFailure: string | undefined, replay: () => Promise<void>): Promise<void>;
  differences(searched: Discovery[]): Promise<Discovery[]>;
}

export interface ComparisonOptions<W extends PathWalker> {
  sides: ComparedSides<W>;
  audits: SideAudits<W>;
  search: Search;
  judge: Judge;
  hints: DiffHints;
  coverage: MeasuredCode;
  budget: Budget;
  progress: Progress;
}

export class SideComparison<W extends PathWalker> {
  readonly notes = new Set<string>();
  /** Why the base could not be asked, in words. */
  baseFailure: string | undefined;

  constructor(private readonly options: ComparisonOptions<W>) {}

  async run(): Promise<void> {
    const { search, budget } = this.options;
    await this.round(false);
    const hasTime = budget.leftMs >= budget.totalMs / 5;
    if (!this.baseFailure && search.next && hasTime && !(await this.isExplained())) await this.round(true);
  }

  /** What the judge and the audits have seen to differ. */
  async shown(): Promise<Discovery[]> {
    const { judge, audits } = this.options;
    return [...judge.discoveries, ...(await audits.differences(judge.discoveries))];
  }

  private async round(thorough: boolean): Promise<void> {
    const { sides, audits, search, judge, hints, coverage, budget, progress } = this.options;
    const { walker } = await sides.enter('head');
    progress(thorough ? 'Searching further at head' : 'Searching at head');
    const known = search.visits.length;
    await audits.aroundSearch(walker, search.visits, () => budget.spend(() => search.run(walker, budget, thorough)));
    const failure = walker.side.failure();
    if (failure) this.notes.add(`The app stopped during the search: ${failure}`);
    const fresh = search.visits.slice(known);
    for (const visit of fresh) visit.skippedAtBase = 'ran no change';
    await this.replayAtBase(mayDiffer(fresh, hints, coverage));
    if (judge.needsNewStart(search.visits)) await sides.stopHead();
    await this.followUp(fresh);
    await this.confirmAtHead();
  }

  /** Like the second look, it gets some time even where the search has used it all. */
  private async followUp(compared: Visit[]): Promise<void> {
    const { sides, search, budget, progress } = this.options;
    const candidates = search.followUps(compared);
    if (candidates.length === 0) return;
    const { walker } = await sides.enter('head');
    progress('Using what is new');
    const known = search.visits.length;
    const deadline = budget.clock.now() + budget.totalMs / 2;
    await budget.spend(() => search.followUp(walker, candidates, deadline));
    // The second look must not meet what was saved, and only rows can be taken back under a running server.
    if (walker.hasWritten && !walker.savedOnlyRows) await sides.stopHead();
    const unknown = search.visits.slice(known).filter((visit) => !foretellStop(visit));
    if (unknown.length > 0) await this.replayAtBase(unknown);
  }

  private async replayAtBase(visits: Visit[]): Promise<void> {
    const { sides, audits, search, budget, progress } = this.options;
    for (const visit of visits) visit.skippedAtBase = undefined;
    if (visits.length === 0 && !audits.needsBase) return;
    try {
      const { walker, signInFailure } = await sides.enter('base');
      progress(`Taking the same ${count(visits.length, 'path')} at base`);
      await audits.aroundReplay(walker, signInFailure, () =>
        budget.spend(() => replay(walker, visits, budget.clock.now() + budget.leftMs, signInFailure)),
      );
    } catch (error) {
      if (!(error instanceof BaseUnavailable)) throw error;
      this.baseFailure = error.message;
      this.notes.add(`Nothing could be proven, because ${error.message}`);
      for (const visit of search.visits)
        Object.assign(visit, { base: undefined, skippedAtBase: undefined, noBase: error.message });
    }
  }

  private async confirmAtHead(): Promise<void> {
    const { sides, search, judge, budget, progress } = this.options;
    if (judge.suspects(search.visits).length === 0) return;
    const { walker } = await sides.enter('head');
    progress('Looking again at what differs');
    const deadline = budget.clock.now() + Math.max(budget.leftMs, budget.totalMs / 5);
    await budget.spend(() => judge.confirm(walker, search.visits, deadline));
  }

  /** Coverage has guided the search to the lines that it can measure. Each of the others needs a difference of its own. */
  private async isExplained(): Promise<boolean> {
    const { hints, coverage, judge } = this.options;
    const shown = await this.shown();
    const measured = [...coverage.known];
    const unmeasured = hints.targets.filter(
      ({ file, side, lines }) =>
        side !== 'browser' && lines.length > 0 && !measured.some((point) => point.startsWith(`${file}:`)),
    );
    return shown.length + judge.questions.length > 0 && unmeasured.every(({ file }) => showsFile(shown, file, hints));
  }
}
