// What a step wrote and sent, in a form in which two sides can be compared: without ids, times and the unique word.
import { type Fields, fieldsOf } from '../../src/app/data/fields.js';
import { describeOutward, type Outward } from '../../src/app/network/policy.js';
import type { DataChange } from '../../src/app/side.js';
import { UNIQUE } from '../../src/page/scenario.js';

export interface Write {
  kind: DataChange['kind'] | 'sent';
  /** A table, or what tried to leave. */
  where: string;
  /** For a row that was changed, only the fields that were. */
  fields: Fields;
}

/** The field that tells which of the user's rows was changed or deleted. */
export const WHICH_ROW = 'row number';

const DAY_MS = 86_400_000;
const TIME = /\b\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?|\b1[6-9]\d{8}(\d{3})?(\.\d+)?\b/g;
const MADE_UP = /\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b[\da-f]{24,}\b/gi;
const MOST_WRITES = 50;

export function writesOf(changes: DataChange[], sent: Outward[], unique: string, now = Date.now()): Write[] {
  const steady = (text: string): string =>
    (unique ? text.replaceAll(unique, UNIQUE) : text)
      .replace(TIME, (time) => timeInWords(time, now))
      .replace(MADE_UP, '(an id)');
  const read = (text = '', columns?: string[]): Fields =>
    Object.fromEntries(
      Object.entries(text ? fieldsOf(text, columns) : {}).flatMap(([name, value]) =>
        /^_?id$/.test(name) ? [] : [[name, steady(value)]],
      ),
    );
  // An upload's file and a request's path may be named after a record.
  const place = (name: string): string => steady(name).replace(/(?<=\/)[\w-]*\d[\w-]{2,}|(?<=\/)\d+\b/g, '…');

  const rows = changes.flatMap(({ kind, table, key, before, after, columns, isPassing, isUsers }): Write[] => {
    if (isPassing || (key === '' && kind === 'changed')) return [];
    const [was, is] = [before, after].map((row) => (key === '' ? {} : read(row, columns))) as [Fields, Fields];
    if (kind === 'added') return [{ kind, where: place(table), fields: is }];
    // A row that was there at the start has the same number on both sides. One that a step made need not.
    const number = isUsers && /^\[?(\d{1,9})\]?$/.exec(key)?.[1];
    const which: Fields = number ? { [WHICH_ROW]: number } : {};
    if (kind === 'deleted') return [{ kind, where: place(table), fields: which }];
    const changed = Object.keys({ ...was, ...is }).filter((name) => was[name] !== is[name]);
    const fields = Object.fromEntries(changed.map((name) => [name, is[name] ?? '']));
    return changed.length > 0 ? [{ kind, where: place(table), fields: { ...which, ...fields } }] : [];
  });
  const calls = sent.map(
    (one): Write => ({ kind: 'sent', where: place(describeOutward(one)), fields: read(one.content) }),
  );
  return [...rows.slice(0, MOST_WRITES), ...calls];
}

/** When a step was taken is noise. How far ahead it sets a due date or an expiry is not. */
function timeInWords(time: string, now: number): string {
  const isCounted = /^[\d.]+$/.test(time);
  const ms = isCounted ? Number(time) * (Number(time) < 1e11 ? 1000 : 1) : Date.parse(time.replace(' ', 'T'));
  const days = Math.round((ms - now) / DAY_MS);
  return days > 1 ? `(in ${days} days)` : '(a time)';
}
