import fc from 'fast-check';
import { expect, test } from 'vitest';
import { touchesOf } from '../../src/affected/browser-code.js';
import { findCause, narrow } from '../../src/blame/narrow.js';

const SOURCE = `import { log } from './log.js';
const RATE = 2;
export function double(value) {
  return [value].map((one) => {
    return one * RATE;
  });
}
export const half = (value) => value / 2;
log('loaded');
`;

test.each([
  ['the innermost function', 'one * RATE', 'one + RATE', [[4, 6]]],
  ['a function on one line', '/ 2', '/ 3', [[8, 8]]],
  ['the users of a constant', '= 2;', '= 3;', [[4, 6]]],
  ['nothing, for a new function', "'loaded');\n", "'loaded');\nfunction spare() {}\n", []],
  ['the whole file, for code that runs on loading', "'loaded'", "'ready'", [undefined]],
  ['the whole file, for an export that is gone', 'double', 'twice', [undefined]],
  ['the whole file, for an import', './log.js', './other.js', [undefined]],
  ['the whole file, for what a bundler resolves', 'one * RATE', "import('./gone.js')", [undefined]],
])('a change touches %s', (_, from, to, lines) => {
  expect(touchesOf('a.js', SOURCE, SOURCE.replace(from, to)).touches.map((touch) => touch.lines)).toEqual(lines);
});

test('blame finds the cause even beside a pair of hunks that break the app when they are parted', async () => {
  const orders = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 });
  await fc.assert(
    fc.asyncProperty(orders, fc.constantFrom([0], [0, 1]), async (parts, cause) => {
      const cures = async (reverted: number[]) =>
        cause.every((part) => reverted.includes(part)) && reverted.includes(6) === reverted.includes(7);
      expect((await narrow(parts, cures))?.sort()).toEqual(cause);
    }),
    { seed: 6, numRuns: 300 },
  );
  expect(await narrow([0, 1, 2], async () => false)).toBeUndefined();
});

test.each([
  ['an edit of the favourite hunk costs one trial', true, ['a'], 1],
  ['two edits of one hunk are found together', true, ['a', 'b'], 3],
  ['a wrong favourite is passed over', true, ['d'], 7],
  ['with no favourite, the hunks are halved', false, ['d'], 4],
])('%s', async (_, hasFavourite, cause, mostTrials) => {
  const tried = new Set<string>();
  const cures = async (reverted: string[]) => {
    tried.add(String(reverted.toSorted()));
    return cause.every((edit) => reverted.includes(edit));
  };

  expect((await findCause([['a', 'b'], ['c'], ['d'], ['e']], cures, hasFavourite))?.sort()).toEqual(cause);
  expect(tried.size).toBeLessThanOrEqual(mostTrials);
});
