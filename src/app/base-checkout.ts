// Lays the base commit out in a cache folder. The user's repository is only read: no worktree, no ref, no stash.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { git, tryGit } from '../change/git.js';
import type { Project } from '../project/project.js';
import { readText, writeWhole } from '../system/files.js';
import type { Progress } from '../system/progress.js';
import { providePackages } from './base-packages.js';

/** Ignored files that an app needs to start. Build output is left behind: it would be the head's. */
const LOCAL_SETTINGS =
  /(^|\/)(\.env(\.[^/]+)?|[^/]+\.env|\.dev\.vars|\.npmrc|[^/]*[._]local\.\w+|local[._][^/]+|[^/]+\.(pem|key|crt))$/;

/** Packages that other languages install into the project. */
const OTHER_PACKAGES = /(^|\/)(\.?venv|vendor\/bundle)\/$/;

export async function checkOutBase(project: Project, sha: string, progress: Progress): Promise<string> {
  const home = path.join(basesFolder(), createHash('sha256').update(project.dir).digest('hex').slice(0, 12));
  const root = path.join(home, path.basename(project.root));
  forgetOrphans();
  writeWhole(path.join(home, 'project'), project.dir);
  try {
    layOut(project.root, root, sha);
  } catch {
    // A run that was killed may have left it in any state.
    rmSync(root, { recursive: true, force: true });
    layOut(project.root, root, sha);
  }
  const ignored = git(project.root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'])
    .split('\0')
    .filter(Boolean);
  const untracked = git(project.root, ['ls-files', '-z', '--others', '--exclude-standard', '--directory']).split('\0');
  const unversioned = [...ignored, ...untracked];
  for (const file of unversioned.filter((entry) => LOCAL_SETTINGS.test(entry))) {
    cpSync(path.join(project.root, file), path.join(root, file), { dereference: true });
  }
  for (const folder of ignored.filter((entry) => OTHER_PACKAGES.test(entry)).map((entry) => entry.slice(0, -1))) {
    const link = path.join(root, folder);
    if (existsSync(path.dirname(link)) && !existsSync(link))
      symlinkSync(path.join(project.root, folder), link, 'junction');
  }
  const installed = unversioned.filter((entry) => /(^|\/)node_modules\/?$/.test(entry));
  await providePackages({
    project,
    home,
    root,
    installed: installed.map((entry) => entry.replace(/\/$/, '')),
    progress,
  });
  return root;
}

function layOut(source: string, root: string, sha: string): void {
  const run = (...args: string[]): string => git(root, ['-c', `core.hooksPath=${os.devNull}`, ...args]);
  const sourceGit = path.resolve(source, git(source, ['rev-parse', '--git-common-dir']).trim());
  mkdirSync(root, { recursive: true });
  if (!existsSync(path.join(root, '.git'))) run('init', '-q', '--template=');
  writeWhole(path.join(root, '.git/objects/info/alternates'), `${path.join(sourceGit, 'objects')}\n`);
  const shallow = readText(path.join(sourceGit, 'shallow'));
  if (shallow) writeWhole(path.join(root, '.git/shallow'), shallow);

  const same = tryGit(root, ['rev-parse', '-q', '--verify', 'HEAD'])?.trim() === sha;
  run('-c', `lfs.storage=${path.join(sourceGit, 'lfs')}`, 'checkout', '-q', '-f', '--detach', sha);
  // The same commit keeps its build caches; another commit must not inherit them.
  run('clean', '-qffd', ...(same ? [] : ['-x']), '-e', 'node_modules');

  for (const [, folder = ''] of run('ls-tree', '-r', '-z', sha).matchAll(/(?:^|\0)160000 commit \w+\t([^\0]+)/g)) {
    if (!existsSync(path.join(source, folder))) continue;
    const filter = (file: string): boolean => path.basename(file) !== '.git';
    cpSync(path.join(source, folder), path.join(root, folder), { recursive: true, filter });
  }
}

/** Outside the project, or its watchers, linters and test runners would find a second copy of the source. */
function basesFolder(): string {
  const caches = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || path.join(os.homedir(), '.cache');
  const folder = path.resolve(process.env.PROCTOR_CACHE_DIR || path.join(caches, 'proctor'), 'bases');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return realpathSync(folder);
}

function forgetOrphans(): void {
  const folder = basesFolder();
  for (const entry of readdirSync(folder)) {
    const owner = readText(path.join(folder, entry, 'project'));
    if (owner && !existsSync(owner)) rmSync(path.join(folder, entry), { recursive: true, force: true });
  }
}
