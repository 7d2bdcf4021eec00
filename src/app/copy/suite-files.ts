// Tells the suite's files from the app's. The config and the tests are the head's on both sides.
import path from 'node:path';
import { isTestFile } from '../../change/file-roles.js';
import { type Sources, sourcesOf } from '../../change/graph/sources.js';
import { matchesProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import { relativePath } from '../../system/files.js';

const PLAYWRIGHT = /(from|require\()\s*['"](@playwright\/test|playwright\/test|playwright-bdd|proctor\/fixtures)['"]/;
const DRAFTS = /(^|\/)\.draft(-loaders)?\/|\.feature$/;

/** `isNew` says that the base has no such file. */
export type SuiteTest = (file: string, isNew: boolean) => boolean;

/** `commands` is the text of all that starts the app: a mock server that it names is a part of the app. */
export function suiteTest(project: Project, commands: string): SuiteTest {
  const { root, configFile, config } = project;
  let known: Sources | undefined;
  const isSpec = (file: string): boolean => config.projects.some((one) => matchesProject(one, path.join(root, file)));
  const isStarted = (file: string): boolean => commands.includes(path.basename(file));
  return (file, isNew) => {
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
