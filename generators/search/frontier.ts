// The candidates not tried yet, best first. More of the same is worth less and less.
import type { DiffHints } from '../paths/diff-hints.js';
import { type Candidate, plannedSteps, startOf, type Visit } from '../paths/visit.js';
import type { EmptyPages } from './empty-pages.js';
import { routeOf } from './page-candidates.js';

/** What each earlier try of the same kind costs a candidate. */
const COST = { samePage: 2, sameRoute: 11, sameChange: 7, sameControl: 9, sameShape: 9, sameSupply: 20, moreTyping: 4 };
/** A candidate that starts where the tab already is needs no page load. */
const NO_RELOAD = 5;

const FIRST_LOOK = 42;
const NEAR = 50;
const DEMOTION = 30;
/** While a page waits for its first record: for a step that may add one, and for a kind of page not seen yet. */
const FOR_EMPTY_PAGES = { feeds: 38, newRoute: 14, newRecord: 26 };

interface Traits {
  /** What it has in common with other candidates, and what each earlier one of that kind costs it. */
  kinds: [string, number][];
  /** For a page, the nearest changed file. */
  target?: string;
}

export class Frontier {
  private readonly open = new Map<string, Candidate>();
  private readonly tried = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly traits = new WeakMap<Candidate, Traits>();
  private readonly demoted = new WeakSet<Candidate>();
  private readonly lookedAt = new Set<string>();

  constructor(
    private readonly hints: DiffHints,
    private readonly empty: EmptyPages,
  ) {}

  add(candidates: Candidate[]): void {
    for (const candidate of candidates) {
      const rival = this.open.get(candidate.key);
      if (!this.tried.has(candidate.key) && candidate.score > (rival?.score ?? 0))
        this.open.set(candidate.key, candidate);
    }
  }

  /** Makes room for the candidates of what is still unreached. */
  demoteAll(): void {
    for (const [key, candidate] of this.open)
      if (!this.demoted.has(candidate) && !candidate.fromSuite) {
        const lesser = { ...candidate, score: candidate.score - DEMOTION };
        this.demoted.add(lesser);
        this.open.set(key, lesser);
      }
  }

  /** Puts a candidate back, to be tried when data may be changed. */
  postpone(candidate: Candidate): void {
    this.open.set(candidate.key, { ...candidate, writes: true });
  }

  best(
    accepts: (candidate: Candidate, worth: number) => boolean,
    at?: Visit,
  ): { candidate: Candidate; worth: number } | undefined {
    let best: { candidate: Candidate; worth: number } | undefined;
    const isHungry = this.empty.wait;
    for (const candidate of this.open.values()) {
      const spent = this.traitsOf(candidate).kinds.reduce(
        (sum, [kind, cost]) => sum + cost * Math.min(this.counts.get(kind) ?? 0, 12) ** 0.8,
        0,
      );
      const worth =
        candidate.score -
        (candidate.fromSuite ? 0 : spent) +
        this.firstLookBonus(candidate) +
        (isHungry ? this.feedingBonus(candidate) : 0) +
        (at && candidate.from === at ? NO_RELOAD : 0);
      if (accepts(candidate, worth) && (!best || worth > best.worth)) best = { candidate, worth };
    }
    return best;
  }

  /** A try that found something new makes its kind no less promising. */
  take(candidate: Candidate): (madeProgress: boolean) => void {
    const { target } = this.traitsOf(candidate);
    if (target) this.lookedAt.add(target);
    this.tried.add(candidate.key);
    this.open.delete(candidate.key);
    return (madeProgress) => {
      for (const [kind] of this.traitsOf(candidate).kinds)
        this.counts.set(kind, (this.counts.get(kind) ?? 0) + (madeProgress ? 0.3 : 1));
    };
  }

  /** A page is the way to all that is on it, so each changed file's own page is seen before another's controls are exhausted. */
  private firstLookBonus(candidate: Candidate): number {
    const { target } = this.traitsOf(candidate);
    return target && !this.lookedAt.has(target) ? Math.max(FIRST_LOOK - 6 * this.lookedAt.size, 0) : 0;
  }

  private feedingBonus(candidate: Candidate): number {
    if (candidate.from) return candidate.feeds ? FOR_EMPTY_PAGES.feeds : 0;
    const [[route = ''] = []] = this.traitsOf(candidate).kinds;
    if (candidate.label || candidate.persona.phone) return 0;
    // The first record may be the one that offers nothing.
    if (route.includes('/:')) return (this.counts.get(route) ?? 0) < 3 ? FOR_EMPTY_PAGES.newRecord : 0;
    return this.counts.has(route) ? 0 : FOR_EMPTY_PAGES.newRoute;
  }

  private traitsOf(candidate: Candidate): Traits {
    const traits = this.traits.get(candidate) ?? this.findTraits(candidate);
    this.traits.set(candidate, traits);
    return traits;
  }

  private findTraits({ from, moves, persona, label, kind, control, shape, input, score }: Candidate): Traits {
    if (from) {
      const page = `on ${persona.name} ${routeOf(from.head.page.url, this.hints)}`;
      return {
        kinds: [
          [page, COST.samePage],
          [`control ${label} ${control ?? ''}`, COST.sameControl],
          ...(shape ? [[`shape ${page} ${shape}`, COST.sameShape] as [string, number]] : []),
          // Typing seldom shows a part of the page that was hidden.
          ...(input && shape ? [[`typing ${page}`, COST.moreTyping] as [string, number]] : []),
          ...(kind === 'reload' ? [[`reload ${page}`, COST.sameRoute] as [string, number]] : []),
          // Odd input tests a rule, and a form far from the change has none that matters.
          ...(input === 'odd' && score < NEAR ? [[`odd ${page}`, COST.sameControl] as [string, number]] : []),
        ],
      };
    }
    const path = startOf(plannedSteps(moves));
    const targets = this.hints.placeOf(path)?.targets ?? [];
    return {
      target: targets[0],
      kinds: [
        [`route ${persona.name} ${label} ${routeOf(path, this.hints)}`, COST.sameRoute],
        [`change ${persona.name} ${label} ${targets}`, targets.length > 0 ? COST.sameChange : COST.samePage],
        // A query or a width that brought nothing on one page will hardly do so on the next.
        ...(label && kind !== 'variant' ? [[`supplied ${label}`, COST.sameSupply] as [string, number]] : []),
      ],
    };
  }
}
