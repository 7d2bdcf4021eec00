// Makes the sides that proctor starts ready to start, and takes all of it down at the end.
import path from 'node:path';
import { undoOnInterrupt } from '../core/system/cleanup.js';
import { isInside } from '../core/system/files.js';
import { deployedUrl } from '../project/deployments.js';
import { isSchemaFile, migratingCommand } from './data/migrations.js';
import type { DataOrigin } from './data/side-data.js';
import type { Store } from './data/stores.js';
import { stoppedNote } from './network/policy.js';
import { OwnSide, type OwnSideOptions } from './own-side.js';
import { type Command, type Recipe, recipeFor, type Server } from './recipe.js';
import { CONTAINERS } from './scripts.js';
import { startServers } from './servers.js';
import type { SideName } from './side.js';
import { openSideSources, type SideSources } from './side-sources.js';

type OwnSidesOptions = Omit<OwnSideOptions, 'recipe' | 'sources' | 'signal'> & {
  baseSha: string | null;
  replaced?: Map<string, string | null>;
  baseTexts?: Map<string, string | null>;
};

export class OwnSides {
  /** What each side runs in its copy. */
  readonly recipe: Recipe;
  /** What runs once, where the user keeps it: containers, and servers outside the repository. */
  private readonly shared: Recipe;
  private readonly sides = new Map<SideName, Promise<OwnSide>>();
  private readonly closers: (() => Promise<void>)[] = [];
  private cancelling = new AbortController();
  private sources: Promise<SideSources> | undefined;
  private origin: Promise<DataOrigin> | undefined;

  /** `held` are the servers that the user has running. */
  constructor(
    private readonly options: OwnSidesOptions,
    whole: Recipe,
    held: Server[],
  ) {
    const isOwn = ({ command, cwd }: Server): boolean => command !== '' && isInside(options.project.root, cwd);
    const isContainers = ({ command }: Command): boolean => CONTAINERS.test(command);
    const servers = whole.servers.filter(isOwn);
    this.recipe = {
      ...whole,
      servers,
      prepare: whole.prepare.filter((step) => !isContainers(step)),
      teardown: whole.teardown.filter((step) => !isContainers(step) || servers.some(isContainers)),
    };
    this.shared = {
      ...recipeFor(''),
      prepare: whole.prepare.filter(isContainers),
      servers: whole.servers.filter((server) => !isOwn(server) && !held.includes(server)),
      teardown: whole.teardown.filter((step) => !this.recipe.teardown.includes(step)),
    };
  }

  /** The side with its packages, its build and fresh data. It must not be running. */
  async prepare(name: SideName): Promise<OwnSide> {
    this.origin ??= this.chooseOrigin();
    const [side, origin] = await Promise.all([this.open(name), this.origin]);
    await side.setup.prepare(origin);
    return side;
  }

  async stores(): Promise<Store[]> {
    return (await this.sources)?.found.stores ?? [];
  }

  /** Ends whatever is still being copied, built or started. */
  cancel(): void {
    this.cancelling.abort();
  }

  async close(): Promise<void> {
    await this.origin?.catch(() => {});
    const sides = (await Promise.allSettled(this.sides.values())).flatMap((one) =>
      one.status === 'fulfilled' ? [one.value] : [],
    );
    const faults = sides
      .flatMap((side) => side.check.refusal() ?? side.check.unnamedRefusal() ?? [])
      .map(({ message, remedy }) => `At one point ${message} ${remedy}`);
    for (const note of [...faults, ...stoppedNote(sides.flatMap(({ gateway }) => gateway.stopped))])
      this.options.notes.add(note);
    for (const close of this.closers.splice(0).reverse()) await close();
    this.sides.clear();
    this.sources = undefined;
    this.origin = undefined;
    this.cancelling = new AbortController();
  }

  /** Where the user has migrated already, the base may not run on their data. */
  private async chooseOrigin(): Promise<DataOrigin> {
    const { copies } = await this.openSources();
    if (![...copies.differing.keys()].some(isSchemaFile)) return 'copy';
    const base = await this.open('base').catch(() => undefined);
    if (!base || (await base.setup.fitsUsersData())) return 'copy';
    this.options.notes.add(
      'The base cannot run on your database as it is now, so each side was built from its own migrations and seed.',
    );
    return 'empty';
  }

  private open(name: SideName): Promise<OwnSide> {
    const open = async (): Promise<OwnSide> => {
      const [sources, { signal }] = [await this.openSources(), this.cancelling];
      const side = await OwnSide.open(name, { ...this.options, recipe: this.recipe, sources, signal });
      this.closers.push(undoOnInterrupt(() => side.close()));
      return side;
    };
    if (!this.sides.has(name)) this.sides.set(name, open());
    return this.sides.get(name) as Promise<OwnSide>;
  }

  private openSources(): Promise<SideSources> {
    const { project, consent, baseSha, replaced, baseTexts, progress, notes, runDir } = this.options;
    const open = async (): Promise<SideSources> => {
      const migrating = migratingCommand(this.shared);
      const why = 'a command that names a container, or lies outside the repository, runs on your own files and data';
      if (migrating) await consent.requireFor(migrating, [{ why, target: { host: 'localhost', port: 80 } }]);
      const shared = await startServers(this.shared, path.join(runDir, 'logs', 'shared.log'));
      this.closers.push(undoOnInterrupt(shared.stop));
      const [base, { signal }] = [deployedUrl('base') ? null : baseSha, this.cancelling];
      const sources = await openSideSources(project, this.recipe, {
        base,
        replaced,
        baseTexts,
        progress,
        notes,
        signal,
      });
      this.closers.push(sources.close);
      return sources;
    };
    this.sources ??= open();
    return this.sources;
  }
}
