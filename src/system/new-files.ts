// Files written on trial: they are deleted again, on an interruption too, unless they are kept.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { undoOnInterrupt } from './cleanup.js';
import { messageOf, ProctorError } from './errors.js';
import { removeWithEmptyFolders, writeWhole } from './files.js';

export class NewFiles {
  /** From each file to the nearest folder that was there before. */
  readonly #written = new Map<string, string>();
  #kept: string[] = [];

  /** Deletes all that was not kept, and the folders made for it. */
  readonly undo: () => Promise<void>;

  /** `madeByOthers` names further files to treat alike, such as those that a child process wrote. */
  constructor(madeByOthers: () => string[] = () => []) {
    this.undo = undoOnInterrupt(() => {
      const others = madeByOthers().map((file): [string, string] => [file, path.dirname(path.dirname(file))]);
      for (const [file, top] of [...others, ...[...this.#written].reverse()]) {
        if (!this.#kept.includes(file)) removeWithEmptyFolders(file, top);
      }
    });
  }

  /** A file that exists is left as it is. */
  add(file: string, content: string | Uint8Array): void {
    if (existsSync(file)) return;
    let top = path.dirname(file);
    while (!existsSync(top)) top = path.dirname(top);
    try {
      writeWhole(file, content);
    } catch (error) {
      throw new ProctorError(`cannot write ${file}: ${messageOf(error)}`, 'Make its folder one that you can write to.');
    }
    this.#written.set(file, top);
  }

  keep(files: string[]): void {
    this.#kept = files;
  }
}
