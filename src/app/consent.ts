// Where a side cannot be sealed, proctor says so and writes only with the user's consent.

import { ProctorError } from '../core/system/errors.js';
import type { Progress } from '../core/system/progress.js';
import { userAgrees } from '../core/system/questions.js';
import type { Project } from '../project/project.js';
import { type HostAndPort, mayWriteTo, nameOf } from './network/policy.js';
import ports from './network/port-table.cjs';

/** Something of the user's that a side would write to. */
export interface SealGap {
  /** `your running server at http://localhost:3000 is the head`. */
  why: string;
  target: HostAndPort;
}

export class Consent {
  private readonly answers = new Map<string, boolean>();
  private asking = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly notes: Set<string>,
    private readonly progress: Progress,
  ) {}

  /** Tells of each gap once, and asks where the settings do not answer. */
  ask(gaps: SealGap[]): Promise<void> {
    // Both sides may be starting, and there is one terminal.
    this.asking = this.asking.then(async () => {
      for (const gap of gaps.filter(({ why }) => !this.answers.has(why))) {
        this.progress(`Not sealed: ${gap.why}`);
        const question = 'May proctor add, change and delete data there?';
        this.answers.set(gap.why, this.isGiven(gap) || (await userAgrees(question)));
        this.tell(gap);
      }
    });
    return this.asking;
  }

  /** Throws unless the user agrees that `command`, which migrates or seeds, runs through these gaps. */
  async requireFor(command: string, gaps: SealGap[]): Promise<void> {
    await this.ask(gaps);
    const refusal = this.refusal(gaps);
    if (refusal)
      throw new ProctorError(
        `"${command}" would change your data: ${refusal}.`,
        'Or give each side a database under "head_env" and "base_env", and the migration a line of its own under "setup".',
      );
  }

  /** The first gap that the user has not opened, with the way to do so. */
  refusal(gaps: SealGap[]): string | undefined {
    for (const gap of gaps) this.tell(gap);
    const gap = gaps.find((one) => !this.isGiven(one));
    return gap && `${gap.why}. "allow_writes_to: [${nameOf(gap.target)}]" in .pr-test.yml allows that`;
  }

  private isGiven({ why, target }: SealGap): boolean {
    const { reset, allow_remote_writes, allow_deletes, allow_base_migrations } = this.project.settings;
    const isLocallyGiven = ports.isLoopback(target.host) && (allow_deletes || allow_base_migrations);
    return (
      this.answers.get(why) ||
      reset.length > 0 ||
      allow_remote_writes ||
      isLocallyGiven ||
      mayWriteTo(this.project, target)
    );
  }

  private tell(gap: SealGap): void {
    this.notes.add(
      `Not sealed: ${gap.why}. ${this.isGiven(gap) ? 'What the run saved there is still in it.' : "proctor's own steps only read it."}`,
    );
  }
}
