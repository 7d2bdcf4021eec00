// MongoDB: each copy is a server of our own, or where none is installed another database on the user's.
import { setTimeout as sleep } from 'node:timers/promises';
import { BSON, type Collection, type Document, MongoClient } from 'mongodb';
import { onPath } from '../../core/system/on-path.js';
import { type Driver, databaseOf, withDatabase } from './driver.js';

import { inAnyOrder, MOST_ROWS, readTable, type StoreReader, type StoreTables } from './rows.js';

const SYSTEM = ['admin', 'config', 'local'];
const EXACT = { relaxed: false };

function connect(url: URL): Promise<MongoClient> {
  return new MongoClient(url.href, { serverSelectionTimeoutMS: 5000, directConnection: true }).connect();
}

async function using<T>(url: URL, work: (client: MongoClient) => Promise<T>): Promise<T> {
  const client = await connect(url);
  return work(client).finally(() => client.close());
}

async function databasesAt(client: MongoClient): Promise<string[]> {
  const { databases } = await client.db().admin().listDatabases({ nameOnly: true, authorizedDatabases: true });
  return databases.map(({ name }) => name).filter((name) => !SYSTEM.includes(name));
}

/** On the user's server, a copy is one database with a name of ours. On our own it is all of them. */
async function partsOf(client: MongoClient, url: URL): Promise<string[]> {
  return databaseOf(url).startsWith('proctor_') ? [databaseOf(url)] : databasesAt(client);
}

export const mongo: Driver = {
  inspect: (url) =>
    using(url, async (client) => ({
      bytes: Number((await client.db().stats()).dataSize),
      replicaSet: (await client.db().command({ hello: 1 })).setName,
    })),
  drop: (url) =>
    using(url, async (client) => void (databaseOf(url).startsWith('proctor_') && (await client.db().dropDatabase()))),
  create: (url) =>
    using(url, async (client) => {
      for (const name of await partsOf(client, url)) await client.db(name).dropDatabase();
    }),
  async clone(from, to, via, isNamed) {
    await this.create(to, via);
    await using(from, (source) =>
      using(to, async (target) => {
        const main = source.db().databaseName;
        const others =
          from.host === to.host ? [] : (await databasesAt(source)).filter((name) => name !== main && isNamed(name));
        for (const [db, copy] of [
          [source.db(), target.db()],
          ...others.map((name) => [source.db(name), target.db(name)]),
        ] as const) {
          for (const { name, type, options } of await db.listCollections({}, { nameOnly: false }).toArray()) {
            if (name.startsWith('system.')) continue;
            const collection = await copy.createCollection(name, options);
            if (type === 'view') continue;
            const cursor = db.collection(name).find({}, { promoteValues: false });
            while (await cursor.hasNext())
              await collection.insertMany(cursor.readBufferedDocuments(), { bypassDocumentValidation: true });
            const indexes = (await db.collection(name).indexes()).filter((index) => index.name !== '_id_');
            if (indexes.length > 0) await copy.command({ createIndexes: name, indexes });
          }
        }
      }),
    );
  },
  open: async (url) => reader(await connect(url), url),
  async privateServer(folder, port, like, { replicaSet: setName }) {
    const server = onPath(['mongod', 'mongod.exe']);
    if (!server) return undefined;
    const url = withDatabase(new URL(`mongodb://127.0.0.1:${port}`), databaseOf(like));
    // Transactions need a replica set.
    const options = [
      '--dbpath',
      folder,
      '--bind_ip',
      '127.0.0.1',
      '--wiredTigerCacheSizeGB',
      '0.25',
      ...(setName ? ['--replSet', setName] : []),
    ];
    const initiate = async (client: MongoClient): Promise<void> => {
      await client.db('admin').command({ replSetInitiate: {} });
      while (!(await client.db().command({ hello: 1 })).isWritablePrimary) await sleep(100);
    };
    return {
      url,
      commands: [
        [server, '--port', String(port), ...options, ...(process.platform === 'win32' ? [] : ['--nounixsocket'])],
      ],
      finish: setName ? () => using(url, initiate) : undefined,
    };
  },
};

function reader(client: MongoClient, url: URL): StoreReader {
  const collections = new Map<string, Collection>();
  const parse = (text: string): Document => BSON.EJSON.parse(text, EXACT);
  return {
    close: () => client.close(),
    async read() {
      const tables: StoreTables = new Map();
      for (const part of await partsOf(client, url)) {
        for (const { name } of await client.db(part).listCollections({ type: 'collection' }).toArray()) {
          const [table, collection] = [
            part === databaseOf(url) ? name : `${part}.${name}`,
            client.db(part).collection(name),
          ];
          collections.set(table, collection);
          const count = await collection.estimatedDocumentCount();
          const all = count > MOST_ROWS ? [] : await collection.find({}, { promoteValues: false }).toArray();
          const rows = all.map((one): [string, string] => [
            BSON.EJSON.stringify({ _id: one._id }, EXACT),
            BSON.EJSON.stringify(one, EXACT),
          ]);
          tables.set(table, await readTable(undefined, `${count} ${rows}`, count, async () => rows));
        }
      }
      return tables;
    },
    undo: (changes) =>
      inAnyOrder(changes, async ({ table, key, before }) => {
        const collection = collections.get(table) as Collection;
        return before
          ? collection.replaceOne(parse(key), parse(before), { upsert: true })
          : collection.deleteOne(parse(key));
      }),
  };
}
