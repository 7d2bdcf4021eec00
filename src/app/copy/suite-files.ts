// Tells the suite's files from the app's. The config and the tests are the head's on both sides.

import path from 'node:path';
import { isTestFile, kindOf } from '../../change/file-roles.js';
import { type Sources, sourcesOf } from '../../change/graph/sources.js';
import { escapeRegExp } from '../../change/source/text.js';
import { relativePath } from '../../core/system/files.js';
import { matchesProject, type TestProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';

const PLAYWRIGHT = /(from|require\()\s*['"](@playwright\/test|playwright\/test|playwright-bdd|proctor\/fixtures)['"]/;
const DRAFTS = /(^|\/)\.draft(-loaders)?\/|\.feature$/;

/** `isNew` says that the base has no such file. */
export type IsSuiteFile = (file: string, isNew: boolean) => boolean;

/** `commands` is the text of all that starts the app: a mock server that it names is a part of the app. */
export function suiteTest(project: Project, commands: string): IsSuiteFile {
  const { root, configFile, config } = project;
  let known: Sources | undefined;
  const isSpec = (file: string): boolean => config.projects.some((one) => matchesProject(one, path.join(root, file)));
  const isStarted = (file: string): boolean => commands.includes(path.basename(file));
  const baselines = config.projects.flatMap((one) =>
    one.snapshotTemplates.map((template) => patternOf(template, one, project.dir)),
  );
  return (file, isNew) => {
    if (kindOf(file) !== 'code' && baselines.some((pattern) => pattern.test(path.join(root, file)))) return true;
    if (DRAFTS.test(file) || (configFile && file === relativePath(root, configFile))) return true;
    if (!isTestFile(file) && !/\.[cm]?[jt]sx?$/.test(file)) return false;
    known ??= sourcesOf(root, []);
    const sources = known;
    const usesPlaywright = (one: string): boolean => PLAYWRIGHT.test(sources.read(one) ?? '');
    if (usesPlaywright(file)) return true;
    if (isTestFile(file)) return !sources.isInApp(file) && ![file, ...sources.ancestorsOf(file)].some(isStarted);
    // Without it the tests would not load at base, whose own code cannot import it.
    return isNew && sources.importersOf(file).some((one) => isSpec(one) && usesPlaywright(one));
  };
}

/** Matches nothing where the template has no folder of its own, which would make every file a baseline. */
function patternOf(template: string, { testDir, snapshotDir }: TestProject, dir: string): RegExp {
  const filled = path.resolve(dir, template.replace('{testDir}', testDir).replace('{snapshotDir}', snapshotDir));
  const hasFolder = /[\w-][\\/]/.test(template.replace(/\{[^}]*\}/g, ''));
  return hasFolder
    ? new RegExp(
        `^${filled
          .split(/[\\/]?(?:\{[^}]*\})+/)
          .map(escapeRegExp)
          .join('.*')}$`,
      )
    : /(?!)/;
}
