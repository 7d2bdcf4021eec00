// What a store holds, in one shape for every kind, and how two such readings differ.

/** A larger table is only counted. */
export const MOST_ROWS = 20_000;
/** The table in which a store reports its counters for new ids. They are restored, and are no change. */
export const COUNTERS = '(counters)';

export interface StoreTable {
  /** Equal for two readings of a table that has not changed. */
  signature: string;
  count: number;
  /** Each row as text, by its key. */
  rows?: Map<string, string>;
  /** Where a row is a list of SQL literals, their names. */
  columns?: string[];
  /** Its rows have no key but their own text. */
  isKeyless?: boolean;
  /** Its rows expire by themselves, as cache entries and sessions do. */
  isPassing?: boolean;
}

export type StoreTables = Map<string, StoreTable>;

export interface RowChange {
  table: string;
  /** Empty in a table that is only counted. */
  key: string;
  kind: 'added' | 'changed' | 'deleted';
  before?: string;
  after?: string;
  columns?: string[];
}

/** A connection to one side's copy of a store. */
export interface StoreReader {
  /** A table whose signature is as in `last` is not read again. */
  read(last?: StoreTables): Promise<StoreTables>;
  /** Makes the store hold `wanted` again. The caller reads it afterwards to see whether that worked. */
  undo(changes: RowChange[], wanted: StoreTables): Promise<void>;
  close(): Promise<void>;
}

/** `load` gives each row's key, or null where the table has none, and its text. */
export async function readTable(
  last: StoreTable | undefined,
  signature: string,
  count: number,
  load: () => Promise<[key: string | null, row: string][]>,
): Promise<StoreTable> {
  if (last?.signature === signature) return last;
  return count > MOST_ROWS ? { signature, count } : { signature, ...keyed(await load()) };
}

export function keyed(all: [key: string | null, row: string][]): Omit<StoreTable, 'signature'> {
  const [rows, repeats] = [new Map<string, string>(), new Map<string, number>()];
  for (const [key, row] of all) {
    if (key === null) repeats.set(row, (repeats.get(row) ?? 0) + 1);
    rows.set(key ?? `${repeats.get(row)} ${row}`, row);
  }
  return { rows, count: all.length, isKeyless: repeats.size > 0 };
}

export function changesBetween(before: StoreTables, after: StoreTables): RowChange[] {
  const none: StoreTable = { signature: '', count: 0, rows: new Map() };
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((table): RowChange[] => {
    const [old, now] = [before.get(table) ?? none, after.get(table) ?? none];
    if (old.signature === now.signature) return [];
    if (!old.rows || !now.rows)
      return [
        { table, key: '', kind: now.count > old.count ? 'added' : now.count < old.count ? 'deleted' : 'changed' },
      ];
    return [...new Set([...old.rows.keys(), ...now.rows.keys()])].flatMap((key) => {
      const [was, is] = [old.rows?.get(key), now.rows?.get(key)];
      const kind = was === undefined ? 'added' : is === undefined ? 'deleted' : 'changed';
      return was === is ? [] : [{ table, key, kind, before: was, after: is, columns: now.columns }];
    });
  });
}

/** Without keys, a row that was edited looks like one deleted and another added. */
export function withEditsPaired(changes: RowChange[], before: StoreTables): RowChange[] {
  const added = changes.filter(({ kind, table }) => kind === 'added' && before.get(table)?.isKeyless);
  const paired = new Set<RowChange>();
  const edited = changes.map((change): RowChange => {
    const twin = change.kind === 'deleted' && added.find((one) => one.table === change.table && !paired.has(one));
    if (!twin) return change;
    paired.add(twin);
    return { ...change, kind: 'changed', after: twin.after };
  });
  return edited.filter((change) => !paired.has(change));
}

/** Foreign keys allow only some orders, so what fails is tried again for as long as something else succeeds. */
export async function inAnyOrder(changes: RowChange[], undo: (change: RowChange) => Promise<unknown>): Promise<void> {
  for (let [left, before] = [changes, Infinity]; left.length > 0 && left.length < before; ) {
    const failed: RowChange[] = [];
    for (const change of left) await undo(change).catch(() => failed.push(change));
    [left, before] = [failed, left.length];
  }
}
