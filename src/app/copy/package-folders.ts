// Copies installed packages. They are most of a project's files, so each side's are copied in a thread of their own.
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker, workerData } from 'node:worker_threads';
import { link, mirror } from './mirror.js';
import { movePaths } from './places.js';

const CACHES = /(^|\/)node_modules\/\.(vite|vite-temp|vitest|cache|tmp|astro|nitro|mf)$/;
/** Playwright refuses to be loaded twice, so a side's tests use the user's own. */
export const SHARED_PACKAGES = ['playwright', 'playwright-core', '@playwright/test', 'proctor'];
export const IS_SHARED = new RegExp(`(^|/)node_modules/(${SHARED_PACKAGES.join('|')})$`);
/** What holds absolute paths in a Python virtual environment: its scripts, and its editable installs. */
const WITH_PATHS = [
  '{bin,Scripts}/*',
  '{lib/*,Lib}/site-packages/{*.pth,*.egg-link,__editable__*.py,*/direct_url.json}',
];

interface PackageFolders {
  from: string;
  to: string;
  /** From those two roots. */
  folders: string[];
}

/** What an abort leaves half done, the next copy completes. */
export async function copyInThread(packageFolders: PackageFolders, signal?: AbortSignal): Promise<void> {
  const worker = new Worker(new URL(import.meta.url), { workerData: { packageFolders }, execArgv: [] });
  await once(worker, 'exit', { signal }).finally(() => worker.terminate());
}

async function copyFolder(from: string, to: string, folder: string): Promise<void> {
  if (!fs.existsSync(path.join(from, folder))) return;
  const linked = { from: fs.realpathSync(path.join(from, folder)), to: path.join(to, folder) };
  const shared: string[] = [];
  const skips = (file: string): boolean => CACHES.test(file) || (IS_SHARED.test(file) && shared.push(file) > 0);
  const keeps = (file: string): boolean => CACHES.test(file) || IS_SHARED.test(file);
  mirror(folder, { roots: { from, to }, linked, skips, keeps, follows: () => false, onUnreadable() {} }, linked.from);
  for (const file of shared.filter((one) => fs.existsSync(path.join(from, one))))
    link(fs.realpathSync(path.join(from, file)), path.join(to, file));
  if (!fs.existsSync(path.join(linked.to, 'pyvenv.cfg'))) return;
  const { default: fastGlob } = await import('fast-glob');
  for (const file of fastGlob.sync(WITH_PATHS, { cwd: linked.to, absolute: true, followSymbolicLinks: false })) {
    const text = fs.readFileSync(file, 'utf8');
    const moved = text.includes('\0') ? text : movePaths(movePaths(text, from, to), linked.from, linked.to);
    if (moved !== text) fs.writeFileSync(file, moved);
  }
}

const given: PackageFolders | undefined = workerData?.packageFolders;
if (given) for (const folder of given.folders) void copyFolder(given.from, given.to, folder);
