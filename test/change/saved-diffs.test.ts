// Diffs and pull requests as people save them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPatch } from '../../src/change/input/patch.js';
import { readChange } from '../../src/change/read-change.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { createProject, type Project } from '../support/project.js';
import { analyze, filesOf, refusal } from './inspect.js';

const utf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');

async function committedChange(): Promise<Project> {
  const project = await createProject({
    'a/café menu.html': '<h1>Thé</h1>\n\n<p>Open</p>\n',
    'old name.js': 'keep();\n',
    'gone.sql': '-- note\nselect 1;\n',
    'logo.png': '\0one',
  });
  project.write({
    'a/café menu.html': '<h1>Café</h1>\n\n<p>Open</p>',
    'old name.js': null,
    'new name.js': 'keep();\n',
    'gone.sql': null,
    'logo.png': '\0two',
    empty: '',
  });
  project.commit('Serve café all day\n\n- Prices must stay');
  return project;
}

test('every form of one diff gives the same hunks', async () => {
  const project = await committedChange();
  const diff = (...args: string[]): string => `${project.git(...args)}\n`;
  const clean = diff('diff', 'HEAD^');
  const forms = {
    clean,
    show: diff('show', '--stat', '--patch'),
    mail: diff('format-patch', '-1', '--stdout'),
    coloured: diff('show', '--color=always'),
    unprefixed: diff('diff', '--no-prefix', 'HEAD^'),
    mnemonic: diff('-c', 'diff.mnemonicPrefix=true', 'diff', 'HEAD^'),
    unquoted: diff('-c', 'core.quotePath=false', 'diff', '-U0', 'HEAD^'),
    windows: `\uFEFF${clean.replaceAll('\n', '\r\n')}`,
    powershell: utf16(clean),
    trimmed: clean.replace(/[ \t]+$/gm, '').trimEnd(),
  };
  const { hunks } = await analyze(project, ['--base', 'HEAD^']);
  expect(hunks.map((hunk) => hunk.summary)).toEqual([
    'Changes "Thé" to "Café" in café menu.html.',
    'Adds the file empty.',
    'Deletes gone.sql and its 2 lines.',
    'Changes the binary file logo.png.',
    'Moves old name.js to new name.js.',
  ]);
  for (const [form, content] of Object.entries(forms)) {
    project.write({ '../saved.diff': content });
    const { map } = await readChange({ cwd: project.dir, diff: '../saved.diff' });
    expect([...new Set(map.hunks.map((hunk) => JSON.stringify(hunk)))], form).toEqual(
      expect.arrayContaining(hunks.map((hunk) => JSON.stringify(hunk))),
    );
    expect(filesOf(map), form).toEqual(hunks.map((hunk) => hunk.file));
    if (['show', 'mail', 'coloured'].includes(form)) {
      expect(map.pr_context, form).toMatchObject({
        title: 'Serve café all day',
        requirement_hints: ['Prices must stay'],
      });
    }
  }
  expect((await analyze(project, ['--diff', '-'], { cwd: '..', input: clean })).hunks).toEqual(hunks);
});

test.each([
  ['--- old/src/a.js\t2026-01-01 10:00:00\n+++ new/src/a.js\t2026-01-02 10:00:00', 'src/a.js', 'modified'],
  ['--- src/a.js.orig\n+++ src/a.js', 'src/a.js', 'modified'],
  ['--- a/src/a.js\n+++ b/src/a.js', 'src/a.js', 'modified'],
  ['--- old/a.js\t1970-01-01 00:00:00\n+++ new/a.js\t2026-01-02 10:00:00', 'a.js', 'added'],
])('diff -u names its file: %j', (header, path, status) => {
  expect(readPatch(`${header}\n@@ -1 +1 @@\n-a\n+b\n`, 'x.diff')).toMatchObject([{ path, status }]);
});

test('a submodule is one changed file, in the short form and in the log form', () => {
  const short =
    'diff --git a/lib b/lib\nindex 1234567..89abcde 160000\n--- a/lib\n+++ b/lib\n@@ -1 +1 @@\n-Subproject commit 1\n+Subproject commit 2\n';
  for (const diff of [short, 'Submodule lib 1234567..89abcde:\n  > Fix it\n']) {
    expect(readPatch(diff, 'x.diff')).toMatchObject([{ path: 'lib', submodule: true }]);
  }
});

test('what is no whole diff is refused with its cause', async () => {
  const project = await createProject({ 'notes.txt': 'Buy milk\n' });
  const header = 'diff --git a/a b/a\n--- a/a\n+++ b/a\n';
  const piped = (input: string): Promise<string> => refusal(project, ['--diff', '-'], { input });
  expect(await refusal(project, ['--diff', 'notes.txt'])).toContain('notes.txt is not a unified diff');
  expect(await refusal(project, ['--diff', 'missing.diff'])).toContain('there is no such file');
  expect(await refusal(project, ['--diff', 'notes.txt', '--base', 'main'])).toContain('both name the change');
  expect(await piped(`${header}@@ -1,3 +1,3 @@\n-a\n+b\n`)).toContain('damaged at line 4: the hunk is shorter');
  expect(await piped(`${header}@@ -1 +1 @@\n-a\n+b\n+c\n`)).toContain('does not match its header');
  expect(await piped('diff --cc a\n--- a/a\n+++ b/a\n@@@ -1 -1 +1 @@@\n')).toContain('combined diff');
});

test('--pr-json supplies the pull request, its base branch and its description', async () => {
  const project = await createProject({ 'a.js': 'one();\n' });
  project.write({ 'release.js': 'two();\n' });
  project.git('switch', '-qc', 'release');
  project.commit('Release');
  project.git('switch', '-qc', 'feature');
  const pr = {
    number: 12,
    url: 'https://example.com/pull/12',
    title: 'Café',
    body: null,
    baseRefName: 'release',
    labels: [],
  };
  project.write({ 'a.js': 'three();\n', '../pr.json': utf16(JSON.stringify(pr, null, 2)) });

  const map = await analyze(project, ['--pr-json', '../pr.json']);

  expect(map).toMatchObject({ pr: { number: 12, url: pr.url }, pr_context: { title: 'Café', body: '' } });
  expect(filesOf(map)).toEqual(['a.js']);
  const piped = (input: string): Promise<string> => refusal(project, ['--pr-json', '-'], { input });
  expect(await piped('title:\tCafé')).toContain('is not JSON');
  expect(await piped('{"number":"12"}')).toContain('"number"');
  expect(await piped('{"name":"app"}')).toContain('no field of a pull request');
});

test('any diff that git makes is read to the same files and lines', async () => {
  const project = await createProject({ keep: '' });
  const line = fc.constantFrom(
    '',
    ' ',
    '-- x',
    '++ x',
    '@@ -1 +1 @@',
    'diff --git a/x b/x',
    '\\ No newline',
    'é',
    '- ',
    'a\u2028b',
  );
  const lines = fc.array(line, { maxLength: 12 });
  const name = fc.string({
    unit: fc.constantFrom('a', 'b', ' ', 'é', '"', '\t', ' b', '\\'),
    minLength: 1,
    maxLength: 5,
  });
  const samples = fc.sample(fc.record({ name, before: lines, after: lines, end: fc.constantFrom('', '\n') }), {
    seed: 7,
    numRuns: 150,
  });
  const files = samples.map((sample, index) => ({ ...sample, path: `${index}/${sample.name}` }));
  const textOf = (side: string[], end: string): string => ['first', ...side, 'last'].join('\n') + end;
  project.write(Object.fromEntries(files.map((file) => [file.path, textOf(file.before, '\n')])));
  project.commit('Before');
  project.write(Object.fromEntries(files.map((file) => [file.path, textOf([...file.after, 'new'], file.end)])));

  const change = await readChange({ cwd: project.dir });

  expect(change.files.map((file) => file.path).sort()).toEqual(files.map((file) => file.path).sort());
  for (const { path, before, after } of files) {
    const hunks = change.files.find((file) => file.path === path)?.hunks ?? [];
    const result = textOf(before, '').split('\n');
    for (const { line: at, text } of hunks.flatMap((hunk) => hunk.removed).reverse())
      expect(result.splice(at - 1, 1)).toEqual([text]);
    for (const { line: at, text } of hunks.flatMap((hunk) => hunk.added)) result.splice(at - 1, 0, text);
    expect(result).toEqual(['first', ...after, 'new', 'last']);
  }
});

test('a scrambled diff is read or refused, and never crashes the reader', async () => {
  const lines = (await committedChange()).git('format-patch', '-1', '--stdout').split('\n');
  const scrambled = fc.oneof(fc.subarray(lines), fc.shuffledSubarray(lines));
  const readOrRefuse = (picked: string[]): boolean => {
    try {
      return readPatch(picked.join('\n'), 'x.diff').every((file) => file.path !== '');
    } catch (error) {
      return error instanceof ProctorError;
    }
  };
  fc.assert(fc.property(scrambled, readOrRefuse), { seed: 7, numRuns: 2000 });
});

test('a diff of words is refused, although its hunks have the length of a real one', async () => {
  const project = await createProject({ 'a.js': '  one();\n' });
  project.write({ 'a.js': '  two();\n' });

  expect(() => readPatch(project.git('diff', '--word-diff'), 'x.diff')).toThrow('a hunk without a changed line');
});

test("spaces at the end of a saved diff's lines raise no risk", async () => {
  const project = await createProject({ 'note.jsx': 'export const Note = () => (\n  <p>\n    Open\n  </p>\n);\n' });
  project.replace('note.jsx', 'Open', 'Closed');
  project.write({ '../saved.diff': `${project.git('diff').replace(/^[ +-] .*/gm, '$&  ')}\n` });

  expect((await readChange({ cwd: project.dir, diff: '../saved.diff' })).map.hunks).toMatchObject([{ risk: 'low' }]);
});
