// Finds a program on PATH.
import { existsSync } from 'node:fs';
import path from 'node:path';

/** The file of the first of these commands that is installed. */
export function onPath(commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return commands
    .flatMap((command) => folders.map((folder) => path.join(folder, command)))
    .find((file) => existsSync(file));
}
