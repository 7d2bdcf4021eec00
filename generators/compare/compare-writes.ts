// How the same step wrote or sent something else on the two sides.

import type { ReviewRow } from '../../src/core/runs/results.js';
import { redact } from '../../src/core/secrets/redact.js';
import { HIDDEN, isSecretName } from '../../src/core/secrets/secret-shapes.js';
import { clip, count, listed } from '../../src/core/text/plain-text.js';
import { UNIQUE } from '../../src/page/scenario.js';
import type { Replayed, Visit } from '../paths/visit.js';
import { WHICH_ROW, type Write } from '../paths/writes.js';
import { differencesOf } from './differences.js';
import { isMessage } from './waypoints.js';

const MOST_FIELDS = 12;
const LONGEST_VALUE = 240;

export interface WriteDifference {
  kind: Write['kind'];
  where: string;
  /** The first row in which they differ. Undefined on the side that has fewer. */
  base: Write | undefined;
  head: Write | undefined;
  /** Empty where the number of rows differs. */
  names: string[];
  /** How many rows each side wrote there. */
  counts: { base: number; head: number };
}

const placeOf = ({ kind, where }: Write): string => `${kind} ${where}`;

/** `looks` are the head's. What they do not agree on is chance. */
export function writeDifferences(base: Write[] | undefined, ...looks: (Write[] | undefined)[]): WriteDifference[] {
  if (!base || looks.includes(undefined)) return [];
  const places = new Map([...base, ...(looks[0] ?? [])].map((write) => [placeOf(write), write]));
  return [...places].flatMap(([place, { kind, where }]): WriteDifference[] => {
    const [old = [], now = [], ...again] = [base, ...looks].map((all = []) =>
      all.filter((one) => placeOf(one) === place),
    );
    const counts = { base: old.length, head: now.length };
    // The first look may have left nothing for a later one to change.
    const disagrees = (rows: Write[]): boolean => rows.length !== now.length && (rows.length > 0 || old.length === 0);
    if (again.some(disagrees)) return [];
    const [onlyOld, onlyNow] = [without(old, now), without(now, old)];
    if (old.length > now.length) return [{ kind, where, base: onlyOld.at(-1), head: undefined, names: [], counts }];
    if (old.length < now.length) return [{ kind, where, base: undefined, head: onlyNow.at(-1), names: [], counts }];
    const all = onlyNow.map((head, index) => {
      const [base, at] = [onlyOld[index] as Write, now.indexOf(head)];
      const isSteady = (name: string): boolean => again.every((rows) => rows[at]?.fields[name] === head.fields[name]);
      return { kind, where, head, base, counts, names: differingNames(base, head).filter(isSteady) };
    });
    return all.filter(({ names }) => names.length > 0).slice(0, 1);
  });
}

/** The rows that have no equal among the others, whatever their order. */
function without(rows: Write[], others: Write[]): Write[] {
  const left = others.map(({ fields }) => JSON.stringify(fields));
  return rows.filter(({ fields }) => {
    const at = left.indexOf(JSON.stringify(fields));
    if (at >= 0) left.splice(at, 1);
    return at < 0;
  });
}

/** A field that only has another name, and one that is new and empty, hold nothing else. */
function differingNames({ fields: old, kind }: Write, { fields: now }: Write): string[] {
  const only = (one: typeof old, other: typeof old): string[] =>
    Object.keys(one).flatMap((name) => (name in other ? [] : [one[name] as string]));
  const renamed = only(old, now).filter((value) => only(now, old).includes(value));
  return Object.keys({ ...old, ...now }).filter((name) => {
    const value = old[name] ?? now[name] ?? '';
    const isOneSided = !(name in old && name in now);
    const holdsNothingElse = renamed.includes(value) || (value === '' && kind !== 'changed') || name === WHICH_ROW;
    return old[name] !== now[name] && !(isOneSided && holdsNothingElse);
  });
}

export function writeInWords({ kind, where, base, head, names, counts }: WriteDifference): string {
  const noun = kind === 'sent' ? where : `a row of ${where}`;
  const verb = { added: 'adds', changed: 'changes', deleted: 'deletes', sent: 'sends' }[kind];
  if (counts.head === 0) return `no longer ${verb} ${noun}`;
  if (counts.base === 0) return `now also ${verb} ${noun}`;
  if (!base || !head) {
    const amount =
      kind === 'sent' ? `${where} ${count(counts.head, 'time')}` : `${count(counts.head, 'row')} of ${where}`;
    return `${verb} ${amount} instead of ${counts.base}`;
  }
  if (names.includes(WHICH_ROW)) return `${verb} another row of ${where}`;
  return `${verb} ${noun} with another value for ${listed(names.map((name) => `"${name}"`))}`;
}

/** The two rows side by side, the differing fields first. */
export function rowsOf({ kind, where, base, head, names }: WriteDifference): ReviewRow[] {
  const shown = (write: Write | undefined, other: Write | undefined, name: string): string => {
    const value = write?.fields[name];
    if (value === undefined) return !write ? `(not ${kind})` : kind === 'changed' ? '(unchanged)' : '(not there)';
    if (value && (isSecretName(name) || /hash|digest|salt/i.test(name))) return HIDDEN;
    return aroundDifference(readable(value), readable(other?.fields[name] ?? '')) || '(empty)';
  };
  return [...new Set([...names, ...Object.keys({ ...base?.fields, ...head?.fields })])]
    .slice(0, MOST_FIELDS)
    .map((field) => ({
      where,
      field,
      before: shown(base, head, field),
      after: shown(head, base, field),
      differs: names.length === 0 || names.includes(field),
    }));
}

/** Secrets are hidden before anything is cut, since half of one can no longer be recognised. */
function readable(value: string): string {
  return redact(value.replaceAll(UNIQUE, 'proctor…'));
}

/** Of a long value, such as a mail's text, the part where it first differs from the other side's. */
function aroundDifference(value: string, other: string): string {
  let at = 0;
  while (at < value.length && value[at] === other[at]) at++;
  const start = value === other || at < LONGEST_VALUE / 2 ? 0 : at - LONGEST_VALUE / 4;
  return (start > 0 ? '…' : '') + clip(value.slice(start), LONGEST_VALUE);
}

/** Where the base stored something typed that the head stores nowhere, although its page answers as the base's does. */
export function lostEntry(visit: Visit, head: Replayed, base: Replayed | undefined): string | undefined {
  const { writes } = head;
  if (!writes || !base?.writes || !visit.wrote || head.happenings.exchanges.some(({ status }) => status >= 400))
    return undefined;
  // What goes to a new place may be there in another form.
  if (writes.some((one) => !base.writes?.some((old) => placeOf(old) === placeOf(one)))) return undefined;
  const typed = visit.steps
    .slice(visit.candidate.from?.steps.length)
    .flatMap((step) =>
      step.do === 'fill' && (step.value.includes(UNIQUE) || step.value.length > 5) ? step.value : [],
    );
  const holding = (all: Write[], value: string): [Write, string][] =>
    all.flatMap((write) =>
      Object.entries(write.fields).flatMap(([name, text]): [Write, string][] =>
        text.toLowerCase().includes(value.toLowerCase()) ? [[write, name]] : [],
      ),
    );
  for (const value of typed) {
    const [stored] = holding(base.writes, value).filter(([{ kind }]) => kind !== 'sent');
    if (!stored) continue;
    const [row, name] = stored;
    const now = writes.find((one) => placeOf(one) === placeOf(row))?.fields ?? {};
    const isElsewhere =
      Object.entries(now).some(([other, text]) => text !== '' && (other === name || !(other in row.fields))) ||
      holding(writes, value).length > holding(base.writes, value).length - 1;
    const answersAlike = differencesOf(head.page, base.page).every(
      ({ kind, before, base: at = 0 }) => before.includes(value) || (kind === 'removed' && !isMessage(base.page, at)),
    );
    if (!isElsewhere && answersAlike) return `${row.where}.${name}`;
  }
  return undefined;
}
