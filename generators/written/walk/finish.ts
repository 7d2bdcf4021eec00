// Finishes a step that the reader cannot: with a kept answer, or with a new one that holds on the page.

import { z } from 'zod';
import type { StepQuestion } from '../../../src/core/runs/results.js';
import type { Observation } from '../../../src/page/observation.js';
import { type Check, type Step, UNIQUE } from '../../../src/page/scenario.js';
import { toLocator } from '../../../src/page/selectors.js';
import type { Tab } from '../../../src/page/tab.js';
import { groundCheck, groundStep, locate, perform, Refused } from '../../claude/ground.js';
import { meets } from '../../claude/meets.js';
import { outlineOf } from '../../claude/outline.js';
import {
  asProposed,
  ProposedCheckSchema,
  ProposedStepSchema,
  type ProposedTarget,
  UNIQUE_WORD,
} from '../../claude/proposal.js';
import { checkInWords } from '../../spec/words.js';
import type { FlowAnswers, GivenAnswer, KeptAnswer } from '../answers.js';
import { isCheck, type WrittenStep } from '../flow.js';
import { isAction, mentionInWords } from '../sentences/intent.js';
import { nearestTo } from './find.js';
import { shownText } from './problem.js';
import { describe, Unresolved, type WalkState } from './walk-state.js';
import type { TakenMoves } from './watch-person.js';

const PAGE_LENGTH = 4000;
const MOST_CANDIDATES = 9;
const MovesSchema = z.object({ steps: z.array(ProposedStepSchema), checks: z.array(ProposedCheckSchema) });

export interface StepPrompt {
  question: StepQuestion;
  isCheck: boolean;
  /** Lets a person do the step in the browser, until `ended`. Absent where a part of it has been taken. */
  watch?(ended: Promise<unknown>): Promise<TakenMoves>;
}

export interface StepHelpers {
  answers?: FlowAnswers;
  /** Claude. */
  follow?: (tab: Tab, sentence: string) => Promise<TakenMoves | undefined>;
  /** A person. */
  ask?: (prompt: StepPrompt) => Promise<{ target: ProposedTarget } | TakenMoves | undefined>;
  mayDelete: boolean;
}

function portable<T>(data: T): T {
  return JSON.parse(JSON.stringify(data).replaceAll(UNIQUE, UNIQUE_WORD));
}

export class StepFinisher {
  /** About the step that failed last. */
  question: StepQuestion | undefined;

  constructor(
    private readonly walk: WalkState,
    private readonly helpers: StepHelpers,
  ) {}

  /** `byRules` takes what is left of the step as the reader has it. */
  async take(step: WrittenStep, byRules: () => Promise<void>): Promise<void> {
    const { walk } = this;
    const { answers, follow, ask } = this.helpers;
    const [kept, start, before, unmet] = [answers?.kept(step), walk.page, walk.steps.length, walk.unmet];
    let given = answers?.given(step);
    const means = { ...kept?.means };
    let hasLearnt = false;
    this.question = undefined;
    walk.meanings = new Map(Object.entries(means));
    const attempt = async (): Promise<void> => {
      if (given && !given.target) return this.whole(step, given, true);
      if (!given && kept && !kept.means) return this.whole(step, kept, false);
      await byRules();
      if (hasLearnt) answers?.keep(step, { means });
    };
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof Unresolved)) throw error;
        this.question = await this.questionOf(step, error, start);
        const words = error.about && mentionInWords(error.about.mention);
        if (given && !given.target) throw error;
        if (words && hasLearnt && words in means) throw error;
        const isUntouched = walk.steps.length === before;
        // What matches several elements is the author's to settle.
        const isForModel = !given && isUntouched && (!step.intents || error.isMissing);
        const followed = isForModel ? await follow?.(walk.tab, step.text) : undefined;
        if (followed) {
          await this.accept(step, followed, error);
          return void walk.cautions.add(`Claude read line ${step.line}: ${shownText(step)}`);
        }
        const watch = async (ended: Promise<unknown>): Promise<TakenMoves> =>
          (await import('./watch-person.js')).watchPerson(walk.tab, isCheck(step), ended, this.helpers.mayDelete);
        const reply =
          given ??
          (await ask?.({ question: this.question, isCheck: isCheck(step), watch: isUntouched ? watch : undefined }));
        given = undefined;
        if (!reply) throw error;
        // What was waited for in vain before the answer came is no fault of the app's.
        walk.unmet = unmet;
        walk.tab.deadline = Math.max(walk.tab.deadline, Date.now() + 30_000);
        if (!('target' in reply) || !reply.target) return this.accept(step, reply as TakenMoves, error);
        const { target } = reply;
        if (!words)
          return this.whole(
            step,
            isCheck(step) ? { checks: [{ is: 'visible', target }] } : { steps: [{ do: 'click', target }] },
            true,
          );
        walk.page = await walk.tab.rest();
        const { selector } = await locate(walk.tab, walk.page, target).catch((refusal) => refuse(refusal, true));
        means[words] = portable(selector);
        walk.meanings.set(words, means[words]);
        hasLearnt = true;
      }
    }
  }

  /** The answer has the limits of Claude's steps. A new one is kept only if the page meets its checks. */
  private async whole(
    step: WrittenStep,
    { steps = [], checks = [] }: KeptAnswer | GivenAnswer,
    isNew: boolean,
  ): Promise<void> {
    const { walk } = this;
    const { tab } = walk;
    const done: TakenMoves = { steps: [], checks: [] };
    const gate = { mayDelete: tab.gate.mayDelete, deleting: tab.gate.deleting };
    const look = (): Promise<Observation> | undefined => (tab.page.url() === 'about:blank' ? undefined : tab.rest());
    try {
      const expects = isCheck(step) || step.intents?.some((one) => !isAction(one));
      if (checks.length === 0 && (expects || steps.length === 0))
        throw new Refused(expects ? 'the step expects something, and it has no check' : 'it is empty');
      if (steps.length === 0 && step.intents?.some(isAction))
        throw new Refused('the step does something, and it has no step');
      for (const proposed of steps) {
        const grounded = await groundStep(tab, await look(), proposed);
        if (await this.typesPassword(grounded.step))
          throw new Refused('it would put a password into a file. Write $NAME in the flow');
        await perform(tab, grounded, this.helpers.mayDelete);
        done.steps.push(grounded.step);
      }
      const now = await look();
      if (!now) throw new Refused('no page is open');
      done.checks = checks.map((check) => groundCheck(now, check));
      const failing = await this.firstUnmet(done.checks);
      if (failing && isNew) throw new Refused(`the page does not meet the check that it ${checkInWords(failing)}`);
    } catch (error) {
      refuse(error, isNew);
    } finally {
      Object.assign(tab.gate, gate);
    }
    await this.note(done);
    if (isNew) this.keep(step, done);
  }

  /** What Claude or a person has done. A check stays as it was stated, and is kept only where it holds. */
  private async accept(step: WrittenStep, done: TakenMoves, error: Unresolved): Promise<void> {
    await this.note(done);
    if (done.refusal) throw new Unresolved(`${error.message}. ${done.refusal}`);
    if (done.steps.length + done.checks.length === 0) throw error;
    const typesSecret = done.steps.some(
      (one) => one.do === 'fill' && /pass|secret|token/i.test(JSON.stringify(one.target)),
    );
    if (!(await this.firstUnmet(done.checks).catch(() => true)) && !typesSecret) this.keep(step, done);
  }

  private async note({ steps, checks }: TakenMoves): Promise<void> {
    this.walk.steps.push(...steps, ...checks.map((check): Step => ({ do: 'expect', check })));
    this.walk.see(await this.walk.tab.rest());
  }

  private keep(step: WrittenStep, done: TakenMoves): void {
    const { data } = MovesSchema.safeParse(portable({ ...done, steps: done.steps.map(asProposed) }));
    if (data) this.helpers.answers?.keep(step, data);
  }

  private async firstUnmet(checks: Check[]): Promise<Check | undefined> {
    for (const check of checks) if (!(await this.walk.until(() => meets(this.walk.tab, check)))) return check;
    return undefined;
  }

  private async typesPassword(step: Step): Promise<boolean> {
    const { page, unique } = this.walk.tab;
    return step.do === 'fill' && (await toLocator(page, step.target, unique).getAttribute('type')) === 'password';
  }

  private async questionOf(
    step: WrittenStep,
    { about, message }: Unresolved,
    start: Observation,
  ): Promise<StepQuestion> {
    const { walk } = this;
    const nodes = about?.nodes ?? nearestTo(walk.page, { name: step.text }, isCheck(step) ? 'look' : 'point');
    const candidates: StepQuestion['candidates'] = [];
    for (const index of nodes.slice(0, MOST_CANDIDATES)) {
      const target = await walk.name(index).catch(() => undefined);
      if (target) candidates.push(portable({ label: describe(walk.page, index, true), target }));
    }
    // A ref would mean nothing in the walk that tries the answer.
    const page = outlineOf(start, { length: PAGE_LENGTH }).replace(/ \[e\d+\]/g, '');
    return {
      id: this.helpers.answers?.idOf(step) ?? '',
      line: step.line,
      step: shownText(step),
      reason: message,
      candidates,
      page,
    };
  }
}

function refuse(error: unknown, isNew: boolean): never {
  if (!(error instanceof Refused)) throw error;
  throw new Unresolved(`${isNew ? 'the answer was not kept' : 'its kept answer no longer fits'}: ${error.message}`);
}
