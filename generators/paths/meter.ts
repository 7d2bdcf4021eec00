// Measures what each step did beside the page: the rows that it changed, and the writes that tried to leave.
import { describeOutward, matters, type Outward } from '../../src/app/network/policy.js';
import type { DataChange, Snapshot } from '../../src/app/side.js';
import type { AppTab } from '../../src/page/app-tab.js';
import { type Step, UNIQUE } from '../../src/page/scenario.js';
import type { SideWrites } from './app-side.js';
import type { Clock } from './budget.js';
import { type Write, writesOf } from './writes.js';

/** Data that takes longer to read is read only after a step that sent a change. */
const SLOW_MS = 200;
const ENTERS = ['fill', 'select', 'check', 'uncheck'];

export interface Effects {
  changes: DataChange[];
  /** Those of the changes that put what was entered in place of a value of the user's. */
  overwrites: DataChange[];
  /** The writes that were stopped on their way out. */
  stopped: Outward[];
  /** Those of them that a page does not send by merely loading. */
  sent: Outward[];
  signedOut: boolean;
  /** The changes and what was sent, for a comparison. */
  writes: Write[] | undefined;
}

/** What the app tries to send whenever a page loads, which any test of that page does too. */
const onLoad = new WeakMap<Outward[], Set<string>>();

export function sentByAStep(seal: SideWrites, stopped: Outward[]): Outward[] {
  return stopped.filter((one) => matters(one) && !onLoad.get(seal.stopped)?.has(describeOutward(one)));
}

export function deletesUsersRow({ kind, isUsers }: DataChange): boolean {
  return kind === 'deleted' && isUsers;
}

export function holdsValue(row: string | undefined, value: string): boolean {
  return row !== undefined && (value.length > 5 ? row.includes(value) : row.split(/["',:{}[\]]\s*/).includes(value));
}

export class Meter {
  private last: Snapshot | undefined;
  private stoppedSoFar = 0;
  private isSlow = false;
  /** The data before the first step that the next path must not feel. */
  private beforeWrites: Snapshot | undefined;

  constructor(
    private readonly seal: SideWrites | undefined,
    private readonly clock: Clock,
  ) {}

  /** What has happened so far belongs to no step. */
  async begin(): Promise<void> {
    this.last = await this.seal?.data.snapshot();
    this.stoppedSoFar = this.seal?.stopped.length ?? 0;
  }

  /** `steps` are those taken since the last call, or undefined where they were broken off. */
  async take(tab: AppTab, steps: Step[] | undefined): Promise<Effects> {
    const { seal, last } = this;
    const stopped = [...(seal?.stopped.slice(this.stoppedSoFar) ?? []), ...tab.gate.stopped.splice(0)].filter(matters);
    this.stoppedSoFar = seal?.stopped.length ?? 0;
    const isLoad = steps?.every((step) => ['goto', 'reload', 'mock'].includes(step.do));
    if (seal && isLoad)
      onLoad.set(seal.stopped, new Set([...(onLoad.get(seal.stopped) ?? []), ...stopped.map(describeOutward)]));

    let changes: DataChange[] = [];
    if (seal && last && (tab.gate.wrote || !this.isSlow)) {
      const started = this.clock.now();
      this.last = await seal.data.snapshot();
      this.isSlow = this.clock.now() - started > SLOW_MS;
      changes = seal.data.changes(last, this.last);
    }
    const overwrites = overwritesAmong(changes, steps ?? [], tab.unique);
    const signedOut = tab.gate.wrote && (await tab.hasLostSession());
    // A server may hold a file's content in memory, so a file is put back only where something of the user's was lost.
    const wroteRows = tab.gate.wrote && changes.some(({ isLive, isPassing }) => isLive && !isPassing);
    if (wroteRows || overwrites.length > 0 || signedOut || changes.some(deletesUsersRow)) this.beforeWrites ??= last;
    const sent = seal ? sentByAStep(seal, stopped) : [];
    // What a mere read leaves, such as a filled cache, depends on what came before it.
    const writes = seal && !isLoad ? writesOf(tab.gate.wrote ? changes : [], sent, tab.unique) : undefined;
    return { changes, overwrites, stopped, sent, signedOut, writes };
  }

  /** Takes back what the last path wrote. False where there was nothing to take back. */
  async restore(): Promise<boolean> {
    const { beforeWrites, seal } = this;
    if (!beforeWrites || !seal) return false;
    this.beforeWrites = undefined;
    await seal.data.restore(beforeWrites);
    await this.begin();
    return true;
  }
}

/** A form that adds nothing and changes a row edits it. One that adds a row may also count up another. */
function overwritesAmong(changes: DataChange[], steps: Step[], unique: string): DataChange[] {
  const entered = steps.filter((step) => ENTERS.includes(step.do));
  const typed = entered.flatMap((step) =>
    'value' in step && step.value ? [step.value.replaceAll(UNIQUE, unique)] : [],
  );
  const onlyEdits = entered.length > 0 && changes.every(({ kind }) => kind !== 'added');
  const isSignIn = entered.some((step) => step.do === 'fill' && step.variable);
  return changes.filter(
    ({ kind, isUsers, before, after }) =>
      kind === 'changed' &&
      isUsers &&
      ((onlyEdits && !isSignIn) ||
        typed.some((value) => value.length > 2 && holdsValue(after, value) && !holdsValue(before, value))),
  );
}
