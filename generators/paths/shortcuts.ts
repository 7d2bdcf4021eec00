// Ways for one tab to reach a page without loading it. A large app takes seconds to load, and a moment to change pages.

import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import { isBlank } from '../../src/page/harm-signs.js';
import { CONTROL_ROLES, type Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import { fingerprint, hasFault, isMocked, type Visit } from './visit.js';

/** Below this, a load is cheap enough to be preferred for what it alone shows. */
const SLOW_LOAD_MS = 1200;

/** What the app in the tab has stored: all that `after` left, or without one, only what it stores by itself. */
interface BrowserStorage {
  after?: Visit;
  storage: number | undefined;
  /** A step may have left something in the app's memory. */
  isTouched: boolean;
}

export class Shortcuts {
  private stored: BrowserStorage | undefined;
  private loaded: { path: string; look: PageLook } | undefined;
  private readonly seen = new Map<Visit, Observation>();
  private readonly tries = { worked: 0, failed: 0 };

  constructor(private readonly tab: AppTab) {}

  /** Keeps the load that warmed the server, unless the server had to start it over. */
  keep(path: string, look: PageLook): void {
    const loads = look.happenings.exchanges.filter(({ type, status }) => type === 'document' && status < 300);
    const isOnce = new Set(loads.map(({ url }) => url)).size === loads.length;
    this.loaded = isOnce && !hasFault(look) ? { path, look } : undefined;
  }

  /** The tab is about to be reset. */
  forget(): void {
    this.stored = this.loaded = undefined;
  }

  arrived(visit: Visit, { page, prior }: PageLook, wrote: boolean): void {
    const { from, feeds, input } = visit.candidate;
    this.seen.set(visit, page);
    // A mock and a window's size stay with the tab.
    if (isMocked(visit) || visit.steps.some((step) => step.do === 'resize')) this.stored = undefined;
    else if (!from) this.stored = { storage: page.storage, isTouched: this.stored?.isTouched ?? false };
    else if (wrote || page.storage !== prior?.storage)
      this.stored = { after: visit, storage: page.storage, isTouched: true };
    else if (this.stored) this.stored.isTouched ||= Boolean(feeds) || input === 'valid';
  }

  /** What the first steps of a path show, where they only open a page and that needs no load. */
  async open(steps: Step[], mayReenter: boolean): Promise<{ look: PageLook; reentered: boolean } | undefined> {
    const { loaded, stored } = this;
    const [step, other] = steps;
    this.loaded = undefined;
    if (step?.do !== 'goto' || step.referrer || other) return undefined;
    if (loaded?.path === step.path) return { look: loaded.look, reentered: false };
    if (!mayReenter || !stored || stored.isTouched || this.tab.loadMs < SLOW_LOAD_MS) return undefined;
    const look = await this.reenter(step.path, stored);
    // Nothing is known of this page to check it against, so whatever looks wrong gets a real load.
    const isSound = look && !hasFault(look) && !isBlank(look.page) && !hasOverlay(look.page);
    return isSound ? { look, reentered: true } : undefined;
  }

  /** How many of the trail's visits the router has brought back, just as they were. */
  async resume(trail: Visit[]): Promise<number> {
    const { stored } = this;
    const index = stored?.after ? trail.indexOf(stored.after) : 0;
    const wanted = this.seen.get(trail[index] as Visit);
    const isPlainLoad = trail[0]?.steps.every((step) => step.do === 'goto' && !step.referrer);
    if (!stored || !wanted || !isPlainLoad || hasOverlay(wanted)) return 0;
    const look = await this.reenter(wanted.url, stored);
    const isBack = look !== undefined && likeness(look.page, wanted) === likeness(wanted, look.page);
    if (look) this.tries[isBack ? 'worked' : 'failed']++;
    return isBack ? index + 1 : 0;
  }

  private async reenter(url: string, stored: BrowserStorage): Promise<PageLook | undefined> {
    const { tab, tries } = this;
    if (tries.failed > tries.worked + 2) return undefined;
    let now = await tab.observe();
    // A dialog or menu of the app's frame outlasts a change of page.
    for (let press = 0; press < 2 && hasOverlay(now); press++) {
      await tab.attempt({ do: 'press', key: 'Escape' });
      now = await tab.rest();
    }
    if (now.storage !== stored.storage) return undefined;
    if (!stored.after) tab.renewUnique();
    const look = await tab.reenter(url);
    if (!look) tries.failed += 2;
    else stored.storage = look.page.storage;
    const wasRefused = tab.gate.refused !== undefined;
    tab.gate.refused = undefined;
    return wasRefused ? undefined : look;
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
