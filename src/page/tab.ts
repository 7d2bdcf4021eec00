// One tab on one side of the app, for one persona: performs steps and reports what followed each.

import type {
  Browser,
  BrowserContext,
  BrowserContextOptions,
  CDPSession,
  Page,
  Request,
  ViewportSize,
} from '@playwright/test';
import { rememberTrafficOf } from '../core/secrets/secret-sources.js';
import type { CountingServer, LineCoverage } from '../coverage/line-coverage.js';
import { Mailbox } from '../mail/mailbox.js';
import type { AppTab, Area, PageLook } from './app-tab.js';
import { withChanceHidden, withChanceRestored } from './chance-values.js';
import { type Gate, type GateRules, installGate } from './gate.js';
import { type Watcher, watchPage } from './happenings.js';
import { LiveChannels } from './live-channels.js';
import { type NamingOptions, nameElement } from './name-element.js';
import type { Observation, ObserveOptions, Obstacle } from './observation.js';
import { inPageScript, observe } from './observe.js';
import { LOAD_TIMEOUT_MS, perform } from './perform.js';
import { MARK, type Selector, type Step, UNIQUE } from './scenario.js';
import { toLocator } from './selectors.js';
import { type Settling, settle } from './settle.js';

export interface TabOptions extends ObserveOptions {
  context: BrowserContextOptions & { baseURL: string };
  rules: GateRules;
  /** The address under which the head is known, so that a base on another port reads the same. */
  shownOrigin: string;
  /** Puts the user's folder in place of the side's. */
  inUsersFolder: (text: string) => string;
  /** The user's own patterns for requests and errors that do not matter. */
  noise: string[];
  coverage?: LineCoverage;
  servers?: CountingServer[];
  /** The file in which the side keeps the mail that it stopped. */
  mailbox?: string;
  /** Somebody else started the browser. */
  isRemote?: boolean;
  /** Answers that the persona's set-up gives, on every path. */
  standingMocks?: Step[];
  /** What that set-up made up on this side. */
  chanceValues?: string[];
}

/** How much of a close-up's edge may lie outside the viewport. */
const SPARE_EDGE = 120;

type StoredByBrowser = Awaited<ReturnType<BrowserContext['storageState']>>;

export class Tab implements AppTab {
  unique = '';
  deadline = Infinity;
  loadMs = 0;
  private mocks: Extract<Step, { do: 'mock' }>[] = [];
  private start: StoredByBrowser | undefined;
  private mail: Mailbox;
  private readonly channels: LiveChannels;
  private readonly viewport: ViewportSize | null;
  private wasBusy = false;
  private lastLook: Observation | undefined;
  private readonly alwaysBusy = new Set<string>();

  private constructor(
    readonly page: Page,
    readonly gate: Gate,
    private readonly cdp: CDPSession,
    private readonly watcher: Watcher,
    private readonly options: TabOptions,
  ) {
    this.mail = new Mailbox(options.mailbox);
    this.channels = new LiveChannels(page);
    this.viewport = page.viewportSize();
  }

  static async open(browser: Browser, options: TabOptions): Promise<Tab> {
    const context = await browser.newContext(options.context);
    rememberTrafficOf(context);
    await context.addInitScript(inPageScript());
    const page = await context.newPage();
    const cdp = await context.newCDPSession(page);
    const { origin, isLocal } = options.rules;
    const watcher = watchPage(
      page,
      (url) => url.startsWith(`${origin}/`) || (/^https?:/.test(url) && isLocal(url)),
      options.noise,
    );
    const tab = new Tab(page, await installGate(cdp, options.rules), cdp, watcher, options);
    await options.coverage?.start(cdp, !options.isRemote);
    await tab.keepStorage();
    await tab.addStandingMocks();
    return tab;
  }

  /** Makes the present cookies and storage what `reset` returns to. */
  async keepStorage(): Promise<void> {
    this.start = await this.storage();
  }

  async hasLostSession(): Promise<boolean> {
    const now = await this.page.context().cookies();
    const lasting = this.start?.cookies.filter(({ expires }) => expires < 0 || expires * 1000 > Date.now() + 600_000);
    return lasting?.some((cookie) => !now.some(({ name, value }) => name === cookie.name && value)) ?? false;
  }

  /** Returns to how a new test would begin, keeping the browser's cache. */
  async reset(): Promise<void> {
    this.renewUnique();
    this.mail = new Mailbox(this.options.mailbox);
    if (this.mocks.length > 0)
      await this.page.unrouteAll({ behavior: 'ignoreErrors' }).then(() => this.addStandingMocks());
    this.mocks = [];
    if (this.viewport && this.page.viewportSize()?.width !== this.viewport.width)
      await this.page.setViewportSize(this.viewport);
    if (this.page.url() === 'about:blank') return;
    await this.page.evaluate(() => sessionStorage.clear()).catch(() => {});
    const isClean = JSON.stringify(await this.storage()) === JSON.stringify(this.start);
    // An address that differs only in its hash would not load anew.
    if (!isClean || this.page.url().includes('#')) await this.page.goto('about:blank');
    if (!isClean) await this.page.context().setStorageState(this.start as StoredByBrowser);
    await this.page.mouse.move(0, 0);
    await this.watcher.take();
  }

  async reenter(url: string): Promise<PageLook | undefined> {
    // There is no router then, and no timer of the page ever fires.
    if (this.options.context.javaScriptEnabled === false) return undefined;
    this.gate.loading = true;
    await this.page.mouse.move(0, 0);
    const leave = this.page.evaluate((to) => window.__proctor.leave(to), url);
    if (!(await leave.catch(() => false))) return undefined;
    // What the detour ran or logged belongs to no path.
    await this.options.coverage?.take(this.page, this.cdp).catch(() => {});
    await this.watcher.take();
    await this.page.evaluate((to) => window.__proctor.travel(to), url).catch(() => {});
    return this.look('step');
  }

  renewUnique(): void {
    this.unique = MARK + Date.now().toString(36);
  }

  /** As `attempt`, but it throws Playwright's error where the step cannot be taken. */
  async act(step: Step): Promise<void> {
    if (step.do === 'mock') this.mocks.push(step);
    this.channels.hasSent = false;
    this.gate.loading = step.do === 'goto' || step.do === 'reload';
    const started = Date.now();
    const timeout = Math.max(Math.min(LOAD_TIMEOUT_MS, this.deadline - Date.now()), 1000);
    const path = step.do === 'goto' && withChanceRestored(step.path, this.options.chanceValues ?? []);
    await this.perform(path ? { ...step, path } : step, timeout);
    if (step.do === 'goto') this.loadMs = Date.now() - started;
  }

  async attempt(step: Step): Promise<boolean> {
    try {
      await this.act(step);
      return true;
    } catch (error) {
      if (this.page.isClosed() || /crash/i.test(String(error))) throw error;
      return false;
    }
  }

  async rest(after: Settling['after'] = this.gate.loading ? 'load' : 'step'): Promise<Observation> {
    const isHeld = (request: Request): boolean =>
      this.mocks.some((mock) => !mock.status && mock.path === new URL(request.url()).pathname);
    const seen = await settle(this.page, {
      after,
      deadline: this.deadline,
      isWaiting: () => this.watcher.isWaiting(isHeld),
      observe: () => this.observe(),
      isPatient: ({ url }) => {
        this.wasBusy = !this.alwaysBusy.has(url) && this.mocks.every((mock) => mock.status);
        return this.wasBusy;
      },
    });
    if (this.gate.loading && this.mocks.length === 0 && seen.nodes.some((node) => node.busy))
      this.alwaysBusy.add(seen.url);
    return seen;
  }

  async look(after?: Settling['after']): Promise<PageLook> {
    this.wasBusy = false;
    let page = await this.rest(after);
    const mayBeAnswered = !this.gate.loading && (this.gate.wrote || this.channels.hasSent);
    if (mayBeAnswered && (await this.channels.waitForPush(this.deadline))) {
      const later = await this.rest(after);
      const shown = new Set(page.nodes.map(({ ownText }) => ownText));
      // A message that merely went away is no answer.
      if (later.nodes.some(({ ownText }) => !shown.has(ownText))) page = later;
    }
    const ran = (await this.options.coverage?.take(this.page, this.cdp).catch(() => undefined)) ?? new Set();
    const ranInBrowser = ran.size > 0;
    for (const point of (await this.options.coverage?.takeFrom(this.options.servers ?? [])) ?? []) ran.add(point);
    const prior = this.lastLook;
    this.lastLook = page;
    return {
      page,
      prior,
      ran,
      ranInBrowser,
      wasBusy: this.wasBusy,
      happenings: this.portable(await this.watcher.take()),
    };
  }

  async observe(): Promise<Observation> {
    const { testIdAttribute, styles } = this.options;
    return this.portable(await observe(this.page, { testIdAttribute, styles }));
  }

  hiddenAmong(texts: string[]): Promise<string[]> {
    if (texts.length === 0) return Promise.resolve([]);
    const find = (wanted: string[]): string[] => {
      const holders = [
        ...document.querySelectorAll('dialog, details, [hidden], [popover], [aria-hidden], [class], [style]'),
      ];
      const all = holders
        .flatMap((one) => (one.checkVisibility() && one.tagName !== 'DETAILS' ? [] : [one.textContent]))
        .join(' ')
        .replace(/\s+/g, ' ');
      return wanted.filter((text) => all.includes(text));
    };
    return this.page.evaluate(find, texts).catch(() => []);
  }

  name(seen: Observation, index: number, options?: NamingOptions): Promise<Selector | undefined> {
    return nameElement(this.page, seen, index, { ...options, unique: this.unique });
  }

  count(target: Selector): Promise<number> {
    return toLocator(this.page, target, this.unique).count();
  }

  isVisible(target: Selector): Promise<boolean> {
    return toLocator(this.page, target, this.unique).isVisible();
  }

  obstacleTo(target: Selector): Promise<Obstacle | undefined> {
    return toLocator(this.page, target, this.unique).evaluateAll(
      ([element]) => element && window.__proctor?.obstacleTo(element),
    );
  }

  picture(area?: Area): Promise<Buffer | undefined> {
    return (area ? closeUpOf(this.page, area) : this.page.screenshot({ timeout: 5000 })).catch(() => undefined);
  }

  async sourceOf(url: string, line: number, column: number): Promise<{ source: string; line: number } | undefined> {
    return this.options.coverage?.sourceOf(this.page, url, line, column);
  }

  close(): Promise<void> {
    return this.page.context().close();
  }

  private perform(step: Step, timeout = LOAD_TIMEOUT_MS): Promise<void> {
    return perform(this.page, step, this.unique, timeout, this.mail);
  }

  private async addStandingMocks(): Promise<void> {
    for (const mock of this.options.standingMocks ?? []) await this.perform(mock);
  }

  private storage(): Promise<StoredByBrowser> {
    return this.page.context().storageState({ indexedDB: true });
  }

  /** Takes out what differs between two runs by design: made-up words, and the side's address and folder. */
  private portable<T>(value: T): T {
    const text = this.options
      .inUsersFolder(withChanceHidden(JSON.stringify(value), this.options.chanceValues ?? []))
      .replaceAll(this.options.rules.origin, this.options.shownOrigin);
    return JSON.parse(this.unique ? text.replaceAll(this.unique, UNIQUE) : text) as T;
  }
}

async function closeUpOf(page: Page, area: Area): Promise<Buffer> {
  const [top, height] = await page.evaluate((): [number, number] => [scrollY, innerHeight]);
  // A picture of the whole page makes it lay itself out anew, which may close a menu.
  const isInView = area.y + SPARE_EDGE >= top && area.y + area.height - SPARE_EDGE <= top + height;
  const clip = isInView ? { ...area, y: Math.max(area.y - top, 0) } : area;
  return page.screenshot({ clip, fullPage: !isInView, caret: 'initial', scale: 'css', timeout: 3000 });
}
