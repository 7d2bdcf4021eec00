// Sorts what git does not keep: packages, what a side builds itself, and the local files that both sides get.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { tryGit } from '../../change/git.js';
import { foldersUpTo, readPackageJson } from '../../project/package-json.js';
import { listFiles } from './mirror.js';

const LARGEST_MB = 1024;

/** What tools keep for their own next start, or leave behind. */
const CACHES =
  /(^|\/)(\.(next|nuxt|svelte-kit|astro|vite|vinxi|nitro|turbo|nx|angular|react-router|parcel-cache|docusaurus|cache|gradle|pnpm-store|\w+_cache)|__pycache__|coverage|test-results|(playwright|blob)-report|[^/]+\.tsbuildinfo)$/;
const BUILDS = /(^|\/)(dist|build|out|target|\.output)$/;
const OTHER_PACKAGES = /(^|\/)(\.?venv|vendor\/bundle)$/;

export interface Unversioned {
  /** Files and folders that git ignores, from the root. */
  ignored: string[];
  /** Those of them that a build made. Each side makes its own. */
  built: string[];
  /** Those that hold another language's packages, such as a Python virtual environment. */
  environments: string[];
  /** Those that no side gets. */
  leftOut: Set<string>;
  notes: string[];
}

export function isOutput(file: string): boolean {
  return CACHES.test(file) || BUILDS.test(file);
}

/** git's, proctor's and the packages' folders, which are not copied with the source. */
export function isApart(file: string): boolean {
  return /(^|\/)(\.git|\.proctor|node_modules)$/.test(file);
}

export function surveyUnversioned(root: string): Unversioned {
  const ignored = ignoredIn(root).filter((file) => !isApart(file));
  const found: Unversioned = { ignored, built: [], environments: [], leftOut: new Set(), notes: [] };
  for (const file of ignored) {
    const full = path.join(root, file);
    // git lists a folder that ignores itself together with what is in it.
    if (found.environments.includes(path.posix.dirname(file))) continue;
    if (BUILDS.test(file) && (file.endsWith('target') || builderOf(root, file))) found.built.push(file);
    else if (OTHER_PACKAGES.test(file) || existsSync(path.join(full, 'pyvenv.cfg'))) found.environments.push(file);
    // A folder with a .git of its own is another checkout.
    else if (!CACHES.test(file) && !existsSync(path.join(full, '.git'))) {
      if (megabytesOf(full) <= LARGEST_MB) continue;
      found.notes.push(`The sides run without ${file}: git ignores it, and it is larger than ${LARGEST_MB} MB.`);
    }
    found.leftOut.add(file);
  }
  return found;
}

/** The folder of the package whose "build" script would make `file`. */
export function builderOf(root: string, file: string): string | undefined {
  return foldersUpTo(path.dirname(path.join(root, file)), root).find(
    (folder) => readPackageJson(folder)?.scripts?.build,
  );
}

function ignoredIn(root: string): string[] {
  const listed = tryGit(root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']) ?? '';
  const own = listed.split('\0').flatMap((entry) => entry.replace(/\/$/, '') || []);
  const modules = existsSync(path.join(root, '.gitmodules'))
    ? (tryGit(root, ['config', '-f', '.gitmodules', '--get-regexp', '\\.path$'])?.split('\n') ?? [])
    : [];
  const nested = modules
    .map((line) => line.slice(line.indexOf('.path ') + 6))
    .filter((folder) => existsSync(path.join(root, folder, '.git')))
    .flatMap((folder) => ignoredIn(path.join(root, folder)).map((file) => `${folder}/${file}`));
  return [...own, ...nested];
}

function megabytesOf(file: string): number {
  const stats = statSync(file, { throwIfNoEntry: false });
  const all = stats?.isDirectory() ? [...listFiles(file, isApart).values()] : [stats];
  return all.reduce((sum, one) => sum + (one?.size ?? 0), 0) / 2 ** 20;
}
