// Which change `analyze` reads from a repository, and what it says when it cannot.
import { mkdirSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readChange } from '../../src/change/read-change.js';
import { createProject, type Project } from '../support/project.js';
import { analyze, filesOf, refusal } from './inspect.js';

const APP = { 'src/a.js': 'export const a = 1;\n', 'src/b.js': 'export const b = 1;\nexport const bb = 2;\n' };

function commitFile(project: Project, file: string): string {
  project.write({ [file]: `console.log(${JSON.stringify(file)});\n` });
  return project.commit(`Add ${file}`);
}

async function changed(project: Project, cwd = '.'): Promise<string[]> {
  return (await readChange({ cwd: path.join(project.dir, cwd) })).files.map((file) => file.path);
}

test('reads commits, edits and untracked files since the merge base, and writes nothing', async () => {
  const project = await createProject(APP);
  const base = project.git('rev-parse', 'HEAD');
  commitFile(project, 'later-on-main.js');
  project.git('switch', '-qc', 'feature', base);
  const head = commitFile(project, 'committed.js');
  project.write({
    'src/a.js': 'export const a = 2;\n',
    'src/b.js': null,
    'src/moved é.js': APP['src/b.js'],
    '.draft/x.spec.ts': '1',
    'playwright-report/x.html': '1',
  });
  utimesSync(path.join(project.dir, 'committed.js'), 1, 1);
  const state = (): unknown => [
    readFileSync(path.join(project.dir, '.git/index')),
    readdirSync(path.join(project.dir, '.git'), { recursive: true }),
  ];
  const before = state();

  const map = await analyze(project, [], { cwd: 'src' });

  expect(map.pr).toEqual({ number: null, url: null, base_sha: base, head_sha: head });
  expect(map.pr_context.title).toBe('Add committed.js');
  expect(map.hunks.map((hunk) => hunk.summary)).toEqual([
    'Adds committed.js with 1 line.',
    'Changes 1 to 2 in a.',
    'Moves src/b.js to src/moved é.js.',
  ]);
  expect(state()).toEqual(before);
});

test("the user's git settings do not shape the result", async () => {
  const project = await createProject({ 'é/a b.js': 'one();\n\ntwo();\n' });
  project.replace('é/a b.js', 'two', 'three');
  const plain = await analyze(project);
  const settings = {
    'diff.noprefix': 'true',
    'diff.external': 'false',
    'color.ui': 'always',
    'core.quotePath': 'true',
    'diff.relative': 'true',
    'diff.suppressBlankEmpty': 'true',
  };
  for (const setting of Object.entries(settings)) project.git('config', ...setting);

  expect(filesOf(plain)).toEqual(['é/a b.js']);
  expect(await analyze(project, [], { cwd: 'é', env: { GIT_DIFF_OPTS: '-u0' } })).toEqual(plain);
});

test('of a local and a remote default branch, the one that the branch left last is the base', async () => {
  const project = await createProject(APP);
  const start = project.git('rev-parse', 'HEAD');
  project.git('remote', 'add', 'origin', '.');
  project.git('update-ref', 'refs/remotes/origin/main', start);
  const ahead = commitFile(project, 'unpushed.js');
  expect(await changed(project)).toEqual(['unpushed.js']);

  project.git('switch', '-qc', 'feature');
  commitFile(project, 'mine.js');
  expect(await changed(project)).toEqual(['mine.js']);

  project.git('update-ref', 'refs/remotes/origin/main', ahead);
  project.git('branch', '-f', 'main', start);
  expect(await changed(project)).toEqual(['mine.js']);
});

test('a default branch of another name, a detached head and a worktree', async () => {
  const project = await createProject(APP);
  project.git('branch', '-m', 'production');
  project.git('switch', '-qc', 'feature');
  commitFile(project, 'mine.js');
  expect(await changed(project)).toEqual(['mine.js']);

  project.git('branch', 'other');
  expect(await refusal(project)).toContain('cannot tell which branch is the default');
  expect(filesOf(await analyze(project, ['--base', 'production']))).toEqual(['mine.js']);

  project.git('remote', 'add', 'origin', '.');
  project.git('update-ref', 'refs/remotes/origin/production', 'production');
  project.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/production');
  project.git('worktree', 'add', '-q', '--detach', '../second copy');
  project.write({ '../second copy/new.js': 'run();\n' });
  expect(await changed(project, '../second copy')).toEqual(['mine.js', 'new.js']);
});

test('a merge in conflict is read as the files stand', async () => {
  const project = await createProject(APP);
  project.git('branch', 'feature');
  project.replace('src/a.js', '1', '2');
  project.commit('Two');
  project.git('switch', '-q', 'feature');
  project.replace('src/a.js', '1', '3');
  project.commit('Three');
  expect(() => project.git('merge', 'main')).toThrow();
  expect(await changed(project)).toEqual(['src/a.js']);
});

test('an empty diff exits 0 and says so', async () => {
  const { code, stdout, stderr } = await (await createProject(APP)).proctor(['analyze']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ hunks: [], categories_present: [] });
  expect(stderr).toBe('No changes in main...HEAD, so there is nothing to prove.\n');
});

test('no repository, no commits, an unknown base and an unrelated one each get their message', async () => {
  const project = await createProject(APP);
  mkdirSync(path.join(project.dir, '../plain'));
  expect(await refusal(project, [], { cwd: '../plain' })).toContain('is not in a git repository');
  expect(await refusal(project, ['--base=--nope'])).toContain('unknown base "--nope"');
  project.git('checkout', '-q', '--orphan', 'fresh');
  expect(await refusal(project)).toContain('has no commits');
  project.commit('Unrelated');
  expect(await refusal(project)).toContain('main and HEAD share no history');
});

test('a shallow clone is never read as no changes', async () => {
  const project = await createProject(APP);
  project.git('switch', '-qc', 'feature');
  commitFile(project, 'mine.js');
  const url = pathToFileURL(project.dir).href;
  project.git('clone', '-q', '--depth=1', url, '../one');
  project.git('clone', '-q', '--depth=1', '--no-single-branch', url, '../all');

  expect(await refusal(project, [], { cwd: '../one' })).toContain('this clone is shallow');
  expect(await refusal(project, ['--base', 'main'], { cwd: '../all' })).toMatch(
    /cannot compare with origin\/main.*\n.*--unshallow/,
  );
});
