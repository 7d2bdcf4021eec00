// In a check, a locator may say more than which element: its words, classes and role can be what is checked.

import { wordsIn } from '../../core/text/likeness.js';
import { type LocatorCall, printCalls } from '../../page/locator-calls.js';
import type { LocatorPurpose } from '../../page/locator-methods.js';

const STATE_WORDS = new Set(
  `is has no not on off ok active inactive current selected checked open opened closed expanded collapsed visible hidden
  shown enabled disabled valid invalid error errors success warning danger info fail failed passed done complete completed
  pending waiting loading loaded ready busy empty full read unread paid unpaid online offline locked unlocked`.split(
    /\s+/,
  ),
);

/** Whether putting `now` in the place of `old` changes what a check expects. `isReworded`: it names a text that changed. */
export function changesExpectation(
  purpose: LocatorPurpose,
  old: LocatorCall[],
  now: LocatorCall[],
  isReworded: boolean,
): boolean {
  if (purpose === 'action') return false;
  const [before, after] = [old, now].map((calls) => wordsIn(printCalls(calls))) as [string[], string[]];
  const differing = [
    ...before.filter((word) => !after.includes(word)),
    ...after.filter((word) => !before.includes(word)),
  ];
  if (isReworded || differing.some((word) => STATE_WORDS.has(word))) return true;
  if (old.every(isPlainHook)) return false;
  const roleOf = (calls: LocatorCall[]): unknown => calls.find(({ method }) => method === 'getByRole')?.args[0];
  return purpose === 'presence' || old.some(isQualified) || roleOf(old) !== roleOf(now);
}

/** A selector that asks for a second class, a modifier, an attribute or a pseudo-class. */
function isQualified(call: LocatorCall): boolean {
  return call.method === 'locator' && !isPlainHook(call) && /[.#][\w-]+\.|\]\.|--|[[:]/.test(String(call.args[0]));
}

/** A test id, an id or a path of tags: it says which element, and nothing about its state. */
export function isPlainHook({ method, args }: LocatorCall): boolean {
  if (method === 'getByTestId' || method === 'contentFrame') return true;
  const selector = String(args[0]).replace(
    /\[data-(test|qa|cy|pw)[\w-]*=[^\]]+\]|:nth-\w+-?\w*\(\d+\)|\[\d+\]|^xpath=/g,
    '',
  );
  return /ocator$/.test(method) && args.length === 1 && /^[#\w\s>/-]*$/.test(selector);
}

export function holdsState({ method, args }: LocatorCall): boolean {
  const STATE = /\b(checked|selected|pressed|expanded|disabled|enabled|active|current|invalid|hasNot\w*|has":)/;
  return (
    !/^getBy(?!Role)/.test(method) &&
    STATE.test(JSON.stringify(args, (key, value) => (/^(name|hasText)$/.test(key) ? '' : value)))
  );
}
