// Gives the base its packages: the head's where they are the same versions, else an install of its own.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {
  foldersUpTo,
  LOCKFILES,
  type PackageManager,
  packageManagerOf,
  readPackageJson,
} from '../project/package-json.js';
import type { Project } from '../project/project.js';
import { redact } from '../runs/redact.js';
import { ProctorError } from '../system/errors.js';
import { isInside, readText, writeWhole } from '../system/files.js';
import { runProcess, tailOf } from '../system/processes.js';
import type { Progress } from '../system/progress.js';

const CACHES = /^\.(vite|vite-temp|vitest|cache|tmp|astro|nitro|mf)$/;
/** Tools rewrite these in place, and a hard link would carry that over to the head. */
const REWRITTEN = /^\.(prisma|package-lock\.json|modules\.yaml|yarn-integrity|yarn-state\.yml|pnpm-workspace-state.*)$/;
/** Their versions make no difference to the app. */
const TEST_TOOLS = /^(proctor|playwright|playwright-core|@playwright\/[^@]+|@types\/[^@]+)@/;

/** Tried in order: as locked, then with whatever the manifest allows. */
const INSTALLS: Record<PackageManager, string[]> = {
  npm: ['npm ci --prefer-offline', 'npm install --prefer-offline --legacy-peer-deps'],
  pnpm: ['pnpm install --frozen-lockfile --prefer-offline', 'pnpm install --no-frozen-lockfile'],
  yarn: ['yarn install --frozen-lockfile', 'yarn install'],
  bun: ['bun install --frozen-lockfile', 'bun install'],
};

interface Layout {
  project: Project;
  /** The cache folder around the base's checkout. */
  home: string;
  root: string;
  /** The head's node_modules folders, from the git root. */
  installed: string[];
  progress: Progress;
}

export async function providePackages({ project, home, root, installed, progress }: Layout): Promise<void> {
  const owners = installed
    .map((folder) => path.dirname(folder))
    .filter((owner) => fs.existsSync(path.join(root, owner)));
  const stale = owners.filter((owner) => needsOwnInstall(path.join(root, owner), path.join(project.root, owner)));
  const stampFile = path.join(home, 'packages');
  const stamp = createHash('sha256');
  for (const owner of owners) {
    const from = stale.includes(owner) ? root : project.root;
    stamp.update(`${owner}\0${[...versionsIn(path.join(from, owner))]}`);
    if (from === project.root)
      stamp.update(String(fs.readdirSync(path.join(from, owner, 'node_modules')).filter((name) => !CACHES.test(name))));
  }
  const wanted = stamp.digest('hex');
  const present = owners.every((owner) => fs.existsSync(path.join(root, owner, 'node_modules')));
  if (present && readText(stampFile) === wanted) return;

  fs.rmSync(stampFile, { force: true });
  for (const owner of owners) fs.rmSync(path.join(root, owner, 'node_modules'), { recursive: true, force: true });
  const installIn = new Set(stale.map((owner) => lockFolder(path.join(root, owner), root)));
  for (const owner of owners) {
    if (installIn.has(lockFolder(path.join(root, owner), root))) continue;
    const folder = path.join(owner, 'node_modules');
    linkTree(fs.realpathSync(path.join(project.root, folder)), path.join(root, folder), {
      head: project.root,
      base: root,
    });
  }
  for (const folder of installIn) {
    progress('The base has other dependencies: installing them (kept for the next run)');
    await install(folder, root, project.config.env);
  }
  writeWhole(stampFile, wanted);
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

async function install(folder: string, root: string, env: NodeJS.ProcessEnv): Promise<void> {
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
    const { code, output } = await runProcess(command, { cwd: folder, env: { ...env, ...quiet }, timeoutMs: 600_000 });
    if (code === 0) return;
    log = output;
  }
  throw new ProctorError(`${manager} could not install its packages:\n${tailOf(redact(log), 6)}`);
}

function linkTree(from: string, to: string, roots: { head: string; base: string }, copy = false): void {
  fs.mkdirSync(to, { recursive: true });
  const isPackageFolder = path.basename(from) === 'node_modules';
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    if (isPackageFolder && CACHES.test(entry.name)) continue;
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    const mustCopy = copy || (isPackageFolder && REWRITTEN.test(entry.name));
    if (entry.isDirectory()) {
      linkTree(source, target, roots, mustCopy);
    } else if (entry.isSymbolicLink()) {
      // A link to a workspace package must lead to the base's copy of it, and one that leaves the repository stays.
      const leadsTo = path.resolve(from, fs.readlinkSync(source));
      const moved = isInside(roots.head, leadsTo) ? path.join(roots.base, path.relative(roots.head, leadsTo)) : leadsTo;
      fs.symlinkSync(moved, target, 'junction');
    } else if (mustCopy || !tryLink(source, target)) {
      fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    }
  }
}

function tryLink(source: string, target: string): boolean {
  try {
    fs.linkSync(source, target);
    return true;
  } catch {
    return false;
  }
}
