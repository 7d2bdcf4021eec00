// The one page that an agent has open, with the app and the browser behind it. They stay up between its calls.
import { Refused } from '../../generators/claude/ground.js';
import { PathRecorder, personaFor } from '../../generators/claude/path-recorder.js';
import { RunningSides } from '../../generators/paths/running-sides.js';
import { type App, openApp } from '../app/app.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { undoPending } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { withLock } from '../core/system/lock.js';
import type { Progress } from '../core/system/progress.js';
import type { FindOptions } from '../project/find-project.js';
import { loadProject } from '../project/project.js';
import type { ToolCall } from './command.js';

/** An idle page is closed, because it holds the app's port and the project's lock. */
const IDLE_MS = 5 * 60_000;

interface HeldSides {
  sides: RunningSides;
  release(): Promise<void>;
}

export class OpenPage {
  private held: HeldSides | undefined;
  private current: PathRecorder | undefined;
  private closing: Promise<void> = Promise.resolve();
  private idle: NodeJS.Timeout | undefined;
  private progress: Progress = () => {};

  constructor(private readonly context: FindOptions) {}

  get isOpen(): boolean {
    return this.current !== undefined;
  }

  get recorder(): PathRecorder {
    if (!this.current) {
      throw new ProctorError(
        'no page is open.',
        'Call open_page. A page is closed after five idle minutes, by a cancelled call, and by each tool that runs tests.',
      );
    }
    this.idle?.refresh();
    return this.current;
  }

  /** Opens a fresh page, as a test would. An app that is already running is reused. */
  async begin(signedOut: boolean, { progress, signal }: ToolCall): Promise<PathRecorder> {
    this.progress = progress;
    clearTimeout(this.idle);
    await this.closing;
    this.held ??= await this.hold();
    try {
      signal.throwIfAborted();
      const { sides } = this.held;
      const session = await sides.enter('head');
      await sides.rest();
      const walker = sides.walk(session, { styles: false });
      const persona = personaFor(sides.project, session, signedOut);
      await sides.warmUp(walker, persona, new URL(session.side.url).pathname);
      this.current = new PathRecorder(walker, persona, undefined, !signedOut);
      this.idle = setTimeout(() => void this.close().catch(() => {}), IDLE_MS).unref();
      return this.current;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** A cancelled call takes no further step. It leaves the page in a state that nobody knows, so that is closed. */
  async unlessCancelled<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    let stopping: Promise<void> | undefined;
    const stop = (): void => {
      // Calls run one at a time, so all that is pending is this page's: its browser, and its app even while that starts.
      stopping = undoPending();
    };
    signal.addEventListener('abort', stop);
    try {
      return await work();
    } finally {
      signal.removeEventListener('abort', stop);
      await stopping;
      if (signal.aborted) await this.close();
    }
  }

  async screenshot(): Promise<Buffer> {
    if (!this.recorder.last) throw new Refused('no page has loaded');
    return (await this.recorder.here()).page.screenshot({ timeout: 10_000 });
  }

  close(): Promise<void> {
    const { held } = this;
    clearTimeout(this.idle);
    Object.assign(this, { held: undefined, current: undefined, idle: undefined });
    const released = held?.release() ?? this.closing;
    this.closing = released.catch(() => {});
    return released;
  }

  private async hold(): Promise<HeldSides> {
    const project = await loadProject(this.context);
    const progress: Progress = (message) => this.progress(message);
    return new Promise((resolve, reject) => {
      const whole: Promise<void> = withLock(project.dir, async () => {
        const [runDir, remove] = temporaryFolder();
        let [app, sides]: [App?, RunningSides?] = [];
        try {
          app = await openApp(project, { baseSha: null, runDir, progress });
          sides = await RunningSides.open(project, app, progress);
          const opened = sides;
          await new Promise<void>((letGo) => {
            const release = (): Promise<void> => {
              letGo();
              return whole;
            };
            resolve({ sides: opened, release });
          });
        } finally {
          // The server lives on, so a browser that has died must not leave the app running.
          await sides?.close().catch(() => {});
          await app?.close();
          await remove();
        }
      });
      whole.catch(reject);
    });
  }
}
