// The part of a walk that the project's own code takes.

import { firstLine } from '../../../src/core/text/plain-text.js';
import { type Flow, type MethodCall, type OwnCodeStep, ownCodeIn, type WrittenStep } from '../flow.js';
import { OwnCodeRunner, type RunnerOptions } from '../own-code/own-code-runner.js';
import { permitRequest, type WriteLimits } from './refusals.js';
import { Unresolved, type WalkState } from './walk-state.js';

export class OwnSteps {
  private readonly steps: OwnCodeStep[];
  private readonly runner: OwnCodeRunner | undefined;

  constructor(
    private readonly walk: WalkState,
    flow: Flow,
    private readonly options: WriteLimits & { runner?: RunnerOptions },
  ) {
    this.steps = ownCodeIn(flow);
    this.runner = options.runner && new OwnCodeRunner(walk.tab.page, this.steps, options.runner);
  }

  /** The fixtures of the project's own `test` run before the first step, as they will in the draft. */
  async begin(): Promise<void> {
    const { walk } = this;
    if (!this.steps.some(({ uses }) => uses.test)) return;
    const failure = await this.runner?.start();
    if (failure) throw new Unresolved(`the project's fixtures could not be set up: ${firstLine(failure.message)}`);
    if (walk.tab.page.url() !== 'about:blank') walk.see((await walk.tab.look('load')).page);
  }

  /** The one method that has the step's words and fits this page. */
  async methodFor({ methods = [] }: WrittenStep): Promise<MethodCall | undefined> {
    const fitting: MethodCall[] = [];
    for (const method of methods) {
      const shown = await Promise.all(method.shownBy.map((selector) => this.walk.live(selector)));
      if (shown.length === 0 || shown.flat().length > 0) fitting.push(method);
    }
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  async take(step: OwnCodeStep): Promise<void> {
    const { walk, runner } = this;
    const { fixtures, imports, setup } = step.uses;
    if (!runner) throw new Error("the project's own code cannot run here");
    // Such a request does not pass the page's gate, and may be of any kind.
    if (/\brequest\.(post|put|patch|delete|fetch)\(/.test(step.source))
      permitRequest('POST', walk.tab.gate, this.options);
    // A helper or a fixture may write to the app's data by itself.
    if (setup.length === 0 && imports.length + fixtures.filter((name) => name !== 'page').length > 0)
      walk.tab.gate.wrote = true;
    const failure = await runner.take(step);
    // A check of the project's own that fails makes the draft red, as any other does.
    if (failure?.isAssertion && step.checks) walk.unmet++;
    else if (failure) throw new Error(failure.message);
  }

  async end(): Promise<void> {
    await this.runner?.close();
  }
}
