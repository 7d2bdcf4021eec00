// Finds the baselines of a test file, and where they belong when the file moves.
import path from 'node:path';
import fastGlob from 'fast-glob';
import { readText } from '../core/system/files.js';
import type { TestProject } from '../project/playwright-config.js';
import type { Project } from '../project/project.js';
import type { Entrances } from './loaders.js';
import type { Draft } from './store.js';

/** The template's variables that do not depend on the test's file, and so stay the same when it moves. */
const VARIABLE = /\{.?(?:arg|ext|platform|projectName|snapshotSuffix|testName)\}/g;
const NAMES_THE_FILE = /testFile(Name|BaseName|Path)\}/;
const NAMED_IN_SOURCE =
  /\b(?:test|toHaveScreenshot|toMatch\w*Snapshot|toMatchBaseline)\([\s[{]*(?:name:\s*)?(['"`])(.+?)\1/g;

export interface Baseline {
  file: string;
  testProject: TestProject;
  /** Its path for the same test in another file. */
  movedTo(testFile: string, testProject?: TestProject): string;
}

/** Playwright places a draft's baselines by the file through which it reaches the draft. */
export function baselinesOfDraft(project: Project, draft: Draft, entrances: Entrances): Baseline[] {
  return project.config.projects.flatMap((testProject) => {
    const entrance = entrances.get(draft.name)?.get(testProject.name);
    const found = entrance ? baselinesOf(project, testProject, entrance, readText(draft.file) ?? '') : [];
    // Under a template such as "screenshots/{arg}{ext}" they lie among the suite's own, and are not the draft's to move.
    return found.filter(({ file, movedTo }) => movedTo(path.join(testProject.testDir, 'another.spec.ts')) !== file);
  });
}

export function baselinesOf(project: Project, testProject: TestProject, testFile: string, source: string): Baseline[] {
  const names = [...source.matchAll(NAMED_IN_SOURCE)].map((match) => lettersOf(match[2]?.replace(/(\.\w+)+$/, '')));
  return testProject.snapshotTemplates.flatMap((template) => {
    const parts = fixedParts(project.dir, template, testProject, testFile);
    const pattern = new RegExp(`^${parts.map((part) => part.replace(/[^\w]/g, '\\$&')).join('(.*?)')}$`);
    const folder = path.dirname(`${parts[0]}x`);
    const files = fastGlob.sync('**/*', {
      cwd: folder,
      dot: true,
      ignore: ['**/node_modules/**'],
      suppressErrors: true,
    });
    return files.flatMap((found) => {
      const file = path.resolve(folder, found);
      const values = pattern.exec(file)?.slice(1);
      if (!values) return [];
      // Where the files of a folder share one place for baselines, only the name tells whose each is.
      const isItsOwn = NAMES_THE_FILE.test(template) || names.some((name) => lettersOf(values.join('')).includes(name));
      const movedTo = (to: string, target: TestProject = testProject): string =>
        fixedParts(project.dir, template, target, to).reduce((done, part, index) => done + values[index - 1] + part);
      return isItsOwn && !/\.[cm]?[jt]sx?$|\.gitignore$/.test(file) ? [{ file, testProject, movedTo }] : [];
    });
  });
}

/** The template as an absolute path for one test file, cut at each variable. */
function fixedParts(dir: string, template: string, { testDir, snapshotDir }: TestProject, testFile: string): string[] {
  const testFilePath = path.relative(testDir, testFile);
  const { dir: testFileDir, base: testFileName, name: testFileBaseName } = path.parse(testFilePath);
  const values: Record<string, string> = {
    testDir,
    snapshotDir,
    testFilePath,
    testFileDir,
    testFileName,
    testFileBaseName,
  };
  const filled = template.replace(
    /\{(.)?(testDir|snapshotDir|testFile\w+)\}/g,
    (_, lead = '', key) => lead + values[key],
  );
  return path.resolve(dir, filled.replace(VARIABLE, '{arg}')).split('{arg}');
}

function lettersOf(text = ''): string {
  return text.replace(/[^\p{L}\d]/gu, '');
}
