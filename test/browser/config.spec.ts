// What a project's `use` means for the pages that proctor opens itself.
import { selectors } from '@playwright/test';
import { selectorStrings } from '../../dist/src/heal/match/rewrites.js';
import { selectorCode } from '../../dist/src/page/selector-code.js';
import { Tab } from '../../dist/src/page/tab.js';
import { contextOptionsOf } from '../../dist/src/project/context-options.js';
import { expect, html, test } from './app.js';

async function visit(browser, baseURL, use) {
  const tab = await Tab.open(browser, {
    context: { ...contextOptionsOf(use), baseURL },
    rules: {
      origin: baseURL,
      isLocal: () => true,
      mayLeave: () => false,
      whyReadOnly: () => undefined,
      forbiddenPorts: [],
    },
    inUsersFolder: (text) => text,
    shownOrigin: baseURL,
    noise: [],
    testIdAttribute: use.testIdAttribute ?? 'data-testid',
    styles: false,
  });
  await tab.act({ do: 'goto', path: '/' });
  return { tab, seen: (await tab.look()).page };
}

test('a page is seen with the motion, colours and scripting of the project', async ({ browser, baseURL, routes }) => {
  routes['/'] = html(
    '<p id="a">Still</p><p id="b">Stark</p><script>document.write("<p>Scripted</p>")</script>',
    '<style>#a, #b { display: none } @media (prefers-reduced-motion) { #a { display: block } } @media (forced-colors: active) { #b { display: block } }</style>',
  );
  const use = { reducedMotion: 'reduce', forcedColors: 'active', javaScriptEnabled: false, trace: 'on' };
  const { tab, seen } = await visit(browser, baseURL, use);
  expect(seen.nodes.flatMap(({ ownText }) => ownText || [])).toEqual(['Still', 'Stark']);
  expect(await tab.reenter('/')).toBeUndefined();
  await tab.reset();
  await tab.close();
});

test('each name of a listed testIdAttribute gives a test id', async ({ browser, baseURL, routes }) => {
  const testIdAttribute = 'data-pw,data-ti';
  selectors.setTestIdAttribute(testIdAttribute);
  routes['/'] = html('<button data-pw="open"></button><button data-ti="close"></button>');
  const { tab, seen } = await visit(browser, baseURL, { testIdAttribute });
  const index = seen.nodes.findLastIndex(({ tag }) => tag === 'button');
  expect(seen.nodes.flatMap(({ testId }) => testId ?? [])).toEqual(['open', 'close']);
  expect(selectorCode(await tab.name(seen, index))).toBe("getByTestId('close')");
  expect(selectorStrings(seen, index, testIdAttribute, () => true)).toContainEqual([
    { method: 'locator', args: ['[data-ti="close"]'] },
  ]);
  await tab.close();
});
