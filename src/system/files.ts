// Reading files as people save them, and writing files that are never half written.
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

/** Decodes UTF-8 or UTF-16 by its byte-order mark, and drops the mark. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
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

/** Replaces a file in one step, keeping its mode: a crash leaves the old content or the new. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  const temporary = path.join(path.dirname(file), `.${path.basename(file)}.${randomBytes(4).toString('hex')}.tmp`);
  try {
    writeFileSync(temporary, content, { mode: statSync(file, { throwIfNoEntry: false })?.mode });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function writeJson(file: string, value: unknown): void {
  writeWhole(file, `${JSON.stringify(value, null, 2)}\n`);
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

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}
