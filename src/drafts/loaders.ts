// Loaders let a plain `playwright test` find .draft/ with the config untouched: one small file for each draft,
// inside the project's testDir and named to fit its testMatch, which imports the draft.

import { rmSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import {
  importPath,
  isInside,
  makeIgnoredFolder,
  readText,
  removeWithEmptyFolders,
  writeWhole,
} from '../core/system/files.js';
import { isAboutTheApp } from '../project/app-address.js';
import { foldersUpTo, readPackageJson } from '../project/package-json.js';
import { matchesProject, type TestProject } from '../project/playwright-config.js';
import type { Project } from '../project/project.js';
import { DRAFT_FOLDER, type Draft, listDrafts } from './store.js';
import { namesFor, stemOf } from './test-file-name.js';

const HEADER = '// Written by proctor, so that Playwright finds a draft. Edit the draft, not this file.';
const IGNORE = [
  '*',
  '# Without a testDir, Playwright skips what git ignores. It reads the braces below as a pattern; git does not.',
  '!{*,*}',
  '',
].join('\n');
const REQUIRE_IN_MODULE = [
  "import { createRequire } from 'node:module';",
  'const require = createRequire(import.meta.url);',
  "const __dirname = require('node:url').fileURLToPath(new URL('.', import.meta.url));",
];

/** For each draft's name, the file through which each project reaches it. */
export type Entrances = Map<string, Map<string, string>>;

/** Writes the loaders that the present drafts need, and deletes all others. */
export function syncLoaders(project: Project): Entrances {
  const entrances: Entrances = new Map();
  const wanted = new Map<string, string>();
  for (const draft of listDrafts(project.dir)) {
    // In a .draft/ that the user made, Playwright would otherwise find the draft beside its loader.
    makeIgnoredFolder(path.dirname(draft.file));
    const files = entrancesOf(project, draft);
    entrances.set(draft.name, files);
    const loaders = [...new Set(files.values())].filter((file) => file !== draft.file);
    for (const [index, file] of loaders.entries()) wanted.set(file, loaderText(file, draft.file, project.root, index));
  }
  // The project's own folder is where loaders went before there was a config.
  const testDirs = [project.dir, ...project.config.projects.map(({ testDir }) => testDir)];
  for (const folder of new Set(testDirs.map((testDir) => loaderFolder(project, testDir)))) {
    const present = fastGlob
      .sync('**/*', { cwd: folder, dot: true, ignore: ['.gitignore'], suppressErrors: true })
      .map((file) => path.resolve(folder, file));
    const stale = present.filter((file) => !wanted.has(file) && readText(file)?.startsWith(HEADER));
    for (const file of stale) removeWithEmptyFolders(file, folder);
    const ignoreFile = path.join(folder, '.gitignore');
    if ([...wanted.keys()].some((file) => isInside(folder, file))) wanted.set(ignoreFile, IGNORE);
    else if (stale.length === present.length && readText(ignoreFile) === IGNORE) rmSync(folder, { recursive: true });
  }
  for (const [file, text] of wanted) if (readText(file) !== text) writeWhole(file, text);
  return entrances;
}

/** Whether a draft can be made to run in this project at all. */
export function canHoldDrafts(project: Project, testProject: TestProject): boolean {
  const takesAnyTitle = testProject.grep.length === 0 || testProject.grep.some((grep) => 'a title'.search(grep) >= 0);
  const sample = path.join(project.dir, DRAFT_FOLDER, 'draft.spec.ts');
  return (
    testProject.role === 'tests' &&
    isAboutTheApp(project, testProject) &&
    takesAnyTitle &&
    entranceFor(project, testProject, sample) !== undefined
  );
}

function entrancesOf(project: Project, draft: Draft): Map<string, string> {
  const all = project.config.projects.filter(({ role }) => role === 'tests');
  const named = all.filter(({ name }) => draft.record?.projects.includes(name));
  const projects = named.length > 0 ? named : all;
  const own = projects.flatMap((testProject) => entranceFor(project, testProject, draft.file) ?? []);
  const takersOf = (file: string): TestProject[] => projects.filter((one) => matchesProject(one, file));
  // Prefer a loader that several projects share. If each had its own, a project that matches two would run the draft twice.
  const files = own.sort((a, b) => takersOf(b).length - takersOf(a).length);
  return new Map(
    projects.flatMap((testProject) => {
      const file = files.find((one) => (one === draft.file ? seesItself : matchesProject)(testProject, one));
      return file ? [[testProject.name, file]] : [];
    }),
  );
}

/** Whether the project finds the draft with no loader, although git ignores it. */
function seesItself(testProject: TestProject, draft: string): boolean {
  return !testProject.respectGitIgnore && matchesProject(testProject, draft);
}

function entranceFor(project: Project, testProject: TestProject, draft: string): string | undefined {
  if (seesItself(testProject, draft)) return draft;
  // Playwright stops the whole run when one test file imports another.
  if (project.config.projects.some((other) => seesItself(other, draft))) return undefined;
  const folder = loaderFolder(project, testProject.testDir);
  const name = path.basename(draft);
  const names = [
    path.join(folder, name),
    ...[name, stemOf(name)].flatMap((stem) => namesFor(testProject, folder, stem)),
  ]
    // Where it can, the loader's path holds the draft's own, so that "playwright test .draft/cart.spec.ts" selects it.
    .flatMap((file) =>
      path.basename(path.dirname(file)) === DRAFT_FOLDER
        ? file
        : [path.join(file, '..', DRAFT_FOLDER, path.basename(file)), file],
    )
    .filter((file) => matchesProject(testProject, file));
  // A loader that a setup project would also pick up would run the draft as a part of signing in.
  const isForSetup = (file: string): boolean =>
    project.config.projects.some((one) => one.role !== 'tests' && matchesProject(one, file));
  return names.find((file) => !isForSetup(file)) ?? names[0];
}

function loaderFolder(project: Project, testDir: string): string {
  return path.join(testDir, testDir === project.dir ? `${DRAFT_FOLDER}-loaders` : DRAFT_FOLDER);
}

/**
 * A loader whose draft has gone does nothing, so deleting .draft/ breaks no run. Node evaluates a module once, so
 * each of a draft's loaders asks for a copy of its own.
 */
function loaderText(loader: string, draft: string, root: string, index: number): string {
  const relative = importPath(path.dirname(loader), draft);
  const url = relative.replace(/[%#?]/g, encodeURIComponent) + (index > 0 ? `?${index}` : '');
  const byImport = [
    "import { existsSync } from 'node:fs';",
    `const draft = new URL(${JSON.stringify(url)}, import.meta.url);`,
    'if (existsSync(draft)) await import(draft.href);',
  ];
  const byRequire = [
    ...(isModule(loader, root) ? REQUIRE_IN_MODULE : []),
    `const draft = require('node:path').join(__dirname, ${JSON.stringify(relative)});`,
    'delete require.cache[draft];',
    "if (require('node:fs').existsSync(draft)) require(draft);",
  ];
  // Playwright does not compile a CommonJS draft that a module imports.
  const lines = isModule(loader, root) && isModule(draft, root) ? byImport : byRequire;
  return [HEADER, '/* eslint-disable */', '// @ts-nocheck', ...lines, ''].join('\n');
}

function isModule(file: string, root: string): boolean {
  const manifest = foldersUpTo(path.dirname(file), root).map(readPackageJson).find(Boolean);
  return /\.m[jt]s$/.test(file) || (manifest?.type === 'module' && !/\.c[jt]s$/.test(file));
}
