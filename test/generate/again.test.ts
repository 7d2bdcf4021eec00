import { once } from 'node:events';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { configWith, createSite, generate, isListening, page, proofsOf } from '../support/site.js';

test('a second run starts nothing until the code, a draft or an ignored setting has changed', {
  tags: 'long',
}, async () => {
  const site = await createSite({
    '.gitignore': '.env\nbuilt\n',
    'built/app.js': 'one',
    'public/index.html': page('Home', '<p>Open until five</p>'),
  });
  site.replace('public/index.html', 'five', 'six');
  const first = await generate(site, 0);
  expect(proofsOf(first)).toEqual(['proven']);

  const again = await site.proctor(['generate', '--json']);
  const second = JSON.parse(again.stdout);
  expect(again.stderr).not.toContain('Starting');
  expect(second.items).toEqual(first.items);
  expect(second.notes[0]).toContain(`Nothing has changed since run ${first.run_id}`);
  expect(site.exists(`.proctor/runs/${second.run_id}/${second.items[0].screenshot_ref}`)).toBe(true);

  const startsTheApp = async (args: string[] = []) => {
    const child = site.start(['generate', ...args]);
    let said = '';
    child.stderr.on('data', (text) => {
      said += text;
      if (said.includes('Starting')) child.kill('SIGINT');
    });
    await once(child, 'close');
    return said.includes('Starting');
  };
  expect(await startsTheApp(['--fresh'])).toBe(true);
  const draft = first.items[0].file;
  for (const [file, text] of [
    ['.env', 'THEME=dark\n'],
    [draft, null],
    ['public/index.html', page('Home', '<p>Open until ten</p>')],
  ]) {
    const before = site.exists(file) ? site.read(file) : null;
    site.write({ [file]: text });
    expect(await startsTheApp(), file).toBe(true);
    site.write({ [file]: before });
  }
  expect(await startsTheApp()).toBe(false);
  site.write({ 'built/app.js': 'three' });
  expect(await startsTheApp()).toBe(true);
});

test('a watch proves each edit on servers that stay up, and keeps the drafts of other files', async () => {
  const module = (id: string, text: string) => `document.getElementById('${id}').textContent = '${text}';\n`;
  const site = await createProject({
    'package.json': '{ "name": "site", "scripts": { "dev": "vite --port $PORT --strictPort" } }',
    'playwright.config.js': configWith()
      .replace('node server.js', 'npm run dev')
      .replace('SITE_BROWSER', 'PROCTOR_CHROMIUM'),
    'index.html': page('Home', '<p id="hours"></p><p id="price"></p><script type="module" src="/main.js"></script>'),
    'main.js': "import './hours.js';\nimport './price.js';\n",
    'hours.js': module('hours', 'Open until five'),
    'price.js': module('price', 'Entry is free'),
  });
  const child = site.start(['generate', '--watch']);
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const nextRound = async () => {
    await expect.poll(() => said, { timeout: 200_000 }).toContain('Waiting for an edit');
    const round = said;
    said = '';
    return round;
  };
  expect(await nextRound()).toContain('There are no changes');

  site.replace('hours.js', 'five', 'six');
  const round = await nextRound();
  expect(round).toMatch(/proven .*"Open until five" is now "Open until six"/);
  expect(round).not.toContain('Starting');

  site.replace('hours.js', 'six', 'five');
  expect(await nextRound()).toContain('Retired 1 unedited draft');

  child.kill('SIGINT');
  await once(child, 'close');
  expect(await isListening(site.env.PORT)).toBe(false);
});
