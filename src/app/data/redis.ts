// Redis: each copy is a server of our own, or where none is installed a numbered database that nobody uses.
import { Redis } from 'ioredis';
import { onPath } from '../../core/system/on-path.js';
import { type Driver, databaseOf, withDatabase } from './driver.js';

import { keyed, MOST_ROWS, type StoreReader } from './rows.js';

/** Only a database that holds this key is ever emptied. */
const MARK = 'proctor:copy';
const PASSING = 'keys that expire';

async function connect(url: URL): Promise<Redis> {
  const client = new Redis(url.href, { lazyConnect: true, retryStrategy: () => null, maxRetriesPerRequest: 0 });
  let cause: unknown;
  client.on('error', (error) => (cause ??= error));
  await client.connect().catch((error) => Promise.reject(cause ?? error));
  // A database number that the server refuses would leave this connection in database 0.
  await client.select(databaseOf(url) || 0).catch((error) => {
    client.disconnect();
    throw error;
  });
  return client;
}

async function using<T>(url: URL, work: (client: Redis) => Promise<T>): Promise<T> {
  const client = await connect(url);
  return work(client).finally(() => client.disconnect());
}

async function dumpOf(client: Redis): Promise<{ key: Buffer; value: Buffer; ttl: number }[]> {
  const keys = (await client.keysBuffer('*')).filter((key) => key.toString() !== MARK);
  const all = await Promise.all(
    keys.map(async (key) => ({ key, value: await client.dumpBuffer(key), ttl: Math.max(await client.pttl(key), 0) })),
  );
  return all.filter(({ value }) => value);
}

async function fill(url: URL, entries: Awaited<ReturnType<typeof dumpOf>>): Promise<void> {
  await using(url, async (client) => {
    if (await client.exists(MARK)) await client.flushdb();
    else if ((await client.dbsize()) > 0) throw new Error(`its database ${databaseOf(url)} is in use`);
    await client.set(MARK, '1');
    await Promise.all(entries.map(({ key, value, ttl }) => client.restore(key, ttl, value)));
  });
}

export const redis: Driver = {
  inspect: (url) =>
    using(url, async (client) => ({ bytes: Number(/used_memory:(\d+)/.exec(await client.info('memory'))?.[1]) })),
  create: (url) => fill(url, []),
  clone: async (from, to) => fill(to, await using(from, dumpOf)),
  drop: (url) => using(url, async (client) => void ((await client.exists(MARK)) && (await client.flushdb()))),
  async spareNames(url) {
    const used = await using(url, (client) => client.info('keyspace'));
    const numbers = Array.from({ length: 15 }, (_, at) => String(15 - at));
    return numbers.filter((number) => !used.includes(`db${number}:`) && number !== databaseOf(url));
  },
  open: async (url) => reader(await connect(url)),
  async privateServer(folder, port, like) {
    const server = onPath(['redis-server', 'valkey-server']);
    const url = withDatabase(new URL(`redis://127.0.0.1:${port}`), databaseOf(like));
    return server
      ? {
          url,
          commands: [
            [
              server,
              '--port',
              String(port),
              '--bind',
              '127.0.0.1',
              '--dir',
              folder,
              '--save',
              '',
              '--rdbcompression',
              'no',
            ],
          ],
        }
      : undefined;
  },
};

function reader(client: Redis): StoreReader {
  return {
    close: async () => client.disconnect(),
    async read() {
      const count = await client.dbsize();
      if (count > MOST_ROWS) return new Map([['keys', { signature: String(count), count }]]);
      const all = await dumpOf(client);
      return new Map(
        ['keys', PASSING].map((table) => {
          const own = all.filter(({ ttl }) => ttl > 0 === (table === PASSING));
          const rows = own.map(({ key, value }): [string, string] => [
            key.toString('latin1'),
            value.toString('latin1'),
          ]);
          return [table, { signature: String(rows), ...keyed(rows), isPassing: table === PASSING }];
        }),
      );
    },
    async undo(changes) {
      for (const { key } of changes) await client.del(Buffer.from(key, 'latin1'));
      for (const { table, key, before } of changes)
        if (before)
          await client.restore(
            Buffer.from(key, 'latin1'),
            table === PASSING ? 3_600_000 : 0,
            Buffer.from(before, 'latin1'),
          );
    },
  };
}
