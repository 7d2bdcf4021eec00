// Reads and restores the rows of a side's own SQLite file, with the driver that Node has from 22.13 on.
import { inAnyOrder, type RowChange, readTable, type StoreTables } from './rows.js';

type SqliteRow = Record<string, unknown>;

interface SqliteDatabase {
  prepare(sql: string): { all(...values: unknown[]): SqliteRow[]; run(...values: unknown[]): void };
  exec(sql: string): void;
  close(): void;
}

let driver: { DatabaseSync: new (file: string) => SqliteDatabase } | null | undefined;

function open(file: string): SqliteDatabase | undefined {
  const { emitWarning } = process;
  // Node calls the module experimental on the user's terminal.
  process.emitWarning = () => {};
  driver ??= (process.getBuiltinModule?.('node:sqlite') as typeof driver) ?? null;
  process.emitWarning = emitWarning;
  const database = driver ? new driver.DatabaseSync(file) : undefined;
  database?.exec('pragma busy_timeout = 2000; pragma foreign_keys = off');
  return database;
}

const quoted = (name: unknown): string => `"${String(name).replaceAll('"', '""')}"`;

function shapeOf(database: SqliteDatabase, table: string): { columns: string[]; keys: string[] } {
  const all = database.prepare('select name, pk from pragma_table_info(?)').all(table);
  const keys = all.filter(({ pk }) => pk).map(({ name }) => quoted(name));
  return { columns: all.map(({ name }) => quoted(name)), keys: keys.length > 0 ? keys : ['rowid'] };
}

/** Values as SQL writes them, which go back in with their types. */
const literals = (columns: string[]): string => columns.map((column) => `quote(${column})`).join(" || ',' || ");

/** Undefined where this Node cannot read it. */
export async function readSqlite(file: string, signature: string): Promise<StoreTables | undefined> {
  const database = open(file);
  if (!database) return undefined;
  try {
    const tables: StoreTables = new Map();
    for (const { name } of database
      .prepare(
        "select name from pragma_table_list where schema = 'main' and type = 'table' and name not in ('sqlite_schema', 'sqlite_stat1')",
      )
      .all()) {
      const { columns, keys } = shapeOf(database, String(name));
      const count = Number(database.prepare(`select count(*) as n from ${quoted(name)}`).all()[0]?.n);
      const select = database.prepare(`select ${literals(keys)} as k, ${literals(columns)} as r from ${quoted(name)}`);
      const table = await readTable(undefined, signature, count, async () =>
        select.all().map(({ k, r }) => [String(k), String(r)]),
      );
      tables.set(String(name), table.rows ? { ...table, columns } : { signature: String(count), count });
    }
    return tables;
  } finally {
    database.close();
  }
}

export async function undoSqlite(file: string, changes: RowChange[]): Promise<void> {
  const database = open(file) as SqliteDatabase;
  const countersLast = changes.toSorted(
    (a, b) => Number(a.table === 'sqlite_sequence') - Number(b.table === 'sqlite_sequence'),
  );
  await inAnyOrder(countersLast, async ({ table, key, before }) => {
    const { columns, keys } = shapeOf(database, table);
    database.exec(`delete from ${quoted(table)} where (${keys}) is (${key})`);
    const byRowid = keys[0] === 'rowid';
    if (before)
      database.exec(
        `insert into ${quoted(table)} (${byRowid ? ['rowid', ...columns] : columns}) values (${byRowid ? [key, before] : before})`,
      );
  }).finally(() => database.close());
}

export function sqliteColumns(file: string): string[] {
  const database = open(file);
  const sql =
    "select t.name || '.' || c.name as name from sqlite_master t, pragma_table_info(t.name) c where t.type = 'table'";
  const columns = database
    ?.prepare(sql)
    .all()
    .map(({ name }) => String(name));
  database?.close();
  return columns ?? [];
}
