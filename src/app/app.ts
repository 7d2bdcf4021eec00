// The app at head and at base. Each side runs in a copy, with data and a gateway of its own. Both stay up at once, and
// take turns only where the gateway cannot move their servers.
import { isInterrupted, undoOnInterrupt } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { deployedUrl } from '../project/deployments.js';
import type { Project } from '../project/project.js';
import { connectOptionsOf } from '../project/remote-browser.js';
import { Consent } from './consent.js';
import type { Store } from './data/stores.js';
import { nameOf, targetOfUrl } from './network/policy.js';
import type { OwnSide, PortChoice } from './own-side.js';
import { OwnSides } from './own-sides.js';
import { ask, isListening, portOf, untilFree } from './ports.js';
import { portsOf, type Recipe, recipeFor, recipeOf, recipeWithoutServer, type Server } from './recipe.js';
import { PortTaken, type RunningServers } from './servers.js';
import type { Side, SideName, SideParts } from './side.js';
import { startUnsealed } from './unsealed-side.js';
import { serversOfTheUser } from './users-servers.js';

export type { Side, SideName };

export interface AppOptions {
  baseSha: string | null;
  /** The run's folder, for the servers' logs. */
  runDir: string;
  progress: Progress;
  /** Texts that the head has in place of the user's, by path from the git root. `null` deletes the file. */
  replaced?: Map<string, string | null>;
  /** Makes the base the head with these texts in place, and not the base commit. */
  baseTexts?: Map<string, string | null>;
  /** For a watch, which keeps the servers up from one edit to the next. */
  isKept?: boolean;
  /** The head's Node servers count which of their code runs. */
  measuresServer?: boolean;
  /** Only the `setup` commands are run. */
  withoutServer?: boolean;
  /** The base will be needed: it is prepared while the head starts, and started as soon as the head is up. */
  startsBaseEarly?: boolean;
}

export class BaseUnavailable extends ProctorError {}

export async function openApp(project: Project, options: AppOptions): Promise<App> {
  const recipe = options.withoutServer ? recipeWithoutServer(project) : recipeOf(project);
  const held = await serversOfTheUser(project, recipe);
  const { url } = recipe;
  const isProxied =
    url && recipe.servers.length > 0 && !portsOf(recipe).includes(portOf(url)) && (await isListening(portOf(url)));
  return new App(project, options, recipe, held, Boolean(isProxied));
}

export class App {
  /** What the user should know about how the app was run. */
  readonly notes = new Set<string>();
  private readonly consent: Consent;
  private readonly own: OwnSides;
  /** The browser cannot go through a gateway: it is on another machine, or has a proxy of its own. */
  private readonly isDirect: boolean;
  private readonly up = new Map<SideName, { side: Side; own?: OwnSide; leave(): Promise<void> }>();
  /** The last work that was asked of each side, and of the ports, which both want. */
  private readonly queues = new Map<SideName | 'ports', Promise<unknown>>();
  private earlyBase: Promise<unknown> | undefined;
  private headUrl: string | undefined;
  private last: SideName | undefined;
  private takesTurns: boolean;
  private isHeadUsers = false;

  constructor(
    private readonly project: Project,
    private readonly options: AppOptions,
    private readonly recipe: Recipe,
    /** The servers that the user has running. */
    private readonly held: Server[],
    /** A server of the user's, such as a reverse proxy, leads from the app's address to its ports. */
    private readonly isProxied: boolean,
  ) {
    this.isDirect = project.config.projects.some(
      ({ role, use }) =>
        role === 'tests' &&
        (connectOptionsOf(use) || use.proxy || use.launchOptions?.proxy || use.clientCertificates?.length),
    );
    this.takesTurns = this.isDirect || isProxied;
    this.consent = new Consent(project, this.notes, options.progress);
    this.own = new OwnSides({ ...options, project, consent: this.consent, notes: this.notes }, recipe, held);
    this.headUrl = recipe.url;
  }

  /** Makes one side answer. Throws BaseUnavailable where only the base is at fault. Both may be asked for at once. */
  use(name: SideName): Promise<Side> {
    const isNewTurn = this.last !== name;
    const isFirst = this.last === undefined;
    this.last = name;
    const entering = this.inOrder(name, () => this.enter(name, isNewTurn));
    if (isFirst && name === 'head' && this.options.startsBaseEarly) this.startBaseEarly(entering);
    return entering;
  }

  /** Whether the side runs now. Sides that take turns are never both up. */
  isUp(name: SideName): boolean {
    return this.up.has(name);
  }

  /** Brings the user's edits to the running head. */
  async follow(): Promise<void> {
    this.up.get('head')?.own?.follow('all');
  }

  /** The stores that the app was found to have. */
  stores(): Promise<Store[]> {
    return this.own.stores();
  }

  /** Stops one side, or with no name all, and drops the copies of the data. */
  async close(name?: SideName): Promise<void> {
    if (name) return this.inOrder(name, () => this.leave(name));
    this.own.cancel();
    await Promise.all(this.queues.values());
    try {
      for (const one of ['head', 'base'] as const) await this.leave(one);
    } finally {
      this.earlyBase = undefined;
      this.last = undefined;
      await this.own.close();
    }
  }

  private inOrder<T>(queue: SideName | 'ports', work: () => Promise<T>): Promise<T> {
    const result = (this.queues.get(queue) ?? Promise.resolve()).then(work);
    this.queues.set(
      queue,
      result.catch(() => {}),
    );
    return result;
  }

  private async leave(name: SideName): Promise<void> {
    await this.up.get(name)?.leave();
  }

  private async enter(name: SideName, isNewTurn: boolean): Promise<Side> {
    if (isInterrupted()) throw new ProctorError('interrupted.');
    const known = this.up.get(name)?.side;
    if (known && !known.failure() && !(isNewTurn && known.isUsed && known.seal)) return known;
    await this.leave(name);
    if (name === 'head') return this.enterHead();
    try {
      return await this.enterBase();
    } catch (error) {
      if (!(error instanceof Error) || isInterrupted()) throw error;
      throw new BaseUnavailable(`the base could not run: ${error.message}`);
    }
  }

  private get startsApp(): boolean {
    return this.own.recipe.servers.length > 0 || this.options.withoutServer === true;
  }

  /** It never stops the head. A failure is kept for whoever asks for the base. */
  private startBaseEarly(head: Promise<Side>): void {
    if (!this.startsApp || !this.options.baseSha || deployedUrl('base') || this.isProxied) return;
    this.earlyBase = this.inOrder('base', async () => {
      const own = await this.own.prepare('base');
      await head;
      await this.inOrder('ports', async () => {
        if (!this.up.get('head')?.own?.isNode || this.takesTurns) return;
        try {
          this.registerOwn(own, await this.startOn(own, 'moved'));
        } catch (error) {
          if (!(error instanceof PortTaken)) throw error;
          this.takesTurns ||= !this.isHeld;
        }
      });
    });
  }

  private async enterHead(): Promise<Side> {
    const held = this.held.filter(({ command, cwd }) => command && isInside(this.project.root, cwd));
    if (this.startsApp && !this.isHeadUsers && !(this.isProxied && held.length > 0)) {
      try {
        return await this.enterOwn('head');
      } catch (error) {
        if (!(error instanceof PortTaken) || held.length === 0) throw error;
      }
    }
    const unusable = held.find(({ reuse }) => !reuse || this.options.replaced);
    if (unusable?.url) {
      throw new ProctorError(
        `port ${portOf(unusable.url)} is taken, and "${unusable.command}" needs it.`,
        'Stop what holds it. If that is this app, set reuseExistingServer in the Playwright config.',
      );
    }
    this.isHeadUsers = this.held.length > 0;
    const servers = this.recipe.servers.filter((server) => !this.held.includes(server));
    const url = this.recipe.url ?? (this.isHeadUsers ? new URL('/', this.held.at(-1)?.url).href : undefined);
    const side = await this.enterUnsealed('head', {
      ...this.recipe,
      servers,
      url,
      ...(this.isHeadUsers && servers.length === 0 && { prepare: [], teardown: [] }),
    });
    if (this.recipe.servers.length > 0 || (await ask(side.url, 30_000))) return side;
    throw new ProctorError(
      `nothing answers at ${side.url}.`,
      'Start the app, or name its command under "setup" in .pr-test.yml.',
    );
  }

  private async enterBase(): Promise<Side> {
    const deployed = deployedUrl('base');
    if (deployed && !(await ask(deployed, 30_000))) throw new ProctorError(`nothing answers at ${deployed}`);
    if (deployed) return this.enterUnsealed('base', recipeFor(deployed));
    if (!this.options.baseSha) throw new ProctorError('there is no base commit');
    if (!this.startsApp) throw new ProctorError('proctor does not start this app, so it cannot start its base');
    const remedy = 'Stop it, and proctor runs both sides';
    if (this.isProxied && this.held.length > 0)
      throw new ProctorError(`${this.recipe.url} leads to your running server. ${remedy}`);
    await this.earlyBase;
    return this.enterOwn('base').catch((error) => {
      throw error instanceof PortTaken && this.held.length > 0
        ? new ProctorError(`it needs a port that your running server holds. ${remedy}`)
        : error;
    });
  }

  private async enterUnsealed(name: SideName, recipe: Recipe): Promise<Side> {
    const { project, consent, options, isHeadUsers } = this;
    const { running, parts } = await startUnsealed(name, recipe, { project, consent, isHeadUsers, ...options });
    return this.register(name, running, parts);
  }

  private async enterOwn(name: SideName): Promise<Side> {
    const own = await this.own.prepare(name);
    return this.inOrder('ports', async () => this.registerOwn(own, await this.startOnFreePorts(own)));
  }

  /** Whether a server of the user's has one of the ports that the sides want. */
  private get isHeld(): boolean {
    return this.held.some((server) => portsOf(this.own.recipe).includes(portOf(server.url as string)));
  }

  /** Starts it beside whatever else has the app's ports, or else stops the other side first. */
  private async startOnFreePorts(own: OwnSide): Promise<RunningServers> {
    const other = this.up.get(otherThan(own.name))?.own;
    const canShare = other?.isNode && !this.takesTurns;
    const unheld: PortChoice[] = canShare && !other.gateway.movesAll ? ['moved', 'own'] : ['own'];
    const choices: PortChoice[] = this.isHeld ? ['moved', 'told'] : unheld;
    for (const [at, choice] of choices.entries()) {
      if (choice === 'own' && other && (at > 0 || !canShare)) await this.leave(other.name);
      if (choice === 'own') await untilFree(portsOf(this.own.recipe));
      try {
        return await this.startOn(own, choice);
      } catch (error) {
        if (!(error instanceof PortTaken) || at === choices.length - 1) throw error;
        this.takesTurns ||= !this.isHeld;
      }
    }
    throw new Error('no ports to start the side on');
  }

  private startOn(own: OwnSide, choice: PortChoice): Promise<RunningServers> {
    const { gateway, name } = own;
    gateway.counts = name === 'head' && this.options.measuresServer === true;
    gateway.others = () => [...(this.up.get(otherThan(name))?.own?.gateway.listeners.values() ?? [])];
    if (this.isProxied) gateway.open.add(nameOf(targetOfUrl(this.recipe.url as string)));
    return own.start(choice);
  }

  private registerOwn(own: OwnSide, running: RunningServers): Side {
    const parts = own.parts(this.isDirect);
    const url = this.isDirect && running.url ? parts.reach(running.url) : running.url;
    const side = this.register(own.name, { ...running, url }, parts, own);
    if (running.url && !own.isNode)
      this.notes.add(
        "The server is not Node's, so its own calls to other hosts were stopped only where it obeys HTTP_PROXY, and its mail was not.",
      );
    if (this.isDirect && own.gateway.movesAll) side.headPorts = [...own.gateway.declared];
    return side;
  }

  private register(name: SideName, running: RunningServers, parts: SideParts, own?: OwnSide): Side {
    const { url, env, failure } = running;
    const stop = undoOnInterrupt(running.stop);
    const lastWork: (() => Promise<void>)[] = [];
    this.headUrl = name === 'head' && !(this.isDirect && this.headUrl) ? url : (this.headUrl ?? url);
    const side: Side = {
      ...parts,
      name,
      url,
      env,
      failure,
      headUrl: this.headUrl,
      headPorts: [],
      isKept: this.options.isKept,
      beforeLeaving: (work) => lastWork.push(work),
    };
    const leave = async (): Promise<void> => {
      this.up.delete(name);
      try {
        for (const work of lastWork) await work();
      } finally {
        await stop();
      }
    };
    this.up.set(name, { side, own, leave });
    return side;
  }
}

function otherThan(name: SideName): SideName {
  return name === 'head' ? 'base' : 'head';
}
