// Chooses the folder and the file name under which a draft joins the suite.
import path from 'node:path';
import { isInside, readText, relativePath } from '../../core/system/files.js';
import { foldersUpTo } from '../../project/package-json.js';
import { matchesProject, type TestProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import type { SourceText } from '../../suite/source/test-file.js';
import { type Draft, isAmongDrafts } from '../store.js';
import { namesFor, stemOf, testFilesOf } from '../test-file-name.js';
import { type Conventions, conventionsOf, nameIn, wordsOf } from './conventions.js';
import { isMissingFromClone } from './fresh-clone.js';
import { PromotionRefusal } from './refusal.js';

const FILES_SAMPLED = 40;
// Without a testDir, a config also matches the unit tests, whose place and style are not the ones to follow.
const IS_PLAYWRIGHT_TEST = /playwright|proctor\/fixtures|\(\s*\{[^}]*\b(page|request)\b/;

export interface LocationRequest {
  draft: Draft;
  /** The projects that must pick it up, as far as one place allows. */
  projects: TestProject[];
  /** Whether its text can be written as JavaScript. */
  canBeJavaScript: boolean;
  /** An absolute folder that the user named. */
  to: string | undefined;
}

export interface SuiteLocation {
  /** The file's path at each attempt: a later one carries a number, for when the name is taken. */
  fileAt(attempt: number): string;
  conventions: Conventions;
}

export function choosePlace(project: Project, request: LocationRequest): SuiteLocation {
  const files = [...new Set(request.projects.flatMap(testFilesOf))];
  const scripts = files.map((file): SourceText => ({ file, text: readText(file) ?? '' }));
  const suite = scripts.filter(({ text }) => IS_PLAYWRIGHT_TEST.test(text));
  const conventions = conventionsOf(suite.slice(0, FILES_SAMPLED));
  const stem = stemOf(request.draft.name);
  const name = nameIn(conventions.casing, stem);
  const folders = request.to ? [request.to] : candidateFolders(project, request.projects, suite);
  const ownEnding = request.draft.name.slice(stem.length);
  // An ending that fixes the module system, or allows JSX, was chosen for a reason.
  const endings = /\.[jt]s$/.test(ownEnding) ? [conventions.ending ?? ownEnding, ownEnding] : [ownEnding];

  const promotions = folders
    .flatMap((folder) => [
      ...endings.map((ending) => path.join(folder, name + ending)),
      ...request.projects.flatMap((testProject) => namesFor(testProject, folder, name)),
    ])
    .filter((file) => !request.to || path.dirname(file) === request.to)
    .filter((file) => !isAmongDrafts(project.dir, file) && (request.canBeJavaScript || /tsx?$/.test(file)));
  const ranked = [...new Set(promotions)]
    .map((file) => ({ file, score: scoreOf(project, request, suite, file) }))
    .filter(({ score }) => score[0])
    .sort((a, b) => b.score.map((value, index) => value - (a.score[index] ?? 0)).find(Boolean) ?? 0);
  const best = ranked.find(({ file }) => !isMissingFromClone(project, file))?.file;
  if (!best) throw new PromotionRefusal(whyNoPlace(project, request, ranked[0]?.file));

  const numbered = (attempt: number): string =>
    path.basename(best).replace(name, () => nameIn(conventions.casing, `${stem}-${attempt}`));
  return {
    conventions,
    fileAt: (attempt) => (attempt === 1 ? best : path.join(path.dirname(best), numbered(attempt))),
  };
}

function candidateFolders(project: Project, projects: TestProject[], suite: SourceText[]): string[] {
  const folders = projects.flatMap(({ testDir }) => [
    ...suite.flatMap(({ file }) => (isInside(testDir, file) ? foldersUpTo(path.dirname(file), testDir) : [])),
    // A first test does not belong in the root of a repository.
    ...(testDir === project.dir ? [path.join(testDir, 'e2e')] : []),
    testDir,
  ]);
  return [...new Set(folders)];
}

/** What makes a place good, weightiest first. Among equals, the first candidate wins. */
function scoreOf(project: Project, { draft, projects }: LocationRequest, suite: SourceText[], file: string): number[] {
  const takers = project.config.projects.filter((testProject) => matchesProject(testProject, file));
  const wanted = takers.filter((testProject) => projects.includes(testProject));
  const folder = path.dirname(file);
  const testsBelow = suite.filter((script) => isInside(folder, script.file)).length;
  const topic = wordsOf(path.basename(folder));
  const isOnTopic = folder !== project.dir && topic.every((word) => wordsOf(stemOf(draft.name)).includes(word));
  const isLoneInRoot = folder === project.dir && !suite.some((script) => path.dirname(script.file) === folder);
  return [
    wanted.length,
    -takers.filter(({ role }) => role !== 'tests').length,
    wanted.length - takers.length,
    Number(isOnTopic && testsBelow > 0),
    -Number(isLoneInRoot),
    testsBelow,
    // The deepest folder that still holds them all.
    testsBelow > 0 ? folder.length : 0,
  ];
}

function whyNoPlace(
  project: Project,
  { projects, to, canBeJavaScript }: LocationRequest,
  unshared: string | undefined,
): string {
  if (unshared) {
    return `git would not keep ${relativePath(project.dir, unshared)}, so no colleague would get it. Name another folder with --to.`;
  }
  const testDirs = [...new Set(projects.map(({ testDir }) => relativePath(project.dir, testDir) || '.'))].join(', ');
  if (to) {
    return `Playwright would not run it from ${relativePath(project.dir, to) || '.'}. Name a folder in ${testDirs} that testMatch and testIgnore allow.`;
  }
  return canBeJavaScript
    ? `no new file in ${testDirs} fits the config's testMatch. Widen it to a pattern.`
    : 'the suite takes only JavaScript, and the draft needs TypeScript for more than types. Rewrite that part.';
}
