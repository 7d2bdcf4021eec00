// Loaders let a plain `playwright test` find .draft/ with the config untouched: one small file for each draft,
// inside the project's testDir and named to fit its testMatch, which imports the draft.
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { foldersUpTo, readPackageJson } from '../project/package-json.js';
import { matchesProject, type TestProject } from '../project/playwright-config.js';
import type { Project } from '../project/project.js';
import { readText, relativePath, writeWhole } from '../system/files.js';
import { DRAFT_FOLDER, type Draft, listDrafts } from './store.js';
import { namesFor } from './test-file-name.js';

const HEADER = '// Written by proctor, so that Playwright finds a draft. Edit the draft, not this file.';
const IGNORE = [
  '*',
  '# Without a testDir, Playwright skips what git ignores. It reads the braces below as a pattern; git does not.',
  '!{*,*}',
  '',
].join('\n');

/** For each draft's name, the file through which each project reaches it. */
export type Entrances = Map<string, Map<string, string>>;

/** Writes the loaders that the present drafts need, and deletes all others. */
export function syncLoaders(project: Project): Entrances {
  const projects = project.config.projects.filter(({ role }) => role === 'tests');
  const entrances: Entrances = new Map();
  const wanted = new Map<string, string>();
  for (const draft of listDrafts(project.dir)) {
    const named = projects.filter(({ name }) => draft.record?.projects.includes(name));
    const files = new Map<string, string>();
    for (const testProject of named.length > 0 ? named : projects) {
      const file =
        [...files.values()].find((one) => one !== draft.file && matchesProject(testProject, one)) ??
        entranceFor(project, testProject, draft);
      if (file) files.set(testProject.name, file);
      if (file && file !== draft.file) wanted.set(file, loaderText(file, draft.file, project.root));
    }
    entrances.set(draft.name, files);
  }
  for (const folder of new Set(projects.map((testProject) => loaderFolder(project, testProject)))) {
    const present = fastGlob
      .sync('**/*', { cwd: folder, suppressErrors: true })
      .map((file) => path.resolve(folder, file));
    const stale = present.filter((file) => !wanted.has(file) && readText(file)?.startsWith(HEADER));
    for (const file of stale) rmSync(file);
    if ([...wanted.keys()].some((file) => file.startsWith(folder + path.sep)))
      writeWhole(path.join(folder, '.gitignore'), IGNORE);
    else if (stale.length === present.length && existsSync(folder)) rmSync(folder, { recursive: true });
  }
  for (const [file, text] of wanted) if (readText(file) !== text) writeWhole(file, text);
  return entrances;
}

/** Whether a draft can be made to run in this project at all. */
export function canHoldDrafts(project: Project, testProject: TestProject): boolean {
  const takesAnyTitle = testProject.grep.length === 0 || testProject.grep.some((grep) => 'a title'.search(grep) >= 0);
  return (
    testProject.role === 'tests' &&
    takesAnyTitle &&
    namesFor(testProject, loaderFolder(project, testProject), 'draft').length > 0
  );
}

function entranceFor(project: Project, testProject: TestProject, draft: Draft): string | undefined {
  if (!testProject.respectGitIgnore && matchesProject(testProject, draft.file)) return draft.file;
  const names = namesFor(
    testProject,
    loaderFolder(project, testProject),
    draft.name.replace(/\.(spec|test)\.\w+$/, ''),
  );
  // A loader that a setup project would also pick up would run the draft as a part of signing in.
  const isForSetup = (file: string): boolean =>
    project.config.projects.some((one) => one.role !== 'tests' && matchesProject(one, file));
  return names.find((file) => !isForSetup(file)) ?? names[0];
}

function loaderFolder(project: Project, { testDir }: TestProject): string {
  return path.join(testDir, testDir === project.dir ? `${DRAFT_FOLDER}-loaders` : DRAFT_FOLDER);
}

/** A loader whose draft has gone does nothing, so deleting .draft/ breaks no run. */
function loaderText(loader: string, draft: string, root: string): string {
  const target = JSON.stringify(`./${relativePath(path.dirname(loader), draft)}`.replace('./../', '../'));
  const manifest = foldersUpTo(path.dirname(loader), root).map(readPackageJson).find(Boolean);
  const isModule = /\.m[jt]s$/.test(loader) || (manifest?.type === 'module' && !/\.c[jt]s$/.test(loader));
  const lines = isModule
    ? [
        "import { existsSync } from 'node:fs';",
        `if (existsSync(new URL(${target}, import.meta.url))) await import(${target});`,
      ]
    : [`if (require('node:fs').existsSync(require('node:path').join(__dirname, ${target}))) require(${target});`];
  return [HEADER, '/* eslint-disable */', '// @ts-nocheck', ...lines, ''].join('\n');
}
