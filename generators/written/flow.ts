// A Flow: what somebody wrote down, in the one shape that every format is read into.
import type { Selector, Step } from '../../src/page/scenario.js';
import { type Intent, isAction } from './sentences/intent.js';

export interface NumberedText {
  text: string;
  line: number;
}

/** Statements from the project's own files. */
export type OwnCodeStep = Extract<Step, { do: 'own-code' }> & Required<Pick<Extract<Step, { do: 'own-code' }>, 'uses'>>;

/** A method of a page object that has the words of a step. */
export interface MethodCall {
  name: string;
  /** It fits a page that shows one of these. With none, it fits any. */
  shownBy: Selector[];
  step: OwnCodeStep;
}

export interface WrittenStep {
  /** As its author wrote it, without its number or bullet. */
  text: string;
  line: number;
  /** What it asks for. A step with neither this nor `ready` was not understood. An empty list is a remark. */
  intents?: Intent[];
  /** Steps that need no look at the page. */
  ready?: Step[];
  /** Which of the project's code `ready` is, in words. */
  origin?: string;
  /** The one of these that fits the page comes before `intents`. */
  methods?: MethodCall[];
  /** It is left to a person. */
  manual?: boolean;
  /** A precondition that nothing brings about or checks. */
  assumed?: boolean;
  /** It stands among the preconditions, or after a Given. */
  isPrecondition?: boolean;
  /** It only prepares the flow, so its failure says nothing about the feature. */
  isPrerequisite?: boolean;
  /** It gives values for other steps to type. */
  isData?: boolean;
  /** It stands where expectations do. */
  expects?: boolean;
  /** A Gherkin step without its keyword, as a step definition would match it. */
  gherkin?: { text: string; docString?: string };
  /** The persona that it asks for, as in "As an admin". */
  role?: string;
  /** Why its reading deserves a second look. */
  caution?: string;
  /** Why it was not understood, where more can be said than that. */
  problem?: string;
}

export interface Flow {
  /** What it is known by from one run to the next, where that is not its title. */
  id?: string;
  title: string;
  line: number;
  steps: WrittenStep[];
  /** Where it starts. */
  url?: string;
  auth?: 'required' | 'none';
  /** Its lines that ask for nothing: a description, a priority. */
  notes?: NumberedText[];
  /** The spec that its test starts from, and the one that it belongs in. */
  seed?: NumberedText;
  file?: string;
  /** Without their `@`. */
  tags?: string[];
  /** Why it is listed and not written, such as `deprecated`. */
  skipped?: string;
}

export interface FlowFormat {
  /** For the message that lists what can be read. */
  name: string;
  fits(text: string, file: string): boolean;
  /** Throws a BrokenFile. */
  read(text: string, file: string): Flow[] | Promise<Flow[]>;
}

export class BrokenFile extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Whether it only looks, as far as can be told of a step that was not understood. */
export function isCheck({ intents, expects, text }: WrittenStep): boolean {
  if (intents?.length) return !intents.some(isAction);
  return expects === true || /^\W*(then|verify|check that|expect|ensure|assert|observe)/i.test(text);
}

export function isOwnCode(step: Step): step is OwnCodeStep {
  return step.do === 'own-code' && step.uses !== undefined;
}

/** All of the project's code that the flow runs, or may run. */
export function ownCodeIn({ steps }: Pick<Flow, 'steps'>): OwnCodeStep[] {
  return steps.flatMap(({ ready = [], methods = [] }) => [
    ...ready.filter(isOwnCode),
    ...methods.map(({ step }) => step),
  ]);
}
