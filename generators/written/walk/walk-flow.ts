// Walks one flow in the running app, step by step, and gives the Scenario's steps and those that could not be taken.

import path from 'node:path';
import { redact } from '../../../src/core/secrets/redact.js';
import { messageOf } from '../../../src/core/system/errors.js';
import { firstLine } from '../../../src/core/text/plain-text.js';
import type { Observation } from '../../../src/page/observation.js';
import { answerNextDialog } from '../../../src/page/perform.js';
import { type Selector, type Step, usesMail } from '../../../src/page/scenario.js';
import type { Tab } from '../../../src/page/tab.js';
import { within } from '../../paths/budget.js';
import { isLoginWall } from '../../paths/login.js';
import { NO_CHECK } from '../accounting.js';
import { type Flow, isCheck, isOwnCode, type WrittenStep } from '../flow.js';
import { stepOf } from '../formats/steps.js';
import type { RunnerOptions } from '../own-code/own-code-runner.js';
import { type Intent, isAction } from '../sentences/intent.js';
import type { ActionContext } from './action-context.js';
import { dialogAnswerOf } from './actions/dialogs.js';
import { signIn } from './actions/sign-in.js';
import { act } from './actions.js';
import { type AppAddress, pathInApp } from './addresses.js';
import { signsIn, withoutSecret } from './credentials.js';
import { checksFor } from './expectations.js';
import { StepFinisher, type StepHelpers } from './finish.js';
import { LoadedScripts } from './loaded-scripts.js';
import { withNewTab } from './new-tab.js';
import { OwnSteps } from './own-steps.js';
import { problemInWords, type StepProblem, shownText } from './problem.js';
import { permitRequest, refusalOf } from './refusals.js';
import { Unresolved, WalkState } from './walk-state.js';

const STEP_MS = 80_000;
/** A check waits by itself for longer than this. */
const COVERED_PAUSE_MS = 3000;
const LONGEST_PAUSE_MS = 20_000;
/** Whatever the reader makes of the rest, a control with just those words is meant. */
const CLICKS =
  /^(?:(?:When|And) )?(?:I |the user )?(?:click|tap)s? (?:on )?(?:the )?([^"'`]+ [^"'`]+?)(?: button| link)?\.?$/i;

export interface WalkedFlow {
  steps: Step[];
  problems: StepProblem[];
  /** For each step, the address of the page that it is taken on. */
  places: string[];
  /** How many expectations the page did not seem to meet, and how many written steps were left out. */
  unmet: number;
  notWalked: number;
  cautions: string[];
  wrote: boolean;
  hydrates: boolean;
  metLoginWall: boolean;
}

export interface WalkOptions
  extends StepHelpers,
    AppAddress,
    Pick<ActionContext, 'hasTouch' | 'isSignedIn' | 'folders' | 'dir' | 'root'> {
  /** The name of the flow's file or ticket. */
  source: string;
  known: Selector[];
  mayWriteRemotely: boolean;
  /** Where the project's own code runs. */
  runner?: RunnerOptions;
}

export async function walkFlow(tab: Tab, flow: Flow, options: WalkOptions): Promise<WalkedFlow> {
  const walker = new FlowWalker(tab, flow, options);
  try {
    return await walker.all();
  } finally {
    await walker.end();
  }
}

export class FlowWalker {
  private readonly walk: WalkState;
  private readonly finisher: StepFinisher;
  private readonly own: OwnSteps;
  private readonly context: ActionContext;
  private readonly problems: StepProblem[] = [];
  private readonly scripts: LoadedScripts | undefined;
  /** Every intent of the flow, and how far the walk has come. */
  private readonly intents: Intent[];
  private readonly places = new Map<Step, string>();
  private at = 0;
  private wasAnswered = false;
  private hydrates = false;
  private metLoginWall = false;

  constructor(
    private readonly tab: Tab,
    private readonly flow: Flow,
    private readonly options: WalkOptions,
  ) {
    this.walk = new WalkState(tab, options.known);
    this.finisher = new StepFinisher(this.walk, options);
    this.own = new OwnSteps(this.walk, flow, options);
    this.context = {
      ...options,
      walk: this.walk,
      take: (step) => this.take(step),
      toPath: (address) => this.toPath(address),
    };
    this.intents = flow.steps.flatMap(({ intents = [] }) => intents);
    Object.assign(tab.gate, {
      mayWrite: true,
      mayDelete: options.mayDelete,
      deleting: false,
      wrote: false,
      refused: undefined,
    });
    if (this.intents.some((one) => isAction(one) && one.do === 'instrument'))
      this.scripts = new LoadedScripts(tab.page);
  }

  async all(): Promise<WalkedFlow> {
    const { walk } = this;
    let isStopped = false;
    let notWalked = 0;
    for (const step of this.flow.steps) {
      if (isStopped) {
        notWalked++;
        walk.steps.push({ do: 'comment', text: `Not walked: ${shownText(step)}` });
        continue;
      }
      const next = this.at + (step.intents?.length ?? 0);
      try {
        this.tab.deadline = Date.now() + STEP_MS;
        // No time limit where a person may be asked.
        await (this.options.ask ? this.written(step) : within(this.tab.deadline, this.written(step)));
      } catch (error) {
        const { candidates = [], isMissing = false } = error instanceof Unresolved ? error : {};
        this.note({
          step,
          reason: firstLine(messageOf(error), 300).replace(/\.$/, ''),
          candidates,
          isMissing,
          question: this.finisher.question,
        });
        // After an action that was not taken, the page is not the one that the next step means.
        const isLook =
          step.intents && this.at < next ? !step.intents.slice(this.at - next).some(isAction) : isCheck(step);
        isStopped = !isLook || !(error instanceof Unresolved);
      }
      this.at = next;
    }
    await this.confirmRewrites();
    if (
      this.problems.length === 0 &&
      !walk.steps.some((step) => step.do === 'expect' || ('checks' in step && step.checks))
    )
      this.note({
        step: { text: this.flow.title, line: this.flow.line },
        reason: NO_CHECK,
        candidates: [],
        isMissing: false,
      });
    const { steps, cautions, unmet } = walk;
    const places = steps.map((step) => this.places.get(step) ?? '');
    const { problems, hydrates, metLoginWall } = this;
    return {
      steps,
      places,
      unmet,
      notWalked,
      problems,
      cautions: [...cautions],
      wrote: this.tab.gate.wrote,
      hydrates,
      metLoginWall,
    };
  }

  get page(): Observation {
    return this.walk.page;
  }

  /** Takes one more sentence. False where it cannot be done, or the page does not seem to meet it. */
  async tries(text: string): Promise<boolean> {
    const [step, unmet] = [stepOf({ text, line: 0 }), this.walk.unmet];
    this.at = this.intents.length;
    this.intents.push(...(step.intents ?? []));
    this.tab.deadline = Date.now() + STEP_MS;
    return within(this.tab.deadline, this.written(step)).then(
      () => this.walk.unmet === unmet,
      () => false,
    );
  }

  async end(): Promise<void> {
    this.scripts?.stop();
    answerNextDialog(this.tab.page);
    await this.own.end();
  }

  private keep(step: Step): void {
    this.walk.steps.push(step);
    this.places.set(step, this.walk.page.url);
  }

  private note(problem: StepProblem): void {
    this.problems.push(problem);
    this.walk.steps.push({ do: 'unresolved', text: redact(problemInWords(this.options.source, problem)) });
  }

  private async written(step: WrittenStep): Promise<void> {
    const { walk } = this;
    if (step === this.flow.steps[0]) await this.own.begin();
    if (walk.page.url === '' && this.startsOnAPage(step))
      await this.take({ do: 'goto', path: this.toPath(this.flow.url ?? '') });
    walk.steps.push({
      do: 'comment',
      text: `${step.manual ? 'Manual: ' : step.assumed ? 'Assumed: ' : ''}${shownText(step)}`,
    });
    if (step.manual) walk.steps.push({ do: 'manual', text: shownText(step) });
    if (step.manual || step.assumed) {
      walk.cautions.add(
        `${step.manual ? 'Left to a person' : 'Assumed, and not checked'}: ${shownText(step)} (line ${step.line})`,
      );
      return;
    }
    for (const ready of step.ready ?? []) await this.take(ready);
    if (step.ready) return;
    const method = await this.own.methodFor(step);
    if (method) {
      // A dialog's answer is looked for after the step's last intent.
      this.at += (step.intents?.length ?? 0) - 1;
      return this.take(method.step);
    }
    if (step.caution) walk.cautions.add(step.caution);
    const start = this.at;
    await this.finisher.take(step, async () => {
      const label = this.at === start ? walk.controlCalled(CLICKS.exec(step.text)?.[1]) : undefined;
      if (label) {
        this.at = start + (step.intents?.length ?? 0) - 1;
        return act(this.context, { do: 'click', target: label });
      }
      if (!step.intents) throw new Unresolved(step.problem ?? 'this step was not understood');
      for (const intent of step.intents.slice(this.at - start)) {
        await this.intent(intent);
        this.at++;
      }
    });
  }

  /** Whether the app must be opened first, where this is the first step to need it. */
  private startsOnAPage({ intents, ready, methods = [], manual }: WrittenStep): boolean {
    if (methods.length > 0) return methods.some(({ shownBy }) => shownBy.length > 0);
    if (intents?.[0]) return this.needsPage(intents[0]);
    return ready ? ready.some((one) => isOwnCode(one) && !one.source.includes('.goto(')) : !intents && !manual;
  }

  private needsPage(intent: Intent): boolean {
    if (!isAction(intent)) return !(intent.see === 'check' && /^(status|json|body|header)$/.test(intent.check.is));
    if (intent.do === 'step') return !/^(request|resize|pause)$/.test(intent.step.do);
    return !/^(open|instrument|settle)$/.test(intent.do) && !(intent.do === 'visit' && !intent.name);
  }

  private async intent(intent: Intent): Promise<void> {
    const { walk } = this;
    if (walk.page.url === '' && this.needsPage(intent))
      await this.take({ do: 'goto', path: this.toPath(this.flow.url ?? '') });
    if (!isAction(intent)) {
      for (const check of await checksFor(walk, intent, (address) => this.toPath(address)))
        this.keep({ do: 'expect', check });
    } else if (this.wasAnswered && dialogAnswerOf(intent)) this.wasAnswered = false;
    else await act(this.context, intent);
  }

  private async take(given: Step): Promise<void> {
    const { walk, tab } = this;
    const step = withoutSecret(given);
    if (step.do === 'request' && this.flow.auth === 'required' && !this.context.isSignedIn && walk.page.url === '')
      throw new Unresolved('it needs a sign-in. Name "personas" in .pr-test.yml, or give the config a storageState');
    if (step.do === 'request') permitRequest(step.method, tab.gate, this.options);
    if (step.do === 'pause' && step.ms > LONGEST_PAUSE_MS)
      throw new Unresolved('a test cannot wait so long. Name what to wait for');
    if (step.do === 'pause' && this.isCovered(step.ms)) return;
    // A native dialog must be answered as it opens, so the answer that a later step gives is made ready now.
    const coming = this.intents.slice(this.at + 1).find((one) => isAction(one) && one.do !== 'settle');
    const answer = (coming && dialogAnswerOf(coming)) ?? { accept: true };
    answerNextDialog(tab.page, answer);
    const isOwnFile = step.do === 'upload' && !step.sample;
    const located = isOwnFile ? { ...step, file: path.resolve(this.options.dir, step.file) } : step;
    const performed = isOwnCode(step) ? this.own.take(step) : withNewTab(tab, step, () => tab.act(located));
    await performed.catch((error) => {
      const cause = /intercepts pointer events/.test(messageOf(error))
        ? 'another element covers it'
        : firstLine(messageOf(error).replace(/^\w+\.\w+: /, ''));
      throw tab.page.isClosed() ? error : new Unresolved(`it could not be done: ${refusalOf(tab.gate) ?? cause}`);
    });
    if (usesMail(step)) walk.cautions.add('Outside proctor, its test reads the mail from Mailpit.');
    if (/^(request|rewrite-script|screenshot|expect|comment)$/.test(step.do) || tab.page.url() === 'about:blank')
      return this.keep(step);
    const look = await tab.look();
    const refusal = refusalOf(tab.gate);
    tab.gate.refused = undefined;
    if (refusal && step.do !== 'goto') throw new Unresolved(refusal);
    const { effects, tabs = [] } = look.happenings;
    const opened = tabs.find((url) => url.startsWith(`${new URL(this.options.appUrl).origin}/`));
    if (effects.includes('popup') && !opened)
      throw new Unresolved('it opens a tab outside the app, which proctor does not follow');
    walk.openedDialog = effects.includes('dialog');
    if (walk.openedDialog) walk.steps.push({ do: 'answer-dialog', ...answer });
    this.wasAnswered = walk.openedDialog;
    this.keep(step);
    walk.see(look.page);
    if (opened) {
      walk.cautions.add(`A step opens ${this.toPath(opened)} in a new tab. The test goes on there by its address.`);
      return this.take({ do: 'goto', path: this.toPath(opened) });
    }
    this.hydrates ||= look.page.hydrates === true;
    const isWall =
      step.do === 'goto'
        ? isLoginWall(step.path, look)
        : step.do === 'click' && isLoginWall(walk.last?.node.href ?? '/login', look);
    this.metLoginWall ||= isWall;
    if (step.do === 'goto' && this.flow.auth === 'required' && !this.context.isSignedIn && !signsIn(this.flow)) {
      await signIn(this.context, {});
      this.context.isSignedIn = true;
      if (walk.page.url !== step.path) await this.take(step);
    }
  }

  /** A short wait is needless before anything that waits by itself, which a check of absence does not. */
  private isCovered(ms: number): boolean {
    const next = this.intents[this.at + 1];
    const waits =
      next === undefined ||
      (isAction(next) ? 'target' in next && next.target !== undefined : !next.not && next.see !== 'check');
    return ms <= COVERED_PAUSE_MS && waits;
  }

  /** A statement that never reached the browser logs nothing, and that would be no fault of the app's. */
  private async confirmRewrites(): Promise<void> {
    const written = this.flow.steps.filter(({ intents }) =>
      intents?.some((one) => isAction(one) && one.do === 'instrument'),
    );
    const rewrites = this.walk.steps.filter((step) => step.do === 'rewrite-script');
    const reason = 'no script that the page loaded holds that statement. Run the app without minifying';
    for (const [index, rewrite] of this.problems.length > 0 ? [] : rewrites.entries())
      if (!(await this.scripts?.confirm(rewrite)))
        this.note({ step: written[index] as WrittenStep, reason, candidates: [], isMissing: false });
  }

  private toPath(address: string): string {
    return pathInApp(address || this.flow.url || '', this.options);
  }
}
