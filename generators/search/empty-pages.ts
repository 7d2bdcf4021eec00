// A page that says it is empty hides most of its code, until some other step has given it something to show.
import { hasVerb, says } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isMocked, type Visit } from '../paths/visit.js';
import { relevanceOf, routeOf } from './page-candidates.js';

const NEAREST_PAGES = 86;
/** A change that is as near as this to more pages lies in their frame, which needs no record. */
const MOST_NEAREST = 6;

/** Whether a control of this name makes a record, or puts one somewhere. */
export function addsRecord(name: string): boolean {
  return hasVerb(name, 'add', 'collect');
}

export class EmptyPages {
  /** By route: whether it has only ever been seen empty. */
  private readonly routes = new Map<string, boolean>();

  constructor(private readonly hints: DiffHints) {}

  /** Whether a page near the change still waits for its first record. */
  get wait(): boolean {
    return [...this.routes.values()].includes(true);
  }

  note(visit: Visit): void {
    const { page } = visit.head;
    const route = routeOf(page.url, this.hints);
    const relevance = relevanceOf(page.url, this.hints);
    if (isMocked(visit) || relevance < NEAREST_PAGES) return;
    const asNear = this.hints.reach.places.filter(({ path }) => relevanceOf(path, this.hints) >= relevance);
    if (asNear.length > MOST_NEAREST) return;
    if (this.routes.get(route) !== false) this.routes.set(route, saysEmpty(page));
  }
}

function saysEmpty(page: Observation): boolean {
  const isChrome = (index: number): boolean =>
    ancestorsOf(page, index).some((at) =>
      /^(navigation|banner|contentinfo|complementary)$/.test(nodeAt(page, at).role),
    );
  return page.nodes.some(({ ownText }, index) => ownText.length < 80 && says(ownText, 'empty') && !isChrome(index));
}
