import { expect, test } from 'vitest';
import { isFunction, parseScript, walk } from '../../src/change/source/syntax.js';
import { carryCode } from '../../src/drafts/carry-code.js';

/** Carries the statements of the test called "it". */
function carried(text, rewrite = undefined) {
  const { program } = parseScript('a.spec.ts', text);
  let found = {};
  walk(program, (node, parents) => {
    if (node.type === 'CallExpression' && node.arguments[0]?.value === 'it')
      found = { nodes: node.arguments.find(isFunction).body.body, scopes: [...parents] };
  });
  return carryCode({ file: '/app/e2e/shop/a.spec.ts', text, program }, { ...found, projectDir: '/app', rewrite });
}

test('code brings the imports and declarations that it uses, and no others', () => {
  const text = `import { expect, test } from '../fixtures';
import { signIn, signOut } from './session.js';
import users from '../users.json';
import { unused } from './unused';

const ADMIN = users.admin;
const OTHER = users.other;

test.describe('shop', () => {
  function enter(page) {
    return signIn(page, { who: ADMIN });
  }
  test('it', async ({ page }) => {
    await enter(page);
  });
});`;

  expect(carried(text)).toEqual({
    test: { from: '../e2e/fixtures', name: 'test', hasExpect: true },
    imports: [
      "import { signIn } from '../e2e/shop/session.js';",
      "import users from '../e2e/users.json';",
      'const ADMIN = users.admin;',
      'function enter(page) {\n  return signIn(page, { who: ADMIN });\n}',
    ],
    texts: ['await enter(page);'],
  });
});

test('a require is carried as one, without the test that it also gives', () => {
  const text = "const { shopTest: test, enter } = require('./kit');\ntest('it', async () => { enter('secret'); });";

  expect(carried(text, (node) => (node.value === 'secret' ? 'hidden()' : undefined))).toEqual({
    test: { from: '../e2e/shop/kit', name: 'shopTest', hasExpect: false },
    imports: ["const { enter } = require('../e2e/shop/kit');"],
    texts: ['enter(hidden());'],
  });
});

test("a loop's variable cannot be carried", () => {
  expect(carried("for (const role of ['a', 'b']) test('it', async () => { enter(role); });")).toBe('role');
});
