// A side that proctor starts: its copy of the files, its data and its gateway, and its commands run among them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { redact } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside } from '../core/system/files.js';
import { appendLog, runProcess, tailOf } from '../core/system/processes.js';
import type { Progress } from '../core/system/progress.js';
import type { SealGap } from './consent.js';
import { inUsersFolder } from './copy/places.js';
import { CopyCheck } from './data/copy-check.js';
import { SideData } from './data/side-data.js';
import { Gateway } from './network/gateway.js';
import { describeOutward, howToAllow } from './network/policy.js';
import { freePort, isLocal, portOf } from './ports.js';
import { type Command, portsOf } from './recipe.js';
import { CONTAINERS, textOf } from './scripts.js';
import { PortTaken, type RunningServers, startServers } from './servers.js';
import type { SideName, SideParts } from './side.js';
import { type SetupOptions, SideSetup } from './side-setup.js';

const COMMAND_TIMEOUT_MS = 15 * 60_000;
/** So that tools neither report on the run, nor install or write beside the user's linked packages. */
const QUIET = {
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  CHECKPOINT_DISABLE: '1',
  HUSKY: '0',
  PYTHONDONTWRITEBYTECODE: '1',
  npm_config_update_notifier: 'false',
  npm_config_audit: 'false',
  pnpm_config_verify_deps_before_run: 'false',
};

/**
 * `own`: the app's own ports. `moved`: free ones, to which the gateway moves Node's servers. `told`: free ones, which
 * the commands and PORT name.
 */
export type PortChoice = 'own' | 'moved' | 'told';

export interface OwnSideOptions extends SetupOptions {
  runDir: string;
  progress: Progress;
  /** The side is no longer needed. */
  signal: AbortSignal;
}

export class OwnSide {
  readonly data: SideData;
  readonly setup: SideSetup;
  readonly check: CopyCheck;

  private constructor(
    readonly name: SideName,
    readonly root: string,
    readonly gateway: Gateway,
    private readonly options: OwnSideOptions,
  ) {
    this.data = new SideData(options.project, options.sources.found, this);
    this.check = new CopyCheck(this, options.sources.found.given[name]);
    this.setup = new SideSetup(this, options);
  }

  static async open(name: SideName, options: OwnSideOptions): Promise<OwnSide> {
    const { project, recipe, sources } = options;
    const root = await sources.copies.prepare(name);
    const gateway = await Gateway.open(project, root);
    for (const port of portsOf(recipe)) gateway.declared.add(port);
    if (recipe.url && !isLocal(recipe.url)) gateway.alias = new URL(recipe.url).hostname;
    return new OwnSide(name, root, gateway, options);
  }

  /** Whether the gateway can move all its servers. Known once it has started. */
  get isNode(): boolean {
    return [undefined, ...this.gateway.declared].every((port) => this.gateway.isNodeOn(port));
  }

  /** Through what a write on this side would reach the user's own data. */
  gaps(isRunning: boolean): SealGap[] {
    const { recipe, sources } = this.options;
    const hasServers = isRunning && recipe.servers.length > 0;
    if (hasServers && !this.isNode && CONTAINERS.test(textOf({ ...recipe, prepare: [] }))) {
      const why = 'the app runs in a container, whose data and connections proctor cannot see';
      return [
        ...sources.gaps,
        ...this.check.shared(),
        { why, target: { host: 'localhost', port: portsOf(recipe)[0] ?? 80 } },
      ];
    }
    const needsProof = this.setup.isToolUnconfirmed || (hasServers && !this.isNode);
    return [
      ...sources.gaps,
      ...this.check.shared(),
      ...(hasServers ? this.check.connectedDirectly() : []),
      ...(needsProof ? this.check.unconfirmed() : []),
    ];
  }

  async start(choice: PortChoice): Promise<RunningServers> {
    const { recipe, runDir, progress, signal } = this.options;
    const { gateway } = this;
    signal.throwIfAborted();
    this.setup.markUsed();
    gateway.forgetListeners();
    gateway.movesAll = choice !== 'own';
    const told = new Map<number, number>();
    for (const port of choice === 'told' ? gateway.declared : []) {
      told.set(port, await freePort());
      gateway.expect(port, told.get(port) as number);
    }
    if (recipe.servers.length > 0)
      progress(`Starting the app at ${this.name}: ${recipe.servers.map(({ command }) => command).join(', ')}`);
    const here = <T extends Command>(steps: T[], toolsEnv = this.data.toolsEnv): T[] =>
      steps.map((step) => onOtherPorts(this.convert(step, toolsEnv), told));
    const steps = {
      ...recipe,
      prepare: here(recipe.prepare),
      servers: here(recipe.servers),
      // The user wrote these to change a database, and they may name it.
      reset: here(recipe.reset, {}),
      teardown: here(recipe.teardown, {}),
    };
    const where = {
      reach: (url: string): Promise<string | undefined> => gateway.reach(url),
      isMoved: gateway.movesAll,
      signal,
    };
    const running = await startServers(steps, path.join(runDir, 'logs', `${this.name}.log`), where).catch((error) => {
      throw error instanceof PortTaken ? error : this.explain(error);
    });
    try {
      const fault = this.check.refusal();
      if (fault) throw fault;
      await this.data.begin();
      return running;
    } catch (error) {
      await running.stop();
      throw error;
    }
  }

  /** What the rest of proctor sees of it. `isDirect` says that the browser cannot go through the gateway. */
  parts(isDirect: boolean): SideParts {
    const { gateway } = this;
    return {
      isUsers: false,
      root: this.root,
      reach: (url) => gateway.reachKnown(url) ?? url,
      whyUnsealed: () => this.gaps(true)[0]?.why,
      whyReadOnly: () => this.options.consent.refusal(this.gaps(true)),
      seal: {
        data: this.data,
        isNode: this.isNode,
        gaps: () => this.gaps(true).map(({ why }) => why),
        hasMigrated: this.setup.hasMigrated,
        policy: gateway.policy,
        stopped: gateway.stopped,
        mailbox: gateway.mailbox,
        counting: gateway.counting,
        contextOptions: isDirect ? undefined : gateway.contextOptions,
        forTests: (env) => {
          this.follow('suite');
          return this.environment(env, 'runner');
        },
      },
    };
  }

  /** Brings over what the user has saved since the copy was made. */
  follow(what: 'suite' | 'all'): void {
    this.data.redirectFiles(this.options.sources.copies.follow(this.name, what));
  }

  /** `env`, with this side's folder, data and settings. */
  environment(env: NodeJS.ProcessEnv, who: 'app' | 'runner', toolsEnv = this.data.toolsEnv): NodeJS.ProcessEnv {
    const own = Object.entries(env).map(([name, value]) => [
      name,
      value && !name.startsWith('PROCTOR_') ? this.data.redirect(value) : value,
    ]);
    const given = this.options.project.settings[`${this.name}_env`];
    return this.gateway.seal({ ...QUIET, ...Object.fromEntries(own), ...toolsEnv, ...this.data.env, ...given }, who);
  }

  async close(): Promise<void> {
    await this.data.close();
    await this.gateway.close();
  }

  /** The error, or a better one where the gateway's refusal is the likely cause. */
  explain(error: unknown): unknown {
    const fault = this.check.refusal() ?? this.check.unnamedRefusal();
    if (fault) return fault;
    const last = this.gateway.stopped.at(-1);
    if (!last || !(error instanceof ProctorError)) return error;
    return new ProctorError(
      error.message,
      `proctor stopped ${describeOutward(last)}; ${howToAllow([last.host])}. ${error.remedy ?? ''}`.trim(),
    );
  }

  private convert<T extends Command>(step: T, toolsEnv?: SideData['toolsEnv']): T {
    const cwd = isInside(this.options.project.root, step.cwd) ? this.data.redirect(step.cwd) : step.cwd;
    const env = this.environment(step.env, 'app', toolsEnv);
    // Compose would take the copy for the user's project, and replace its containers.
    env.COMPOSE_PROJECT_NAME = `proctor-${path.basename(path.resolve(this.root, '../..'))}-${this.name}`;
    return { ...step, command: this.data.redirect(step.command), cwd, env };
  }

  /** Where it fails, gives the end of its log. */
  async run(given: Command): Promise<string | undefined> {
    const step = this.convert(given);
    const { signal } = this.options;
    if (!existsSync(step.cwd)) return undefined;
    signal.throwIfAborted();
    this.options.progress(`Running "${given.command}" at ${this.name}`);
    const { code, output } = await runProcess(step.command, {
      ...step,
      hasNoInput: true,
      timeoutMs: COMMAND_TIMEOUT_MS,
      isPointless: () => signal.aborted,
    });
    signal.throwIfAborted();
    const log = redact(inUsersFolder(output));
    appendLog(path.join(this.options.runDir, 'logs', `${this.name}.log`), `$ ${given.command}\n${log}\n`);
    return code === 0
      ? undefined
      : `"${given.command}" ${code ? `exited with code ${code}` : 'did not end'}. Its log ends:\n${tailOf(log)}`;
  }
}

/** For a server that is not Node's, and takes its port from its command or a variable. */
function onOtherPorts<T extends Command & { url?: string }>(step: T, told: Map<number, number>): T {
  if (told.size === 0) return step;
  const moved = (text: string): string =>
    text.replace(/(?<![\w.])\d{2,5}(?![\w.])/g, (number) => String(told.get(Number(number)) ?? number));
  const env = Object.fromEntries(
    Object.entries(step.env).map(([name, value]) => [name, value && /PORT$/.test(name) ? moved(value) : value]),
  );
  const port = step.url && told.get(portOf(step.url));
  if (port) env.PORT = String(port);
  return { ...step, command: moved(step.command).replace(/runserver$/, `$& ${port}`), env };
}
