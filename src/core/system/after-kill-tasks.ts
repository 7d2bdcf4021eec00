// What must be undone even when proctor is killed outright. Each task is a file in a private folder, and a second
// process, the cleaner, carries out those that are still there when proctor has gone.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { undoOnInterrupt } from './cleanup.js';

const CLEANER = fileURLToPath(new URL('./after-kill.js', import.meta.url));

/** Paths are absolute. */
export interface CleanupTask {
  /** Files or folders to delete. */
  remove?: string[];
  /** Folders beneath this one go too, where the removal leaves them empty. */
  top?: string;
  /** Files to put back, each with its content. */
  restore?: Map<string, Uint8Array>;
  /** A process of our own making, to be sent Ctrl-C. */
  interrupt?: number;
}

/** A task as it is stored: the content of `restore[n]` is in the file named n beside it. */
export type StoredCleanupTask = Omit<CleanupTask, 'restore'> & { restore: string[] };

let cleaner: { folder: string; pid: number | undefined } | undefined;
let tasks = 0;

function startCleaner(): NonNullable<typeof cleaner> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'proctor-chores-'));
  const child = spawn(process.execPath, [CLEANER, folder], {
    cwd: os.tmpdir(),
    env: { ...process.env, NODE_OPTIONS: undefined },
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', () => {}).unref();
  (child.stdin as Socket).on('error', () => {}).unref();
  return { folder, pid: child.pid };
}

export function cleanerPid(): number | undefined {
  return cleaner?.pid;
}

/** Leaves a task for the cleaner, and returns a function that takes it back. That works on a full disk too. */
export function ifKilled({ restore = new Map(), ...rest }: CleanupTask): () => void {
  try {
    cleaner ??= startCleaner();
    const folder = path.join(cleaner.folder, String(++tasks));
    mkdirSync(folder);
    for (const [index, content] of [...restore.values()].entries())
      writeFileSync(path.join(folder, `${index}`), content);
    // Last, so that a task with half a copy is never carried out.
    const stored: StoredCleanupTask = { ...rest, restore: [...restore.keys()] };
    writeFileSync(path.join(folder, 'chore.json'), JSON.stringify(stored));
    return () => {
      rmSync(path.join(folder, 'chore.json'), { force: true });
      rmSync(folder, { recursive: true, force: true });
    };
  } catch {
    // The work itself need not fail because this precaution could not be taken.
    return () => {};
  }
}

/** As `undoOnInterrupt`, with a task that does the same where proctor gets no chance to. */
export function undoHoweverItEnds(task: CleanupTask, undo: () => void | Promise<void>): () => Promise<void> {
  const takeBack = ifKilled(task);
  return undoOnInterrupt(async () => {
    await undo();
    takeBack();
  });
}

/** A private folder that is gone after `remove`, or however proctor ends. */
export function temporaryFolder(prefix = path.join(os.tmpdir(), 'proctor-')): [string, remove: () => Promise<void>] {
  const folder = mkdtempSync(prefix);
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  return [folder, undoHoweverItEnds({ remove: [folder] }, remove)];
}
