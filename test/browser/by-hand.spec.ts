// Steps that come from elsewhere than the reader: a person in the browser, and a bug's test spec.
import { testSpecOf } from '../../dist/generators/spec/test-spec.js';
import { readFlows } from '../../dist/generators/written/formats.js';
import { watchPerson } from '../../dist/generators/written/walk/watch-person.js';
import { Tab } from '../../dist/src/page/tab.js';
import { expect, html, test } from './app.js';

const FORM = `<label>Name <input id="who"></label><button onclick="out.textContent += 'Hello ' + who.value">Greet</button><p id="out"></p>`;

test('what a person does is noted, and done once', async ({ browser, baseURL, routes }) => {
  routes['/'] = html(FORM);
  const rules = {
    origin: baseURL,
    isLocal: () => true,
    mayLeave: () => false,
    whyReadOnly: () => undefined,
    forbiddenPorts: [],
  };
  const tab = await Tab.open(browser, {
    context: { baseURL },
    rules,
    shownOrigin: baseURL,
    inUsersFolder: String,
    noise: [],
    testIdAttribute: 'data-testid',
  });
  await tab.page.goto('/');
  const person = async () => {
    await tab.page.waitForFunction('window.__proctorWatch');
    await tab.page.getByLabel('Name').pressSequentially('Ada');
    await tab.page.getByRole('button').click();
    await expect(tab.page.locator('#out')).toHaveText('Hello Ada');
  };
  expect(await watchPerson(tab, false, person(), false)).toEqual({
    steps: [
      expect.objectContaining({ do: 'fill', value: 'Ada' }),
      { do: 'click', target: [expect.objectContaining({ name: 'Greet' })] },
    ],
    checks: [],
  });
  await tab.close();
});

test("a bug's test spec is read back, and its selectors find their elements", async ({ page, show }) => {
  const steps = [
    { do: 'goto', path: '/' },
    { do: 'fill', target: [{ by: 'label', value: 'Name' }], value: 'Ada' },
    {
      do: 'click',
      target: [
        { by: 'css', value: 'main', hasText: 'Name' },
        { by: 'role', value: 'button', name: 'Greet', exact: true },
      ],
    },
  ];
  const scenario = {
    id: '7',
    title: 'greets',
    use: {},
    steps,
    checks: [{ is: 'visible', target: [{ by: 'text', value: 'Hello Ada' }] }],
  };
  const [flow] = await readFlows(testSpecOf(scenario, false), 'bug.json');
  const [field, button, text] = flow.steps.flatMap(({ intents }) =>
    intents.flatMap(({ target }) => (target ? page.locator(target.selector) : [])),
  );
  await show(FORM);
  await field.fill('Ada');
  await button.click();
  await expect(text).toBeVisible();
  expect(testSpecOf({ ...scenario, steps: [...steps, { do: 'reload' }] }, false)).toBeUndefined();
});
