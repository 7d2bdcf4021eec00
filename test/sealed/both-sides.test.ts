/** @module-tag browser */
// Starting and stopping the two sides.
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { isListening } from '../support/site.js';
import { openSides, scripts, serving } from './open-app.js';

async function changedApp(files = {}) {
  const repo = await createProject({
    'package.json': scripts({ dev: 'node server.js' }),
    'server.js': serving("'old'"),
    ...files,
  });
  repo.write({ 'server.js': serving("'new'") });
  return repo;
}

test('the base starts beside the head without being asked for, and once', async () => {
  const { app, said, get } = await openSides(await changedApp(), { startsBaseEarly: true });

  expect(await get('head')).toBe('new');
  await expect.poll(() => app.isUp('base'), { timeout: 60_000 }).toBe(true);
  expect([await get('base'), await get('head')]).toEqual(['old', 'new']);
  expect(said.filter((line) => line.startsWith('Starting'))).toHaveLength(2);
});

test('both sides may be asked for at once, and again after they were closed', async () => {
  const { app, get } = await openSides(await changedApp());

  expect(await Promise.all([get('head'), get('base')])).toEqual(['new', 'old']);
  await app.close();
  expect(await Promise.all([get('base'), get('head')])).toEqual(['old', 'new']);
});

test('closing does not wait for a base that never comes up', async () => {
  const repo = await changedApp({ 'server.js': 'setInterval(() => {}, 1000);' });
  const { app, said, get } = await openSides(repo, { startsBaseEarly: true });

  expect(await get('head')).toBe('new');
  await expect.poll(() => said.join(), { timeout: 60_000 }).toContain('Starting the app at base');
  await app.close();
  expect(await isListening(repo.env.PORT)).toBe(false);
});

test('a base that fails early leaves the head up, and says why when it is asked for', async () => {
  const repo = await changedApp({ 'server.js': "throw new Error('no such table');" });
  const { app, get } = await openSides(repo, { startsBaseEarly: true });

  expect(await get('head')).toBe('new');
  await expect(app.use('base')).rejects.toThrow(/the base could not run[\s\S]*no such table/);
  expect(app.isUp('head')).toBe(true);
});

test("a project's own server starts on each side, and not that of a project that is no default", async () => {
  const repo = await changedApp({
    'playwright.config.js': `const url = 'http://localhost:' + process.env.PORT;
module.exports = { use: { baseURL: url }, projects: [
  { name: 'web', webServer: { command: 'node server.js', url } },
  { name: 'rare', default: false, webServer: { command: 'exit 1', port: Number(process.env.API_PORT) } },
] };`,
  });
  const { get } = await openSides(repo);

  expect([await get('head'), await get('base')]).toEqual(['new', 'old']);
});

test.each([
  ['beside a container', "setup: ['echo docker && node seed.js', 'node server.js']"],
  ['before a server that proctor does not start', 'setup: [node seed.js]\nbase_url: http://localhost:PORT'],
])('a seed %s is not run on the data of the user', async (_, settings) => {
  const repo = await changedApp({ 'package.json': '{}', 'seed.js': "require('node:fs').writeFileSync('seeded', '')" });
  repo.write({ '.pr-test.yml': settings.replace('PORT', repo.env.PORT) });

  await expect((await openSides(repo)).get('head')).rejects.toThrow('would change your data');
  expect(repo.exists('seeded')).toBe(false);
});
