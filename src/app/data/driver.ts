// What a kind of database server must be able to do, and the parts of its address.
import type { StoreReader } from './rows.js';

export interface DatabaseFacts {
  bytes: number;
  replicaSet?: string;
  /** The databases on that server that hold the user's data. */
  names?: string[];
}

export interface Driver {
  /** Throws where the server does not answer or let us in. Undefined where it has no such database. */
  inspect(url: URL): Promise<DatabaseFacts | undefined>;
  /** Makes an empty database, in place of any that has the name. `via` is one that exists on that server. */
  create(url: URL, via: URL): Promise<void>;
  /** As `create`, with all that `from` holds. `isNamed` tells whether the app's code names another database. */
  clone(from: URL, to: URL, via: URL, isNamed: (name: string) => boolean): Promise<void>;
  drop(url: URL, via: URL): Promise<void>;
  open(url: URL): Promise<StoreReader>;
  /** Matches what a client sends to open, change or drop a database by name. `names` is a pattern for the names. */
  reaching?(names: string): RegExp;
  /** Variables that send its command-line tools, which take no notice of the gateway, to this port of loopback. */
  toolsAt?(port: number): Record<string, string>;
  /** Each as `table.column`. */
  columns?(url: URL): Promise<string[]>;
  /** Names for copies on the user's server, where a name cannot be made up. */
  spareNames?(url: URL): Promise<string[]>;
  /** How to run a server of our own like the one at `like`. Undefined where its programs are not installed. */
  privateServer(
    folder: string,
    port: number,
    like: URL,
    facts: Pick<DatabaseFacts, 'replicaSet'>,
  ): Promise<PrivateServer | undefined>;
}

export interface PrivateServer {
  /** Run in order. The last is the server. */
  commands: [string, string, ...string[]][];
  url: URL;
  /** To run once it answers. */
  finish?(): Promise<void>;
}

export function databaseOf(url: URL): string {
  return decodeURIComponent(url.pathname.slice(1));
}

export function withDatabase(url: URL, name: string): URL {
  const other = new URL(url);
  // A MongoDB user is looked up in the database of the address.
  if (url.protocol.startsWith('mongo') && url.username && !url.searchParams.has('authSource'))
    other.searchParams.set('authSource', databaseOf(url) || 'admin');
  other.pathname = `/${encodeURIComponent(name)}`;
  return other;
}

export function hostOf(url: URL): string {
  return decodeURIComponent(url.hostname).replace(/^\[|\]$/g, '') || 'localhost';
}

/** The file of a Unix socket, where the address names one. */
export function socketOf(url: URL): string | undefined {
  const given = ['socket', 'socketPath', 'unix_socket', 'host'].map((name) => url.searchParams.get(name));
  const place = [...given, hostOf(url)].find((one) => one?.startsWith('/')) ?? undefined;
  return place && url.protocol.startsWith('postgres') ? `${place}/.s.PGSQL.${url.port}` : place;
}
