// One run at a time in a project: runs share its port, its drafts and the base's checkout.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { undoOnInterrupt } from './cleanup.js';
import { ProctorError } from './errors.js';
import { makeIgnoredFolder, readText } from './files.js';

export async function withLock<T>(projectDir: string, work: () => Promise<T>): Promise<T> {
  const file = path.join(makeIgnoredFolder(path.join(projectDir, '.proctor')), 'lock');
  const holder = Number(readText(file));
  if (!isAlive(holder)) rmSync(file, { force: true });
  try {
    writeFileSync(file, String(process.pid), { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    throw new ProctorError(
      `another proctor (process ${readText(file)}) is at work in this project.`,
      'Wait for it to end. If that process is not proctor, delete .proctor/lock.',
    );
  }
  const release = undoOnInterrupt(() => rmSync(file, { force: true }));
  try {
    return await work();
  } finally {
    await release();
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
