// Results go to stdout; progress and errors go to stderr.

import { redact } from '../core/secrets/redact.js';
import { messageOf, ProctorError, systemFault } from '../core/system/errors.js';
import { paletteFor } from '../core/system/palette.js';
import type { Progress } from '../core/system/progress.js';
import { plain } from '../core/text/plain-text.js';

export const colour = paletteFor(process.stdout);
const errorColour = paletteFor(process.stderr);

export function print(text = ''): void {
  process.stdout.write(`${text}\n`);
}

/** For text that is no progress, where stdout may be one JSON document. */
export function printAside(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export const progress: Progress = (message) => {
  process.stderr.write(`${errorColour.dim(redact(plain(message)))}\n`);
};

export function printError(thrown: unknown): void {
  const error = explained(thrown);
  const lines = [`${errorColour.red('proctor:')} ${redact(messageOf(error))}`];
  if (error instanceof ProctorError) {
    if (error.remedy) lines.push(error.remedy);
  } else if (process.env.PROCTOR_DEBUG && error instanceof Error) {
    lines.push(error.stack ?? '');
  } else {
    lines.push('proctor did not expect this. Run it again with PROCTOR_DEBUG=1 to see where it happened.');
  }
  process.stderr.write(`${lines.join('\n')}\n`);
}

/** A full disk is no bug in proctor, wherever it is met. */
function explained(error: unknown): unknown {
  const fault = systemFault(error);
  if (!fault) return error;
  const { path, syscall = 'go on' } = error as NodeJS.ErrnoException;
  return new ProctorError(`cannot ${syscall}${path ? ` ${path}` : ''}: ${fault[0]}.`, fault[1]);
}
