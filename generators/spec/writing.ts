// What the lines of one test share while they are written.
import type { Selector } from '../../src/page/scenario.js';

export class Writing {
  private readonly declared = new Map<string, number>();

  constructor(
    /** The code for an element. */
    readonly find: (target: Selector) => string,
    /** The code for what sends requests. */
    readonly requester: string,
  ) {}

  /** A new variable: `response`, then `response2`. */
  declare(name: string): string {
    this.declared.set(name, (this.declared.get(name) ?? 0) + 1);
    return this.latest(name);
  }

  latest(name: string): string {
    const number = this.declared.get(name) ?? 1;
    return number > 1 ? name + number : name;
  }
}
