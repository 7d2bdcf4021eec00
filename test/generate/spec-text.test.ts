import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isLasting } from '../../generators/paths/lasting.js';
import { UNIQUE } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';

test('any text from a page stays that text in a spec', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom("'", '"', '`', '\\', '${', '}', '$', '\n', '\r', '\u2028', UNIQUE),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const code = stringCode(pieces.join(''));
      expect(code).not.toMatch(/[\n\r\u2028]/);
      expect(new Function('unique', `return ${code}`)('word')).toBe(pieces.join('').replaceAll(UNIQUE, 'word'));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['Updated 14:28', false],
  ['3 March 2031', false],
  ['2031-03-03', false],
  ['5 minutes ago', false],
  ['build 1a2b3c4', false],
  ['Open 09:00 to 17:00', true],
  ['3 March 2019', true],
  ['Total: €46.90', true],
])('%s may stand in a test: %s', (text, lasting) => {
  expect(isLasting(text, new Date(2031, 2, 3, 14, 30))).toBe(lasting);
});
