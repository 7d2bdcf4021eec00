// Runs the set-ups of the project's tests on a side, and keeps them there while the search uses their sessions and records.
import type { Side, SideName } from '../../src/app/app.js';
import type { Project } from '../../src/project/project.js';
import { type HeldTest, holdTest } from '../../src/suite/recorder/record-tests.js';
import { type PartedTest, valuesOf } from './find-set-up.js';

/** A shorter text, such as a row's number, also stands where it means something else. */
const SHORTEST_CHANCE_VALUE = 4;
/** It reads the same inside JSON. */
const PLAIN = /^[^"\\\n]+$/;

export class SetUp {
  /** Where its page was when it was last held at head. */
  address = '';
  private readonly values = new Map<SideName, Map<string, string>>();
  private readonly timesOn = new WeakMap<Side, number>();
  private readonly held = new Map<SideName, HeldTest>();
  /** The names of the values that are others in each run. */
  private chance: string[] | undefined;

  constructor(
    readonly id: string,
    readonly parted: PartedTest,
  ) {}

  /** Adds its storage state to `states`. Gives the reason where it fails. */
  async hold(project: Project, side: Side, states: Record<string, string>): Promise<string | undefined> {
    const { test, end, page, events } = this.parted;
    await this.held.get(side.name)?.release();
    // A second user with the same made-up name might be refused.
    const times = (this.timesOn.get(side) ?? 0) + 1;
    this.timesOn.set(side, times);
    const hold = { statement: end, page: page.code, seed: `${this.id} ${times}` };
    const held = await holdTest(test, { project, side, states }, hold);
    delete states[this.id];
    if (typeof held === 'string') return held;
    this.held.set(side.name, held);
    states[this.id] = held.stateFile;
    const [recorded, now] = [valuesOf(events, end), valuesOf(held.events, end)];
    this.values.set(side.name, now);
    this.chance ??= [...now]
      .filter(
        ([name, value]) => recorded.get(name) !== value && value.length >= SHORTEST_CHANCE_VALUE && PLAIN.test(value),
      )
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([name]) => name);
    const last = held.events.findLast((event) => event.kind === 'goto');
    if (side.name === 'head') this.address = last?.url ?? '';
    return undefined;
  }

  /** What it made up on a side, in an order that is the same for both. */
  chanceValues(side: SideName): string[] {
    return this.chance?.map((name) => this.values.get(side)?.get(name) ?? name) ?? [];
  }

  /** What it made up for a recorded test. */
  chanceValuesIn({ events, end }: PartedTest): string[] {
    const values = valuesOf(events, end);
    return this.chance?.flatMap((name) => values.get(name) ?? []) ?? [];
  }

  async release(): Promise<void> {
    await Promise.all([...this.held.values()].map((one) => one.release()));
    this.held.clear();
  }
}
