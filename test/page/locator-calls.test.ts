import fc from 'fast-check';
import { expect, test } from 'vitest';
import { callsFor, printCalls, selectorFor } from '../../src/page/locator-calls.js';
import { parseLocator } from '../../src/page/parse-locator.js';
import { wantedBy } from '../../src/triage/error-text.js';

test.each([
  "getByRole('row', { name: 'It\\'s {a}, (b)', exact: true }).filter({ hasText: /^a\\/b$/i }).nth(-2)",
  "locator('#a').contentFrame().getByLabel('Name').first()",
])('%s is read back as it was printed', (text) => {
  expect(printCalls(parseLocator(text))).toBe(text);
});

test('a Selector converts both ways, and only plain calls are one', () => {
  const selector = [
    { by: 'role', value: 'row', name: 'Lamp', exact: true, hasText: 'Sold' },
    { by: 'test-id', value: 'price' },
  ];
  expect(selectorFor(callsFor(selector))).toEqual(selector);
  expect(printCalls(callsFor([{ by: 'css', value: 'li', nth: -1 }]))).toBe("locator('li').last()");
  for (const text of ['getByText(/a/)', "getByText('a').first()", "locator('a').filter({ has: getByText('b') })"])
    expect(selectorFor(parseLocator(text)), text).toBeUndefined();
});

test('triage gets the texts of a locator, the innermost first', () => {
  const locator = "locator('#list .row').filter({ has: getByText(/^Lamp$/) }).getByRole('button', { name: 'Edit' })";
  expect(wantedBy(locator).map(({ kind, text, role }) => [kind, text, role])).toEqual([
    ['words', 'Edit', 'button'],
    ['words', 'Lamp', undefined],
    ['hook', 'row', undefined],
    ['hook', 'list', undefined],
  ]);
});

test('any text is read to its end', () => {
  const pieces = fc.array(fc.constantFrom('getByText(', 'a', '(', ')', '{', '}', ':', ',', '.', "'", '/', '[', '\\'));
  fc.assert(
    fc.property(pieces, (all) => void expect(wantedBy(all.join(''))).toBeInstanceOf(Array)),
    { seed: 7, numRuns: 1000 },
  );
});
