// Waits for proctor to go, and carries out the tasks that it left. Its stdin closes when proctor ends.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StoredCleanupTask } from './after-kill-tasks.js';
import { readText, removeWithEmptyFolders, writeWhole } from './files.js';

/** A little longer than the supervisors give their processes, which may write until they end. */
const PROCESSES_END_MS = 3300;

const home = process.argv[2] as string;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function restore(file: string, copy: string): void {
  const content = readFileSync(copy);
  if (!attempt(() => readFileSync(file))?.equals(content)) writeWhole(file, content);
}

function remove(file: string, top: string | undefined): void {
  rmSync(file, { recursive: true, force: true });
  if (top) removeWithEmptyFolders(file, top);
}

process.stdin.resume().on('close', async () => {
  const newestFirst = (attempt(() => readdirSync(home)) ?? []).sort((a, b) => Number(b) - Number(a));
  const tasks = newestFirst.flatMap((name) => {
    const folder = path.join(home, name);
    const task = attempt((): StoredCleanupTask => JSON.parse(readText(path.join(folder, 'chore.json')) ?? ''));
    return task ? [{ ...task, folder }] : [];
  });
  for (const { interrupt } of tasks) if (interrupt) attempt(() => process.kill(interrupt, 'SIGINT'));
  if (tasks.length > 0) await sleep(PROCESSES_END_MS);
  for (const { folder, top, ...task } of tasks) {
    for (const file of task.remove ?? []) attempt(() => remove(file, top));
    for (const [index, file] of task.restore.entries()) attempt(() => restore(file, path.join(folder, `${index}`)));
  }
  rmSync(home, { recursive: true, force: true });
});
