// When the search stops: which candidates are still worth their time, given what has been reached so far.

import type { Target } from '../../src/change/targets.js';
import { type CoveragePoint, placeOf } from '../../src/coverage/line-coverage.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { type Candidate, type MeasuredCode, reachesChange, type Visit } from '../paths/visit.js';
import type { EmptyPages } from './empty-pages.js';

const WORTH = { likely: 58, possible: 22, remote: 8 };
/** How many tries in a row may bring nothing new. */
const TRIES = {
  unreached: 40,
  partlyRun: 15,
  thorough: 30,
  blind: 10,
  afterSome: 14,
  afterRunning: 12,
  afterSeeing: 3,
  beforeVariants: 5,
};
/** A large change has more ways to go wrong that coverage cannot tell apart. */
const LINES_PER_EXTRA_TRY = 8;
const MOST_EXTRA_TRIES = 20;

export const LEAST_WORTH = WORTH.remote;

interface SearchProgress {
  ran: Set<CoveragePoint>;
  shown: Set<string>;
  visits: Visit[];
  empty: EmptyPages;
}

export class StopPolicy {
  private fruitless = { lesser: 0, actions: 0 };

  /** `thorough` goes on past the likely candidates even when every measured line has run. */
  constructor(
    private readonly hints: DiffHints,
    private readonly coverage: MeasuredCode,
    private readonly reached: SearchProgress,
    private readonly thorough: boolean,
  ) {}

  /** What a candidate must be worth now. Likely pages are always loaded: harm often shows where nobody looked. */
  floors(): (candidate: Candidate) => number {
    const { lesser, actions } = this.fruitless;
    if (this.thorough) return () => (lesser < TRIES.thorough || this.hasUnreachedCode() ? WORTH.remote : WORTH.likely);
    // Nothing tells when code on the server has run, so it gets a few tries in any case.
    const isBlind = this.hints.reachesServer && this.reached.shown.size === 0;
    const isStarved = this.reached.empty.wait && !this.wasSeenAtWork();
    const tries = this.hasUnreachedCode() ? this.triesForUnreached() : isBlind || isStarved ? TRIES.blind : 0;
    const lines = this.hints.targets.reduce((sum, target) => sum + target.lines.length, 0);
    const extra = Math.min(lines / LINES_PER_EXTRA_TRY, MOST_EXTRA_TRIES);
    // Most changes hold a branch that no input reaches.
    const hasHadItsChance = actions >= TRIES.afterSome + extra && this.wasSeenAtWork();
    if (tries > 0 && !hasHadItsChance) return () => (lesser < tries ? WORTH.possible : WORTH.likely);
    const mayAct = actions + 1 < (this.wasSeenAtWork() ? TRIES.afterSeeing : TRIES.afterRunning) + extra;
    return (candidate) => (mayAct || !candidate.from || this.checksASave(candidate) ? WORTH.likely : Infinity);
  }

  /** Whether changed code is unreached and the tries still come near it, so that variants of pages can wait. */
  get isClosingIn(): boolean {
    return this.fruitless.actions + this.fruitless.lesser < TRIES.beforeVariants && this.hasUnreachedCode();
  }

  note(candidate: Candidate, worth: number, visit: Visit | undefined): void {
    if (visit && reachesChange(visit)) this.fruitless = { lesser: 0, actions: 0 };
    else if (!candidate.fromSuite) {
      this.fruitless.lesser += Number(worth < WORTH.likely);
      this.fruitless.actions += Number(candidate.from !== undefined);
    }
  }

  /** The reload after the step that first ran the change. */
  private checksASave({ from, kind }: Candidate): boolean {
    return from !== undefined && reachesChange(from) && kind === 'reload';
  }

  /** Whether code that the browser runs has changed lines or branches that have not run, or new text has not shown. */
  private hasUnreachedCode(): boolean {
    return this.unreachedFiles().length > 0;
  }

  /** Where only a branch or a callback inside a line is left, the base may already have something to say. */
  private triesForUnreached(): number {
    const lineOf = (point: CoveragePoint): string => Object.values(placeOf(point)).join();
    const begun = new Set([...this.reached.ran].map(lineOf));
    const isPartlyRun = (file: string): boolean => {
      const points = [...this.coverage.known].filter((point) => point.startsWith(`${file}:`));
      return points.length > 0 && points.every((point) => begun.has(lineOf(point)));
    };
    return this.unreachedFiles().every(isPartlyRun) ? TRIES.partlyRun : TRIES.unreached;
  }

  unreachedFiles(): string[] {
    const { ran, shown } = this.reached;
    const isUnreached = ({ file, side, kind, lines, added }: Target): boolean => {
      const points = [...this.coverage.known].filter((point) => point.startsWith(`${file}:`));
      const isUnloaded = side === 'browser' && kind === 'code' && lines.length > 0 && points.length === 0;
      const isUnseen =
        (kind === 'locale' || kind === 'template') && added.length > 0 && !added.some((text) => shown.has(text));
      return isUnloaded || isUnseen || points.some((point) => !ran.has(point));
    };
    return this.hints.targets.filter(isUnreached).map(({ file }) => file);
  }

  /** A constant runs when its file loads, and may show only many steps later. New text, or a later branch, has shown. */
  private wasSeenAtWork(): boolean {
    const { shown, visits } = this.reached;
    return this.hints.targets.every(({ file, added }) => {
      const reaching = visits.filter(({ newPoints }) => newPoints.some((point) => point.startsWith(`${file}:`)));
      const ranLater = reaching.some(({ candidate }, index) => index > 0 || candidate.from);
      return this.hints.movedLimits.length === 0 && (ranLater || added.some((text) => shown.has(text)));
    });
  }
}
