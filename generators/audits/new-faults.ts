// Scans a few states of the app on both sides, and keeps the faults that head has and the base has not.

import type { Page } from '@playwright/test';
import { says } from '../../src/core/text/words.js';
import { faultOf } from '../compare/replay.js';
import { NO_SUCH_PAGE } from '../paths/address.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Persona } from '../paths/personas.js';
import { fingerprint, isMocked, reachesChange, startOf, trailOf, type Visit } from '../paths/visit.js';
import { takeSteps, type Walker } from '../paths/walker.js';
import { relevanceOf } from '../search/page-candidates.js';
import { attempt } from './audit.js';

/** After this, no further state is begun. */
const LONGEST_MS = 6000;

export interface Fault {
  rule: string;
  /** Equal for the same fault on both sides, whatever data the page shows. */
  key: string;
}

export interface ScannedPage<F> {
  visit: Visit;
  /** Who looks, where that is not who made the visit. They load its first page. */
  as?: Persona;
  head: F[];
  base?: F[];
}

/** `rules`, at base, are those that head broke. */
type Scan<F> = (page: Page, rules?: string[]) => Promise<F[]>;

/** The states that show most of the change, and that can be reached again without changing data. */
export function likeliest(visits: Visit[], hints: DiffHints, most: number): Visit[] {
  const worth = (visit: Visit): number =>
    (visit.newTexts.length > 0 ? 200 : reachesChange(visit) ? 100 : 0) +
    relevanceOf(visit.head.page.url, hints) -
    (visit.candidate.from && !reachesChange(visit) ? 100 : visit.steps.length);
  const usable = visits.filter(
    (visit) =>
      !isMocked(visit) && !trailOf(visit).some(({ wrote }) => wrote) && !startOf(visit.steps).includes(NO_SUCH_PAGE),
  );
  const ranked = usable.sort((a, b) => worth(b) - worth(a)).filter((visit) => worth(visit) > 50);
  const keyOf = (visit: Visit): string =>
    visit.candidate.from
      ? fingerprint(visit.head.page)
      : (hints.placeOf(visit.head.page.url)?.path ?? visit.head.page.url);
  return ranked
    .filter((visit, index) => ranked.findIndex((one) => keyOf(one) === keyOf(visit)) === index)
    .slice(0, most);
}

export class NewFaults<F extends Fault> {
  readonly scannedPages: ScannedPage<F>[] = [];

  constructor(private readonly scan: Scan<F>) {}

  async atHead(walker: Walker, visits: Visit[], as?: Persona): Promise<boolean> {
    const end = Date.now() + LONGEST_MS;
    for (const visit of visits.filter((one) => !this.scannedPages.some((scanned) => scanned.visit === one))) {
      if (Date.now() > end) break;
      const head = await this.look(walker, as ?? visit.candidate.persona, as ? startOf(visit.steps) : visit);
      if (head) this.scannedPages.push({ visit, as, head });
    }
    return this.scannedPages.some(({ head, base }) => head.length > 0 && !base);
  }

  async atBase(walker: Walker, signInFailure: string | undefined): Promise<void> {
    for (const scanned of this.scannedPages.filter(({ head, base }) => head.length > 0 && !base)) {
      const { visit, as } = scanned;
      const persona = as ?? visit.candidate.persona;
      if ((signInFailure && persona.signedIn) || (visit.base && faultOf(visit.base))) continue;
      const rules = [...new Set(scanned.head.map(({ rule }) => rule))];
      // Behind a new control, the state before it is the nearest that the base has.
      const reached = trailOf(visit).findLast(({ base }) => base?.stoppedAt === undefined);
      const there = reached && (await this.look(walker, persona, as ? startOf(visit.steps) : reached, rules));
      // A page that is new shares its frame, and the frame's old faults, with the start page.
      const isOtherPage = visit.base?.page.url !== visit.head.page.url || isErrorPage(visit);
      const atHome =
        there && isOtherPage && !visit.candidate.from
          ? await this.look(walker, persona, new URL(walker.options.side.url).pathname, rules)
          : [];
      scanned.base = there && atHome && [...there, ...atHome];
    }
  }

  /**
   * A fault is new where the base has none like it, and fewer that break its rule: an old fault whose element was
   * restyled or reworded is not. Each is told once.
   */
  fresh(): { scanned: ScannedPage<F>; faults: F[] }[] {
    const told = new Set(this.scannedPages.flatMap(({ base = [] }) => base.map(({ key }) => key)));
    const shortestFirst = this.scannedPages.toSorted((a, b) => a.visit.steps.length - b.visit.steps.length);
    return shortestFirst.flatMap((scanned) => {
      const { head, base } = scanned;
      const countOf = (all: F[], rule: string): number => all.filter((one) => one.rule === rule).length;
      const faults = head.filter(
        ({ rule, key }) => base && !told.has(key) && countOf(head, rule) > countOf(base, rule),
      );
      for (const { key } of faults) told.add(key);
      return faults.length > 0 ? [{ scanned, faults }] : [];
    });
  }

  /** How many faults could not be compared. */
  get uncompared(): number {
    return this.scannedPages.flatMap(({ head, base }) => (base ? [] : head)).length;
  }

  private look(walker: Walker, persona: Persona, where: Visit | string, rules?: string[]): Promise<F[] | undefined> {
    return attempt(walker, persona, async () => {
      const tab = await walker.goTo(persona, typeof where === 'string' ? undefined : where);
      if (!tab) return undefined;
      if (typeof where === 'string') {
        if ((await takeSteps(tab, [{ do: 'goto', path: where }])) !== undefined || faultOf(await tab.look()))
          return undefined;
      }
      return this.scan(tab.page, rules);
    });
  }
}

function isErrorPage({ base }: Visit): boolean {
  const heading = base?.page.nodes.find(({ role }) => role === 'heading')?.name ?? '';
  return (
    says(heading, 'notFound') ||
    base?.happenings.exchanges.some(({ type, status }) => type === 'document' && status === 404) === true
  );
}
