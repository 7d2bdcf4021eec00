// Writes verified edits into the user's files, or leaves them as a patch.
import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { tryGit } from '../../change/git.js';
import { relativePath, writeTogether, writeWhole } from '../../core/system/files.js';
import type { SuiteSource } from '../../suite/source/suite-source.js';
import { applyEdits, patchFor, type SourceEdit } from './edit.js';

/** Writes all or nothing. Returns the file that someone else has changed meanwhile, if there is one. */
export function writeEdits(suite: SuiteSource, edits: SourceEdit[]): string | undefined {
  const texts = Object.entries(applyEdits(edits, suite.read));
  const changed = texts.find(([file]) => !readFileSync(file).equals(Buffer.from(suite.read(file))));
  if (changed) return changed[0];
  writeTogether(texts.map(([file, text]) => [realpathSync(file), text]));
  return undefined;
}

/**
 * A patch that takes the files from where `applied` left them to where `edits` would too. Returns whether one of them
 * differs from git's index, for which `git apply --3way` takes no patch at all.
 */
export function writePatch(suite: SuiteSource, patchFile: string, applied: SourceEdit[], edits: SourceEdit[]): boolean {
  const before = applyEdits(applied, suite.read);
  let isUnstaged = false;
  const sections = Object.entries(applyEdits([...applied, ...edits], suite.read)).flatMap(([file, after]) => {
    const [name, text] = [relativePath(suite.root, file), before[file] ?? suite.read(file)];
    const [from, to] = [text, after].map((input) =>
      tryGit(suite.root, ['hash-object', '--stdin', `--path=${name}`], { input }),
    );
    isUnstaged ||=
      text !== after && (!from || tryGit(suite.root, ['rev-parse', '--verify', '--quiet', `:0:${name}`]) !== from);
    return text === after ? [] : [patchFor(name, text, after, from && to ? [from, to] : undefined)];
  });
  writeWhole(path.resolve(patchFile), sections.join(''));
  return isUnstaged;
}
