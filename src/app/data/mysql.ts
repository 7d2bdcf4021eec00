// MySQL and MariaDB: copied table by table from one consistent reading, which locks nothing of the user's.
import { existsSync } from 'node:fs';
import path from 'node:path';
import mysql2, { type Connection } from 'mysql2/promise';
import { onPath } from '../../core/system/on-path.js';
import { type Driver, databaseOf, hostOf, socketOf } from './driver.js';

import { COUNTERS, inAnyOrder, keyed, readTable, type StoreReader, type StoreTables } from './rows.js';

const BATCH = 2000;
const SYSTEM = ['information_schema', 'performance_schema', 'mysql', 'sys'];
const LENIENT = "set foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO', time_zone = '+00:00'";

type MysqlRow = Record<string, string>;

function connect(url: URL, database = databaseOf(url)): Promise<Connection> {
  return mysql2.createConnection({
    ...(socketOf(url) ? { socketPath: socketOf(url) } : { host: hostOf(url), port: Number(url.port) }),
    user: decodeURIComponent(url.username) || 'root',
    password: decodeURIComponent(url.password),
    database: database || undefined,
    // Every value goes back in as it came out.
    typeCast: (field) => {
      const bytes = field.buffer();
      const text = bytes?.toString();
      return bytes && (field.type === 'BIT' || !bytes.equals(Buffer.from(text as string))) ? bytes : (text ?? null);
    },
  });
}

async function using<T>(connecting: Promise<Connection>, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await connecting;
  return work(connection).finally(() => connection.end().catch(() => {}));
}

async function ask(connection: Connection, sql: string, values?: unknown[]): Promise<MysqlRow[]> {
  return (await connection.query(sql, values))[0] as MysqlRow[];
}

/** For each table, the columns that can be written and those of its key. */
async function shapesOf(connection: Connection): Promise<Map<string, { columns: string[]; keys: string[] }>> {
  const shapes = new Map<string, { columns: string[]; keys: string[] }>();
  const sql = `select table_name as t, column_name as c, column_key as k from information_schema.columns
    where table_schema = database() and extra not regexp '(VIRTUAL|STORED|PERSISTENT)' and table_name in
      (select table_name from information_schema.tables where table_schema = database() and table_type <> 'VIEW')
    order by ordinal_position`;
  for (const { t = '', c = '', k } of await ask(connection, sql)) {
    const shape = shapes.get(t) ?? { columns: [], keys: [] };
    shapes.set(t, shape);
    shape.columns.push(c);
    if (k === 'PRI') shape.keys.push(c);
  }
  return shapes;
}

async function copyInto(from: Connection, to: Connection, source: string): Promise<void> {
  const define = async (type: string, name: string | undefined): Promise<unknown> => {
    const [row = {}] = await ask(from, `show create ${type} ??`, [name]);
    const text =
      row['SQL Original Statement'] ?? Object.entries(row).find(([column]) => column.startsWith('Create '))?.[1] ?? '';
    // A trigger that names the user's database would write to it from the copy.
    const own = new RegExp(`(\`${source.replace(/\W/g, '\\$&')}\`|\\b${source.replace(/\W/g, '\\$&')})\\.`, 'g');
    return ask(to, type === 'table' ? text : text.replace(/DEFINER=\S+/, '').replace(own, ''));
  };
  await ask(to, LENIENT);
  await ask(from, "set time_zone = '+00:00'");
  await ask(from, 'start transaction with consistent snapshot, read only');
  for (const [table, { columns, keys }] of await shapesOf(from)) {
    await define('table', table);
    const order = keys.length > 0 ? `order by ${mysql2.escapeId(keys)}` : '';
    for (let [offset, isDone] = [0, false]; !isDone; offset += BATCH) {
      const rows = await ask(from, `select ?? from ?? ${order} limit ?, ?`, [columns, table, offset, BATCH]);
      for (let at = 0; at < rows.length; at += 100)
        await ask(to, 'insert into ?? (??) values ?', [
          table,
          columns,
          rows.slice(at, at + 100).map((row) => columns.map((column) => row[column])),
        ]);
      isDone = rows.length < BATCH;
    }
  }
  let others = await ask(
    from,
    `select routine_type as type, routine_name as name from information_schema.routines where routine_schema = database()
    union all select 'view', table_name from information_schema.views where table_schema = database()
    union all select 'trigger', trigger_name from information_schema.triggers where trigger_schema = database()`,
  );
  // A view may rest on one that comes later.
  while (others.length > 0) {
    const [failed, errors]: [MysqlRow[], unknown[]] = [[], []];
    for (const one of others)
      await define(one.type as string, one.name).catch((error) => failed.push(one) + errors.push(error));
    if (failed.length === others.length) throw errors[0];
    others = failed;
  }
}

/** As a client names a database: when it signs in, when it selects one, in a statement, and before a table. */
function reaching(names: string): RegExp {
  const name = `\`?(${names})\`?`;
  const ways = [
    `(${names})\\0\\w+_password\\0`,
    `\\0{3}\\x02(${names})$`,
    `\\b(use|(drop|alter)\\s+(database|schema)(\\s+if\\s+exists)?)\\s+${name}\\s*(;|$|character|default)`,
    `\\b(from|into|update|join|table|truncate|exists)\\s+${name}\\.[\\w\`]`,
  ];
  return new RegExp(ways.join('|'), 'i');
}

export const mysql: Driver = {
  reaching,
  toolsAt: (port) => ({ MYSQL_TCP_PORT: String(port), MYSQL_UNIX_PORT: '/sealed-by-proctor' }),
  inspect: (url) =>
    using(connect(url), async (connection) => {
      const [row] = await ask(
        connection,
        'select sum(data_length) as size from information_schema.tables where table_schema = database()',
      );
      const all = await ask(connection, 'select schema_name as name from information_schema.schemata');
      const names = all.map(({ name = '' }) => name).filter((name) => !SYSTEM.includes(name));
      return { bytes: Number(row?.size), names };
    }).catch((error) => (error.code === 'ER_BAD_DB_ERROR' ? undefined : Promise.reject(error))),
  drop: (url, via) =>
    using(connect(via, ''), async (one) => void (await ask(one, 'drop database if exists ??', [databaseOf(url)]))),
  async create(url, via) {
    await this.drop(url, via);
    await using(connect(via), async (connection) => {
      const [row] = await ask(connection, 'select @@collation_database as collation');
      await ask(connection, 'create database ?? collate ?', [databaseOf(url), row?.collation]);
    });
  },
  async clone(from, to, via) {
    await this.create(to, via);
    await using(connect(from), (source) => using(connect(to), (target) => copyInto(source, target, databaseOf(from))));
  },
  columns: (url) =>
    using(connect(url), async (one) =>
      [...(await shapesOf(one))].flatMap(([table, { columns }]) => columns.map((column) => `${table}.${column}`)),
    ),
  open: async (url) => reader(await connect(url)),
  async privateServer(folder, port) {
    const find = (name: string): string | undefined =>
      onPath([name, `${name}.exe`]) ?? [`/usr/sbin/${name}`].find(existsSync);
    const [maria, install, server] = [find('mariadbd'), find('mariadb-install-db'), find('mysqld')];
    const options = [
      `--datadir=${path.join(folder, 'data')}`,
      '--innodb-log-file-size=8M',
      ...(process.getuid?.() === 0 ? ['--user=root'] : []),
    ];
    const serving = [
      '--skip-log-bin',
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      `--socket=${path.join(folder, 'socket')}`,
    ];
    const url = new URL(`mysql://root@127.0.0.1:${port}/`);
    if (maria && install)
      return {
        url,
        commands: [
          [install, '--no-defaults', ...options, '--auth-root-authentication-method=normal', '--skip-test-db'],
          [maria, '--no-defaults', ...options, '--character-set-server=utf8mb4', ...serving],
        ],
      };
    return server
      ? {
          url,
          commands: [
            [server, '--no-defaults', '--initialize-insecure', ...options],
            [server, '--no-defaults', ...options, ...serving, '--mysqlx=off'],
          ],
        }
      : undefined;
  },
};

async function reader(connection: Connection): Promise<StoreReader> {
  connection.on('error', () => {});
  await ask(connection, `${LENIENT}, lock_wait_timeout = 2, innodb_lock_wait_timeout = 2`);
  // MySQL, unlike MariaDB, would give the counters of a day ago.
  await ask(connection, 'set information_schema_stats_expiry = 0').catch(() => {});
  let shapes = await shapesOf(connection);
  const parse = (text: string): MysqlRow =>
    JSON.parse(text, (_, value) => (value?.type === 'Buffer' ? Buffer.from(value) : value));
  return {
    close: () => connection.end(),
    async read(last) {
      shapes = await shapesOf(connection);
      const tables: StoreTables = new Map();
      const sums = shapes.size > 0 ? await ask(connection, 'checksum table ??', [[...shapes.keys()]]) : [];
      for (const [at, [table, { columns, keys }]] of [...shapes].entries()) {
        const [signature, known] = [String(sums[at]?.Checksum), last?.get(table)];
        const count =
          known?.signature === signature
            ? known.count
            : Number((await ask(connection, 'select count(*) as n from ??', [table]))[0]?.n);
        const load = async (): Promise<[string | null, string][]> =>
          (await ask(connection, 'select ?? from ??', [columns, table])).map((row) => [
            keys.length > 0 ? JSON.stringify(keys.map((key) => row[key])) : null,
            JSON.stringify(row),
          ]);
        tables.set(table, await readTable(known, signature, count, load));
      }
      const next = await ask(
        connection,
        'select table_name as t, auto_increment as n from information_schema.tables where table_schema = database() and auto_increment is not null',
      );
      const counters = next.map(({ t = '', n = '' }): [string, string] => [t, n]);
      return tables.set(COUNTERS, { signature: String(counters), ...keyed(counters) });
    },
    undo: (changes) =>
      inAnyOrder(changes, async ({ table, key, before, after }) => {
        if (table === COUNTERS) return ask(connection, 'alter table ?? auto_increment = ?', [key, Number(before)]);
        if (after === undefined) return ask(connection, 'insert into ?? set ?', [table, parse(before as string)]);
        const { columns = [], keys = [] } = shapes.get(table) ?? {};
        const row = parse(after);
        const it = (keys.length > 0 ? keys : columns)
          .map((column) => mysql2.format('?? <=> ?', [column, row[column] ?? null]))
          .join(' and ');
        const action =
          before === undefined
            ? mysql2.format('delete from ??', [table])
            : mysql2.format('update ?? set ?', [table, parse(before)]);
        return ask(connection, `${action} where ${it} limit 1`);
      }),
  };
}
