// The time that the search may spend in the browser. Starting servers and proving drafts come on top of it.

/** What is searched at head has to be replayed at base, and what differs confirmed at head. */
const SEARCH_SHARE = 0.5;
const LONGEST_ATTEMPT_MS = 90_000;

export interface Clock {
  /** In milliseconds. */
  now(): number;
}

export class Budget {
  private spent = 0;
  private forgiven = 0;

  constructor(
    readonly totalMs: number,
    readonly clock: Clock = Date,
  ) {}

  get leftMs(): number {
    return Math.max(this.totalMs - this.spent, 0);
  }

  searchDeadline(): number {
    return this.clock.now() + this.leftMs * SEARCH_SHARE;
  }

  /** Gives back time that went into a development server's first compile of a page, and says how much of it. */
  forgive(ms: number): number {
    const given = Math.max(Math.min(ms, this.totalMs / 2 - this.forgiven), 0);
    this.forgiven += given;
    this.spent -= given;
    return given;
  }

  async spend<T>(work: () => Promise<T>): Promise<T> {
    const started = this.clock.now();
    try {
      return await work();
    } finally {
      this.spent += this.clock.now() - started;
    }
  }
}

/** A page that hangs in a loop never answers an evaluation, so every attempt has an outer limit. */
export async function within<T>(deadline: number, work: Promise<T>, clock: Clock = Date): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_, reject) => {
    const ms = Math.min(Math.max(deadline - clock.now(), 0) + 5000, LONGEST_ATTEMPT_MS);
    timer = setTimeout(() => reject(new Error('the page stopped responding')), ms);
  });
  try {
    return await Promise.race([work, limit]);
  } finally {
    clearTimeout(timer);
  }
}
