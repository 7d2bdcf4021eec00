// The leads not tried yet, best first. More of the same is worth less and less.
import type { Clues } from './clues.js';
import { routeOf } from './page-leads.js';
import type { Lead, Visit } from './visit.js';

/** What each earlier try of the same kind costs a lead. */
const COST = { samePage: 2, sameRoute: 11, sameChange: 7, sameControl: 9 };
/** A lead that starts where the tab already is needs no page load. */
const NO_RELOAD = 5;

export class Frontier {
  private readonly open = new Map<string, Lead>();
  private readonly tried = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly kinds = new WeakMap<Lead, [string, number][]>();

  constructor(private readonly clues: Clues) {}

  add(leads: Lead[]): void {
    for (const lead of leads) {
      const rival = this.open.get(lead.key);
      if (!this.tried.has(lead.key) && lead.score > (rival?.score ?? 0)) this.open.set(lead.key, lead);
    }
  }

  /** Puts a lead back, to be tried when data may be changed. */
  postpone(lead: Lead): void {
    this.open.set(lead.key, { ...lead, writes: true });
  }

  /** Marks a page as seen, where a redirect has already shown it. */
  skip(key: string): void {
    this.tried.add(key);
    this.open.delete(key);
  }

  best(accepts: (lead: Lead) => boolean, at?: Visit): { lead: Lead; worth: number } | undefined {
    let best: { lead: Lead; worth: number } | undefined;
    for (const lead of this.open.values()) {
      const spent = this.kindsOf(lead).reduce(
        (sum, [kind, cost]) => sum + cost * Math.min(this.counts.get(kind) ?? 0, 12) ** 0.8,
        0,
      );
      const worth = lead.score - spent + (at && lead.from === at ? NO_RELOAD : 0);
      if (accepts(lead) && (!best || worth > best.worth)) best = { lead, worth };
    }
    return best;
  }

  /** A try that found something new makes its kind no less promising. */
  take(lead: Lead): (madeProgress: boolean) => void {
    this.skip(lead.key);
    return (madeProgress) => {
      for (const [kind] of this.kindsOf(lead))
        this.counts.set(kind, (this.counts.get(kind) ?? 0) + (madeProgress ? 0.3 : 1));
    };
  }

  private kindsOf(lead: Lead): [string, number][] {
    let kinds = this.kinds.get(lead);
    if (!kinds) {
      kinds = this.findKinds(lead);
      this.kinds.set(lead, kinds);
    }
    return kinds;
  }

  private findKinds({ from, moves, persona, label }: Lead): [string, number][] {
    if (from)
      return [
        [`on ${persona.name} ${routeOf(from.head.page.url, this.clues)}`, COST.samePage],
        [`control ${label}`, COST.sameControl],
      ];
    const step = moves.map((move) => move.do === 'step' && move.step).at(-1);
    const path = step && step.do === 'goto' ? step.path : '/';
    const targets = this.clues.placeOf(path)?.targets ?? [];
    return [
      [`route ${persona.name} ${label} ${routeOf(path, this.clues)}`, COST.sameRoute],
      [`change ${persona.name} ${label} ${targets}`, targets.length > 0 ? COST.sameChange : COST.samePage],
    ];
  }
}
