// The two copies, from real repositories and with no app started.
import { execFileSync, spawnSync } from 'node:child_process';
import fs, { existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { Copies } from '../../dist/src/app/copy/copies.js';
import { movePaths } from '../../dist/src/app/copy/places.js';
import { createProject } from '../support/project.js';

async function layOut(repo, base: string, root = repo.dir) {
  vi.stubEnv('PROCTOR_CACHE_DIR', repo.env.PROCTOR_CACHE_DIR);
  const project = { root, dir: root, config: { projects: [], env: repo.env } };
  const copies = new Copies(project, { base, commands: '', notes: new Set(), progress() {} });
  try {
    for (const side of ['head', 'base']) await copies.prepare(side);
  } finally {
    copies.release();
  }
  const both = (file: string) => ['head', 'base'].map((side) => path.join(copies.rootOf(side), file));
  return {
    both,
    read: (file: string) => both(file).map((one) => (existsSync(one) ? readFileSync(one, 'utf8') : null)),
  };
}

test('the sides differ by the diff alone, and are brought up to date in place', async () => {
  const repo = await createProject({
    '.gitignore': 'flags.json\ndist\n',
    'package.json': '{ "scripts": { "build": "true" } }',
    'app.js': 'one',
    'gone.js': 'old',
    'tests/a.spec.js': 'old test',
  });
  const base = repo.git('rev-parse', 'HEAD');
  repo.write({
    'app.js': 'two',
    'gone.js': null,
    'new/page.js': 'new',
    'flags.json': '{}',
    'dist/app.js': 'two',
    'tests/a.spec.js': 'new test',
    'node_modules/own/index.js': 'mine',
  });

  const { both, read } = await layOut(repo, base);
  expect(['app.js', 'gone.js', 'flags.json', 'dist/app.js', 'tests/a.spec.js'].map(read)).toEqual([
    ['two', 'one'],
    [null, 'old'],
    ['{}', '{}'],
    [null, null],
    ['new test', 'new test'],
  ]);
  expect(both('new').map(existsSync)).toEqual([true, false]);
  expect(new Set(both('app.js').map((file) => Math.floor(statSync(file).mtimeMs))).size).toBe(1);
  expect(both('').map((cwd) => execFileSync('git', ['branch', '--show-current'], { cwd, encoding: 'utf8' }))).toEqual([
    'main\n',
    'main\n',
  ]);

  for (const file of [...both('node_modules/own/index.js'), ...both('flags.json'), ...both('left.txt')])
    writeFileSync(file, 'written');
  expect(repo.read('node_modules/own/index.js')).toBe('mine');
  const again = await layOut(repo, repo.commit('Move on'));
  expect(again.both('')).toEqual(both(''));
  expect(['app.js', 'node_modules/own/index.js', 'left.txt'].map(again.read)).toEqual([
    ['two', 'two'],
    ['mine', 'mine'],
    [null, null],
  ]);
});

test('a submodule is at its recorded commit, and one that the clone lacks is said', async () => {
  const [library, repo] = [await createProject({ 'word.txt': 'old' }), await createProject({ 'app.js': '' })];
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.dir, 'library');
  const base = repo.commit('Add the library');
  repo.write({ 'library/word.txt': 'new' });
  expect((await layOut(repo, base)).read('library/word.txt')).toEqual(['new', 'old']);

  repo.git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},library`);
  repo.git('commit', '-qm', 'Point elsewhere');
  await expect(layOut(repo, 'HEAD')).rejects.toThrow('the submodule library at 1111111');
});

test('a filter of .git/config applies at base, in a sparse and blobless clone of a SHA-256 repository', async () => {
  const repo = await createProject({
    'origin/.gitattributes': '*.txt filter=loud',
    'origin/app/a.txt': 'old',
    'origin/other/b.js': 'old',
  });
  const git = (folder: string, ...args: string[]) =>
    repo.git('-C', folder, '-c', 'user.name=A', '-c', 'user.email=a@b.test', ...args);
  git('origin', 'init', '-q', '--object-format=sha256');
  git('origin', 'config', 'uploadpack.allowFilter', 'true');
  git('origin', 'add', '-A');
  git('origin', 'commit', '-qm', 'One');
  repo.write({ 'origin/app/a.txt': 'new', 'origin/other/b.js': 'new' });
  git('origin', 'commit', '-qam', 'Two');
  const filter = ['-c', 'filter.loud.smudge=tr a-z A-Z', '-c', 'filter.loud.clean=tr A-Z a-z'];
  git('.', 'clone', '-q', '--sparse', '--filter=blob:none', ...filter, `file://${repo.dir}/origin`, 'clone');
  git('clone', 'sparse-checkout', 'set', 'app');

  const { read } = await layOut(repo, git('clone', 'rev-parse', 'HEAD^'), path.join(repo.dir, 'clone'));
  expect(['app/a.txt', 'other/b.js'].map(read)).toEqual([
    ['NEW', 'OLD'],
    [null, null],
  ]);
});

test('a file in Git LFS is whole at base, or the base says that it was not fetched', async ({ skip }) => {
  if (spawnSync('git', ['lfs', 'version']).status !== 0 && !process.env.CI) skip('git-lfs is not installed');
  const repo = await createProject({ '.gitattributes': '*.bin filter=lfs -text' });
  repo.git('lfs', 'install', '--local');
  repo.write({ 'logo.bin': 'old' });
  const base = repo.commit('Add a logo');
  repo.write({ 'logo.bin': 'new' });
  expect((await layOut(repo, base)).read('logo.bin')).toEqual(['new', 'old']);

  repo.write({ '.git/lfs/objects': null });
  await expect(layOut(repo, base)).rejects.toThrow(/its logo\.bin (cannot be had|is in Git LFS)/);
});

test("a package that was copied in from the repository is the base's own", async () => {
  const repo = await createProject({
    'package.json': '{ "dependencies": { "greeting": "file:lib" } }',
    'lib/package.json': '{ "name": "greeting", "version": "1.0.0" }',
    'lib/index.js': 'old',
  });
  repo.write({ 'lib/index.js': 'new', 'node_modules/greeting/index.js': 'new' });

  expect((await layOut(repo, 'HEAD')).read('node_modules/greeting/index.js')).toEqual(['new', 'old']);
  const later = await layOut(repo, repo.commit('Move on'));
  expect(later.read('node_modules/greeting/index.js')).toEqual(['new', 'new']);
});

test("a virtual environment is each side's own, and its editable install leads to that side", async () => {
  const repo = await createProject({ 'shop/word.py': 'old' });
  repo.write({
    'shop/word.py': 'new',
    'env/.gitignore': '*',
    'env/pyvenv.cfg': '',
    'env/bin/tool': `#!${repo.dir}/env/bin/python`,
    'env/lib/python3/site-packages/shop.pth': repo.dir,
  });

  const { both, read } = await layOut(repo, 'HEAD');
  expect(read('env/lib/python3/site-packages/shop.pth')).toEqual(both(''));
  expect(read('env/bin/tool')).toEqual(both('env/bin/python').map((file) => `#!${file}`));
  expect(repo.read('env/lib/python3/site-packages/shop.pth')).toBe(repo.dir);
});

test('a node_modules that is a link is copied, and the links in it stay in the copy', async () => {
  const repo = await createProject({ '.gitignore': 'node_modules\n' });
  repo.write({ '../packages/.pnpm/client/index.js': 'mine', node_modules: null });
  symlinkSync('.pnpm/client', path.resolve(repo.dir, '../packages/client'));
  symlinkSync('../packages', path.join(repo.dir, 'node_modules'));

  const { both } = await layOut(repo, 'HEAD');
  for (const file of both('node_modules/client/index.js')) writeFileSync(file, 'generated');
  expect(repo.read('node_modules/client/index.js')).toBe('mine');
});

test('a full disk gets one message that names the folder, and the next run completes the copy', async () => {
  const repo = await createProject({ 'app.js': 'one' });
  vi.spyOn(fs, 'copyFileSync').mockImplementationOnce((_, target) => {
    writeFileSync(target, 'o');
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  });

  await expect(layOut(repo, 'HEAD')).rejects.toThrow(/cannot copy the project to .*sides: the disk is full/);
  expect((await layOut(repo, 'HEAD')).read('app.js')).toEqual(['one', 'one']);
});

test("Plug'n'Play finds Yarn's cache from each side, its own workspaces, and the user's Playwright", async () => {
  const repo = await createProject({ '.gitignore': '.pnp.*\n' });
  const locations = [
    '../cache/ms.zip/node_modules/ms/',
    './.yarn/__virtual__/swr-virtual-1/2/cache/swr.zip/node_modules/swr/',
    './packages/ui/',
    './.yarn/unplugged/playwright-1/node_modules/playwright/',
  ];
  repo.write({ '.pnp.cjs': locations.map((one) => `"packageLocation": "${one}",`).join('\n') });

  const [head] = (await layOut(repo, 'HEAD')).read('.pnp.cjs');
  expect([...head.matchAll(/: "(.*)"/g)].map(([, location]) => location)).toEqual([
    '../../../../ms.zip/node_modules/ms/',
    './.yarn/__virtual__/swr-virtual-1/5/swr.zip/node_modules/swr/',
    './packages/ui/',
    '../../../../../app/.yarn/unplugged/playwright-1/node_modules/playwright/',
  ]);
});

test("a link that only the base has does not lead to the user's files", async () => {
  const repo = await createProject({ 'app.js': '' });
  repo.write({ '../uploads/a.txt': 'mine' });
  symlinkSync(path.resolve(repo.dir, '../uploads'), path.join(repo.dir, 'uploads'));
  const base = repo.commit('Link the uploads');
  repo.git('rm', '-q', 'uploads');

  const { both, read } = await layOut(repo, base);
  expect(read('uploads/a.txt')).toEqual([null, 'mine']);
  writeFileSync(both('uploads/a.txt')[1], 'written');
  expect(repo.read('../uploads/a.txt')).toBe('mine');
});

test('a path is moved in each spelling, and a longer name is left', () => {
  expect(movePaths('/a/my app/x file:///a/my%20app /a/my app-2', '/a/my app', '/b c')).toBe(
    '/b c/x file:///b%20c /a/my app-2',
  );
  expect(movePaths('c:\\app\\x "C:\\\\app"', 'C:\\app', 'D:\\copy')).toBe('D:\\copy\\x "D:\\\\copy"');
});
