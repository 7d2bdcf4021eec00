// One run at a time in a project: runs share its port, its drafts and the base's checkout.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanerPid, ifKilled } from './after-kill-tasks.js';
import { undoOnInterrupt } from './cleanup.js';
import { ProctorError } from './errors.js';
import { cannotWrite, makeIgnoredFolder, readText } from './files.js';
import { identityOf, isRunning } from './process-identity.js';

const CLEANER_WAIT_MS = 15_000;
const WRITING_MS = 2000;
const ABANDONED_MS = 24 * 3600 * 1000;

const held = new Set<string>();
/** The lock under which the running code was called, so that a stage may call another. */
const inherited = new AsyncLocalStorage<string>();

export async function withLock<T>(projectDir: string, work: () => Promise<T>): Promise<T> {
  const folder = makeIgnoredFolder(path.join(projectDir, '.proctor'));
  const file = path.join(folder, 'lock');
  if (held.has(file) && inherited.getStore() === file) return work();
  // Even an empty task keeps the cleaner, and so the lock, until a killed run's servers have ended.
  const takeBack = ifKilled({});
  try {
    await acquire(file);
  } catch (error) {
    takeBack();
    throw error;
  }
  const release = undoOnInterrupt(() => {
    held.delete(file);
    rmSync(file, { force: true });
    takeBack();
  });
  try {
    removeAbandoned(folder);
    return await inherited.run(file, work);
  } finally {
    await release();
  }
}

/** For work that needs no lock itself, and would test the wrong app if another run had the base on the port. */
export function refuseIfLocked(projectDir: string): void {
  const file = path.join(projectDir, '.proctor', 'lock');
  if (inherited.getStore() !== file) refuseIfHeld(file, readText(file)?.split('\n')[0] ?? '');
}

function refuseIfHeld(file: string, holder: string): void {
  const pid = Number.parseInt(holder, 10);
  // In a container, each run gets the id that the killed one had.
  if (pid === process.pid ? !held.has(file) : !isRunning(holder)) return;
  throw new ProctorError(
    `another proctor (process ${pid}) is at work in this project.`,
    'Wait for it to end. If that process is not proctor, delete .proctor/lock.',
  );
}

/** The lock's first line names its holder, and the second that holder's cleaner. */
async function acquire(file: string): Promise<void> {
  const own = [process.pid, cleanerPid()].map((pid) => (pid ? identityOf(pid) : ''));
  for (const start = Date.now(); !create(file, own.join('\n')); ) {
    const text = readText(file) ?? '';
    const [holder = '', cleaner = ''] = text.split('\n');
    refuseIfHeld(file, holder);
    const patience = text === '' ? WRITING_MS : cleaner !== own[1] && isRunning(cleaner) ? CLEANER_WAIT_MS : 0;
    if (Date.now() - start < patience) await sleep(50);
    else if ((readText(file) ?? '') === text) rmSync(file, { recursive: true, force: true });
  }
  held.add(file);
}

function create(file: string, text: string): boolean {
  try {
    writeFileSync(file, text, { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') return false;
    if (syscall === 'write') rmSync(file, { force: true });
    throw cannotWrite(file, error);
  }
}

/** The scratch folders of a run whose cleaner died with it, as in a power cut. */
function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith('tmp-'))) {
    const changed = statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - changed > ABANDONED_MS) rmSync(path.join(folder, name), { recursive: true, force: true });
  }
}
