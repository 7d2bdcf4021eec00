// A side that proctor starts: its copy of the files, its data and its gateway, and its commands run among them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { redact } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside } from '../core/system/files.js';
import { appendLog, runProcess, tailOf } from '../core/system/processes.js';
import type { Progress } from '../core/system/progress.js';
import type { Project } from '../project/project.js';
import type { Consent, Gap } from './consent.js';
import { inUsersFolder } from './copy/places.js';
import { isSchemaFile, type Migrator, migratingCommand, migratorOf } from './data/migrations.js';
import { SideData } from './data/side-data.js';
import { Gateway } from './network/gateway.js';
import { describeOutward, howToAllow, nameOf } from './network/policy.js';
import { freePort, isLocal, portOf } from './ports.js';
import { type Command, portsOf, type Recipe } from './recipe.js';
import { CONTAINERS, generatorsFor, missingBuilds, textOf } from './scripts.js';
import { PortTaken, type Running, startServers } from './servers.js';
import type { SideName } from './side.js';
import type { Workshop } from './workshop.js';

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

/** On the app's own ports; or on others, to which the gateway moves Node's servers and the commands tell the rest. */
export type Placing = 'own' | 'moved' | 'told';

export interface OwnSideOptions {
  project: Project;
  recipe: Recipe;
  workshop: Workshop;
  consent: Consent;
  runDir: string;
  notes: Set<string>;
  progress: Progress;
}

export class OwnSide {
  readonly data: SideData;
  hasMigrated = false;
  private isBuilt = false;
  private isToolUnconfirmed = false;

  private constructor(
    readonly name: SideName,
    readonly root: string,
    readonly gateway: Gateway,
    private readonly options: OwnSideOptions,
  ) {
    this.data = new SideData(options.project, options.workshop.found, this);
  }

  static async open(name: SideName, options: OwnSideOptions): Promise<OwnSide> {
    const { project, recipe, workshop } = options;
    const root = await workshop.copies.prepare(name);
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
  gaps(isRunning: boolean): Gap[] {
    const { recipe, workshop } = this.options;
    const { stores, used } = this.data;
    const gaps = [
      ...workshop.gaps,
      ...stores.flatMap(({ title, whyShared, target }) =>
        whyShared ? [{ why: `${title} is your own, because ${whyShared}`, target }] : [],
      ),
    ];
    const isUnseen = isRunning && recipe.servers.length > 0 && !this.isNode;
    const [copied] = stores.filter(({ database }) => database);
    if (isUnseen && CONTAINERS.test(textOf({ ...recipe, prepare: [] })))
      gaps.push({
        why: 'the app runs in a container, whose data and connections proctor cannot see',
        target: { host: 'localhost', port: portsOf(recipe)[0] ?? 80 },
      });
    else if (copied && (this.isToolUnconfirmed || (isUnseen && used.size === 0)))
      gaps.push({ why: `the app has not been seen to use its copy of ${copied.title}`, target: copied.target });
    return gaps;
  }

  /** Whether this side's migrations work on the user's data, and leave all that they would make from nothing. */
  async fitsUsersData(): Promise<boolean> {
    await this.data.renew('copy');
    const migrator = await this.migrator();
    if (!migrator) return true;
    const failure = await this.run(migrator.migrate);
    const columns = await this.data.columns();
    await this.data.renew('empty');
    // Migrations that fail on an empty database too say nothing about the user's.
    if (await this.run(migrator.migrate)) return true;
    return !failure && (await this.data.columns()).every((column) => columns.includes(column));
  }

  /** Gives it its data anew, from the user's or from its own migrations and seed. */
  async prepare(how: 'copy' | 'empty'): Promise<void> {
    const { project, recipe, workshop, consent, notes } = this.options;
    await this.data.renew(how);
    await consent.ask(this.gaps(false));
    const migrator = await this.migrator();
    const migrating = migratingCommand(recipe);
    this.refuseToMigrateUsersData(migrating);
    if (!this.isBuilt && this.name === 'base')
      for (const step of generatorsFor([...workshop.copies.differing.keys()], project.root, this.baseEnv()))
        await this.require(step);
    if (migrator && (!migrating || how === 'empty')) {
      const failure = await this.run(migrator.migrate);
      if (failure && (how === 'empty' || [...workshop.copies.differing.keys()].some(isSchemaFile)))
        throw new ProctorError(
          `the migrations fail at ${this.name}: ${failure}`,
          'They ran on a copy, and your database is as it was. Correct the migration.',
        );
      this.hasMigrated = !failure;
      if (how === 'empty' && migrator.seed && (await this.run(migrator.seed)))
        notes.add(
          `"${migrator.seed.command}" failed at ${this.name}, so that side may lack some data. Its log is in the run's folder.`,
        );
    }
    for (const step of this.isBuilt ? [] : missingBuilds(recipe, project.root, workshop.copies.unversioned.built))
      await this.require(step);
    this.isBuilt = true;
  }

  async start(placing: Placing): Promise<Running> {
    const { recipe, runDir, progress } = this.options;
    const { gateway } = this;
    gateway.forgetListeners();
    gateway.movesAll = placing !== 'own';
    const told = new Map<number, number>();
    for (const port of placing === 'told' ? gateway.declared : []) {
      told.set(port, await freePort());
      gateway.expect(port, told.get(port) as number);
    }
    if (recipe.servers.length > 0)
      progress(`Starting the app at ${this.name}: ${recipe.servers.map(({ command }) => command).join(', ')}`);
    const here = <T extends Command>(steps: T[]): T[] => steps.map((step) => onOtherPorts(this.convert(step), told));
    const steps = {
      ...recipe,
      prepare: here(recipe.prepare),
      servers: here(recipe.servers),
      reset: here(recipe.reset),
      teardown: here(recipe.teardown),
    };
    const where = {
      reach: (url: string): Promise<string | undefined> => gateway.reach(url),
      isMoved: gateway.movesAll,
    };
    const running = await startServers(steps, path.join(runDir, 'logs', `${this.name}.log`), where).catch((error) => {
      throw error instanceof PortTaken ? error : (this.bypassFault() ?? this.withStopped(error));
    });
    try {
      const fault = this.bypassFault();
      if (fault) throw fault;
      await this.data.begin();
      return running;
    } catch (error) {
      await running.stop();
      throw error;
    }
  }

  /** `env`, with this side's folder, data and settings. */
  environment(env: NodeJS.ProcessEnv, who: 'app' | 'runner'): NodeJS.ProcessEnv {
    const own = Object.entries(env).map(([name, value]) => [
      name,
      value && !name.startsWith('PROCTOR_') ? this.data.redirect(value) : value,
    ]);
    const given = this.options.project.settings[`${this.name}_env`];
    return this.gateway.seal({ ...QUIET, ...Object.fromEntries(own), ...this.data.env, ...given }, who);
  }

  /** The app went for the user's store although it had a copy, and was refused. */
  bypassFault(): ProctorError | undefined {
    const { bypassed } = this.gateway;
    const isBySocket = [...bypassed].some((one) => one.startsWith('/'));
    const store = this.data.stores.find(
      ({ target, database }) => database && (isBySocket || bypassed.has(nameOf(target))),
    );
    return (
      store &&
      new ProctorError(
        `the app connects to ${nameOf(store.target)} in a way that proctor cannot redirect to its copy of ${store.title}, and was refused.`,
        'Have it take the whole address from that variable, or give each side a database under "head_env" and "base_env" in .pr-test.yml.',
      )
    );
  }

  async close(): Promise<void> {
    await this.data.close();
    await this.gateway.close();
  }

  private baseEnv(): NodeJS.ProcessEnv {
    return this.options.recipe.servers[0]?.env ?? this.options.project.config.env;
  }

  private withStopped(error: unknown): unknown {
    const last = this.gateway.stopped.at(-1);
    if (!last || !(error instanceof ProctorError)) return error;
    return new ProctorError(
      error.message,
      `proctor stopped ${describeOutward(last)}; ${howToAllow([last.host])}. ${error.remedy ?? ''}`.trim(),
    );
  }

  /** Undefined where there is nothing to migrate, or no telling that it would be the copy. */
  private async migrator(): Promise<Migrator | undefined> {
    const { recipe, workshop } = this.options;
    const schemaFiles = [...workshop.copies.differing.keys()].filter(isSchemaFile);
    const folders = recipe.servers.map(({ cwd }) => this.data.redirect(cwd));
    const migrator = migratorOf(folders, this.root, schemaFiles, this.baseEnv());
    const isGiven = workshop.found.given[this.name].length > 0;
    if (!migrator || !this.data.hasDatabase || isGiven || this.gaps(false).length > 0) return undefined;
    const hasServer = this.data.stores.some(({ database }) => database?.driver.columns);
    if (!hasServer || this.data.used.size > 0 || (migrator.isNode && !migrator.status)) return migrator;
    if (migrator.status) await this.run(migrator.status);
    this.isToolUnconfirmed =
      migrator.status !== undefined && this.data.used.size === 0 && migratingCommand(recipe) !== undefined;
    if (this.data.used.size > 0) return migrator;
    if (schemaFiles.length > 0)
      this.options.notes.add(
        `"${migrator.migrate.command}" was not run, because nothing shows that it would use the copy of the database. Put it under "setup" in .pr-test.yml.`,
      );
    return undefined;
  }

  private refuseToMigrateUsersData(command: string | undefined): void {
    const { project, consent } = this.options;
    const gaps = command ? this.gaps(false) : [];
    const refusal = consent.refusal(gaps);
    if (this.name === 'base' && gaps[0] && !project.settings.allow_base_migrations)
      throw new ProctorError(
        `"${command}" would migrate a database that it shares with the head: ${gaps[0].why}. Give the base its own under "base_env" in .pr-test.yml`,
      );
    if (refusal && this.name === 'head')
      throw new ProctorError(
        `"${command}" would change your data: ${refusal}.`,
        'Or give each side a database under "head_env" and "base_env".',
      );
  }

  private convert<T extends Command>(step: T): T {
    const cwd = isInside(this.options.project.root, step.cwd) ? this.data.redirect(step.cwd) : step.cwd;
    const env = this.environment(step.env, 'app');
    // Compose would take the copy for the user's project, and replace its containers.
    env.COMPOSE_PROJECT_NAME = `proctor-${path.basename(path.resolve(this.root, '../..'))}-${this.name}`;
    return { ...step, command: this.data.redirect(step.command), cwd, env };
  }

  /** Gives the end of its log, where it fails. */
  private async run(given: Command): Promise<string | undefined> {
    const step = this.convert(given);
    if (!existsSync(step.cwd)) return undefined;
    this.options.progress(`Running "${given.command}" at ${this.name}`);
    const { code, output } = await runProcess(step.command, {
      ...step,
      hasNoInput: true,
      timeoutMs: COMMAND_TIMEOUT_MS,
    });
    const log = redact(inUsersFolder(output));
    appendLog(path.join(this.options.runDir, 'logs', `${this.name}.log`), `$ ${given.command}\n${log}\n`);
    return code === 0
      ? undefined
      : `"${given.command}" ${code ? `exited with code ${code}` : 'did not end'}. Its log ends:\n${tailOf(log)}`;
  }

  private async require(step: Command): Promise<void> {
    const failure = await this.run(step);
    if (failure)
      throw this.withStopped(
        new ProctorError(
          failure,
          'Each side makes its own build. Get that command to work, or name the right ones under "setup" in .pr-test.yml.',
        ),
      );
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
