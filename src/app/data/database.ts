// The copies of one database: one as it was when the run began, and one for each side, made from that.
import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { escapeRegExp } from '../../change/source/text.js';
import { redact } from '../../core/secrets/redact.js';
import { temporaryFolder } from '../../core/system/after-kill-tasks.js';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { readText, writeWhole } from '../../core/system/files.js';
import { identityOf, isRunning } from '../../core/system/process-identity.js';
import { runProcess, startProcess, tailOf } from '../../core/system/processes.js';
import { remove } from '../copy/mirror.js';
import { cacheFolder } from '../copy/places.js';
import { freePort, isListening } from '../ports.js';
import type { SideName } from '../side.js';
import { type DatabaseFacts, type Driver, databaseOf, withDatabase } from './driver.js';
import type { StoreKind } from './kinds.js';

const LARGEST_DATABASE_MB = 2048;
const COPY_NAME = /^proctor_[\da-f]{8}_/;

/** What is made on the user's server is noted first, so that the next run drops what a kill has left. */
interface LeftoverNote {
  owner: string;
  server: string;
  names: string[];
}

export interface DatabaseSource {
  kind: StoreKind;
  url: URL;
  /** Whether the app can be told another port, and another database. */
  sets: { port: boolean; database: boolean };
  /** Whether the app's code holds this name. */
  isNamed(name: string): boolean;
}

/** No copy can be made here, and the side may still be read. */
export class CannotCopy extends ProctorError {}

interface CopyAddress {
  url: URL;
  via: URL;
}

export class Database {
  private readonly id = randomBytes(4).toString('hex');
  private readonly homes = new Map<string, CopyAddress>();
  private readonly stops: (() => Promise<void>)[] = [];
  private readonly noted: string[] = [];
  private ownServer: URL | undefined;
  private isPrivate = false;

  private constructor(
    private readonly source: DatabaseSource,
    readonly driver: Driver,
    private readonly facts: DatabaseFacts,
  ) {}

  /** Undefined where the server has no such database. */
  static async open(source: DatabaseSource): Promise<Database | undefined> {
    const driver = await source.kind.driver();
    const found = await driver.inspect(source.url);
    if (!found) return undefined;
    const database = new Database(source, driver, found);
    await database.dropLeftovers();
    const megabytes = Math.round(found.bytes / 2 ** 20);
    const limit = Number(process.env.PROCTOR_LARGEST_DATABASE_MB ?? LARGEST_DATABASE_MB);
    if (megabytes > limit) throw new CannotCopy(`it holds ${megabytes} MB, and proctor copies at most ${limit} MB`);
    try {
      await database.copyStart();
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  /** Matches what a client sends to reach the user's data, which shares a server with the copies. */
  get usersData(): RegExp | undefined {
    const names = this.facts.names?.filter((name) => !COPY_NAME.test(name)) ?? [];
    return names.length > 0 ? this.driver.reaching?.(names.map(escapeRegExp).join('|')) : undefined;
  }

  /** Makes the side's copy anew, and gives its address, which stays the same. */
  async renew(side: SideName, how: 'copy' | 'empty'): Promise<URL> {
    const { url, via } = await this.homeOf(side);
    if (how === 'empty') await this.driver.create(url, via);
    else await this.driver.clone((await this.homeOf('start')).url, url, via, () => true);
    return url;
  }

  async close(): Promise<void> {
    for (const stop of this.stops.splice(0).reverse()) await stop();
    await this.drop(this.noted.splice(0), this.noteFile);
  }

  private get noteFile(): string {
    return path.join(cacheFolder('databases'), `${this.id}.json`);
  }

  private async copyStart(): Promise<void> {
    const { kind, url, sets, isNamed } = this.source;
    const mayShare = sets.database && !(kind.scheme === 'mongodb' && isNamed(databaseOf(url)));
    const ways = [...(mayShare ? [false] : []), ...(sets.port && (sets.database || kind.wantsOwnServer) ? [true] : [])];
    const faults: string[] = [];
    for (const isPrivate of kind.wantsOwnServer ? ways.toReversed() : ways) {
      this.isPrivate = isPrivate;
      this.homes.clear();
      try {
        const home = await this.homeOf('start');
        return await this.driver.clone(url, home.url, home.via, isNamed);
      } catch (error) {
        faults.push(redact(messageOf(error)));
      }
    }
    throw new CannotCopy(faults.join(', and ') || 'its variables name no database and port that proctor could change');
  }

  private async homeOf(name: string): Promise<CopyAddress> {
    const home = this.homes.get(name) ?? (await this.newHome(`proctor_${this.id}_${name}`));
    this.homes.set(name, home);
    return home;
  }

  private async newHome(name: string): Promise<CopyAddress> {
    const { kind, url } = this.source;
    if (this.isPrivate) {
      const via = (!kind.wantsOwnServer && this.ownServer) || (await this.startServer());
      this.ownServer = via;
      return { via, url: kind.wantsOwnServer ? via : withDatabase(via, name) };
    }
    const free = this.driver.spareNames
      ? (await this.driver.spareNames(url)).find((one) => !this.noted.includes(one))
      : name;
    if (!free) throw new Error('it has no database that is not in use');
    this.noted.push(free);
    const note: LeftoverNote = { owner: identityOf(process.pid), server: url.protocol + url.host, names: this.noted };
    writeWhole(this.noteFile, JSON.stringify(note));
    return { via: url, url: withDatabase(url, free) };
  }

  private async startServer(): Promise<URL> {
    const { kind, url } = this.source;
    const [[cwd, removeFolder], port] = [temporaryFolder(), await freePort()];
    this.stops.push(removeFolder);
    const server = await this.driver.privateServer(cwd, port, url, this.facts);
    if (!server) throw new Error(`${kind.programs}, for a server of proctor's own, cannot be found`);
    const failed = (output: string): Error =>
      new Error(`a server of proctor's own did not start:\n${tailOf(output, 4)}`);
    for (const command of server.commands.slice(0, -1)) {
      const { code, output } = await runProcess(command, { cwd, timeoutMs: 120_000 });
      if (code !== 0) throw failed(output);
    }
    const child = startProcess(server.commands.at(-1) as [string, string], { cwd });
    this.stops.push(child.stop);
    const answers = async (): Promise<boolean> =>
      (await isListening(port)) &&
      (server.finish !== undefined || this.driver.inspect(server.url).then(Boolean, () => false));
    for (const deadline = Date.now() + 60_000; !(await answers()); await sleep(50))
      if (child.code !== undefined || Date.now() > deadline) throw failed(child.output());
    await server.finish?.();
    return server.url;
  }

  private async dropLeftovers(): Promise<void> {
    const { url } = this.source;
    for (const name of readdirSync(cacheFolder('databases')).filter((one) => one.endsWith('.json'))) {
      const file = path.join(cacheFolder('databases'), name);
      const note = JSON.parse(readText(file) ?? '{}') as LeftoverNote;
      if (note.server === url.protocol + url.host && !isRunning(note.owner)) await this.drop(note.names, file);
    }
  }

  /** The note stays for as long as a copy does. */
  private async drop(names: string[], noteFile: string): Promise<void> {
    const { url } = this.source;
    const dropped = await Promise.allSettled(names.map((name) => this.driver.drop(withDatabase(url, name), url)));
    if (dropped.every(({ status }) => status === 'fulfilled')) remove(noteFile);
  }
}
