// The app at head and at base. Each side runs in a copy, with data and a gateway of its own. Both stay up at once, and
// take turns only where the gateway cannot move their servers.
import path from 'node:path';
import { isInterrupted, undoOnInterrupt } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { deployedUrl } from '../project/deployments.js';
import type { Project } from '../project/project.js';
import { connectOptionsOf } from '../project/remote-browser.js';
import { Consent } from './consent.js';
import { isSchemaFile } from './data/migrations.js';
import { nameOf, stoppedNote, targetOfUrl } from './network/policy.js';
import { OwnSide, type Placing } from './own-side.js';
import { ask, isListening, isLocal, portOf, untilFree } from './ports.js';
import { portsOf, type Recipe, recipeFor, recipeOf, recipeWithoutServer, type Server } from './recipe.js';
import { CONTAINERS } from './scripts.js';
import { PortTaken, type Running, startServers } from './servers.js';
import type { Side, SideName } from './side.js';
import { serversOfTheUser } from './users-servers.js';
import { openWorkshop, type Workshop } from './workshop.js';

export type { Side, SideName };

export interface AppOptions {
  baseSha: string | null;
  /** The run's folder, for the servers' logs. */
  runDir: string;
  progress: Progress;
  /** Texts that the head has in place of the user's, by path from the git root. `null` deletes the file. */
  replaced?: Map<string, string | null>;
  /** For a watch: no restart is to be had between looks. */
  isKept?: boolean;
  /** The head's Node servers count which of their code runs. */
  measuresServer?: boolean;
  /** Only the `setup` commands are run. */
  withoutServer?: boolean;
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
  /** What the sides run, each in its copy, and what runs once, where the user keeps it. */
  private readonly recipe: Recipe;
  private readonly shared: Recipe;
  /** The browser cannot go through a gateway: it is on another machine, or has a proxy of its own. */
  private readonly isDirect: boolean;
  private readonly own = new Map<SideName, Promise<OwnSide>>();
  private readonly up = new Map<SideName, { side: Side; own?: OwnSide; leave(): Promise<void> }>();
  private readonly closers: (() => Promise<void>)[] = [];
  private workshop: Promise<Workshop> | undefined;
  private startsFrom: Promise<'copy' | 'empty'> | undefined;
  private headUrl: string | undefined;
  private last: SideName | undefined;
  private takesTurns: boolean;
  private isHeadUsers = false;

  constructor(
    private readonly project: Project,
    private readonly options: AppOptions,
    private readonly whole: Recipe,
    private readonly held: Server[],
    /** A server of the user's, such as a reverse proxy, leads from the app's address to its ports. */
    private readonly isProxied: boolean,
  ) {
    const isOwn = ({ command, cwd }: Server): boolean => command !== '' && isInside(project.root, cwd);
    const isContainers = ({ command }: { command: string }): boolean => CONTAINERS.test(command);
    const servers = whole.servers.filter(isOwn);
    const [prepare, teardown] = [whole.prepare, whole.teardown].map((steps) =>
      steps.filter((step) => !isContainers(step)),
    );
    this.recipe = {
      ...whole,
      servers,
      prepare: prepare ?? [],
      teardown: servers.some(isContainers) ? whole.teardown : (teardown ?? []),
    };
    this.shared = {
      ...recipeFor(''),
      prepare: whole.prepare.filter(isContainers),
      servers: whole.servers.filter((server) => !isOwn(server) && !held.includes(server)),
      teardown: whole.teardown.filter((step) => !this.recipe.teardown.includes(step)),
    };
    this.isDirect = project.config.projects.some(
      ({ role, use }) =>
        role === 'tests' &&
        (connectOptionsOf(use) || use.proxy || use.launchOptions?.proxy || use.clientCertificates?.length),
    );
    this.takesTurns = this.isDirect || isProxied;
    this.consent = new Consent(project, this.notes, options.progress);
    this.headUrl = whole.url;
  }

  /** Makes one side answer. Throws BaseUnavailable where only the base is at fault. */
  async use(name: SideName): Promise<Side> {
    if (isInterrupted()) throw new ProctorError('interrupted.');
    const known = this.up.get(name)?.side;
    const isNewTurn = this.last !== name;
    this.last = name;
    if (known && !known.failure() && !(isNewTurn && known.isUsed && known.seal)) return known;
    await this.close(name);
    if (name === 'head') return this.enterHead();
    try {
      return await this.enterBase();
    } catch (error) {
      if (!(error instanceof Error) || isInterrupted()) throw error;
      throw new BaseUnavailable(`the base could not run: ${error.message}`);
    }
  }

  /** Brings the user's edits to the running head. */
  async follow(): Promise<void> {
    (await this.workshop)?.copies.follow('head', 'all');
  }

  /** The stores that the app was found to have. */
  async stores(): Promise<Workshop['found']['stores']> {
    return (await this.workshop)?.found.stores ?? [];
  }

  /** Stops one side, or with no name all, and drops the copies of the data. */
  async close(name?: SideName): Promise<void> {
    try {
      for (const one of name ? [name] : [...this.up.keys()]) await this.up.get(one)?.leave();
    } finally {
      if (!name) await this.release();
    }
  }

  private async release(): Promise<void> {
    const sides = (await Promise.allSettled(this.own.values())).flatMap((one) =>
      one.status === 'fulfilled' ? [one.value] : [],
    );
    const faults = sides
      .flatMap((side) => side.bypassFault() ?? [])
      .map(({ message, remedy }) => `At one point ${message} ${remedy}`);
    for (const note of [...faults, ...stoppedNote(sides.flatMap(({ gateway }) => gateway.stopped))])
      this.notes.add(note);
    for (const close of this.closers.splice(0).reverse()) await close();
    this.own.clear();
    this.workshop = undefined;
  }

  private get startsApp(): boolean {
    return this.recipe.servers.length > 0 || this.options.withoutServer === true;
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
    const servers = this.whole.servers.filter((server) => !this.held.includes(server));
    const url = this.whole.url ?? (this.isHeadUsers ? new URL('/', this.held.at(-1)?.url).href : undefined);
    const side = await this.enterOthers('head', {
      ...this.whole,
      servers,
      url,
      ...(this.isHeadUsers && servers.length === 0 && { prepare: [], teardown: [] }),
    });
    if (this.whole.servers.length > 0 || (await ask(side.url, 30_000))) return side;
    throw new ProctorError(
      `nothing answers at ${side.url}.`,
      'Start the app, or name its command under "setup" in .pr-test.yml.',
    );
  }

  private async enterBase(): Promise<Side> {
    const deployed = deployedUrl('base');
    if (deployed && !(await ask(deployed, 30_000))) throw new ProctorError(`nothing answers at ${deployed}`);
    if (deployed) return this.enterOthers('base', recipeFor(deployed));
    if (!this.options.baseSha) throw new ProctorError('there is no base commit');
    if (!this.startsApp) throw new ProctorError('proctor does not start this app, so it cannot start its base');
    const remedy = 'Stop it, and proctor runs both sides';
    if (this.isProxied && this.held.length > 0)
      throw new ProctorError(`${this.whole.url} leads to your running server. ${remedy}`);
    return this.enterOwn('base').catch((error) => {
      throw error instanceof PortTaken && this.held.length > 0
        ? new ProctorError(`it needs a port that your running server holds. ${remedy}`)
        : error;
    });
  }

  /** A side that proctor has no copy of: a deployment, or the user's own server. */
  private async enterOthers(name: SideName, recipe: Recipe): Promise<Side> {
    const running = await startServers(recipe, path.join(this.options.runDir, 'logs', `${name}.log`));
    const isUsers = name === 'head' && (this.isHeadUsers || (!deployedUrl('head') && isLocal(running.url)));
    const { origin } = new URL(running.url);
    const gaps = [
      {
        why: isUsers ? `your running server at ${origin} was taken as the head` : `proctor does not start ${origin}`,
        target: targetOfUrl(origin),
      },
    ];
    const side = this.register(name, running, {
      isUsers,
      root: this.project.root,
      reach: (url) => url,
      whyUnsealed: () => gaps[0]?.why,
      whyReadOnly: () => this.consent.refusal(gaps),
    });
    await this.consent.ask(gaps);
    return side;
  }

  private async enterOwn(name: SideName): Promise<Side> {
    const own = await this.ownSide(name);
    this.startsFrom ??= this.chooseData();
    await own.prepare(await this.startsFrom);
    own.gateway.counts = name === 'head' && this.options.measuresServer === true;
    const running = await this.place(own);
    const { gateway, data } = own;
    const { copies } = await (this.workshop as Promise<Workshop>);
    const reach = (url: string): string => gateway.reachKnown(url) ?? url;
    const side = this.register(
      name,
      this.isDirect && running.url ? { ...running, url: reach(running.url) } : running,
      {
        isUsers: false,
        root: own.root,
        reach,
        whyUnsealed: () => own.gaps(true)[0]?.why,
        whyReadOnly: () => this.consent.refusal(own.gaps(true)),
        seal: {
          data,
          isNode: own.isNode,
          hasMigrated: own.hasMigrated,
          policy: gateway.policy,
          stopped: gateway.stopped,
          mailbox: gateway.mailbox,
          counting: gateway.counting,
          contextOptions: this.isDirect ? undefined : gateway.contextOptions,
          forTests: (env) => {
            copies.follow(name, 'suite');
            return own.environment(env, 'runner');
          },
        },
      },
      own,
    );
    if (running.url && !own.isNode)
      this.notes.add(
        "The server is not Node's, so its own calls to other hosts were stopped only where it obeys HTTP_PROXY, and its mail was not.",
      );
    if (this.isDirect && gateway.movesAll) side.headPorts = [...gateway.declared];
    return side;
  }

  /** Starts it beside whatever else has the app's ports, or else in its turn. */
  private async place(own: OwnSide): Promise<Running> {
    const otherName = own.name === 'head' ? 'base' : 'head';
    const other = this.up.get(otherName)?.own;
    own.gateway.others = () => [...(this.up.get(otherName)?.own?.gateway.listeners.values() ?? [])];
    if (this.isProxied) own.gateway.open.add(nameOf(targetOfUrl(this.whole.url as string)));
    const isHeld = this.held.some((server) => portsOf(this.recipe).includes(portOf(server.url as string)));
    const canShare = other?.isNode && !this.takesTurns;
    const placings: Placing[] = isHeld
      ? ['moved', 'told']
      : canShare && !other.gateway.movesAll
        ? ['moved', 'own']
        : ['own'];
    for (const [at, placing] of placings.entries()) {
      if (placing === 'own' && other && (at > 0 || !canShare)) await this.close(otherName);
      if (placing === 'own') await untilFree(portsOf(this.recipe));
      try {
        return await own.start(placing);
      } catch (error) {
        if (!(error instanceof PortTaken) || at === placings.length - 1) throw error;
        this.takesTurns ||= !isHeld;
      }
    }
    throw new Error('no way to place the side');
  }

  /** Where the user has migrated already, the base may not run on their data. */
  private async chooseData(): Promise<'copy' | 'empty'> {
    const { copies } = await (this.workshop as Promise<Workshop>);
    if (![...copies.differing.keys()].some(isSchemaFile)) return 'copy';
    const base = await this.ownSide('base').catch(() => undefined);
    if (!base || (await base.fitsUsersData())) return 'copy';
    this.notes.add(
      'The base cannot run on your database as it is now, so each side was built from its own migrations and seed.',
    );
    return 'empty';
  }

  private ownSide(name: SideName): Promise<OwnSide> {
    const { project, recipe, consent, notes, options } = this;
    const open = async (): Promise<OwnSide> => {
      this.workshop ??= this.openWorkshop();
      const side = await OwnSide.open(name, {
        ...options,
        project,
        recipe,
        consent,
        notes,
        workshop: await this.workshop,
      });
      this.closers.push(undoOnInterrupt(() => side.close()));
      return side;
    };
    if (!this.own.has(name)) this.own.set(name, open());
    return this.own.get(name) as Promise<OwnSide>;
  }

  private async openWorkshop(): Promise<Workshop> {
    const { baseSha, replaced, progress, runDir } = this.options;
    const shared = await startServers(this.shared, path.join(runDir, 'logs', 'shared.log'));
    this.closers.push(undoOnInterrupt(shared.stop));
    const base = deployedUrl('base') ? null : baseSha;
    const workshop = await openWorkshop(this.project, this.recipe, { base, replaced, progress, notes: this.notes });
    this.closers.push(workshop.close);
    return workshop;
  }

  private register(
    name: SideName,
    running: Running,
    parts: Pick<Side, 'isUsers' | 'root' | 'reach' | 'whyUnsealed' | 'whyReadOnly' | 'seal'>,
    own?: OwnSide,
  ): Side {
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
