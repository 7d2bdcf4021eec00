// Gives a side its packages: a copy of the user's, or for a base that needs others an install of its own.
import fs from 'node:fs';
import path from 'node:path';
import { redact } from '../../core/secrets/redact.js';
import { digest } from '../../core/system/digest.js';
import { ProctorError } from '../../core/system/errors.js';
import { isInside, readText, writeWhole } from '../../core/system/files.js';
import { runProcess, tailOf } from '../../core/system/processes.js';
import type { Progress } from '../../core/system/progress.js';
import {
  foldersUpTo,
  LOCKFILES,
  type PackageManager,
  packageManagerOf,
  readPackageJson,
} from '../../project/package-json.js';
import type { Project } from '../../project/project.js';
import type { FileVersion } from './base-files.js';
import { link, remove } from './mirror.js';
import { copyInThread, SHARED_PACKAGES } from './package-folders.js';
import { relocatePlugAndPlay } from './plug-and-play.js';

/** Their versions make no difference to the app. */
const TEST_TOOLS = /^(proctor|playwright|playwright-core|@playwright\/[^@]+|@types\/[^@]+)@/;

/** Tried in order: as locked, then with whatever the manifest allows. */
const INSTALLS: Record<PackageManager, string[]> = {
  npm: ['npm ci --prefer-offline', 'npm install --prefer-offline --legacy-peer-deps'],
  pnpm: ['pnpm install --frozen-lockfile --prefer-offline', 'pnpm install --no-frozen-lockfile'],
  yarn: ['yarn install --frozen-lockfile', 'yarn install'],
  bun: ['bun install --frozen-lockfile', 'bun install'],
};

export interface PackageOptions {
  project: Project;
  root: string;
  /** The folders in which the user has packages installed, from the root. */
  owners: string[];
  /** The files in which this side differs from the user's. */
  differing: Map<string, FileVersion>;
  /** The folders of other languages' packages, such as a Python virtual environment. */
  environments: string[];
  progress: Progress;
  signal?: AbortSignal;
}

export async function providePackages(packages: PackageOptions): Promise<void> {
  const { project, root, differing, environments, progress, signal } = packages;
  const owners = packages.owners.filter((owner) => fs.existsSync(path.join(root, owner)));
  const sources = [...differing].filter(([file]) => isBuiltIntoPackages(project.root, owners, file));
  const isStale = (owner: string): boolean =>
    differing.size > 0 &&
    (sources.length > 0 || needsOwnInstall(path.join(root, owner), path.join(project.root, owner)));
  const lockFolderOf = (owner: string): string => lockFolder(path.join(root, owner), root);
  const installIn = new Set(owners.filter(isStale).map(lockFolderOf));
  const own = owners.filter((owner) => installIn.has(lockFolderOf(owner)));
  const stampFile = path.join(root, '..', 'installed');
  const stamp = digest(JSON.stringify([own.map((owner) => [owner, ...versionsIn(path.join(root, owner))]), sources]));
  const isInstalled = readText(stampFile) === stamp && own.every((owner) => fs.existsSync(modulesOf(root, owner)));
  if (!isInstalled) {
    remove(stampFile);
    // A file that an earlier base installed may have the size and the time of the user's, and other content.
    for (const owner of owners) remove(modulesOf(root, owner));
    if (own.length === 0) writeWhole(stampFile, stamp);
  }

  const copied = owners.filter((owner) => !own.includes(owner)).map((owner) => path.posix.join(owner, 'node_modules'));
  await copyInThread({ from: project.root, to: root, folders: [...copied, ...environments] }, signal);
  for (const owner of owners.filter((one) => !own.includes(one)))
    relocatePlugAndPlay(path.join(project.root, owner), path.join(root, owner), project.root);
  for (const folder of isInstalled ? [] : installIn) {
    progress('The base has other dependencies: installing them (kept for the next run)');
    await install(folder, root, project.config.env, signal);
  }
  if (!isInstalled) writeWhole(stampFile, stamp);
  for (const owner of own) lendTestPackages(project.root, root, owner);
  shareTestTools(project.root, root, owners);
  // Node also looks in the folders above a repository.
  const above = foldersUpTo(path.dirname(project.root), path.parse(project.root).root)
    .map((folder) => modulesOf(folder, ''))
    .find((folder) => fs.existsSync(folder));
  if (above) link(above, modulesOf(root, '..'));
}

/** A start command may have installed them anew. */
export function shareTestTools(from: string, to: string, owners: string[]): void {
  for (const owner of owners.filter((one) => fs.existsSync(path.join(to, one)))) {
    for (const name of SHARED_PACKAGES) {
      const own = path.join(modulesOf(from, owner), name);
      const target = path.join(modulesOf(to, owner), name);
      // A scope's folder may itself be a link to the user's.
      const scope = path.dirname(target);
      if (fs.existsSync(own) && (!fs.existsSync(scope) || isInside(to, fs.realpathSync(scope))))
        link(fs.realpathSync(own), target);
    }
  }
}

function modulesOf(root: string, owner: string): string {
  return path.join(root, owner, 'node_modules');
}

/** The head's tests run at base too, and may import what only the head has added for them. */
function lendTestPackages(from: string, to: string, owner: string): void {
  for (const name of Object.keys(readPackageJson(path.join(from, owner))?.devDependencies ?? {})) {
    const [own, target] = [path.join(modulesOf(from, owner), name), path.join(modulesOf(to, owner), name)];
    if (fs.existsSync(own) && !fs.existsSync(target) && /[\\/]node_modules[\\/]/.test(fs.realpathSync(own)))
      link(fs.realpathSync(own), target);
  }
}

/** A patch, or the source of a package that was copied in and not linked: the user's install holds the head's. */
function isBuiltIntoPackages(root: string, owners: string[], file: string): boolean {
  if (/(^|\/)patches\/[^/]+\.patch$/.test(file)) return true;
  return owners.some((owner) => {
    const manifest = readPackageJson(path.join(root, owner));
    const asked = Object.entries({ ...manifest?.dependencies, ...manifest?.devDependencies });
    return asked.some(([name, range]) => {
      const installed = path.join(modulesOf(root, owner), name);
      if (!/^(file|workspace):/.test(range) || !fs.existsSync(installed)) return false;
      if (!/[\\/]node_modules[\\/]/.test(fs.realpathSync(installed))) return false;
      if (range.startsWith('file:')) {
        const source = path.resolve(root, owner, range.slice(5));
        return isInside(root, source) && isInside(source, path.join(root, file));
      }
      const folders = foldersUpTo(path.dirname(path.join(root, file)), root);
      return folders.some((folder) => readPackageJson(folder)?.name === name);
    });
  });
}

/** Packages that the head only added, proctor itself for one, do the base no harm. */
function needsOwnInstall(baseFolder: string, headFolder: string): boolean {
  const atHead = versionsIn(headFolder);

  return [...versionsIn(baseFolder)].some((entry) => !atHead.has(entry) && !TEST_TOOLS.test(entry));
}

/** `name@version` for all that the folder's manifest asks for and its lockfile pins. */
export function versionsIn(folder: string): Set<string> {
  const manifest = readPackageJson(folder);
  const asked = Object.entries({ ...manifest?.dependencies, ...manifest?.devDependencies });
  const found = asked.map(([name, range]) => `${name}@${range}`);
  const add = (file: string, pattern: RegExp): void => {
    const text = readText(path.join(folder, file)) ?? '';
    for (const [, name, version] of text.matchAll(pattern)) found.push(`${name}@${version}`);
  };
  const npm = /node_modules\/((?:@[^/"]+\/)?[^/"]+)": \{[^{}]*?"version": "([^"]+)"/g;
  add('package-lock.json', npm);
  add('npm-shrinkwrap.json', npm);
  add('pnpm-lock.yaml', /^ {2}['"]?\/?((?:@[^/\s]+\/)?[^@/\s]+)[@/](\d[^:('"\s]*)/gm);
  add('yarn.lock', /^"?((?:@[^/\s]+\/)?[^@\s]+)@.*:\r?\n {2}version:? "?([^"\s]+)/gm);
  add('bun.lock', /\["((?:@[^/"]+\/)?[^@"]+)@([^"]+)"/g);
  return new Set(found);
}

function lockFolder(folder: string, root: string): string {
  const hasLock = (candidate: string): boolean =>
    Object.keys(LOCKFILES).some((file) => fs.existsSync(path.join(candidate, file)));
  return foldersUpTo(folder, root).find(hasLock) ?? folder;
}

async function install(folder: string, root: string, env: NodeJS.ProcessEnv, signal?: AbortSignal): Promise<void> {
  const manager = packageManagerOf(folder, root);
  const quiet = {
    CI: '1',
    HUSKY: '0',
    NODE_ENV: 'development',
    PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD: '1',
    npm_config_local_prefix: undefined,
  };
  let log = '';
  for (const command of INSTALLS[manager]) {
    const { code, output } = await runProcess(command, {
      cwd: folder,
      env: { ...env, ...quiet },
      timeoutMs: 600_000,
      isPointless: () => signal?.aborted === true,
    });
    signal?.throwIfAborted();
    if (code === 0) return;
    log = output;
  }
  throw new ProctorError(`${manager} could not install its packages:\n${tailOf(redact(log), 6)}`);
}
