// Where a new suite goes, and in which language it is written.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { isInside, readText, relativePath } from '../core/system/files.js';
import { testFilesOf } from '../drafts/test-file-name.js';
import { declaredPackage, foldersUpTo, readPackageJson, UNIT_RUNNERS } from '../project/package-json.js';
import type { Project } from '../project/project.js';

const FOLDERS = ['e2e', 'e2e-playwright', 'playwright-tests'];

export interface TestLayout {
  language: 'ts' | 'js';
  modules: 'import' | 'require';
  /** Relative to the config. */
  testDir: string;
  kind: 'spec' | 'e2e';
  /** Whether the folder holds Playwright tests already. */
  hasTests: boolean;
  unitRunner: string | undefined;
}

export function layoutOf(project: Project): TestLayout {
  const { dir, root } = project;
  const has = (name: string): boolean => declaredPackage(dir, root, name) !== undefined;
  const language = existsSync(path.join(dir, 'tsconfig.json')) || has('typescript') ? 'ts' : 'js';
  const isModule = foldersUpTo(dir, root).map(readPackageJson).find(Boolean)?.type === 'module';
  const unitRunner = UNIT_RUNNERS.find(has);
  const tests = project.config.projects
    .flatMap(testFilesOf)
    .filter((file) => readText(file)?.includes('@playwright/test'));
  const holdsAll = (folder: string): boolean => tests.every((file) => isInside(folder, file));
  const present = tests[0] && foldersUpTo(path.dirname(tests[0]), dir).find(holdsAll);
  // A folder with something else in it may be another tool's.
  const isFree = (name: string): boolean => !existsSync(path.join(dir, name)) || isEmptyFolder(path.join(dir, name));
  return {
    language,
    modules: language === 'ts' || isModule ? 'import' : 'require',
    testDir: present ? relativePath(dir, present) : (FOLDERS.find(isFree) ?? 'e2e/playwright'),
    kind: unitRunner && !present ? 'e2e' : 'spec',
    hasTests: Boolean(present),
    unitRunner,
  };
}

function isEmptyFolder(place: string): boolean {
  return readText(place) === undefined && readdirSync(place).every((name) => name.startsWith('.'));
}
