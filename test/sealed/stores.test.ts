// One small app on each kind of store. Its migration, its form and its button all change data.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, test } from 'vitest';
import { askPostgres, startDatabase } from '../support/databases.js';
import { createSite, generate } from '../support/site.js';

const SQL = (run: string) => `${run}
module.exports = {
  create: () => run('create table notes (name varchar(80) primary key)'),
  migrate: () => run('create table if not exists tags (name varchar(80))'),
  list: async () => (await run('select name from notes order by name')).map(({ name }) => name),
  add: (name) => run("insert into notes values ('" + name + "')"),
  remove: (name) => run("delete from notes where name = '" + name + "'"),
  all: async () => [await run(TABLES), await run('select * from notes')],
};`;

const STORES = {
  PostgreSQL: SQL(`const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL });
const TABLES = "select datname from pg_database union all select tablename from pg_tables where schemaname = 'public' order by 1";
const run = async (sql) => (await pool.query(sql)).rows;`),
  MySQL: SQL(`const { DB_HOST: host, DB_PORT: port, DB_USER: user, DB_NAME: database } = process.env;
const pool = require('mysql2/promise').createPool({ host, port, user, database });
const TABLES = 'select schema_name as n from information_schema.schemata union select table_name from information_schema.tables where table_schema = database() order by 1';
const run = async (sql) => (await pool.query(sql))[0];`),
  SQLite: SQL(`const db = new (require('node:sqlite').DatabaseSync)(process.env.DB_FILE);
db.exec('pragma journal_mode = wal; pragma busy_timeout = 2000');
const TABLES = 'select name from sqlite_master';
const run = async (sql) => db.prepare(sql).all();`),
  Redis: `const redis = new (require('ioredis'))(process.env.DATABASE_URL);
module.exports = {
  create() {},
  migrate: () => redis.set('version', 2),
  list: async () => (await redis.keys('note:*')).map((key) => key.slice(5)).sort(),
  add: (name) => redis.set('note:' + name, 1),
  remove: (name) => redis.del('note:' + name),
  all: async () => [(await redis.info('keyspace')).match(/db\\d+/g), (await redis.keys('*')).sort()],
};`,
  MongoDB: `const db = new (require('mongodb').MongoClient)(process.env.DATABASE_URL).db('shop');
const notes = db.collection('notes');
module.exports = {
  create() {},
  migrate: () => notes.updateMany({}, { $set: { version: 2 } }),
  list: async () => (await notes.distinct('name')).sort(),
  add: (name) => notes.insertOne({ name }),
  remove: (name) => notes.deleteOne({ name }),
  all: async () => [(await db.admin().listDatabases({ nameOnly: true })).databases, await notes.find().toArray()],
};`,
  'a JSON file': `const fs = require('node:fs');
const read = () => JSON.parse(fs.readFileSync('data/notes.json'));
const write = (notes) => fs.writeFileSync('data/notes.json', JSON.stringify({ ...read(), ...notes }));
module.exports = {
  create: () => fs.mkdirSync('data') ?? fs.writeFileSync('data/notes.json', '{ "notes": [] }'),
  migrate: () => write({ version: 2 }),
  list: () => read().notes,
  add: (name) => write({ notes: [...read().notes, name] }),
  remove: (name) => write({ notes: read().notes.filter((one) => one !== name) }),
  all: read,
};`,
};

const SERVER = `process.loadEnvFile();
const store = require('./store.js');
const server = require('node:http').createServer(async (request, response) => {
  let body = '';
  for await (const chunk of request) body += chunk;
  const { note, gone } = Object.fromEntries(new URLSearchParams(body));
  if (note) await store.add(note.replace(/\\W/g, ' '));
  if (gone) await store.remove(gone);
  if (note || gone) require('node:fs').appendFileSync(process.env.CALLS, note ? 'add\\n' : 'remove\\n');
  const item = (name) => '<li>' + name + '<form method="post"><input type="hidden" name="gone" value="' + name + '"><button>Erledigt</button></form></li>';
  const notice = note ? 'Gespeichert' : gone ? 'Entfernt' : '';
  response.setHeader('content-type', 'text/html');
  response.end('<h1>Notizen</h1><p>' + notice + '</p><ul>' + (await store.list()).map(item).join('') +
    '</ul><form method="post"><label>Notiz <input name="note" required></label><button>Speichern</button></form>');
});
Promise.resolve(store.migrate()).then(() => server.listen(process.env.PORT));
`;

async function settingsFor(name: string, skip, dir: string) {
  if (name === 'SQLite')
    return process.getBuiltinModule('node:sqlite') || process.env.CI
      ? `DB_FILE=${path.resolve(dir, '../notes.db')}`
      : skip('this Node has no SQLite');
  if (name === 'a JSON file') return '';
  const url = await startDatabase(name, skip);
  if (name === 'PostgreSQL') await askPostgres(url, 'create database shop');
  if (name !== 'MySQL') return `DATABASE_URL=${new URL(name === 'Redis' ? '/0' : '/shop', url)}`;
  const root = await (await import('mysql2/promise')).createConnection(url.href);
  await root.query('create database shop').finally(() => root.end());
  return `DB_CONNECTION=mysql\nDB_HOST=127.0.0.1\nDB_PORT=${url.port}\nDB_USER=root\nDB_NAME=shop`;
}

test.for(Object.keys(STORES))(
  "%s: the user's data is the same after a kill, and after a run that migrates, saves and deletes",
  async (name, { skip }) => {
    const site = await createSite({ '.gitignore': '.env\ndata\n', 'server.js': SERVER, 'store.js': STORES[name] });
    site.write({ '.env': await settingsFor(name, skip, site.dir), '../calls': '' });
    site.env.CALLS = path.resolve(site.dir, '../calls');
    const withStore = (code: string) => {
      const script = `process.loadEnvFile(); const store = require('./store.js'); (async () => { ${code}; process.exit(); })()`;
      return execFileSync(process.execPath, ['-e', script], { cwd: site.dir, encoding: 'utf8', stdio: 'pipe' });
    };
    const dump = () => withStore('console.log(JSON.stringify(await store.all()))');
    withStore("await store.create(); await store.add('Milch'); await store.add('Brot')");
    const before = dump();
    site.replace('server.js', "'Gespeichert' : gone ? 'Entfernt'", "'Notiz gespeichert' : gone ? 'Notiz entfernt'");

    const killed = site.start(['generate']);
    await expect
      .poll(() => site.read('../calls') || killed.exitCode, { timeout: 120_000, interval: 20 })
      .not.toBeNull();
    expect(killed.exitCode).toBeNull();
    killed.kill('SIGKILL');
    await once(killed, 'exit');
    expect(JSON.parse(withStore('console.log(JSON.stringify(await store.list()))')).sort()).toEqual(['Brot', 'Milch']);

    const results = await generate(site, 0, ['--list']);
    expect(site.read('../calls')).toMatch(/(?=.*add)(?=.*remove)/s);
    expect(results.behaviour.map(({ after }) => after).join()).toMatch(/(?=.*Notiz gespeichert)(?=.*Notiz entfernt)/);
    expect(dump()).toBe(before);
  },
);
