// A Source: flows with the name of where they were written. This reads the files that `--from` names.
import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { nameOfInput, readSavedText } from '../../src/change/input/saved-text.js';
import type { Requirements } from '../../src/core/runs/results.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { relativePath } from '../../src/core/system/files.js';
import { strayNote } from './accounting.js';
import type { Flow } from './flow.js';
import { isReadable, readFlows } from './formats.js';

export interface Source {
  /** A path from the project's folder, or a ticket's key. Drafts remember it. */
  name: string;
  flows: Flow[];
  /** Where the files that its steps name may lie. */
  folder?: string;
  /** Somebody else may have written it, so it deletes nothing on the user's own server unasked. */
  isForeign?: boolean;
  /** Each criterion's `items` holds the titles of its flows, until these have ids. */
  requirements?: Requirements;
  notes?: string[];
}

export async function readSources(cwd: string, projectDir: string, names: string[]): Promise<Source[]> {
  const sources = new Map<string, Source>();
  for (const given of names) {
    const stats = statSync(path.resolve(cwd, given), { throwIfNoEntry: false });
    const pattern = stats?.isDirectory()
      ? `${fastGlob.convertPathToPattern(given)}/**/*.{md,feature,txt,json,csv,tsv}`
      : !stats && fastGlob.isDynamicPattern(given)
        ? given
        : undefined;
    const files = pattern ? fastGlob.sync(pattern, { cwd, ignore: ['**/node_modules/**'] }).sort() : [given];
    let count = 0;
    for (const file of files) {
      const text = asTyped(await textOf(cwd, file));
      // A folder holds other files too.
      if (pattern && (!isReadable(text, file) || (file.endsWith('.json') && !text.includes('"assertions"')))) continue;
      if (pattern && /\.[ct]sv$/i.test(file) && !/\b(steps?|actions?)\b/i.test(text)) continue;
      const whole = file === '-' ? undefined : realpathSync(path.resolve(cwd, file));
      const name = whole ? relativePath(projectDir, whole) : nameOfInput(file);
      const flows = await readFlows(text, nameOfInput(file));
      const notes = /\.(md|txt)$/i.test(file) ? strayNote(name, text, flows) : [];
      sources.set(name, { name, folder: whole && path.dirname(whole), flows, notes });
      count++;
    }
    if (count === 0)
      throw new ProctorError(
        `${given} holds no file of flows.`,
        'Name a file, and proctor says what is wrong with it.',
      );
  }
  return [...sources.values()];
}

/** macOS may store an accent apart from its letter, and a file that was copied from a chat keeps its code fence. */
function asTyped(text: string): string {
  const isFenced = /^\s*```\w*\n(?:(?!```)[\s\S])*```\s*$/.test(text);
  return (isFenced ? text.replace(/```\w*/g, '') : text).normalize('NFC');
}

/** What is not Unicode was saved by Windows. */
async function textOf(cwd: string, file: string): Promise<string> {
  const text = await readSavedText(cwd, file);
  const bytes = text.includes('\ufffd') && file !== '-' ? readFileSync(path.resolve(cwd, file)) : undefined;
  if (!bytes || isUtf8(bytes) || bytes.includes(0)) return text;
  // Unless it streams, Node 20's decoder reads this as Latin-1 and loses the curly quotes and the euro sign.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true }).replace(/\r\n?/g, '\n');
}
