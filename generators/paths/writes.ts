// What a step wrote and sent, in a form in which two sides can be compared: without ids, times and the unique word.
import { type Fields, fieldsOf } from '../../src/app/data/fields.js';
import { describeOutward, type Outward } from '../../src/app/network/policy.js';
import type { Change } from '../../src/app/side.js';
import { UNIQUE } from '../../src/page/scenario.js';

export interface Write {
  kind: Change['kind'] | 'sent';
  /** A table, or what tried to leave. */
  where: string;
  /** For a row that was changed, only the fields that were. */
  fields: Fields;
}

const A_TIME = '(a time)';
const TIME = /\b\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?|\b1[6-9]\d{8}(\d{3})?(\.\d+)?\b/g;
const MADE_UP = /\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b[\da-f]{24,}\b/gi;
const MOST_WRITES = 50;

export function writesOf(changes: Change[], sent: Outward[], unique: string): Write[] {
  const steady = (text: string): string =>
    (unique ? text.replaceAll(unique, UNIQUE) : text).replace(TIME, A_TIME).replace(MADE_UP, '(an id)');
  const read = (text = '', columns?: string[]): Fields =>
    Object.fromEntries(
      Object.entries(text ? fieldsOf(text, columns) : {}).flatMap(([name, value]) =>
        /^_?id$/.test(name) ? [] : [[name, steady(value)]],
      ),
    );
  // An upload's file and a request's path may be named after a record.
  const place = (name: string): string => steady(name).replace(/(?<=\/)[\w-]*\d[\w-]{2,}|(?<=\/)\d+\b/g, '…');

  const rows = changes.flatMap(({ kind, table, key, before, after, columns, isPassing }): Write[] => {
    if (isPassing || (key === '' && kind === 'changed')) return [];
    const [old, now] = [before, after].map((row) => (key === '' ? {} : read(row, columns))) as [Fields, Fields];
    const changed = Object.keys({ ...old, ...now }).filter((name) => old[name] !== now[name]);
    if (kind !== 'changed') return [{ kind, where: place(table), fields: kind === 'added' ? now : {} }];
    const fields = Object.fromEntries(changed.map((name) => [name, now[name] ?? '']));
    return changed.length > 0 ? [{ kind, where: place(table), fields }] : [];
  });
  const calls = sent.map(
    (one): Write => ({ kind: 'sent', where: place(describeOutward(one)), fields: read(one.content) }),
  );
  return [...rows.slice(0, MOST_WRITES), ...calls];
}
