// What a side needs before its servers start: fresh data, its own migrations, generated code and builds.
import { ProctorError } from '../core/system/errors.js';
import type { Project } from '../project/project.js';
import type { Consent, SealGap } from './consent.js';
import { isSchemaFile, type Migrator, migratingCommand, migratorOf } from './data/migrations.js';
import type { DataOrigin, SideData } from './data/side-data.js';
import type { Command, Recipe } from './recipe.js';
import { generatorsFor, missingBuilds } from './scripts.js';
import type { SideName } from './side.js';
import type { SideSources } from './side-sources.js';

export interface SetupOptions {
  project: Project;
  recipe: Recipe;
  sources: SideSources;
  consent: Consent;
  notes: Set<string>;
}

interface SideToSetUp {
  name: SideName;
  root: string;
  data: SideData;
  gaps(isRunning: boolean): SealGap[];
  /** Runs a command in the side's copy. Where it fails, gives the end of its log. */
  run(step: Command): Promise<string | undefined>;
  /** The error, or a better one where the gateway's refusal is the likely cause. */
  explain(error: unknown): unknown;
}

export class SideSetup {
  /** proctor applied its migrations, and they worked. */
  hasMigrated = false;
  /** The start command migrates, with a tool that was not seen to use the copy. */
  isToolUnconfirmed = false;
  private isBuilt = false;
  /** What its data was last made from, and whether a server has run on it since. */
  private prepared: { origin: DataOrigin; isUsed: boolean } | undefined;

  constructor(
    private readonly side: SideToSetUp,
    private readonly options: SetupOptions,
  ) {}

  /** Whether this side's migrations work on the user's data, and leave all that they would make from nothing. */
  async fitsUsersData(): Promise<boolean> {
    const { data } = this.side;
    await data.renew('empty');
    const migrator = await this.migrator();
    if (!migrator) return true;
    // Migrations that fail on an empty database too say nothing about the user's.
    if (await this.side.run(migrator.migrate)) return true;
    const needed = await data.columns();
    await data.renew('copy');
    if (await this.side.run(migrator.migrate)) return false;
    const columns = new Set(await data.columns());
    this.hasMigrated = true;
    await this.keepData('copy');
    return needed.every((column) => columns.has(column));
  }

  async prepare(origin: DataOrigin): Promise<void> {
    const { project, recipe, sources } = this.options;
    const { data, name } = this.side;
    // Taking rows back is much quicker than running the migration tool again.
    const isReady = this.prepared?.origin === origin && (!this.prepared.isUsed || (await data.returnToMigrated()));
    if (!isReady) await data.renew(origin);
    await this.options.consent.ask(this.side.gaps(false));
    const migrator = isReady ? undefined : await this.migrator();
    await this.refuseToMigrateUsersData();
    if (!this.isBuilt && name === 'base')
      for (const step of generatorsFor([...sources.copies.differing.keys()], project.root, this.env))
        await this.build(step);
    if (migrator && (!migratingCommand(recipe) || origin === 'empty')) await this.migrate(migrator, origin);
    for (const step of this.isBuilt ? [] : missingBuilds(recipe, project.root, sources.copies.unversioned.built))
      await this.build(step);
    this.isBuilt = true;
    if (isReady) this.prepared = { origin, isUsed: false };
    else await this.keepData(origin);
  }

  /** Its servers are about to start. */
  markUsed(): void {
    if (this.prepared) this.prepared.isUsed = true;
  }

  private async keepData(origin: DataOrigin): Promise<void> {
    if (this.hasMigrated) await this.side.data.keepAsMigrated();
    this.prepared = { origin, isUsed: false };
  }

  private get env(): NodeJS.ProcessEnv {
    return this.options.recipe.servers[0]?.env ?? this.options.project.config.env;
  }

  private get schemaFiles(): string[] {
    return [...this.options.sources.copies.differing.keys()].filter(isSchemaFile);
  }

  private async migrate({ migrate, seed }: Migrator, origin: DataOrigin): Promise<void> {
    const { name } = this.side;
    const failure = await this.side.run(migrate);
    if (failure && (origin === 'empty' || this.schemaFiles.length > 0))
      throw this.side.explain(
        new ProctorError(
          `the migrations fail at ${name}: ${failure}`,
          'They ran on a copy, and your database is as it was. Correct the migration.',
        ),
      );
    this.hasMigrated = !failure;
    if (origin === 'empty' && seed && (await this.side.run(seed)))
      this.options.notes.add(
        `"${seed.command}" failed at ${name}, so that side may lack some data. Its log is in the run's folder.`,
      );
  }

  /** Undefined where there is nothing to migrate, or nothing shows that the tool would use the copy. */
  private async migrator(): Promise<Migrator | undefined> {
    const { recipe, sources, notes } = this.options;
    const { data, name, root } = this.side;
    const folders = recipe.servers.map(({ cwd }) => data.redirect(cwd));
    const migrator = migratorOf(folders, root, this.schemaFiles, this.env);
    const isGiven = sources.found.given[name].length > 0;
    if (!migrator || !data.hasDatabase || isGiven || this.side.gaps(false).length > 0) return undefined;
    const hasServer = data.stores.some(({ database }) => database?.driver.columns);
    if (!hasServer || data.used.size > 0 || (migrator.isNode && !migrator.status)) return migrator;
    if (migrator.status) await this.side.run(migrator.status);
    if (data.used.size > 0) return migrator;
    this.isToolUnconfirmed = migrator.status !== undefined && migratingCommand(recipe) !== undefined;
    if (this.schemaFiles.length > 0)
      notes.add(
        `"${migrator.migrate.command}" was not run, because nothing shows that it would use the copy of the database. Put it under "setup" in .pr-test.yml.`,
      );
    return undefined;
  }

  private async refuseToMigrateUsersData(): Promise<void> {
    const { project, recipe, consent } = this.options;
    const [command, gaps] = [migratingCommand(recipe), this.side.gaps(false)];
    if (!command || !gaps[0]) return;
    if (this.side.name === 'head') return consent.requireFor(command, gaps);
    if (!project.settings.allow_base_migrations)
      throw new ProctorError(
        `"${command}" would migrate a database that it shares with the head: ${gaps[0].why}. Give the base its own under "base_env" in .pr-test.yml`,
      );
  }

  private async build(step: Command): Promise<void> {
    const failure = await this.side.run(step);
    const remedy =
      'Each side makes its own build. Get that command to work, or name the right ones under "setup" in .pr-test.yml.';
    if (failure) throw this.side.explain(new ProctorError(failure, remedy));
  }
}
