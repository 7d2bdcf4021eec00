// How the same step wrote or sent something else on the two sides.

import type { ReviewRow } from '../../src/core/runs/results.js';
import { redactAndClip } from '../../src/core/secrets/redact.js';
import { HIDDEN, isSecretName } from '../../src/core/secrets/secret-shapes.js';
import { UNIQUE } from '../../src/page/scenario.js';
import type { Replayed, Visit } from '../paths/visit.js';
import type { Write } from '../paths/writes.js';
import { differencesOf } from './differences.js';
import { isMessage } from './waypoints.js';

const MOST_FIELDS = 12;

export interface WriteDifference {
  kind: Write['kind'];
  where: string;
  /** The first row in which they differ. Undefined on the side that has fewer. */
  base: Write | undefined;
  head: Write | undefined;
  /** Empty where the number of rows differs. */
  names: string[];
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
    if (again.some((rows) => rows.length !== now.length)) return [];
    if (old.length !== now.length) return [{ kind, where, base: old[now.length], head: now[old.length], names: [] }];
    const sorted = (rows: Write[]): string => String(rows.map(({ fields }) => JSON.stringify(fields)).sort());
    if (sorted(old) === sorted(now)) return [];
    const all = now.map((head, at) => {
      const isSteady = (name: string): boolean => again.every((rows) => rows[at]?.fields[name] === head.fields[name]);
      return { kind, where, head, base: old[at], names: differingNames(old[at] as Write, head).filter(isSteady) };
    });
    return all.filter(({ names }) => names.length > 0).slice(0, 1);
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
    return (
      old[name] !== now[name] && !(isOneSided && (renamed.includes(value) || (value === '' && kind !== 'changed')))
    );
  });
}

export function writeInWords({ kind, where, base, head, names }: WriteDifference): string {
  const noun = kind === 'sent' ? where : `a row of ${where}`;
  const verb = { added: 'adds', changed: 'changes', deleted: 'deletes', sent: 'sends' }[kind];
  if (!head) return `no longer ${verb} ${noun}`;
  if (!base) return `now also ${verb} ${noun}`;
  return `${verb} ${noun} with another ${names.slice(0, 3).join(', ')}`;
}

/** The two rows side by side, the differing fields first. */
export function rowsOf({ kind, where, base, head, names }: WriteDifference): ReviewRow[] {
  const shown = (write: Write | undefined, name: string): string => {
    const value = write?.fields[name];
    if (value === undefined) return !write ? `(not ${kind})` : kind === 'changed' ? '(unchanged)' : '(not there)';
    const isSecret = isSecretName(name) || /hash|digest|salt/i.test(name);
    return isSecret && value ? HIDDEN : redactAndClip(value.replaceAll(UNIQUE, 'proctor…'), 300) || '(empty)';
  };
  return [...new Set([...names, ...Object.keys({ ...base?.fields, ...head?.fields })])]
    .slice(0, MOST_FIELDS)
    .map((field) => ({
      where,
      field,
      before: shown(base, field),
      after: shown(head, field),
      differs: names.length === 0 || names.includes(field),
    }));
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
