import { once } from 'node:events';
import { expect, test } from 'vitest';
import { BROKEN } from '../../bench/heal/broken.js';
import { type Case, pageOf, specOf } from '../../bench/heal/site.js';
import { button, click, form, STALE } from '../../bench/heal/stale.js';
import { resultsOf, siteWith } from './site.js';

const named = (...names: string[]): Case[] => [...STALE, ...BROKEN].filter(({ name }) => names.includes(name));

const OUTDATED: Case = {
  name: 'outdated',
  page: '<h1>Your orders</h1>',
  change: [['Your orders', 'Order history']],
  test: "await expect(page.getByRole('heading')).toHaveText('Your orders', { timeout: 1000 });",
};

test('heals what is stale, proposes an expectation, and leaves the rest red and untouched', async () => {
  const site = await siteWith([
    ...named('page-object', 'neighbour-synonym'),
    OUTDATED,
    {
      name: 'run-time',
      page: form('<button>Pin it</button>'),
      change: [['Pin it', 'Tack it']],
      test: click("getByText(['Pin', 'it'].join(' '))"),
    },
    {
      name: 'flaky',
      page: '',
      top: "import fs from 'node:fs';",
      test: "const ran = fs.existsSync('../ran');\nfs.writeFileSync('../ran', '');\nexpect(ran).toBe(true);",
    },
  ]);
  const edited = `// Not committed.\r\n${site.read('tests/team-page.ts')}`;
  site.write({ 'tests/team-page.ts': edited });

  const results = await resultsOf(site, 'heal');

  expect(Object.fromEntries(results.items.map(({ what, status, reason }) => [what, `${status}: ${reason}`]))).toEqual({
    'page-object': expect.stringMatching(/^pass: Healed/),
    'neighbour-synonym': expect.stringMatching(/^fail: .*"Save" is gone/),
    outdated: expect.stringMatching(/^fail: .*only you can accept/),
    'run-time': expect.stringMatching(/^fail: .*built at run time/),
    flaky: expect.stringMatching(/^pass: .*flaky/),
  });
  expect(results.code).toBe(1);
  expect(site.git('status', '--short')).toBe(' M tests/team-page.ts');
  expect(site.read('tests/team-page.ts')).toBe(edited.replace('"Invite"', '"Add member"'));
  expect(site.read(`.proctor/runs/${results.run_id}/patches/heal.patch`)).toContain("toHaveText('Order history'");

  expect((await resultsOf(site, 'heal', 'outdated', '--accept-changes')).code).toBe(0);
  expect(site.read('tests/outdated.spec.ts')).toContain('Order history');
});

test('mends a control inside has, only proposes other words for a record, and gives a command that git takes', {
  tags: 'long',
}, async () => {
  const rows =
    '<ul><li><h2>Lamp</h2> <button>Edit</button> <a href="#" data-meant>Open</a></li>\n<li><h2>Desk</h2> <a href="#">Open</a></li></ul>';
  const opening = (inner: string): string =>
    click(`getByRole('listitem').filter({ has: page.${inner} }).getByRole('link')`);
  const site = await siteWith([
    { name: 'control', page: rows, change: [['Edit', 'Modify']], test: opening(button('Edit')) },
    {
      name: 'record',
      page: rows,
      change: [['Lamp', 'Light']],
      test: opening("getByRole('heading', { name: 'Lamp' })"),
    },
  ]);
  site.replace('tests/record.spec.ts', 'test(', '// Not staged.\ntest(');

  const { stdout } = await site.proctor(['heal']);

  expect(site.read('tests/control.spec.ts'), stdout).toContain(`has: page.${button('Modify')}`);
  expect(site.read('tests/record.spec.ts')).toContain('Lamp');
  site.git(...(/To apply what is proposed: git (.*)/.exec(stdout)?.[1] ?? stdout).split(' '));
  expect(site.read('tests/record.spec.ts')).toMatch(/Not staged[\s\S]*'Light'/);
});

test('in CommonJS, a dry run leaves a patch for a moved import and the locator behind it, and a kill leaves nothing', {
  tags: 'long',
}, async () => {
  const helper = `exports.save = (page) => page.${button('Save')}.click();\r\n`;
  const site = await siteWith(
    [
      {
        name: 'moved',
        page: form('<button>Save</button>'),
        change: [['Save', 'Update']],
        files: { 'tests/steps.js': helper },
        filesAtHead: { 'tests/steps.js': null, 'tests/support/steps.js': helper },
        top: "import { save } from './steps';",
        test: 'await save(page);',
      },
    ],
    'commonjs',
  );
  const results = await resultsOf(site, 'heal', '--dry-run');
  expect(results.heals.map(({ to, applied }) => [to, applied])).toEqual([
    ['./support/steps', false],
    [button('Update'), false],
  ]);
  expect([results.code, site.git('status', '--short')]).toEqual([1, '']);

  const killed = site.start(['heal']);
  killed.stderr.on('data', (text) => String(text).includes('Rerunning') && killed.kill('SIGKILL'));
  expect((await once(killed, 'exit'))[1]).toBe('SIGKILL');
  expect(site.git('status', '--short')).toBe('');

  site.git('apply', '--3way', `.proctor/runs/${results.run_id}/patches/heal.patch`);
  expect(site.read('tests/support/steps.js')).toBe(helper.replace('Save', 'Update'));
});

test('without a base, heals a draft from the memory, and a spec only where the page is certain', {
  tags: 'long',
}, async () => {
  const page = form('<button id="go">Send</button>\n<button>Sign In</button>\n<button>Draft</button>');
  const site = await siteWith([{ name: 'home', page, test: '' }]);
  const opening = (name: string, locator: string): string => specOf({ name, path: '/home', test: click(locator) });
  site.write({ '.draft/send.spec.ts': opening('send', button('Send')) });
  expect((await resultsOf(site, 'heal', '.draft')).code).toBe(0);

  site.write({
    '.git': null,
    'pages/home.html': pageOf(
      'home',
      page.replace('Send', 'Post').replace('Sign In', 'Sign in').replace('Draft', 'Sketch'),
    ),
    'tests/case.spec.ts': opening('case', "getByText('Sign In', { exact: true })"),
    'tests/unknown.spec.ts': opening('unknown', button('Draft')),
  });
  const { heals, items } = await resultsOf(site, 'heal');

  expect(heals.map(({ file, to, applied }) => [file, to, applied])).toEqual([
    ['.draft/send.spec.ts', button('Post'), true],
    ['tests/case.spec.ts', "getByText('Sign in', { exact: true })", true],
  ]);
  expect(items.filter(({ status }) => status === 'fail').map(({ what }) => what)).toEqual(['unknown']);
});

test('edits nothing while a file does not parse, or the app does not start', async () => {
  const site = await siteWith(named('button-text'));
  site.write({ 'tests/torn.spec.ts': 'test(' });
  const torn = await site.proctor(['heal']);
  expect([torn.code, torn.stdout]).toEqual([1, expect.stringContaining('torn.spec.ts')]);

  site.write({ 'tests/torn.spec.ts': null, 'server.mjs': "throw new Error('no database');" });
  const down = await site.proctor(['heal']);
  expect([down.code, down.stderr]).toEqual([2, expect.stringContaining('no database')]);
  expect(site.git('status', '--short')).toBe(' M server.mjs');
});
