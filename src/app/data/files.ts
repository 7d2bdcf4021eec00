// The data that a side keeps in its own folder: SQLite databases, JSON and other text, and uploads.
import { existsSync, mkdirSync, readFileSync, type Stats, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { kindOf } from '../../change/file-roles.js';
import { digest } from '../../core/system/digest.js';
import { copySqlite, isSqlite, listFiles, remove, stampOf } from '../copy/mirror.js';
import { isApart, isOutput } from '../copy/unversioned.js';
import {
  changesBetween,
  keyed,
  MOST_ROWS,
  type RowChange,
  type StoreReader,
  type StoreTable,
  type StoreTables,
} from './rows.js';
import { readSqlite, undoSqlite } from './sqlite.js';

const LARGEST_READ = 2 * 2 ** 20;
const NOT_DATA = /(^|\/)(\.draft(-loaders)?|\.auth|\.yarn|vendor)$|-(wal|shm|journal)$|\.(log|md|pid|lock)$/;
/** Between a file and a table in it. */
const IN = ' › ';

/** A file's own entry among the tables. Its rows are in the tables that `parts` names. */
interface FileTable extends StoreTable {
  stamp: string;
  parts: StoreTables;
  content?: Buffer;
  isDatabase?: boolean;
}

export class FileStore implements StoreReader {
  private start: StoreTables = new Map();
  private last: StoreTables = new Map();

  /** `original` is the user's folder, from which a large file is had again. `spare` is a folder of this store's own. */
  constructor(
    private readonly root: string,
    private readonly original: string,
    private readonly spare: string,
  ) {}

  /** The SQLite files, from the root. */
  get databases(): string[] {
    return [...this.last].flatMap(([file, table]) => ((table as FileTable).isDatabase ? [file] : []));
  }

  /** Whether the table is one whose server sees a restore at once. A file's content may be held in memory. */
  static isLive(table: string): boolean {
    return table.includes(IN) && !table.includes(`${IN}/`);
  }

  /** Makes the present files what `renew` returns to. */
  async keep(): Promise<void> {
    this.start = await this.read();
    mkdirSync(this.spare, { recursive: true });
    for (const file of this.databases) copySqlite(path.join(this.root, file), path.join(this.spare, digest(file)));
  }

  /** For a side that is not running. */
  async renew(how: 'copy' | 'empty'): Promise<void> {
    const now = await this.read();
    for (const [file, table] of new Map([...now, ...this.start])) {
      if (!('stamp' in table)) continue;
      const [old, target] = [this.start.get(file) as FileTable | undefined, path.join(this.root, file)];
      if ((table as FileTable).isDatabase)
        for (const ending of ['', '-wal', '-shm', '-journal']) remove(target + ending);
      if (old?.isDatabase && how === 'copy') copySqlite(path.join(this.spare, digest(file)), target);
      else if (!old?.isDatabase && old?.signature !== now.get(file)?.signature) this.putBack(file, old);
    }
  }

  async read(): Promise<StoreTables> {
    const tables: StoreTables = new Map();
    const skips = (file: string): boolean => isApart(file) || isOutput(file) || NOT_DATA.test(file);
    for (const [file, stats] of listFiles(this.root, skips)) {
      const known = this.last.get(file) as FileTable | undefined;
      if (!known && !['data', 'asset'].includes(kindOf(file))) continue;
      const log = known?.isDatabase && statSync(path.join(this.root, `${file}-wal`), { throwIfNoEntry: false });
      const stamp = stampOf(stats) + stampOf(log || undefined);
      const table = known?.stamp === stamp ? known : await this.readFile(file, stats, stamp).catch(() => known);
      if (table) for (const [name, part] of [[file, table] as const, ...table.parts]) tables.set(name, part);
    }
    this.last = tables;
    return tables;
  }

  async undo(changes: RowChange[], wanted: StoreTables): Promise<void> {
    for (const file of new Set(changes.map(({ table }) => table.split(IN)[0] as string))) {
      const [old, now] = [wanted, this.last].map((tables) => tables.get(file) as FileTable | undefined);
      if (!now?.isDatabase) this.putBack(file, old);
      else if (old && now.parts.size > 0) {
        const own = changesBetween(old.parts, now.parts).map((one) => ({
          ...one,
          table: one.table.slice(file.length + IN.length),
        }));
        await undoSqlite(path.join(this.root, file), own);
      }
    }
  }

  async close(): Promise<void> {}

  private putBack(file: string, old: FileTable | undefined): void {
    const [target, users] = [path.join(this.root, file), path.join(this.original, file)];
    remove(target);
    const content = old && (old.content ?? (existsSync(users) ? readFileSync(users) : undefined));
    if (!content) return;
    mkdirSync(path.dirname(target), { recursive: true });
    writeFileSync(target, content);
  }

  private async readFile(file: string, stats: Stats, stamp: string): Promise<FileTable> {
    const full = path.join(this.root, file);
    const whole = (signature: string): StoreTable => ({ signature, ...keyed([['', signature]]) });
    const named = (parts: StoreTables): StoreTables =>
      new Map([...parts].map(([name, part]) => [file + IN + name, part]));
    if (isSqlite(full)) {
      const parts = await readSqlite(full, stamp);
      return { ...whole(parts ? 'SQLite' : stamp), stamp, parts: named(parts ?? new Map()), isDatabase: true };
    }
    const mayBeText =
      kindOf(file) === 'data' || !/\.(png|jpe?g|gif|webp|avif|svg|ico|woff2?|ttf|pdf|mp[34])$/i.test(file);
    const content = mayBeText && stats.size <= LARGEST_READ ? readFileSync(full) : undefined;
    if (!content || content.includes(0))
      return { ...whole(content ? digest(content) : String(stats.size)), stamp, parts: new Map(), content };
    const signature = digest(content);
    return { ...whole('text'), signature, stamp, content, parts: named(recordsIn(content.toString(), signature)) };
  }
}

/** In JSON, each list is a table and each other value a row. In other text, each line is a row. */
function recordsIn(text: string, signature: string): StoreTables {
  const found = new Map<string, [string | null, string][]>();
  const walk = (value: unknown, at: string, key: string): void => {
    const [table, inner] = [at || '/', key ? `${at}/${key}` : at];
    if (Array.isArray(value))
      found.set(
        inner || '/',
        value.map((one) => [
          (one?.id ?? one?._id) === undefined ? null : String(one.id ?? one._id),
          JSON.stringify(one),
        ]),
      );
    else if (value && typeof value === 'object')
      for (const [name, one] of Object.entries(value)) walk(one, inner, name);
    else if (found.has(table)) found.get(table)?.push([key, JSON.stringify(value)]);
    else found.set(table, [[key, JSON.stringify(value)]]);
  };
  try {
    walk(JSON.parse(text), '', '');
  } catch {
    found.set(
      '/',
      text.split('\n').flatMap((line): [null, string][] => (line.trim() ? [[null, line]] : [])),
    );
  }
  return new Map(
    [...found].map(([name, rows]) => [
      name,
      rows.length > MOST_ROWS ? { signature, count: rows.length } : { signature, ...keyed(rows) },
    ]),
  );
}
