// What package.json and the files beside it say about how an app is installed and started.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ProctorError } from '../core/system/errors.js';
import { isInside, readText } from '../core/system/files.js';
import { onPath } from '../core/system/on-path.js';

export interface PackageJson {
  name?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

export const LOCKFILES: Record<string, PackageManager> = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
  'npm-shrinkwrap.json': 'npm',
};

/** Runners that take every *.spec file in a project for their own. */
export const UNIT_RUNNERS = ['vitest', 'jest'];

const START_SCRIPTS = ['dev', 'start:dev', 'develop', 'serve', 'start'];
const OTHER_STACKS = [
  { file: 'manage.py', command: 'python3 -u manage.py runserver' },
  { file: 'bin/rails', command: 'bin/rails server' },
  { file: 'artisan', command: 'php artisan serve' },
];

export function readPackageJson(dir: string): PackageJson | undefined {
  const file = path.join(dir, 'package.json');
  const text = readText(file);
  try {
    return text === undefined ? undefined : (JSON.parse(text) as PackageJson);
  } catch {
    throw new ProctorError(`${file} is not valid JSON.`, 'Correct it, and run proctor again.');
  }
}

/** `dir` and the folders above it, up to and including `top`. */
export function foldersUpTo(dir: string, top: string): string[] {
  const parent = path.dirname(dir);
  return dir === top || parent === dir || !isInside(top, parent) ? [dir] : [dir, ...foldersUpTo(parent, top)];
}

/** How the nearest package.json that lists a package asks for it. */
export function declaredPackage(
  dir: string,
  top: string,
  name: string,
): { version: string; folder: string } | undefined {
  return foldersUpTo(dir, top).flatMap((folder) => {
    const manifest = readPackageJson(folder);
    const version = manifest?.devDependencies?.[name] ?? manifest?.dependencies?.[name];
    return version === undefined ? [] : [{ version, folder }];
  })[0];
}

/** The project's package manager, or npm where that one is not installed: npm can run any project's scripts. */
export function packageManagerOf(dir: string, top: string): PackageManager {
  const named = foldersUpTo(dir, top).flatMap((folder) => [
    ...(/^(npm|pnpm|yarn|bun)@/.exec(readPackageJson(folder)?.packageManager ?? '')?.slice(1) ?? []),
    ...Object.entries(LOCKFILES).flatMap(([file, manager]) => (existsSync(path.join(folder, file)) ? [manager] : [])),
  ]) as PackageManager[];
  return named.find((manager) => onPath([manager, `${manager}.cmd`, `${manager}.exe`])) ?? 'npm';
}

/** The command that a developer would start the app in `dir` with. */
export function detectStartCommand(dir: string, top: string): string | undefined {
  const other = OTHER_STACKS.find(({ file }) => existsSync(path.join(dir, file)));
  if (other) return other.command;
  const scripts = readPackageJson(dir)?.scripts ?? {};
  const script = START_SCRIPTS.find((name) => scripts[name]);
  return script && `${packageManagerOf(dir, top)} run ${script}`;
}
