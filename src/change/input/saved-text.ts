// Reads a file named on the command line, or stdin, however it was saved.
import { createReadStream } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { decodeText } from '../../core/system/files.js';
import { MAX_DIFF_BYTES, tooLarge } from '../git.js';

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function nameOfInput(file: string): string {
  return file === '-' ? 'standard input' : file;
}

async function readBytes(cwd: string, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(path.resolve(cwd, file))) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_DIFF_BYTES) break;
    }
  } catch (error) {
    const why = READ_FAILURES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new ProctorError(`cannot read ${nameOfInput(file)}: ${why}.`, 'Check the path, or pass - for stdin.');
  }
  if (size > MAX_DIFF_BYTES) throw tooLarge();
  return Buffer.concat(chunks);
}

/** The text with LF line ends and no colour codes. */
export async function readSavedText(cwd: string, file: string): Promise<string> {
  const text = decodeText(await readBytes(cwd, file));
  // An escape inside a line may be the file's own content; one that starts a line is colouring.
  const coloured = text.startsWith('\x1b[') || text.includes('\n\x1b[');
  const plain = coloured ? stripVTControlCharacters(text) : text;
  return plain.includes('\n') ? plain.replace(/\r+\n/g, '\n') : plain.replaceAll('\r', '\n');
}
