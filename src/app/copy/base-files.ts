// The files in which the base differs from the working tree. All others are the user's own bytes, so that line ends,
// filters, LFS and a sparse checkout treat both sides alike.
import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { commitOf, git, gitBytes, tryGit, untrackedFiles } from '../../change/git.js';
import { ProctorError } from '../../core/system/errors.js';
import { readText } from '../../core/system/files.js';
import { isSqlite } from './mirror.js';

const [ABSENT, EXECUTABLE, LINK, SUBMODULE] = ['000000', '100755', '120000', '160000'];
const LFS_POINTER = 'version https://git-lfs';

/** What an app needs to start on this machine. Nobody means to commit it, even where it is not ignored. */
export const LOCAL_SETTINGS =
  /(^|\/)(\.env(\.[^/]+)?|[^/]+\.env|\.dev\.vars|\.npmrc|[^/]*[._]local\.\w+|local[._][^/]+|[^/]+\.(pem|key|crt))$/;

/** Null for a file that the side does not have. */
export type FileVersion = { content: Buffer; isExecutable?: boolean; isLink?: boolean } | null;

export function filesAt(root: string, sha: string): Map<string, FileVersion> {
  const found = new Map<string, FileVersion>();
  for (const file of untrackedFiles(root)) {
    const isDatabase = isSqlite(path.join(root, file.replace(/-(wal|shm|journal)$/, '')));
    if (!LOCAL_SETTINGS.test(file) && !isDatabase) found.set(file, null);
  }
  const raw = git(root, ['diff', '--raw', '-z', '--no-abbrev', '--no-renames', '--ignore-submodules=none', sha, '--']);
  const outsideCheckout = notCheckedOut(root);
  for (const [, mode, newMode, object = '', file = ''] of raw.matchAll(/:(\d+) (\d+) (\w+) \w+ \w+\0([^\0]+)\0/g)) {
    if (outsideCheckout.has(file)) continue;
    if (mode === ABSENT) found.set(file, null);
    else if (mode !== SUBMODULE) found.set(file, versionOf(root, file, object, mode));
    else
      for (const [inner, version] of submoduleAt(root, file, object, newMode)) found.set(`${file}/${inner}`, version);
  }
  return found;
}

function notCheckedOut(root: string): Set<string> {
  if (tryGit(root, ['config', '--bool', 'core.sparseCheckout']) !== 'true') return new Set();
  const entries = git(root, ['ls-files', '-z', '-t']).split('\0');
  const skipped = entries.filter((entry) => entry.startsWith('S ')).map((entry) => entry.slice(2));
  return new Set(skipped.filter((file) => !existsSync(path.join(root, file))));
}

function versionOf(root: string, file: string, object: string, mode: string | undefined): FileVersion {
  if (mode === LINK) return { content: gitBytes(root, ['cat-file', 'blob', object]), isLink: true };
  let content: Buffer | undefined;
  const own = path.join(root, file);
  // Where the user's own file was never fetched, the base's is not either.
  const isUnfetched = (): boolean => {
    const size = lstatSync(own, { throwIfNoEntry: false })?.size ?? Infinity;
    return size < 200 && readText(own)?.startsWith(LFS_POINTER) === true;
  };
  try {
    const env = { GIT_TERMINAL_PROMPT: '0', GIT_LFS_SKIP_SMUDGE: isUnfetched() ? '1' : undefined };
    content = gitBytes(root, ['cat-file', '--filters', `--path=${file}`, object], { env });
  } catch (error) {
    throw new ProctorError(
      `its ${file} cannot be had (${(error as Error).message.split('\n')[0]}). Fetch the base commit`,
    );
  }
  if (content.subarray(0, LFS_POINTER.length).toString() === LFS_POINTER && !isUnfetched())
    throw new ProctorError(`its ${file} is in Git LFS, and was not fetched. Run "git lfs fetch" for the base commit`);
  return { content, isExecutable: mode === EXECUTABLE };
}

function submoduleAt(root: string, folder: string, sha: string, newMode: string | undefined): Map<string, FileVersion> {
  const module = path.join(root, folder);
  const isCheckedOut = existsSync(path.join(module, '.git'));
  if (!isCheckedOut && newMode === SUBMODULE) return new Map();
  if (isCheckedOut && commitOf(module, sha)) return filesAt(module, sha);
  throw new ProctorError(
    `it needs the submodule ${folder} at ${sha.slice(0, 7)}, which this clone lacks. Fetch that commit`,
  );
}
