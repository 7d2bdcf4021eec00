// PostgreSQL: copied by the server itself where nobody is connected, and else through pg_dump.
import { chownSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fastGlob from 'fast-glob';
import pg from 'pg';
import { temporaryFolder } from '../../core/system/after-kill-tasks.js';
import { ProctorError } from '../../core/system/errors.js';
import { onPath } from '../../core/system/on-path.js';
import { runProcess, tailOf } from '../../core/system/processes.js';
import { type Driver, databaseOf, hostOf, socketOf, withDatabase } from './driver.js';

import { COUNTERS, inAnyOrder, keyed, readTable, type StoreReader, type StoreTables } from './rows.js';

const NO_SUCH_DATABASE = '3D000';
const NOBODY = 65_534;
const PROGRAM_FOLDERS = [
  '/usr/lib/postgresql/*/bin',
  '/usr/pgsql-*/bin',
  '/{opt/homebrew,usr/local}/opt/{postgresql*,libpq}/bin',
];
/** Tools connect to "postgres" only to ask about other databases, unless the app's data is there. */
const FACTS = `
  select pg_database_size(current_database()) as size, json_agg(datname)::text as names from pg_database
  where datname = current_database() or not (datistemplate or datname = 'postgres')`;
const TABLES = `
  select c.oid::regclass::text as name,
    array(select quote_ident(attname) from pg_attribute a where attrelid = c.oid and attnum > 0 and not attisdropped
      and attgenerated = '' order by attnum) as columns,
    array(select quote_ident(attname) from pg_index i join pg_attribute a on attrelid = indrelid and attnum = any(indkey)
      where indrelid = c.oid and indisprimary order by attnum) as keys
  from pg_class c join pg_namespace n on n.oid = relnamespace
  where relkind = 'r' and nspname !~ '^(pg_|information_schema)' and has_table_privilege(c.oid, 'select')`;

interface TableShape {
  name: string;
  columns: string[];
  keys: string[];
}

function settingsOf(url: URL): { host: string; port: number; user: string; password: string; database: string } {
  const user =
    decodeURIComponent(url.username) || url.searchParams.get('user') || process.env.PGUSER || os.userInfo().username;
  const socket = socketOf(url);
  const password = decodeURIComponent(url.password) || url.searchParams.get('password') || process.env.PGPASSWORD || '';
  return {
    host: socket ? path.dirname(socket) : hostOf(url),
    port: Number(url.port),
    user,
    password,
    database: databaseOf(url) || user,
  };
}

async function connect(url: URL): Promise<pg.Client> {
  const ssl = /require|verify/.test(url.searchParams.get('sslmode') ?? '') && { rejectUnauthorized: false };
  const client = new pg.Client({ ...settingsOf(url), ssl, connectionTimeoutMillis: 10_000 }).on('error', () => {});
  await client.connect();
  return client;
}

async function ask(url: URL, ...statements: string[]): Promise<Record<string, string>[]> {
  const client = await connect(url);
  try {
    let rows: Record<string, string>[] = [];
    for (const statement of statements) ({ rows } = await client.query(statement));
    return rows;
  } finally {
    await client.end();
  }
}

/** The newest, since it reads every older server. */
function program(name: string): string | undefined {
  const installed = fastGlob.sync(
    PROGRAM_FOLDERS.map((folder) => `${folder}/${name}`),
    { suppressErrors: true },
  );
  return installed.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))[0] ?? onPath([name, `${name}.exe`]);
}

async function runTool(name: string, url: URL, args: string[]): Promise<void> {
  const file = program(name);
  if (!file)
    throw new ProctorError(
      `somebody is connected to it, and ${name} is not installed`,
      "Install PostgreSQL's client programs, or disconnect from it.",
    );
  const { host, port, user, password, database } = settingsOf(url);
  const env = {
    ...process.env,
    PGHOST: host,
    PGPORT: String(port),
    PGUSER: user,
    PGPASSWORD: password,
    PGDATABASE: database,
  };
  const { code, output } = await runProcess([file, '--no-password', ...args], {
    cwd: os.tmpdir(),
    env,
    timeoutMs: 600_000,
  });
  // An extension or a setting that cannot be restored does not stop psql. A table that cannot is found by the caller.
  if (code !== 0 || /No space left/.test(output)) throw new Error(`${name} failed:\n${tailOf(output, 4)}`);
}

const quoted = (url: URL): string => pg.escapeIdentifier(settingsOf(url).database);
const dropping = (url: URL): string => `drop database if exists ${quoted(url)} with (force)`;

async function columns(url: URL): Promise<string[]> {
  const shapes = (await ask(url, TABLES)) as unknown as TableShape[];
  return shapes.flatMap(({ name, columns: all }) => all.map((column) => `${name}.${column}`));
}

export const postgres: Driver = {
  columns,
  reaching: (names) =>
    new RegExp(
      `\\0database\\0(${names})\\0|\\b(drop|alter)\\s+database\\s+(if\\s+exists\\s+)?"?(${names})(?![\\w$-])`,
      'i',
    ),
  toolsAt: (port) => ({ PGHOST: '127.0.0.1', PGPORT: String(port) }),
  inspect: (url) =>
    ask(url, FACTS).then(
      ([row]) => ({ bytes: Number(row?.size), names: JSON.parse(row?.names as string) }),
      (error) => (error.code === NO_SUCH_DATABASE ? undefined : Promise.reject(error)),
    ),
  drop: async (url, via) => void (await ask(via, dropping(url))),
  create: async (url, via) => void (await ask(via, dropping(url), `create database ${quoted(url)} template template0`)),
  async clone(from, to, via) {
    const sessions = `select count(*) from pg_stat_activity where datname = ${pg.escapeLiteral(settingsOf(from).database)} and pid <> pg_backend_pid()`;
    if (from.host === to.host && (await ask(via, sessions))[0]?.count === '0') {
      const copy = ask(via, dropping(to), `create database ${quoted(to)} template ${quoted(from)}`);
      if (await copy.catch(() => undefined)) return;
    }
    await this.create(to, via);
    const [folder, remove] = temporaryFolder();
    try {
      const dump = path.join(folder, 'dump.sql');
      await runTool('pg_dump', from, ['--no-owner', '--no-subscriptions', '--no-publications', `--file=${dump}`]);
      await runTool('psql', to, ['--quiet', '--no-psqlrc', `--file=${dump}`]);
      const copied = await columns(to);
      const lost = (await columns(from)).find((column) => !copied.includes(column));
      if (lost)
        throw new Error(`${lost} could not be restored, perhaps for an extension that this role may not create`);
    } finally {
      await remove();
    }
  },
  open: async (url) => reader(await connect(url)),
  async privateServer(folder, port, like) {
    const [initdb, server] = [program('initdb'), program('postgres')];
    if (!initdb || !server) return undefined;
    // PostgreSQL refuses to run as root, which is the usual user in a container.
    const isRoot = process.getuid?.() === 0;
    if (isRoot) chownSync(folder, NOBODY, NOBODY);
    const command = (file: string, ...args: [string, ...string[]]): [string, string, ...string[]] =>
      isRoot ? ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups', file, ...args] : [file, ...args];
    const { user, password } = settingsOf(like);
    const url = withDatabase(new URL(`postgres://${encodeURIComponent(user)}@127.0.0.1:${port}`), 'postgres');
    url.password = encodeURIComponent(password);
    const data = path.join(folder, 'data');
    return {
      url,
      commands: [
        command(initdb, '-D', data, '-U', user, '-A', 'trust', '-E', 'UTF8', '--no-sync'),
        command(server, '-D', data, '-p', String(port), '-h', '127.0.0.1', '-k', '', '-F'),
      ],
    };
  },
};

function reader(client: pg.Client): StoreReader {
  const rowsOf = async (text: string, values?: unknown[]): Promise<[string, string][]> =>
    (await client.query({ text, values, rowMode: 'array' })).rows as [string, string][];
  const keyOf = ({ keys }: TableShape): string => (keys.length > 0 ? `jsonb_build_array(${keys})::text` : 'null');
  let shapes: TableShape[] = [];
  return {
    close: () => client.end(),
    async read(last) {
      shapes = (await client.query<TableShape>(TABLES)).rows;
      // A row that is written gets a new place and a new transaction id.
      const signing = shapes.map(
        ({ name }, at) =>
          `select ${at}, count(*) || ' ' || coalesce(sum(hashtext(xmin::text || ctid::text)), 0) from only ${name}`,
      );
      const tables: StoreTables = new Map();
      for (const [at, signature] of shapes.length > 0 ? await rowsOf(signing.join(' union all ')) : []) {
        const shape = shapes[Number(at)] as TableShape;
        const load = (): Promise<[string, string][]> =>
          rowsOf(`select ${keyOf(shape)}, to_jsonb(proctor_row)::text from only ${shape.name} proctor_row`);
        tables.set(shape.name, await readTable(last?.get(shape.name), signature, Number.parseInt(signature, 10), load));
      }
      const counters = await rowsOf(
        `select format('%I.%I', schemaname, sequencename), coalesce(last_value || ' true', start_value || ' false') from pg_sequences`,
      );
      return tables.set(COUNTERS, { signature: String(counters), ...keyed(counters) });
    },
    async undo(changes) {
      await client.query("set lock_timeout = '2s'");
      // Where the role may, this switches triggers and foreign keys off.
      await client.query('set session_replication_role = replica').catch(() => {});
      await inAnyOrder(changes, async ({ table, key, before, after }) => {
        if (table === COUNTERS) return rowsOf('select setval($1, $2, $3)', [key, ...(before ?? '').split(' ')]);
        const shape = shapes.find(({ name }) => name === table) as TableShape;
        const old = `jsonb_populate_record(null::${table}, $1::jsonb)`;
        if (after === undefined)
          return rowsOf(
            `insert into ${table} (${shape.columns}) overriding system value select ${shape.columns} from ${old}`,
            [before],
          );
        const it = (at: number): string =>
          `ctid = (select ctid from only ${table} proctor_row where to_jsonb(proctor_row) = $${at}::jsonb limit 1)`;
        if (before === undefined) return rowsOf(`delete from only ${table} where ${it(1)}`, [after]);
        const others = shape.columns.filter((column) => !shape.keys.includes(column));
        return rowsOf(`update only ${table} set (${others}) = (select ${others} from ${old}) where ${it(2)}`, [
          before,
          after,
        ]);
      });
    },
  };
}
