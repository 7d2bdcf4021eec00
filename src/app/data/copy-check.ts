// Whether a side really uses its copies of the data, and what to tell the user where it does not.
import { ProctorError } from '../../core/system/errors.js';
import { portsReachedFrom } from '../../core/system/sockets.js';
import type { SealGap } from '../consent.js';
import type { Gateway } from '../network/gateway.js';
import { nameOf } from '../network/policy.js';
import { KINDS } from './kinds.js';
import type { StoreMention } from './mentions.js';
import type { SideData } from './side-data.js';
import { isInUse } from './stores.js';

const OWN_DATABASES = 'give each side a database under "head_env" and "base_env" in .pr-test.yml.';
/** The search asks before each step, and reading the system's tables takes a few milliseconds. */
const LOOK_EVERY_MS = 200;

export class CopyCheck {
  private readonly reached = new Set<number>();
  private lookedAt = 0;

  /** `given` is where the user's own settings point this side. */
  constructor(
    private readonly side: { root: string; data: SideData; gateway: Gateway },
    private readonly given: StoreMention[],
  ) {
    for (const { port } of KINDS) side.gateway.databasePorts.add(port);
  }

  /** The stores of which it has no copy. */
  shared(): SealGap[] {
    return this.side.data.stores.flatMap(({ title, whyShared, target }) =>
      whyShared ? [{ why: `${title} is your own, because ${whyShared}`, target }] : [],
    );
  }

  /** The copies that it has not connected to. Redis may be needed only later, and counts where it is the only store. */
  unconfirmed(): SealGap[] {
    const { stores, used } = this.side.data;
    const copied = stores.filter(({ database }) => database);
    const needed = copied.filter((store) => isInUse(store) && store.kind.scheme !== 'redis');
    // Which of two databases of one kind a start uses cannot be known.
    const missing = needed.filter(({ kind }) => ![...used].some((one) => one.kind === kind));
    return (used.size === 0 && missing.length === 0 ? copied : missing)
      .slice(0, 1)
      .map(({ title, target }) => ({ why: `the app has not been seen to use its copy of ${title}`, target }));
  }

  /** The database servers that native code or another language has connected to, past the gateway. */
  connectedDirectly(): SealGap[] {
    const { root, data, gateway } = this.side;
    const meant = [...this.given.map(({ url }) => Number(url.port)), ...this.shared().map(({ target }) => target.port)];
    const all = [...gateway.databasePorts, ...data.stores.map(({ target }) => target.port)];
    if (Date.now() - this.lookedAt > LOOK_EVERY_MS) {
      // A server that the side has started itself is its own.
      const unmeant = all.filter((port) => !meant.includes(port) && !gateway.listeners.has(port));
      for (const port of portsReachedFrom(root, unmeant)) this.reached.add(port);
      this.lookedAt = Date.now();
    }
    return [...this.reached].map((port) => ({
      why: `the app connects to a database server on port ${port} by itself, and not through proctor's copy`,
      target: { host: 'localhost', port },
    }));
  }

  /** The app went for the user's data although it had a copy, and was refused. */
  refusal(): ProctorError | undefined {
    const { data, gateway } = this.side;
    const [named] = data.named;
    if (named)
      return new ProctorError(
        `the app names one of your own databases on ${nameOf(named.target)} in its code or its SQL, in place of its copy of ${named.title}, and was refused.`,
        `Have it take the name from that variable alone, or ${OWN_DATABASES}`,
      );
    const isBySocket = [...gateway.bypassed].some((one) => one.startsWith('/'));
    const store = data.stores.find(
      ({ target, database }) => database && (isBySocket || gateway.bypassed.has(nameOf(target))),
    );
    return (
      store &&
      new ProctorError(
        `the app connects to ${nameOf(store.target)} in a way that proctor cannot redirect to its copy of ${store.title}, and was refused.`,
        `Have it take the whole address from that variable, or ${OWN_DATABASES}`,
      )
    );
  }

  /** The app went for a database server of which proctor knew nothing, and was refused. */
  unnamedRefusal(): ProctorError | undefined {
    const [server] = this.side.gateway.unnamed;
    if (!server) return undefined;
    return new ProctorError(
      `the app connects to a database at ${server} that no variable names, so proctor has no copy of it and refused the connection.`,
      'Have it take the address from a variable such as DATABASE_URL or REDIS_URL, and each side gets a copy.',
    );
  }
}
