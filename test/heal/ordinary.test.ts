// The healer in suites with template strings, translations, soft assertions and generated specs.
import { expect, test } from 'vitest';
import { doubtAbout } from '../../src/heal/match/wording.js';
import { isOwnHost } from '../../src/triage/signs.js';
import { diagnose } from '../../src/triage/triage.js';
import { createSite, page } from '../support/site.js';

const spec = (body: string, head = '') => `${head}const { test, expect } = require('@playwright/test');
test('presses', async ({ page }) => {
  await page.goto('/');
  ${body}
});
`;
const press = (name: string) => `await page.getByRole('button', { name: ${name} }).click();`;

test('mends templates, keys and neighbours, proposes a doubtful wording, and names the source of a generated spec', async () => {
  const buttons = [
    '<button data-testid="water-fern">Water</button> <button class="e">Edit</button>',
    '<button>Save</button>',
    '<button id="go">Start free trial</button>',
    `<button id="send" onclick="fetch('/send', { method: 'POST' })">Send</button>`,
    '<button id="renew">Renew card</button>',
    '<button>Check out</button>',
    '<button id="on">Forward</button> <a href="/billing">Bills</a>',
    '<p id="n"></p><script>',
    "n.textContent = 3 + ' box' + 's';",
    '',
    "on.onclick = () => history.pushState(0, '', '/welcome');",
    '</script>',
  ];
  const site = await createSite({
    'public/index.html': page('Home', buttons.join('\n')),
    'api.js': "exports['POST /send'] = exports['POST /wipe'] = () => ({ json: {} });",
    'locales/en.json': '{\n  "checkout": "Check out"\n}\n',
    'tests/template.spec.js': spec(`const name = 'fern';\n  await page.getByTestId(\`water-\${name}\`).click();`),
    'tests/edit.spec.js': spec(press("'Edit'")),
    'tests/save.spec.js': spec(press("'Save'")),
    'tests/trial.spec.js': spec(press("'Start free trial'")),
    'tests/send.spec.js': spec(
      `await Promise.all([page.waitForResponse(/send|wipe/), page.getByRole('button', { name: 'Send' }).click()]);`,
    ),
    'tests/forward.spec.js': spec(`${press("'Forward'")}\n  await expect(page).toHaveURL(/\\/\\w+$/);`),
    'tests/key.spec.js': spec(
      press("t('checkout')"),
      "const t = (key) => require('../locales/en.json')[key] ?? 'missing';\n",
    ),
    'tests/boxes.spec.js': spec("await expect(page.locator('#n')).toHaveText('3 boxs');"),
    'tests/card.spec.js': spec(press("'Renew card'"), '// Generated from: card.feature\n'),
    'card.feature': 'Feature: Card\n  Scenario: presses\n    When I press "Renew card"\n',
  });
  for (const [from, to] of [
    ['"water-', '"plant-water-'],
    ['>Edit', '>Change'],
    ['<button>Save</button>', '<button>Save</button>\n<button>Save as preset</button>'],
    ['free trial', 'paid plan'],
    ["'/send'", "'/wipe'"],
    ['>Send', '>Post'],
    ['Renew card', 'Renew my card'],
    ["'s'", "'es'"],
    ['>Forward', '>Onward'],
    ['/welcome', '/billing'],
  ])
    site.replace('public/index.html', from, to);
  site.replace('locales/en.json', 'checkout', 'pay');

  const { items, heals, behaviour } = JSON.parse((await site.proctor(['heal', '--json'])).stdout);
  const item = (name: string) => items.find(({ file }) => file === `tests/${name}.spec.js`);
  expect(site.git('diff', '--name-only', 'tests').match(/\w+(?=\.spec)/g)).toEqual(['edit', 'key', 'save', 'template']);
  expect(site.read('tests/template.spec.js')).toContain(`\`plant-water-\${name}\``);
  expect(site.read('tests/key.spec.js')).toContain("t('pay')");
  expect(site.read('tests/save.spec.js')).toContain('exact: true');
  expect(heals.filter(({ patch }) => patch).map(({ to }) => to)).toEqual([
    '3 boxes',
    expect.stringContaining('Onward'),
    expect.stringContaining('Start paid plan'),
  ]);
  expect(heals.map(({ outcome }) => outcome)).toContain(
    'proposed: the test now comes to /billing, and not to /welcome',
  );
  expect(item('send').reason).toContain('the test now sends POST /wipe');
  expect(item('card')).toMatchObject({
    reason: expect.stringContaining('card.feature:3'),
    triage: { class: 'test-code-error' },
  });
  expect(behaviour).toContainEqual({ url: '/', steps: [], before: '"Edit"', after: '"Change"' });
});

test('a suite without tests is no success', async () => {
  const { code, stderr } = await (await createSite()).proctor(['heal']);

  expect([code, stderr]).toEqual([2, expect.stringContaining('Playwright found no test')]);
});

test.each([
  ['Checkout', 'Chekout TODO', true],
  ['Delete draft', 'Delete account', true],
  ['Kostenlos testen', 'Kostenlos testen und Abo abschließen', true],
  ['Send order', 'Place order', false],
  ['Renew card', 'Renew my card', false],
  ['Bearbeiten', 'Ändern', false],
])('"%s" to "%s" is only proposed: %s', (old, now, isDoubtful) => {
  expect(doubtAbout(old, now) !== undefined).toBe(isDoubtful);
});

const swap = (from: string, to: string) => ({
  file: 'app.js',
  removed: [{ line: 1, text: from }],
  added: [{ line: 1, text: to }],
});
const mismatch = (expected: string, received: string, line: number) => ({
  message: `Error: expect(locator).toHaveText(expected) failed\n\nLocator:  locator('p')\nExpected: "${expected}"\nReceived: "${received}"`,
  location: `a.spec.js:${line}`,
});
const base = { green: { signs: [], responses: {} } };

test('the gravest error of a test decides', () => {
  const errors = [mismatch('Not paid', 'Payment due', 5), mismatch('Total: 45', 'Total: NaN', 6)];
  const hunks = [swap("state = 'Not paid';", "state = 'Payment due';")];

  expect(diagnose({ errors: errors.slice(0, 1), hunks, base }).triage.class).toBe('test-code-error');
  expect(diagnose({ errors, hunks, base }).triage).toMatchObject({ class: 'application-bug', location: 'a.spec.js:6' });
});

test('a corrected spelling that is put together from literals is an outdated expectation', () => {
  const hunks = [swap("label = count + ' box' + 's';", "label = count + ' box' + 'es';")];
  const ruleFor = (received: string) =>
    diagnose({ errors: [mismatch('3 boxs', received, 5)], hunks, base }).triage.rule;

  expect([ruleFor('3 boxes'), ruleFor('2 boxes')]).toEqual(['outdated-expectation', 'regression']);
});

test('a field that only lost its id is no application bug, and one that went is', () => {
  const errors = [
    { message: "Error: locator.fill: Timeout 500ms exceeded.\nCall log:\n  - waiting for locator('#email')" },
  ];
  const classWith = (to: string) =>
    diagnose({ errors, base, hunks: [swap('<input id="email" name="email">', to)] }).triage.class;

  expect(classWith('<input name="email">')).toBe('test-code-error');
  expect(classWith('<p>No email is needed</p>')).not.toBe('test-code-error');
});

test('two sites under one public suffix are two sites', () => {
  expect(
    ['https://api.shop.co.uk', 'https://pay.bank.co.uk'].map((url) => isOwnHost(url, 'https://www.shop.co.uk')),
  ).toEqual([true, false]);
});
