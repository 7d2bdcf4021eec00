// What a test's set-up made up on one side, such as a user's name or a record's id, is no difference between the sides.
import { MARK } from './scenario.js';

/** It has the form of a word that proctor made up itself, so no draft checks it or finds an element by it. */
function standInFor(index: number): string {
  return `${MARK}chance${String(index).padStart(2, '0')}`;
}

/** `values` are in the same order on both sides, the longest first. */
export function withChanceHidden(text: string, values: string[]): string {
  return values.reduce(
    (all, value, index) =>
      all.replaceAll(value, standInFor(index)).replaceAll(encodeURIComponent(value), standInFor(index)),
    text,
  );
}

export function withChanceRestored(text: string, values: string[]): string {
  return values.reduce((all, value, index) => all.replaceAll(standInFor(index), () => value), text);
}

const STAND_IN = new RegExp(`${MARK}chance\\d\\d`, 'g');

export function holdsChance(text: string): boolean {
  return text.search(STAND_IN) >= 0;
}

/** For a reader. Scenarios keep their stand-ins, by which a draft knows its set-up's address. */
export function withChanceAsDots<T>(data: T): T {
  const kept = (key: string, value: unknown): boolean =>
    key === 'scenario' || typeof value !== 'object' || value === null;
  const mapped = (value: unknown, key = ''): unknown => {
    if (typeof value === 'string') return value.replace(STAND_IN, '…');
    if (kept(key, value)) return value;
    if (Array.isArray(value)) return value.map((one) => mapped(one));
    return Object.fromEntries(Object.entries(value as object).map(([name, one]) => [name, mapped(one, name)]));
  };
  return mapped(data) as T;
}
