// What the rest of proctor knows of one running side of the app.
import type { BrowserContextOptions } from '@playwright/test';
import type { RowChange, StoreTables } from './data/rows.js';
import type { Outward, Policy } from './network/policy.js';
import type { ServerProcess } from './network/server-process.js';

export type SideName = 'head' | 'base';

/** What each store of a side held at one moment. */
export type Snapshot = Map<string, StoreTables>;

export interface DataChange extends RowChange {
  /** The row was there when the side started, so the user's own data has it too. */
  isUsers: boolean;
  /** It is in a database, where the server sees at once that it was taken back. */
  isLive: boolean;
  /** It expires by itself, as a cache entry or a session does. */
  isPassing?: boolean;
}

export interface SideStores {
  snapshot(): Promise<Snapshot>;
  changes(before: Snapshot, after: Snapshot): DataChange[];
  /** Takes back what has changed since, under the running server. False where some of it stayed. */
  restore(wanted: Snapshot): Promise<boolean>;
}

/** What a side has that runs in a copy, behind a gateway. */
export interface Seal {
  data: SideStores;
  /** The gateway sees every connection of its servers, and not only those that obey proxy variables. */
  isNode: boolean;
  /** Each reason why a write here would change the user's own data. */
  gaps(): string[];
  /** proctor applied its migrations, and they worked. */
  hasMigrated: boolean;
  policy: Pick<Policy, 'phase'>;
  /** The writes that tried to leave it, oldest first. */
  stopped: Outward[];
  /** The file that holds the mails among them. */
  mailbox: string;
  /** Its Node servers, where they were asked to count what they run. */
  counting: ServerProcess[];
  /** Undefined where the browser cannot be sent through the gateway. */
  contextOptions: BrowserContextOptions | undefined;
  /** Brings the user's tests over, and gives the environment in which they meet this side and its data. */
  forTests(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv;
}

export interface Side {
  name: SideName;
  /** The app's address on this side, for a browser that has the seal's options. */
  url: string;
  /** The app's address at head. It differs from `url` only where the sides cannot both keep the app's own. */
  headUrl: string;
  /** Ports on which the head answers meanwhile. A base that talks to one is not the base. */
  headPorts: number[];
  /** The user started it, so it holds whatever data their work has left in it. */
  isUsers: boolean;
  /** A watch keeps it up, so values that its server draws at random when it starts cannot be found by a restart. */
  isKept?: boolean;
  /** Tests have run against it, so its next turn begins with a new start. */
  isUsed?: boolean;
  /** The repository's files on this side. */
  root: string;
  /** What its servers and the project's global set-up have added to the tests' environment. */
  env: NodeJS.ProcessEnv;
  seal?: Seal;
  /** An address of the app's, for a client that does not go through the gateway. */
  reach(url: string): string;
  /** Why a write here would change the user's own data. */
  whyUnsealed(): string | undefined;
  /** Why nothing may be written here, with the way to consent. */
  whyReadOnly(): string | undefined;
  /** Why the app no longer runs, if it has ended. */
  failure(): string | undefined;
  /** Registers work to do before this side is left. */
  beforeLeaving(work: () => Promise<void>): void;
}

/** What differs between a sealed side and any other. */
export type SideParts = Pick<Side, 'isUsers' | 'root' | 'reach' | 'whyUnsealed' | 'whyReadOnly' | 'seal'>;
