// Endings that no command plans for. Node's own answer to each is a stack trace and exit code 1, which means "a bug was found".
import { isInterrupted, undoAll } from '../core/system/cleanup.js';
import { printError } from './output.js';

export function handleSurprises(): void {
  const giveUp = (error: unknown): void => {
    if (isInterrupted()) return;
    printError(error);
    void undoAll().then(() => process.exit(2));
  };
  process.on('uncaughtException', giveUp);
  // A reader such as "head" may leave early. The run goes on, and ends with its own exit code.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || giveUp(error));
  process.stderr.on('error', () => {});
}
