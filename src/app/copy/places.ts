// Where the copies lie: outside the project, or its watchers, linters and test runners would find the source twice.
import { existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { digest } from '../../core/system/digest.js';
import { readText, writeWhole } from '../../core/system/files.js';
import { identityOf, isRunning } from '../../core/system/process-identity.js';
import { remove } from './mirror.js';

/** From each copy that this process uses to the folder that it is a copy of. */
const originals = new Map<string, string>();

export function cacheFolder(name: string): string {
  const caches = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || path.join(os.homedir(), '.cache');
  const folder = path.resolve(process.env.PROCTOR_CACHE_DIR || path.join(caches, 'proctor'), name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return realpathSync(folder);
}

export interface CopiesFolder {
  folder: string;
  /** Where the repository's files go for one side. It has the name of the user's folder. */
  rootOf(side: 'head' | 'base'): string;
  release(): void;
}

/** The first of the project's places that no running proctor uses. */
export function claimCopiesFolder({ dir, root }: { dir: string; root: string }): CopiesFolder {
  forgetOrphans();
  for (let number = 1; ; number++) {
    const folder = path.join(cacheFolder('sides'), `${digest(dir).slice(0, 10)}-${number}`);
    const claim = path.join(folder, 'used-by');
    const user = readText(claim);
    if (user && isRunning(user)) continue;
    writeWhole(path.join(folder, 'project'), dir);
    if (user !== undefined) remove(claim);
    try {
      writeFileSync(claim, identityOf(process.pid), { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw error;
    }
    const rootOf = (side: string): string => path.join(folder, side, path.basename(root));
    for (const side of ['head', 'base']) originals.set(rootOf(side), root);
    return { folder, rootOf, release: () => remove(claim) };
  }
}

function forgetOrphans(): void {
  const folder = cacheFolder('sides');
  for (const entry of readdirSync(folder)) {
    const owner = readText(path.join(folder, entry, 'project'));
    if (owner && !existsSync(owner)) remove(path.join(folder, entry));
  }
  // An earlier release kept its bases here.
  remove(path.join(folder, '..', 'bases'));
}

/** `text` with each path beneath `from` moved beneath `to`: as it is, in a URL, or in JSON. */
export function movePaths(text: string, from: string, to: string): string {
  const spellings = [
    (folder: string): string => folder,
    (folder: string): string => folder.replaceAll('\\', '\\\\'),
    (folder: string): string => folder.replaceAll('\\', '/'),
    (folder: string): string => encodeURI(folder.replaceAll('\\', '/')),
  ];
  // The first spelling wins where two are alike.
  const moved = new Map(spellings.toReversed().map((spell) => [spell(from), spell(to)]));
  const choices = [...moved.keys()].map((one) => one.replace(/[^\w]/g, '\\$&'));
  const leavesIt = `/\\.\\./(?!${path.basename(from).replace(/[^\w]/g, '\\$&')}\\b)`;
  // Windows writes a drive's letter in either case.
  const pattern = new RegExp(
    `(?:${choices.join('|')})(?![\\w-]|\\.\\w|${leavesIt})`,
    /^[a-z]:/i.test(from) ? 'gi' : 'g',
  );
  return text.replace(
    pattern,
    (found) => [...moved].find(([one]) => one.toLowerCase() === found.toLowerCase())?.[1] ?? found,
  );
}

/** What a side or its tests said, as if they had run in the user's folder. */
export function inUsersFolder(text: string): string {
  return [...originals].reduce((done, [copy, original]) => movePaths(done, copy, original), text);
}
