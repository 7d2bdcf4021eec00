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
