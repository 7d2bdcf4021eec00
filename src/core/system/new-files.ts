// Files written on trial: they are deleted again, however proctor ends, unless they are kept.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { ifKilled } from './after-kill-tasks.js';
import { undoOnInterrupt } from './cleanup.js';
import { cannotWrite, removeWithEmptyFolders, writeWhole } from './files.js';

export class NewFiles {
  /** From each file to the nearest folder that was there before. */
  readonly #written = new Map<string, string>();
  readonly #chores = new Map<string, () => void>();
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
      for (const takeBack of this.#chores.values()) takeBack();
    });
  }

  /** A file that exists is left as it is. */
  add(file: string, content: string | Uint8Array): void {
    if (existsSync(file)) return;
    let top = path.dirname(file);
    while (!existsSync(top)) top = path.dirname(top);
    if (!statSync(top).isDirectory()) throw cannotWrite(file, `${top} is not a folder`);
    this.#chores.set(file, ifKilled({ remove: [file], top }));
    this.#written.set(file, top);
    writeWhole(file, content);
  }

  keep(files: string[]): void {
    this.#kept = files;
    for (const file of files) this.#chores.get(file)?.();
  }
}
