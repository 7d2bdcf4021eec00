// Errors meant for users, as opposed to bugs in proctor.

/** proctor could not do its job. The CLI prints the cause and the remedy, with no stack, and exits 2. */
export class ProctorError extends Error {
  override readonly name: string = 'ProctorError';

  constructor(
    message: string,
    readonly remedy?: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FREE_SPACE = 'Free some space, and run it again. Old runs are in .proctor/runs, and may be deleted.';
const MAKE_WRITABLE = 'Give your user access to it, and run it again.';
const SYSTEM_FAULTS: Record<string, [cause: string, remedy: string]> = {
  ENOSPC: ['the disk is full', FREE_SPACE],
  EDQUOT: ['your disk quota is used up', FREE_SPACE],
  EFBIG: ['the file is larger than this system allows', 'Raise the limit ("ulimit -f"), and run it again.'],
  EROFS: ['the file system is read-only', 'Run proctor in a checkout that you can write to.'],
  EACCES: ['permission is denied', MAKE_WRITABLE],
  EMFILE: ['too many files are open', 'Raise the limit ("ulimit -n"), and run it again.'],
};

/** The cause and the remedy of an error that is the machine's doing. */
export function systemFault(error: unknown): [cause: string, remedy: string] | undefined {
  return SYSTEM_FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
}
