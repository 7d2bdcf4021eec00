// The diff from a commit to the files on disk, untracked ones included, without touching the user's index.
import { copyFileSync, mkdtempSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { git, untrackedFiles } from '../git.js';

const SETTINGS = ['core.splitIndex=false', 'core.bigFileThreshold=10m', 'diff.suppressBlankEmpty=false'].flatMap(
  (setting) => ['-c', setting],
);

// Plumbing ignores the settings that shape `git diff` for people: prefixes, colour, context, external tools.
const DIFF = ['diff-index', '--patch', '--find-renames', '-l2000', '--ignore-submodules=dirty'];

function copyIndex(root: string, copy: string): void {
  const index = path.resolve(root, git(root, ['rev-parse', '--git-path', 'index']));
  const stats = statSync(index, { throwIfNoEntry: false });
  if (!stats) return;
  copyFileSync(index, copy);
  // git rereads files that are as new as the index; a fresher copy would hide an edit made in that same second.
  utimesSync(copy, stats.atime, Math.floor(stats.mtimeMs / 1000));
}

export function workingDiff(root: string, baseSha: string): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'proctor-index-'));
  try {
    const env = { GIT_INDEX_FILE: path.join(folder, 'index') };
    copyIndex(root, env.GIT_INDEX_FILE);
    // Entered as empty, an untracked file is read from disk, can be seen as a rename, and adds no object.
    const empty = git(root, ['hash-object', '--stdin']);
    const input = untrackedFiles(root)
      .map((file) => `100644 ${empty}\t${file}\0`)
      .join('');
    if (input) git(root, [...SETTINGS, 'update-index', '-z', '--index-info'], { env, input });
    return git(root, [...SETTINGS, ...DIFF, baseSha, '--'], { env });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
