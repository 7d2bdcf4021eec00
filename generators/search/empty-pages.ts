// A page that says it is empty hides most of its code, until some other step has given it something to show.
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isMocked, type Visit } from '../paths/visit.js';
import { relevanceOf, routeOf } from './page-candidates.js';

const SAYS_EMPTY =
  /\b(is|are) (currently |still )?empty\b|\bnothing (to|here|yet|in)\b|^(you have |there (is|are) )?no [\w -]+ ?(yet|found)?[.!]?$|n.t have any\b/i;
/** The name of a control that makes a record, or puts one somewhere. */
export const ADDS = /^\W*(add|create|new|buy|book|post|publish|favou?rite|like|star|follow|pin|compare)\b/i;
const NEAREST_PAGES = 86;
/** A change that is as near as this to more pages lies in their frame, which needs no record. */
const MOST_NEAREST = 6;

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
  return page.nodes.some(({ ownText }, index) => ownText.length < 80 && SAYS_EMPTY.test(ownText) && !isChrome(index));
}
