// Gives an app that has no Playwright config one, and a test folder.
import { appendFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isIgnored } from '../change/git.js';
import { readText, relativePath, removeWithEmptyFolders, writeWhole } from '../core/system/files.js';
import { withLock } from '../core/system/lock.js';
import { NewFiles } from '../core/system/new-files.js';
import { type Progress, silent } from '../core/system/progress.js';
import { baselinesOfDraft } from '../drafts/baselines.js';
import { syncLoaders } from '../drafts/loaders.js';
import { DRAFT_FOLDER, listDrafts } from '../drafts/store.js';
import type { FindOptions } from '../project/find-project.js';
import { declaredPackage, packageManagerOf } from '../project/package-json.js';
import { loadProject, type Project } from '../project/project.js';
import { type Launch, learnLaunch } from './launch.js';
import { layoutOf, type TestLayout } from './layout.js';
import { configText, firstTestText } from './texts.js';

const OUTPUT_FOLDERS = ['test-results', 'playwright-report', 'blob-report'];

export interface InitOptions extends Pick<FindOptions, 'cwd' | 'config'> {
  /** Asked once, before anything is written. */
  confirm?: (files: string[]) => boolean | Promise<boolean>;
  progress?: Progress;
}

export interface Initialized {
  format: 1;
  /** Relative to `cwd`. */
  written: string[];
  notes: string[];
  /** The command to run next. */
  next: string | null;
}

export async function init(options: InitOptions): Promise<Initialized> {
  const { confirm = () => true, progress = silent } = options;
  const project = await loadProject(options);
  const shown = (file: string): string => relativePath(options.cwd, file);
  return withLock(project.dir, async () => {
    const next = listDrafts(project.dir).length > 0 ? 'npx playwright test --reporter=proctor' : 'npx proctor generate';
    if (project.configFile) {
      syncLoaders(project);
      const notes = [`${shown(project.configFile)} is there already, so nothing was changed.`, ...lacks(project)];
      return { format: 1, written: [], notes, next };
    }

    const layout = layoutOf(project);
    const launch = await learnLaunch(project, progress);
    const files = planFiles(project, layout, launch);
    const ignoreFile = path.join(project.dir, '.gitignore');
    const toIgnore = linesToIgnore(project, readText(ignoreFile) ?? '');
    const written = [...files.keys(), ...(toIgnore ? [ignoreFile] : [])].map(shown);
    if (!(await confirm(written))) return { format: 1, written: [], notes: ['Nothing was written.'], next: null };

    const created = new NewFiles();
    try {
      for (const [file, text] of files) created.add(file, text);
      const configured = await loadProject({ cwd: project.dir });
      if (toIgnore) appendFileSync(ignoreFile, toIgnore);
      created.keep([...files.keys()]);
      moveDraftsOver(project, configured);
    } finally {
      await created.undo();
    }
    const how = launch.server ? `start the app with "${launch.server.command}" and find it` : 'expect the app';
    const notes = [`The tests ${how} at ${launch.url}.`, ...launch.notes, ...lacks(project)];
    if (layout.unitRunner) {
      notes.push(
        `Exclude "**/${DRAFT_FOLDER}/**" in the config of ${layout.unitRunner}, or it takes drafts for its own tests.`,
      );
    }
    return { format: 1, written, notes, next };
  });
}

function planFiles({ dir }: Project, layout: TestLayout, launch: Launch): Map<string, string> {
  const files = new Map([[path.join(dir, `playwright.config.${layout.language}`), configText(layout, launch)]]);
  if (layout.hasTests) return files;
  // A first test keeps the folder in git, and shows later ones the suite's style. It must not begin red.
  return launch.status < 400
    ? files.set(
        path.join(dir, layout.testDir, `start-page.${layout.kind}.${layout.language}`),
        firstTestText(layout, launch),
      )
    : files.set(path.join(dir, layout.testDir, '.gitkeep'), '');
}

/** What to append to the .gitignore that reads `present`. */
function linesToIgnore({ dir }: Project, present: string): string {
  const missing = OUTPUT_FOLDERS.filter((name) => !present.includes(name) && !isIgnored(dir, `${name}/file`));
  if (missing.length === 0) return '';
  const gap = present === '' ? [] : present.endsWith('\n') ? [''] : ['', ''];
  return [...gap, '# Playwright', ...missing.map((name) => `/${name}/`), ''].join(
    present.includes('\r\n') ? '\r\n' : '\n',
  );
}

/** The drafts' loaders move into the new test folder, and their baselines follow the loaders. */
function moveDraftsOver(before: Project, after: Project): void {
  const [old, now] = [syncLoaders(before), syncLoaders(after)];
  const [testProject] = after.config.projects;
  for (const draft of listDrafts(before.dir)) {
    const entrance = now.get(draft.name)?.get('');
    if (!entrance) continue;
    for (const { file, movedTo } of baselinesOfDraft(before, draft, old)) {
      if (movedTo(entrance, testProject) === file) continue;
      writeWhole(movedTo(entrance, testProject), readFileSync(file));
      removeWithEmptyFolders(file, before.dir);
    }
  }
  syncLoaders(after);
}

function lacks({ dir, root }: Project): string[] {
  if (declaredPackage(dir, root, '@playwright/test')) return [];
  const manager = packageManagerOf(dir, root);
  const command = `${manager} ${manager === 'npm' ? 'install' : 'add'} -D @playwright/test`;
  return [`package.json does not list @playwright/test, which a fresh clone needs. Add it with "${command}".`];
}
