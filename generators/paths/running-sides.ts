// The app, a browser and the sign-ins, made ready for one side at a time.

import type { Browser } from '@playwright/test';
import type { App, Side, SideName } from '../../src/app/app.js';
import type { Snapshot } from '../../src/app/side.js';
import { undoOnInterrupt } from '../../src/core/system/cleanup.js';
import { messageOf, ProctorError } from '../../src/core/system/errors.js';
import type { Progress } from '../../src/core/system/progress.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import { COVERAGE_ARGS, type LineCoverage } from '../../src/coverage/line-coverage.js';
import { withBrowser, withWindow } from '../../src/project/playwright-install.js';
import type { Project } from '../../src/project/project.js';
import { connectBrowser } from '../../src/project/remote-browser.js';
import { type SignIn, signIn } from '../../src/suite/sign-in.js';
import { within } from './budget.js';
import type { Persona } from './personas.js';
import { Walker } from './walker.js';

/** Half of the time that a check waits. */
const QUICK_MS = 2500;

export interface SideSession extends SignIn {
  side: Side;
  /** Its data once it was signed in. */
  start?: Snapshot;
}

/** Set-ups of the project's tests, which stay in place on each side while the search lasts. */
export interface KeptSetUps {
  hold(side: Side, states: SignIn['states']): Promise<void>;
  release(): Promise<unknown>;
}

export class RunningSides {
  private setUps: KeptSetUps | undefined;
  /** The sessions that hold them, each with its data from before. */
  private readonly beforeSetUps = new Map<SideSession, Snapshot | undefined>();
  private session: SideSession | undefined;
  private readonly warm = new WeakSet<SideSession>();
  private walker: Walker | undefined;
  private browser: Browser | undefined;
  private readonly sessions = new WeakMap<Side, SideSession>();
  /** The sides that hold what a path saved, and whether all of that is rows in a database. */
  private readonly written = new Map<Side, boolean>();
  private firstLoadMs = Infinity;
  readonly close: () => Promise<void>;

  private constructor(
    readonly project: Project,
    readonly app: App,
    private readonly launching: Promise<Browser>,
    private readonly progress: Progress,
    private readonly isRemote = false,
  ) {
    // The browser starts while the app does, and `enter` reports a failure.
    const launched = launching.catch(() => undefined);
    this.close = undoOnInterrupt(async () => (await launched)?.close());
  }

  static async open(project: Project, app: App, progress: Progress, headed = false): Promise<RunningSides> {
    const { use = {} } =
      project.config.projects.find(({ role, browser }) => role === 'tests' && browser === 'chromium') ?? {};
    const playwright = project.playwright.load();
    playwright.selectors.setTestIdAttribute(use.testIdAttribute ?? 'data-testid');
    const remote = await connectBrowser(playwright.chromium, use);
    if (remote) return new RunningSides(project, app, Promise.resolve(remote), progress, true);
    const options = (headed ? withWindow : withBrowser)(project.playwright, {
      channel: use.channel,
      ...use.launchOptions,
    });
    const ourSignals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
    const launching = playwright.chromium
      .launch({
        ...options,
        ...ourSignals,
        args: [...COVERAGE_ARGS, ...(options.args ?? [])],
        headless: !headed,
        slowMo: 0,
      })
      .catch((error) => {
        throw new ProctorError(
          `the browser would not start: ${firstLine(messageOf(error))}`,
          'Run "npx playwright install --with-deps chromium", or set PROCTOR_CHROMIUM to a browser that works.',
        );
      });
    return new RunningSides(project, app, launching, progress);
  }

  /** Whether the last server to start served its first page at once, so that nothing needs warming or sparing. */
  get isQuick(): boolean {
    return this.firstLoadMs < QUICK_MS;
  }

  /** Whether any path has sent a change to either side. */
  get hasWritten(): boolean {
    return this.written.size > 0 || this.walker?.hasWritten === true;
  }

  /** What was seen after the browser died, and above all what was not seen, says nothing about the app. */
  async unlessBrowserEnds<T>(work: Promise<T>): Promise<T> {
    await work.catch(() => {});
    if (this.browser?.isConnected() !== false) return work;
    throw new ProctorError(
      'the browser ended in the middle of the run: it crashed, or was killed.',
      'Run it again. If it keeps ending, give this machine or container more memory.',
    );
  }

  /** Each turn of a side begins without what the last one saved. A side signs in once for each of its starts. */
  async enter(name: SideName): Promise<SideSession> {
    const isInHand = this.session?.side.name === name && !this.session.side.failure();
    const session = isInHand ? (this.session as SideSession) : await this.switchTo(name);
    if (this.setUps && !this.beforeSetUps.has(session)) {
      this.beforeSetUps.set(session, session.start);
      await this.setUps.hold(session.side, session.states);
      session.start = await session.side.seal?.data.snapshot();
    }
    return session;
  }

  /** From the next `enter` on, until `releaseSetUps`. */
  keepSetUps(setUps: KeptSetUps): void {
    this.setUps = setUps;
  }

  /** A draft runs its own set-up, and must not meet the records of the search's. */
  async releaseSetUps(): Promise<void> {
    if (!this.setUps) return;
    await this.rest();
    await this.setUps.release();
    this.setUps = undefined;
    for (const [session, start] of this.beforeSetUps) {
      const { side } = session;
      const hasRecords = start && session.start && side.seal?.data.changes(start, session.start).length;
      if (hasRecords && !this.written.has(side)) this.written.set(side, true);
      session.start = start;
    }
    this.beforeSetUps.clear();
  }

  /** Takes back what the project's tests did to the side in hand. `sent` is whether they sent it any change. */
  async undoTests(sent: boolean): Promise<void> {
    const { side, start } = this.session as SideSession;
    const data = side.seal?.data;
    const changes = start && data ? data.changes(start, await data.snapshot()) : [];
    const isOnlyRows = changes.length > 0 && changes.every(({ isLive }) => isLive);
    const isClean = isOnlyRows ? start && (await data?.restore(start)) : !sent && changes.length === 0;
    // A server that counts its lines would report those that the tests ran as seen by the search.
    if (isClean && side.seal?.counting.length === 0) side.isUsed = false;
    else await this.stop(side.name);
  }

  private async switchTo(name: SideName): Promise<SideSession> {
    await this.rest();
    this.session = undefined;
    let side = await this.app.use(name);
    const start = this.written.get(side) && this.sessions.get(side)?.start;
    const isClean = !this.written.has(side) || (start && (await side.seal?.data.restore(start)));
    this.written.delete(side);
    if (!isClean) side = await this.app.close(name).then(() => this.app.use(name));
    this.browser = await this.launching;
    this.session = this.sessions.get(side) ?? {
      side,
      ...(await signIn(this.project, side, this.progress)),
      start: await side.seal?.data.snapshot(),
    };
    this.sessions.set(side, this.session);
    return this.session;
  }

  /** As `enter`, but on a server that holds nothing of what the search saved, as the user's own run will be. */
  async enterClean(name: SideName): Promise<SideSession> {
    await this.rest();
    if (this.session && this.written.has(this.session.side)) this.session = undefined;
    return this.enter(name);
  }

  /** The side's next turn begins with a new start, unless a watch keeps it up. */
  async stop(name: SideName): Promise<void> {
    if (this.session?.side.isKept) return;
    await this.rest();
    this.session = undefined;
    await this.app.close(name);
  }

  /** A walker on the side in hand. */
  walk(session: SideSession, options: { styles: boolean; coverage?: LineCoverage }): Walker {
    this.walker ??= new Walker({
      project: this.project,
      browser: this.browser as Browser,
      side: session.side,
      states: session.states,
      isRemote: this.isRemote,
      signInAgain: async () => {
        if (!this.project.config.hasGlobalSetup)
          Object.assign(session.states, (await signIn(this.project, session.side, this.progress)).states);
        await this.setUps?.hold(session.side, session.states);
      },
      ...options,
    });
    return this.walker;
  }

  /** A development server compiles on the first request, which says nothing about the app's speed or health. */
  async warmUp(walker: Walker, persona: Persona, path: string): Promise<void> {
    if (this.warm.has(this.session as SideSession)) return;
    this.warm.add(this.session as SideSession);
    walker.deadline = Date.now() + 80_000;
    const load = async (): Promise<void> => {
      await walker.goTo(persona, undefined);
      const started = Date.now();
      if (await walker.preload(persona, path)) this.firstLoadMs = Date.now() - started;
    };
    this.firstLoadMs = Infinity;
    await within(walker.deadline, load()).catch(() => walker.drop(persona));
  }

  /** Closes the tabs, so that they take no time from the test runner. */
  async rest(): Promise<void> {
    const { walker } = this;
    if (walker?.hasWritten)
      this.written.set(walker.options.side, walker.savedOnlyRows && this.written.get(walker.options.side) !== false);
    await this.walker?.close();
    this.walker = undefined;
  }
}
