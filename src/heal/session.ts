// What one heal or verify-fix works with: the project, its change, its test code and the app.

import path from 'node:path';
import { viewOf } from '../../reporters/finish/changes.js';
import { type App, openApp } from '../app/app.js';
import { type Change, readChange } from '../change/read-change.js';
import { readHistory } from '../core/runs/history.js';
import { createRun, type Run } from '../core/runs/run-folder.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { ProctorError } from '../core/system/errors.js';
import { withLock } from '../core/system/lock.js';
import { type Progress, silent } from '../core/system/progress.js';
import { syncLoaders } from '../drafts/loaders.js';
import { loadProject, type Project } from '../project/project.js';
import { SuiteSource, sourcesFor } from '../suite/source/suite-source.js';
import type { AppHunk } from '../triage/failure.js';

export interface HealSessionOptions {
  cwd: string;
  config?: string;
  base?: string;
  progress?: Progress;
}

export interface HealSession {
  project: Project;
  /** Absent outside a repository, or where no base can be named. */
  change: Change | undefined;
  hunks: AppHunk[];
  suite: SuiteSource;
  run: Run;
  app: App;
  progress: Progress;
  notes: string[];
  /** Private, and gone afterwards: it holds page text that nothing has redacted. */
  folder: string;
}

export async function withSession<T>(
  options: HealSessionOptions,
  work: (session: HealSession) => Promise<T>,
): Promise<T> {
  const { cwd, base, config, progress = silent } = options;
  const notes: string[] = [];
  const named = await readChange({ cwd, base }).catch((error) => {
    if (base !== undefined || !(error instanceof ProctorError)) throw error;
    notes.push(`There is no base to learn from: ${error.message}`);
    return undefined;
  });
  const project = await loadProject({ cwd, config, changedFiles: named?.files.map((file) => file.path) });
  const hasNoChange = base === undefined && named?.files.length === 0;
  const change = (hasNoChange ? await sinceLastGreen(project, named.headSha) : undefined) ?? named;
  return withLock(project.dir, async () => {
    syncLoaders(project);
    const run = createRun(project.dir);
    const app = await openApp(project, { baseSha: change?.baseSha ?? null, runDir: run.dir, progress });
    const [folder, remove] = temporaryFolder();
    const suite = new SuiteSource(project.root, sourcesFor(project.root, change?.files ?? []));
    const hunks = viewOf(change, project.dir, new Set()).hunks.filter(
      ({ file }) => !suite.isTestCode(path.resolve(project.dir, file)),
    );
    try {
      return await work({ project, change, hunks, suite, run, app, progress, notes, folder });
    } finally {
      await app.close();
      await remove();
    }
  });
}

/** On the default branch there is no change, but the history knows an earlier commit at which tests passed. */
async function sinceLastGreen({ dir }: Project, headSha: string | null): Promise<Change | undefined> {
  const [latest] = Object.values(readHistory(dir, silent).tests)
    .filter(({ green }) => green?.sha && green.sha !== headSha)
    .sort((a, b) => b.at - a.at);
  return latest && readChange({ cwd: dir, base: latest.green?.sha }).catch(() => undefined);
}
