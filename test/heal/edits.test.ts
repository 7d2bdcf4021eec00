import { expect, test } from 'vitest';
import { applyEdits } from '../../src/heal/edits/edit.js';
import { editsForRepair } from '../../src/heal/edits/locator-edits.js';
import { mendAwaits } from '../../src/heal/edits/missing-awaits.js';
import { testAt } from '../../src/suite/source/test-blocks.js';
import { absolute, pathOf, SPEC, spec, suiteOf } from './suite-of.js';

/** Renames '#old' to '#new' in the `locator` call on line 3 of the spec. */
function renamed(files: Record<string, string>): Record<string, string> | undefined {
  const suite = suiteOf(files);
  const links = [{ method: 'locator', args: ['#old'], stack: [{ file: pathOf(SPEC), line: 3, column: 1 }] }];
  const rewrites = [{ from: 0, to: 1, calls: [{ method: 'locator', args: ['#new'] }] }];
  const [way] = editsForRepair(suite, links, { rewrites, why: '', isExpectation: false });
  return way && applyEdits(way.edits, suite.read);
}

test.each([
  ["export const S = { a: { b: '#old' } } as const;", "import { S } from './table';", 'S.a.b'],
  ['\ufeffexport default Object.freeze({\r\n\tb: "#old", // é 🙂\r\n});\r\n', "import S from './table';", 'S.b'],
  ['export enum S { B = `#old` }', "import * as all from './table';", 'all.S.B'],
  ["export class S { static b = '#old'; }", "import { S as T } from './table';", "T['b']"],
  ["const b = '#old'; module.exports = { b };", "const { b } = require('./table');", 'b'],
  ["exports.b = '#old';", "const S = require('./table');", 'S.b'],
])('edits a selector where it is defined, and nothing else: %s', (table, top, use) => {
  const files = { 'tests/table.ts': table, [SPEC]: spec(`await page.locator(${use}).click();`, top) };
  expect(renamed(files)).toEqual(absolute({ 'tests/table.ts': table.replace('#old', '#new') }));
});

test.each([
  "const id = 'old'; await page.locator('#' + id).click();",
  "for (const one of ['#old']) await page.locator(one).click();",
  "let one = '#old'; one = pick(); await page.locator(one).click();",
])('leaves a locator that is built at run time: %s', (body) => {
  expect(renamed({ [SPEC]: spec(body) })).toBeUndefined();
});

test('adds an await to steps, assertions, reads and helpers, and to no promise that is awaited later', () => {
  const lines = [
    "§page.getByText('a').click();",
    "§expect(page).toHaveURL('/');",
    "const text = §page.locator('p').textContent();",
    '§signIn(page);',
    "const later = page.locator('p').innerText(); await later;",
    "const answer = page.waitForResponse('/api'); await answer;",
    "await expect(page.title()).resolves.toBe('');",
    "expect(text).toBe('a');",
  ].join('\n');
  const top = 'async function signIn(page) {}';
  const suite = suiteOf({ [SPEC]: spec(lines.replaceAll('§', ''), top) });
  const edits = [testAt(suite.script(pathOf(SPEC)), 2)].flatMap((one) => (one ? mendAwaits(suite, one) : []));
  expect(applyEdits(edits, suite.read)).toEqual(absolute({ [SPEC]: spec(lines.replaceAll('§', 'await '), top) }));
});
