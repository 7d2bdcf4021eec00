// Reading files as people save them, and writing files that are never half written.
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { messageOf, ProctorError, systemFault } from './errors.js';

const UTF8 = new TextDecoder();

/** Decodes UTF-8 or UTF-16, and drops the byte-order mark. Without one, UTF-16 shows in where ASCII has zero bytes. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth);
  return (isLittle ? new TextDecoder('utf-16le') : isBig ? new TextDecoder('utf-16be') : UTF8).decode(bytes);
}

/** The file's text, or undefined where there is no such file. */
export function readText(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** A text in pieces need never be in memory as a whole. */
type FileContent = string | Uint8Array | Generator<string>;

/** Replaces a file in one step, keeping its mode: a crash leaves the old content or the new. */
export function writeWhole(file: string, content: FileContent): void {
  writeTogether([[file, content]]);
}

/** Replaces no file until all the new contents are on disk, so that a full disk changes none of them. */
export function writeTogether(files: [file: string, content: FileContent][]): void {
  const staged = new Map<string, string>();
  let current = '';
  try {
    for (const [file, content] of files) {
      current = file;
      mkdirSync(path.dirname(file), { recursive: true });
      // Not the file's own name, which may be as long as a name can be.
      const temporary = path.join(path.dirname(file), `.proctor-${randomBytes(6).toString('hex')}.tmp`);
      const mode = statSync(file, { throwIfNoEntry: false })?.mode;
      staged.set(temporary, file);
      if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(temporary, content, { mode });
      else writePieces(temporary, content, mode);
      // The umask has cut the mode down.
      if (mode !== undefined && statSync(temporary).mode !== mode) chmodSync(temporary, mode);
    }
    for (const [temporary, file] of staged) {
      current = file;
      renameSync(temporary, file);
      staged.delete(temporary);
    }
  } catch (error) {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
    throw cannotWrite(current, error);
  }
}

function writePieces(file: string, pieces: Iterable<string>, mode: number | undefined): void {
  const descriptor = openSync(file, 'w', mode);
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

export function cannotWrite(file: string, error: unknown): ProctorError {
  const [cause, remedy] = systemFault(error) ?? [messageOf(error), 'Make its folder one that you can write to.'];
  return new ProctorError(`cannot write ${file}: ${cause}.`, remedy);
}

export function writeJson(file: string, value: unknown): void {
  writeWhole(file, jsonPieces(value));
}

/** What `JSON.stringify` gives with an indent of two, but a long list at the top comes entry by entry. */
function* jsonPieces(value: unknown): Generator<string> {
  const fields = value?.constructor === Object ? Object.entries(value) : [];
  const [key, list] = fields.find(([, field]) => Array.isArray(field) && field.length > 100) ?? [];
  if (key === undefined) return yield `${JSON.stringify(value, null, 2)}\n`;
  const gap = randomBytes(16).toString('hex');
  const [before, after] = JSON.stringify({ ...(value as object), [key]: [gap] }, null, 2).split(`"${gap}"`);
  for (const [index, entry] of (list as unknown[]).entries()) {
    yield (index === 0 ? before : ',\n    ') + JSON.stringify(entry ?? null, null, 2).replaceAll('\n', '\n    ');
  }
  yield `${after}\n`;
}

/** Deletes a file, and the folders beneath `top` that this leaves empty. */
export function removeWithEmptyFolders(file: string, top: string): void {
  rmSync(file, { force: true });
  for (let folder = path.dirname(file); folder !== top && isInside(top, folder); folder = path.dirname(folder)) {
    if (!existsSync(folder)) continue;
    if (readdirSync(folder).length > 0) return;
    rmdirSync(folder);
  }
}

/** Makes a folder that keeps itself out of git. */
export function makeIgnoredFolder(folder: string): string {
  const ignoreFile = path.join(folder, '.gitignore');
  if (!existsSync(ignoreFile)) writeWhole(ignoreFile, '*\n');
  return folder;
}

/** A relative path with forward slashes, as stored formats and messages use it. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/');
}

/** How a file in `folder` names `file` in an import. */
export function importPath(folder: string, file: string): string {
  return `./${relativePath(folder, file)}`.replace('./../', '../');
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}
