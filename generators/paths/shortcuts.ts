// Ways for one tab to reach a page without loading it. A large app takes seconds to load, and a moment to change pages.
import { CONTROL_ROLES, type Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import { isBlank } from '../../src/page/settle.js';
import type { Sight, Tab } from '../../src/page/tab.js';
import { fingerprint, hasFault, isMocked, type Visit } from './visit.js';

/** Below this, a load is cheap enough to be preferred for what it alone shows. */
const SLOW_LOAD_MS = 1200;

/** What the app in the tab has stored: all that `after` left, or without one, only what it stores by itself. */
interface Footing {
  after?: Visit;
  storage: number | undefined;
  /** A step may have left something in the app's memory. */
  isTouched: boolean;
}

export class Shortcuts {
  private footing: Footing | undefined;
  private loaded: { path: string; sight: Sight } | undefined;
  private readonly seen = new Map<Visit, Observation>();
  private readonly tries = { worked: 0, failed: 0 };

  constructor(private readonly tab: Tab) {}

  /** Keeps the load that warmed the server, unless the server had to start it over. */
  keep(path: string, sight: Sight): void {
    const loads = sight.happenings.exchanges.filter(({ type, status }) => type === 'document' && status < 300);
    const isOnce = new Set(loads.map(({ url }) => url)).size === loads.length;
    this.loaded = isOnce && !hasFault(sight) ? { path, sight } : undefined;
  }

  /** The tab is about to be reset. */
  forget(): void {
    this.footing = this.loaded = undefined;
  }

  arrived(visit: Visit, { page, prior }: Sight, wrote: boolean): void {
    const { from, feeds, input } = visit.candidate;
    this.seen.set(visit, page);
    if (isMocked(visit)) this.footing = undefined;
    else if (!from) this.footing = { storage: page.storage, isTouched: this.footing?.isTouched ?? false };
    else if (wrote || page.storage !== prior?.storage)
      this.footing = { after: visit, storage: page.storage, isTouched: true };
    else if (this.footing) this.footing.isTouched ||= Boolean(feeds) || input === 'valid';
  }

  /** What the first steps of a path show, where they only open a page and that needs no load. */
  async open(steps: Step[], mayReenter: boolean): Promise<{ sight: Sight; reentered: boolean } | undefined> {
    const { loaded, footing } = this;
    const [step, other] = steps;
    this.loaded = undefined;
    if (step?.do !== 'goto' || other) return undefined;
    if (loaded?.path === step.path) return { sight: loaded.sight, reentered: false };
    if (!mayReenter || !footing || footing.isTouched || this.tab.loadMs < SLOW_LOAD_MS) return undefined;
    const sight = await this.reenter(step.path, footing);
    // Nothing is known of this page to check it against, so whatever looks wrong gets a real load.
    const isSound = sight && !hasFault(sight) && !isBlank(sight.page) && !hasOverlay(sight.page);
    return isSound ? { sight, reentered: true } : undefined;
  }

  /** How many of the trail's visits the router has brought back, just as they were. */
  async resume(trail: Visit[]): Promise<number> {
    const { footing } = this;
    const index = footing?.after ? trail.indexOf(footing.after) : 0;
    const wanted = this.seen.get(trail[index] as Visit);
    if (!footing || !wanted || isMocked(trail[index] as Visit) || hasOverlay(wanted)) return 0;
    const sight = await this.reenter(wanted.url, footing);
    const isBack = sight !== undefined && likeness(sight.page, wanted) === likeness(wanted, sight.page);
    if (sight) this.tries[isBack ? 'worked' : 'failed']++;
    return isBack ? index + 1 : 0;
  }

  private async reenter(url: string, footing: Footing): Promise<Sight | undefined> {
    const { tab, tries } = this;
    if (tries.failed > tries.worked + 2) return undefined;
    let now = await tab.observe();
    // A dialog or menu of the app's frame outlasts a change of page.
    for (let press = 0; press < 2 && hasOverlay(now); press++) {
      await tab.act({ do: 'press', key: 'Escape' });
      now = await tab.rest();
    }
    if (now.storage !== footing.storage) return undefined;
    if (!footing.after) tab.renewUnique();
    const sight = await tab.reenter(url);
    if (!sight) tries.failed += 2;
    else footing.storage = sight.page.storage;
    const wasRefused = tab.gate.refused !== undefined;
    tab.gate.refused = undefined;
    return wasRefused ? undefined : sight;
  }
}

export function hasOverlay(page: Observation): boolean {
  return page.nodes.some(({ role }) => /^(menu|listbox|dialog|alertdialog)$/.test(role));
}

/** Chance texts and passing messages aside, what `page` offers. */
function likeness(page: Observation, other: Observation): string {
  const isLoose = page.isRandom || other.isRandom || page.nodes.length !== other.nodes.length;
  const nodes = isLoose ? page.nodes.filter((node) => node.field || CONTROL_ROLES.has(node.role)) : page.nodes;
  return fingerprint({ ...page, nodes });
}
