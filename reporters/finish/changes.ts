// The diff that triage holds a failure against: since the test last passed, else since the default branch.
import path from 'node:path';
import type { Change, ChangedFile } from '../../src/change/change.js';
import { isOutsideApp } from '../../src/change/file-roles.js';
import { relativePath } from '../../src/core/system/files.js';
import type { AppHunk } from '../../src/triage/failure.js';
import type { Workspace } from './workspace.js';

const MOST_COMMITS = 4;

/** `undefined` stands for the default branch. A change that is `given` serves for all. Triage can do without any. */
export async function changesSince(
  commits: (string | undefined)[],
  { dir, root }: Workspace,
  testFiles: Set<string>,
  given?: Change,
): Promise<(commit: string | undefined) => ChangeView> {
  const views = new Map<string | undefined, ChangeView>();
  for (const base of root && !given ? [...new Set(commits)].slice(0, MOST_COMMITS) : []) {
    const { readChange } = await import('../../src/change/read-change.js');
    const change = await readChange({ cwd: dir, base }).catch(() => undefined);
    if (change) views.set(base, viewOf(change, dir, testFiles));
  }
  const fallback = viewOf(given, dir, testFiles);
  return (commit) => views.get(commit) ?? fallback;
}

/** A change with its paths relative to the project, and the app's hunks apart from the tests'. */
export interface ChangeView {
  hunks: AppHunk[];
  hunksByFile: Map<string, AppHunk[]>;
  removedFiles: string[];
}

export function viewOf(change: Change | undefined, projectDir: string, testFiles: Set<string>): ChangeView {
  const local = (file: string): string => relativePath(projectDir, path.join(change?.root ?? projectDir, file));
  const files = change?.files ?? [];
  // A picture or a renamed file has no hunk, and is a change all the same.
  const hunksOf = ({ path: file, hunks }: ChangedFile): AppHunk[] =>
    (hunks.length > 0 ? hunks : [{ added: [], removed: [] }]).map(({ added, removed }) => ({
      file: local(file),
      added,
      removed,
    }));
  return {
    hunks: files.filter((file) => !isOutsideApp(file.path) && !testFiles.has(local(file.path))).flatMap(hunksOf),
    hunksByFile: new Map(files.map((file) => [local(file.path), hunksOf(file)])),
    removedFiles: files.flatMap((file) =>
      file.status === 'deleted' || file.status === 'renamed' ? [local(file.oldPath ?? file.path)] : [],
    ),
  };
}
