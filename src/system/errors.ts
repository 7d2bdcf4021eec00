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
