// One side's data: points the app at its copies, resets them, and tells what a step changed in them.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { readText } from '../../core/system/files.js';
import type { Project } from '../../project/project.js';
import { movePaths } from '../copy/places.js';
import type { Gateway } from '../network/gateway.js';
import { nameOf } from '../network/policy.js';
import type { DataChange, SideName, SideStores, Snapshot } from '../side.js';
import { socketOf } from './driver.js';
import { FileStore } from './files.js';

import type { StoreMention } from './mentions.js';
import type { OutsideFile } from './outside-files.js';
import { COUNTERS, changesBetween, type StoreReader, type StoreTables, withEditsPaired } from './rows.js';
import { sqliteColumns } from './sqlite.js';
import { isInUse, type Store, targetOf } from './stores.js';
import { DATABASE_URL, type VariableScope, type Variables, withValues } from './variables.js';

const FILES = 'files';

/** A copy of the user's data, or an empty database for the side's migrations and seed. */
export type DataOrigin = 'copy' | 'empty';

export interface DataSources {
  stores: Store[];
  scopes: VariableScope[];
  outside: OutsideFile[];
  /** Files that may hold an address or a path as it is. */
  files: string[];
  /** Where the user's own settings point each side. */
  given: Record<SideName, StoreMention[]>;
}

export class SideData implements SideStores {
  /** For the side's commands, and the tests that run against it. */
  readonly env: Variables = {};
  /** Defaults for the databases' command-line tools. */
  readonly toolsEnv: Variables = {};
  /** The stores on whose server the app asked for a database of the user's by name, and was refused. */
  readonly named = new Set<Store>();
  /** The stores whose copy the app has connected to. */
  readonly used = new Set<Store>();
  private readonly literals = new Map<string, string>();
  private readonly files: FileStore;
  private readonly copies = new Map<Store, URL>();
  private readonly readers = new Map<string, StoreReader>();
  private start: Snapshot = new Map();
  private last: Snapshot = new Map();
  private migrated: { rows: Snapshot; columns: string[] } | undefined;
  /** The variables to change in each settings file. */
  private edits = new Map<string, Variables>();
  private isKept = false;

  constructor(
    private readonly project: Project,
    private readonly found: DataSources,
    private readonly side: { name: SideName; root: string; gateway: Gateway },
  ) {
    this.files = new FileStore(side.root, project.root, path.join(side.root, '..', 'data'));
  }

  /** Those of the app's stores that this side's own settings do not redirect. */
  get stores(): Store[] {
    const own = this.project.settings[`${this.side.name}_env`];
    return this.found.stores.filter(({ mentions }) => !mentions.some(({ name, isUsed }) => isUsed && name in own));
  }

  get hasDatabase(): boolean {
    return this.copies.size > 0 || this.files.databases.length > 0;
  }

  /** A command or a value, for this side. */
  redirect(text: string): string {
    return movePaths(text, this.project.root, this.side.root).replace(
      DATABASE_URL,
      (url) => this.literals.get(url) ?? url,
    );
  }

  /** Points those of `files` that name the user's data at this side's. They must be as the user has them. */
  redirectFiles(files: string[]): void {
    for (const file of files.filter((one) => this.edits.has(one))) {
      const target = path.join(this.side.root, file);
      const text = readText(target);
      const edited = text && withValues(this.redirect(text), this.edits.get(file) as Variables);
      if (edited && edited !== text) writeFileSync(target, edited);
    }
  }

  /** Gives the side fresh copies. It must not be running. */
  async renew(how: DataOrigin): Promise<void> {
    await this.close();
    this.last = new Map();
    this.migrated = undefined;
    const isFirst = !this.isKept;
    this.isKept = true;
    for (const store of this.stores) {
      const url = await store.database?.renew(this.side.name, how).catch((error) => {
        throw new ProctorError(
          `${store.title} could not be copied: ${messageOf(error)}.`,
          'Your own is as it was. Check that its server runs and has space.',
        );
      });
      if (url) this.copies.set(store, url);
    }
    if (isFirst) await this.pointApp().then(() => this.files.keep());
    if (!isFirst || how === 'empty') await this.files.renew(how);
  }

  /** Each as `table.column`. */
  async columns(): Promise<string[]> {
    await this.files.read();
    const inFiles = this.files.databases.flatMap((file) => sqliteColumns(path.join(this.side.root, file)));
    const others = await Promise.all(
      [...this.copies].map(([{ database }, url]) => database?.driver.columns?.(url) ?? []),
    );
    return [...inFiles, ...others.flat()];
  }

  async keepAsMigrated(): Promise<void> {
    await this.begin();
    this.migrated = { rows: this.start, columns: (await this.columns()).sort() };
    // A start command may want to drop the database, which an open connection prevents.
    await this.close();
  }

  /** Takes back all that has changed since `keepAsMigrated`. False where only `renew` can. */
  async returnToMigrated(): Promise<boolean> {
    const { migrated } = this;
    if (!migrated || String((await this.columns()).sort()) !== String(migrated.columns)) return false;
    await this.begin();
    return this.restore(migrated.rows).finally(() => this.close());
  }

  /** What the stores hold now counts as the user's. */
  async begin(): Promise<void> {
    await this.close();
    this.readers.set(FILES, this.files);
    for (const [{ database, title }, url] of this.copies)
      if (database) this.readers.set(title, await database.driver.open(url));
    this.start = await this.snapshot();
  }

  async snapshot(): Promise<Snapshot> {
    const read = [...this.readers].map(async ([store, reader]): Promise<[string, StoreTables]> => {
      const last = this.last.get(store);
      return [store, await reader.read(last).catch(() => last ?? new Map())];
    });
    this.last = new Map(await Promise.all(read));
    return this.last;
  }

  changes(before: Snapshot, after: Snapshot): DataChange[] {
    return [...after].flatMap(([store, tables]) => {
      const old = before.get(store) ?? new Map();
      return withEditsPaired(changesBetween(old, tables), old)
        .filter(({ table }) => table !== COUNTERS && !table.endsWith('sqlite_sequence'))
        .map((change) => {
          const atStart = this.start.get(store)?.get(change.table);
          const isUsers =
            change.kind !== 'added' && !atStart?.isPassing && (atStart?.rows?.has(change.key) ?? atStart !== undefined);
          const isLive = store !== FILES || FileStore.isLive(change.table);
          return { ...change, isUsers, isLive, isPassing: atStart?.isPassing };
        });
    });
  }

  async restore(wanted: Snapshot): Promise<boolean> {
    const now = await this.snapshot();
    for (const [store, reader] of this.readers) {
      const tables = wanted.get(store) ?? new Map();
      const changes = changesBetween(tables, now.get(store) ?? new Map()).filter(
        ({ key, table }) => key || store === FILES || table === COUNTERS,
      );
      if (changes.length > 0) await reader.undo(changes, tables).catch(() => {});
    }
    return this.changes(wanted, await this.snapshot()).length === 0;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.readers.values()].map((reader) => reader.close()));
    this.readers.clear();
  }

  /** Values are changed where they stand, so that the app's own order of precedence still holds. */
  private async pointApp(): Promise<void> {
    const { name, root, gateway } = this.side;
    const values = new Map(
      this.found.scopes.map((scope): [VariableScope, Variables] => [scope, scope.file ? {} : this.env]),
    );
    for (const store of this.found.stores) gateway.closed.add(nameOf(store.target));
    const open = (url: URL): unknown => gateway.open.add(socketOf(url) ?? nameOf(targetOf(url)));
    for (const { url } of this.found.given[name]) open(url);
    for (const store of this.stores) {
      const copy = this.copies.get(store);
      if (store.whyShared) for (const { url } of store.mentions) open(url);
      if (!copy) continue;
      const socket = socketOf(copy);
      const port = await gateway.forward(socket ? { path: socket } : { ...targetOf(copy), autoSelectFamily: true }, {
        onUse: () => this.used.add(store),
        refuses: store.database?.usersData,
        onRefusal: () => this.named.add(store),
      });
      // With a second server of the kind, an address without a port may mean that one.
      const others = [...this.found.given[name], ...this.stores.filter((one) => one !== store && isInUse(one))];
      if (isInUse(store) && !others.some(({ kind }) => kind === store.kind))
        Object.assign(this.toolsEnv, store.database?.driver.toolsAt?.(port));
      const address = Object.assign(new URL(copy), { host: `127.0.0.1:${port}` });
      for (const { scope, literal, pointAt, sets, url } of store.mentions) {
        if (scope) Object.assign(values.get(scope) as Variables, pointAt(address));
        else if (literal) this.literals.set(literal, pointAt(address)[literal] as string);
        // Without a variable for the port, the app finds its copy by name on the user's server.
        if (!sets.port) gateway.forwarded.set(socketOf(url) ?? nameOf(targetOf(url)), port);
      }
    }
    for (const { scope, name: variable, valueAt } of this.found.outside)
      Object.assign(values.get(scope) as Variables, { [variable]: valueAt(root) });
    this.edits = new Map([
      ...this.found.files.map((file): [string, Variables] => [file, {}]),
      ...[...values].flatMap(([{ file }, own]): [string, Variables][] => (file ? [[file, own]] : [])),
    ]);
    this.redirectFiles([...this.edits.keys()]);
  }
}
