/** @module-tag browser */
// Apps that find a way to the user's own data, or to another host, although they were given a copy.
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import mysql from 'mysql2/promise';
import { expect, onTestFinished, test } from 'vitest';
import { askPostgres, startDatabase } from '../support/databases.js';
import { createProject } from '../support/project.js';
import { openSides, scripts, serving } from './open-app.js';

const NAMES_YOURS = 'names one of your own databases';

async function appWith(env: string, files: Record<string, string>, commands = {}) {
  const repo = await createProject({
    '.gitignore': '.env\n',
    'package.json': scripts({ dev: 'node --env-file=.env server.js', ...commands }),
    'server.js': serving("'up'"),
    ...files,
  });
  repo.write({ '.env': env });
  return repo;
}

test("PostgreSQL: no way of naming the user's database reaches it", async ({ skip }) => {
  const server = await startDatabase('PostgreSQL', skip);
  const url = `postgres://owner@${server.host}/shop`;
  await askPostgres(server, 'create database shop');
  await askPostgres(url, "create table notes as select 'mine' as body");
  const starting = (client: string, sql: string) => ({
    'server.js': `const client = new (require('pg').Client)(${client});
client.connect().then(() => client.query('${sql}')).then(() => { ${serving("'up'")} });`,
  });
  const at = (name: string) => `process.env.DATABASE_URL.replace(/\\w+$/, '${name}')`;
  const start = async (files, commands = {}) =>
    (await openSides(await appWith(`DATABASE_URL=${url}`, files, commands))).get('head');

  await expect(start(starting(at('shop'), 'drop table notes'))).rejects.toThrow(NAMES_YOURS);
  await expect(start(starting(at('postgres'), 'drop database shop'))).rejects.toThrow(NAMES_YOURS);
  await expect(start({}, { predev: 'psql -U owner shop -c "drop table notes"' })).rejects.toThrow(NAMES_YOURS);
  expect(await start(starting('process.env.DATABASE_URL', 'drop table notes'))).toBe('up');
  expect(await askPostgres(url, 'select body from notes')).toEqual([{ body: 'mine' }]);

  // A process that the gateway does not see, as with a native driver.
  const native = `require('node:child_process').execFile('psql', ['-h', '127.0.0.1', '-p', '${server.port}', '-U', 'owner', 'shop']);`;
  const { app } = await openSides(await appWith(`DATABASE_URL=${url}`, { 'server.js': native + serving("'up'") }));
  const head = await app.use('head');
  if (process.platform === 'linux')
    await expect.poll(() => head.whyReadOnly(), { timeout: 30_000 }).toContain(`on port ${server.port} by itself`);
});

test("MySQL: a schema file that selects the user's database is refused", async ({ skip }) => {
  const server = await startDatabase('MySQL', skip);
  const root = await mysql.createConnection({ uri: server.href, multipleStatements: true });
  onTestFinished(() => root.destroy());
  await root.query("create database shop; create table shop.notes (body text) select 'mine' as body");
  const start = async (sql: string, database?: string) => {
    const files = {
      'server.js': `const { port, pathname } = new URL(process.env.DATABASE_URL);
const settings = { port, user: 'root', database: ${database ? `'${database}'` : 'pathname.slice(1)'}, multipleStatements: true };
require('mysql2/promise').createConnection(settings).then((one) => one.query('${sql}')).then(() => { ${serving("'up'")} });`,
    };
    return (await openSides(await appWith(`DATABASE_URL=${server.href}shop`, files))).get('head');
  };

  await expect(start('USE `shop`; drop table notes')).rejects.toThrow(NAMES_YOURS);
  await expect(start('delete from shop.notes')).rejects.toThrow(NAMES_YOURS);
  await expect(start('drop table notes', 'shop')).rejects.toThrow(NAMES_YOURS);
  expect(await start('update notes as shop set shop.body = "use shop"')).toBe('up');
  expect((await root.query('select body from shop.notes'))[0]).toEqual([{ body: 'mine' }]);
});

test('a restart gives the rows back, and does not migrate again', async ({ skip }) => {
  const server = await startDatabase('PostgreSQL', skip);
  const ask = (sql: string) =>
    `new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true }).query('${sql}')`;
  const files = {
    'migrate.js': ask('create table visits (id serial primary key)'),
    'server.js': serving(
      `request.url === '/visit' && (await ${ask('insert into visits default values returning id')}).rows[0].id`,
    ),
  };
  const repo = await appWith(`DATABASE_URL=${server}`, files, { migrate: 'node --env-file=.env migrate.js' });
  const { app, said, get } = await openSides(repo);

  expect([await get('head', '/visit'), await get('head', '/visit')]).toEqual(['1', '2']);
  await app.close('head');
  expect(await get('head', '/visit')).toBe('1');
  expect(said.filter((line) => line.includes('migrate'))).toHaveLength(1);
});

test.each([
  'NODE_OPTIONS=--no-warnings node --env-file=.env server.js',
  `node -e "require('child_process').spawn(process.execPath, ['--env-file=.env', 'server.js'], { env: { PORT: process.env.PORT }, stdio: 'inherit' })"`,
])('a server stays sealed under: %s', async (dev) => {
  const writes: string[] = [];
  const other = http.createServer((request, response) => response.end(String(writes.push(request.url))));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  const files = { 'server.js': serving("(await fetch(process.env.PAY, { method: 'POST' })).text()") };
  const repo = await appWith(`PAY=http://127.0.0.1:${other.address().port}/refund`, files, { dev });

  expect(await (await openSides(repo)).get('head')).toContain('stopped-by-proctor');
  expect(writes).toEqual([]);
});

test("a file that a variable names outside the repository is each side's own, even before it exists", async () => {
  const write = (name: string) => `require('node:fs').writeFileSync(process.env.${name}, '["theirs"]')`;
  const repo = await appWith('', { 'server.js': `${write('NOTES')}; ${write('DB_FILE')}; ${serving("'up'")}` });
  const outside = (name: string) => path.resolve(repo.dir, '..', name);
  repo.write({ '.env': `NOTES=${outside('notes.json')}\nDB_FILE=${outside('new.db')}`, '../notes.json': '["mine"]' });

  expect(await (await openSides(repo)).get('head')).toBe('up');
  expect([repo.read('../notes.json'), repo.exists('../new.db')]).toEqual(['["mine"]', false]);
});

test('a Prisma app whose address no variable holds is only read', async () => {
  const repo = await appWith('', { 'db/schema.prisma': 'datasource db {\n  provider = "postgresql"\n}\n' });

  const head = await (await openSides(repo)).app.use('head');
  expect(head.whyReadOnly()).toContain('no variable such as DATABASE_URL names its database');
});
