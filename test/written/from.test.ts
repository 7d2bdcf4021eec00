import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { createProject } from '../support/project.js';
import { createSite, generate, page } from '../support/site.js';

test('each format gives a green draft on the library, and breaking the app turns each red', async () => {
  const library = await createProject('examples/library');
  library.replace('playwright.config.js', "testDir: './e2e',", "testDir: './e2e', expect: { timeout: 1000 },");
  const { items, verdict } = await generate(library, 0, ['--from', 'flows']);
  expect(verdict).toBe('go');
  expect(items.map(({ status, proof, reason }) => proof ?? `${status}: ${reason}`)).toEqual([
    ...Array(5).fill('unproven'),
    'skipped: deprecated',
  ]);
  expect(library.read('.draft/lend-book.spec.ts')).toContain(
    "{ type: 'manual', description: 'Stamp the due date into the book' }",
  );

  library.replace('validation.js', 'Enter a title.', 'Oops');
  library.replace('store.js', 'LOAN_DAYS = 21', 'LOAN_DAYS = 211');
  library.replace('store.js', "1818, genre: 'Fiction'", "1818, genre: 'Poetry'");
  library.replace('views/book.js', 'for good?', 'now?');
  library.replace('views/members.js', 'members.map(', 'members.slice(0, 2).map(');
  const run = await library.playwright(['test', '.draft', '--reporter=json']);
  expect(JSON.parse(run.stdout).stats).toMatchObject({ expected: 0, unexpected: 5 });
});

const PLAYGROUND = page(
  'Playground',
  `<meta name="viewport" content="width=device-width"><script src="/menu.js"></script><p role="status"></p>
  <label>Note <input value="old"></label> <label><input type="checkbox"> Gift wrap</label> <input type="file" hidden onchange="say(files[0].name)">
  <button onmouseenter="say('hovered')">Help</button> <button onclick="say(confirm('Sure?') ? 'yes' : 'no')">Ask</button>
  <button id="menu" onclick="toggle()">Menu</button> <button onclick="fetch('/api/items')">Load</button>
  <p draggable="true">Card</p><p ondragover="return false" ondrop="say('dropped')">Done</p>
  <p style="height:80px;touch-action:none" ontouchstart="t=Date.now();x=event.touches[0].clientX" ontouchend="say(x>event.changedTouches[0].clientX+50?'swiped':Date.now()-t>600?'held':'')">Photo strip</p>
  <table><tr><td>Lamp</td><td><button onclick="closest('tr').remove()">Delete</button></td></tr><tr><td>Rug</td><td><button>Delete</button></td></tr></table><p>11 items</p>`,
);
const MENU = `function say(text) { document.querySelector('[role=status]').textContent = text; }
let open = false;
function toggle() { if (!open) open = true; else open = false; }`;

const CASES = `#Case 1: verbs
Hover over "Help" and verify the toast says "hovered".
Clear the Note field. The Note field is empty.
Click the Note field, type "new" and press Tab. Check "Gift wrap".
Verify the Note field has the value "new" and "Gift wrap" is checked.
Click "Ask". A dialog appears saying "Sure?". Dismiss the dialog. The toast says "no".
Drag "Card" to "Done", then verify "dropped" is shown.
Upload "note.txt" and verify "note.txt" is shown.
Click "Load". GET /api/items returns 200.
Click Delete next to "Lamp". Verify "Lamp" is gone and 1 row is shown.
Scroll to the bottom, take a screenshot and reload the page.
Verify the URL is / and the page title is "Site".
Send a GET request to /api/items. The response status is 200. The response field "0.name" is "Lamp".

#Case 2: unmet
Verify "1 items" is visible

#Case 3: unclear
Verify the mood is calm
Click "Delete"
Verify "Lamp" is gone
`;

const SPEC = {
  bugId: '7',
  instrumentation: {
    variables: [{ name: 'open', file: 'public/menu.js', locations: [{ after: 'open = true;', label: 'SET' }] }],
  },
  testSpec: {
    setup: { navigate: '/', actions: [{ type: 'evaluate', function: '() => say("ready")' }] },
    assertions: [
      {
        id: 'A1',
        description: 'the menu opens',
        precondition: { element: '[role=status]', operator: 'matches', expect: '^rea' },
        action: { type: 'click', selector: '#menu' },
        postcondition: { consoleLog: '[BUGFIX-7] open', operator: 'equals', expect: true },
      },
    ],
  },
};

test('the verbs work, and what is unmet or unclear stays red', { tags: 'long' }, async () => {
  const site = await createSite({
    'public/index.html': PLAYGROUND,
    'public/menu.js': MENU,
    'api.js': "module.exports = { 'GET /api/items': () => ({ json: [{ name: 'Lamp' }] }) };",
    'cases.txt': CASES,
    'bug.json': JSON.stringify(SPEC),
    'phone.md':
      '### Workflow 1: Gestures\n1. Swipe left on "Photo strip"\n   - Verify "swiped" appears\n2. Long press "Photo strip"\n   - Verify "held" appears\n3. Tap "Menu"',
  });
  const { items } = await generate(site, 1, ['--from', 'cases.txt', 'bug.json']);
  const [verbs, unmet, unclear, bug] = items;
  expect([verbs, bug].map(({ evidence }) => evidence)).toEqual([
    expect.stringContaining('It passed'),
    expect.stringContaining('It passed'),
  ]);
  expect(unmet).toMatchObject({ status: 'fail', proof: 'failing', triage: { location: 'cases.txt:16' } });
  expect(unclear).toMatchObject({ status: 'skipped', did_not_run: true });
  expect(unclear.evidence).toMatch(/cases.txt:19: .*not understood.*\ncases.txt:20: .*matches 2 elements.*"Lamp.*"Rug/);
  expect(site.git('status', '--porcelain')).toBe('');

  const refused = await site.proctor(['promote', 'unclear', '--yes']);
  expect(refused).toMatchObject({ code: 1, stdout: expect.stringContaining('It is not whole. cases.txt:19') });

  const phone = await generate(site, 0, ['--from', 'phone.md', '--device', 'iphone 13']);
  expect(site.read(phone.items[0].file)).toMatch(/devices\['iPhone 13'\][\s\S]*\.tap\(\)/);
});

const flows = (...parts) =>
  parts
    .map(
      ([title, ...steps]) =>
        `## Workflow: ${title}\n${steps.map((step, index) => `${index + 1}. ${step}`).join('\n')}\n`,
    )
    .join('\n');

test('drafts fit the suite, and follow their flows through a promotion', { tags: 'long' }, async () => {
  const [greet, look] = [
    ['Greet', 'Open /form', 'Type "Ada" into Name', 'Click "Greet"', 'Verify "Hello Ada" appears'],
    ['Look', 'Verify the "Home" heading is visible'],
  ];
  const site = await createSite({
    'public/form.html': page(
      'Form',
      `<label>Name <input id="who"></label><button onclick="out.textContent='Hello '+who.value">Greet</button><p id="out"></p>`,
    ),
    'tests/form-page.js':
      "class FormPage { constructor(page) { this.name = page.locator('#who'); } }\nmodule.exports = { FormPage };",
    'tests/fixtures.js':
      "const base = require('@playwright/test');\nconst { FormPage } = require('./form-page');\nexports.expect = base.expect;\nexports.test = base.test.extend({ form: async ({ page }, use) => { await use(new FormPage(page)); } });",
    'tests/form.spec.js':
      "const { expect, test } = require('./fixtures');\ntest('has a name', async ({ page, form }) => {\n  await page.goto('/form');\n  await expect(form.name).toBeVisible();\n});\n",
    'flows.md': flows(greet, look),
  });
  await generate(site, 0, ['--from', 'flows.md', '--page-objects']);
  expect(site.read('.draft/greet.spec.ts')).toMatch(
    /from '\.\.\/tests\/fixtures'[\s\S]*form\.name\.fill\('Ada'\)[\s\S]*formPage2\w*\.greetButton\.click/,
  );
  site.replace(
    '.draft/greet.spec.ts',
    ".fill('Ada');\n",
    ".fill('Ada');\n  // CUSTOM: it has the focus\n  await expect(form.name).toBeFocused();\n",
  );
  const promoted = await site.proctor(['promote', 'greet', '--yes']);
  expect(promoted.stdout).toContain('tests/greet.spec.js belongs with tests/form.spec.js');
  const before = site.read('tests/greet.spec.js');

  site.write({ 'flows.md': flows(greet.map((step) => step.replace('Ada', 'Bo'))) });
  const { items, notes } = await generate(site, 0, ['--from', 'flows.md']);
  expect(items[0].evidence).toContain('An update of the promoted test tests/greet.spec.js');
  expect(notes.join()).toContain('look.spec.ts is gone or deprecated. The draft stays');
  const asked = await site.proctor(['promote', 'greet']);
  expect(asked).toMatchObject({ code: 2, stdout: expect.stringMatching(/- .*fill\('Ada'\)[\s\S]*\+ .*fill\('Bo'\)/) });
  expect(site.read('tests/greet.spec.js')).toBe(before);
  expect((await site.proctor(['promote', 'greet', '--yes'])).code).toBe(0);
  expect(site.read('tests/greet.spec.js')).toMatch(/fill\('Bo'\);\n {2}\/\/ CUSTOM: it has the focus\n.*toBeFocused/);

  const last = await generate(site, 0, ['--from', 'flows.md', '--yes']);
  expect(last.items).toMatchObject([{ status: 'skipped', file: 'tests/greet.spec.js' }]);
  expect(site.exists('.draft/look.spec.ts')).toBe(false);
});

test('exploring reports what is broken, and drafts the life of a record', async () => {
  const notes = `<form onsubmit="event.preventDefault(); if (!t.value) return err.textContent = 'Enter a title.';
    list.insertAdjacentHTML('beforeend', '<li>' + t.value + ' <button onclick=parentNode.remove()>Delete</button></li>'); t.value = ''">
    <label>Title <input id="t"></label><button>Add</button><p id="err"></p></form><ul id="list"></ul><a href="/gone">Archive</a>`;
  const site = await createSite({ 'public/index.html': page('Notes', notes) });
  const { items, findings } = await generate(site, 1, ['--explore', '/']);
  expect(findings).toMatchObject([{ title: '/gone → it answers 404, and / links to it' }]);
  expect(items.map(({ what, status }) => `${status} ${what}`)).toEqual([
    'pass home: the page loads',
    'pass home: the empty form is refused',
    'pass home: creating and deleting a record',
  ]);
  expect(site.read('.draft/cases.md')).toContain('Click the "Delete" button in the "{unique}" item');
});

test('exploring takes an app that runs already, in a project without a config', async () => {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(page('Notes', '')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const project = await createProject({ 'package.json': '{}' });
  const { items } = await generate(project, 0, ['--explore', `http://127.0.0.1:${server.address().port}`]);
  expect(items).toMatchObject([{ what: 'home: the page loads', status: 'pass' }]);
});
