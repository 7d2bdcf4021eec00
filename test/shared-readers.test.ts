// The small readers that several stages share: of test source, of V8's coverage and source maps, and of likeness.
import { Session } from 'node:inspector/promises';
import { runInThisContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { lettersApart, nearestFirst, sharedLetterPairs, sharedWords } from '../src/core/text/likeness.js';
import { LineCoverage } from '../src/coverage/line-coverage.js';
import { loadSourceMap, readerBeside, sourceMapLinkIn } from '../src/coverage/source-maps.js';
import { pointsThatRan } from '../src/coverage/v8.js';
import { testsIn } from '../src/suite/source/test-file.js';

test.each([
  ["test('a', () => {}); test.describe('b', () => test.only(title, { tag: '@a' }, async () => {}));", 2],
  ["test.describe.skip('a', () => {}); test.beforeEach('b', () => {}); test.step('c', () => {});", 0],
  ["test.skip(isSlow, 'a'); /a/.test('b'); // test('c', () => {})", 0],
])('%s declares %d tests', (text, count) => {
  expect(testsIn({ file: 'a.spec.ts', text })).toHaveLength(count);
});

test('the innermost range says whether a point ran', () => {
  const ranges = [
    { startOffset: 12, endOffset: 15, count: 1 },
    { startOffset: 0, endOffset: 30, count: 1 },
    { startOffset: 10, endOffset: 20, count: 0 },
  ];
  const points = [30, 20, 15, 12, 10, 0].map((offset) => ({ offset }));
  expect(pointsThatRan(points, ranges).map(({ offset }) => offset)).toEqual([0, 12, 20]);
});

test('a function inside a block that resumed has not run by that', async () => {
  const text = `(async () => {
    await new Promise((resolve) => { globalThis.resume = resolve; });
    globalThis.later = function later() {
      return 'ran';
    };
  })();`;
  const session = new Session();
  session.connect();
  onTestFinished(() => session.disconnect());
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const server = {
    take: async () =>
      (await session.post('Profiler.takePreciseCoverage')).result.filter(({ url }) => url.endsWith('/lazy.js')),
    sourceOf: async () => text,
  };
  const coverage = new LineCoverage([{ file: 'lazy.js', lines: [4], text }]);
  const ranAfter = async (step: () => unknown) => {
    await step();
    return (await coverage.takeFrom([server])).length > 0;
  };

  expect(await ranAfter(() => void runInThisContext(text, { filename: '/app/lazy.js' }))).toBe(false);
  expect(await ranAfter(() => globalThis.resume())).toBe(false);
  expect(await ranAfter(() => globalThis.later())).toBe(true);
});

test.each([
  ['a();\r\n//# sourceMappingURL=a.js.map\r\n', 'a.js.map'],
  ['a();\n//# sourceMappingURL=a.js.map\n//# sourceURL=a.js', 'a.js.map'],
  ["const mark = '//# sourceMappingURL=a';\nuse(mark);", undefined],
])('the map of %j is %s', (code, link) => {
  expect(sourceMapLinkIn(code)).toBe(link);
});

test('a map is read inline in either encoding, and never from another origin', async () => {
  const [script, json] = ['http://localhost:1/a.js', JSON.stringify({ version: 3, sources: ['a.ts'], mappings: '' })];
  for (const link of [
    `data:application/json;base64,${btoa(json)}`,
    `data:application/json,${encodeURIComponent(json)}`,
  ])
    expect((await loadSourceMap(link, script, readerBeside(script))).resolvedSources).toEqual([
      'http://localhost:1/a.ts',
    ]);
  await expect(loadSourceMap('http://localhost:2/a.map', script, readerBeside(script))).rejects.toThrow('another host');
});

test('texts are alike by their words, their letter pairs or their letters', () => {
  expect([sharedWords('saveDraft', 'Save draft'), sharedWords('Checkout', 'Chekout')]).toEqual([1, 0]);
  expect(sharedLetterPairs('Checkout', 'Chekout')).toBeGreaterThan(0.7);
  expect(lettersApart('when', 'wehn')).toBe(2);
  expect(nearestFirst('ia', ['setup', 'ai', 'idea'])[0]).toBe('idea');
  expect(nearestFirst('baseUrl', ['teardown', 'base_url'])[0]).toBe('base_url');
});
