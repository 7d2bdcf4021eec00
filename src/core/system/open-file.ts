// Shows a file in the program that the system keeps for it.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
/** An opener that finds no browser ends at once. One that finds a browser may last as long as its window. */
const FAILS_WITHIN_MS = 3000;

/** Resolves to false where nothing could show the file. */
export function openFile(file: string): Promise<boolean> {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  const child = spawn(opener, [file], { detached: true, stdio: 'ignore' });
  const ended = new Promise<boolean>((resolve) => {
    child.on('error', () => resolve(false));
    // Explorer ends with 1 whatever happened.
    child.on('exit', (code) => resolve(code === 0 || opener === 'explorer'));
  });
  return Promise.race([ended, sleep(FAILS_WITHIN_MS, true, { ref: false })]).finally(() => child.unref());
}
