// A Scenario: steps and checks as plain data. One piece of code performs it, and one writes it as a spec.
import { z } from 'zod';

/** Stands for a word that is new in every run, so that what a test saves never clashes with its last run's. */
export const UNIQUE = '\u{e000}unique\u{e000}';
/** Every such word begins with this, which marks the records that proctor created. */
export const MARK = 'proctor';
/** The mark, then the time in base 36. */
export const UNIQUE_LENGTH = MARK.length + 8;

const PartSchema = z.object({
  by: z.enum(['role', 'label', 'placeholder', 'text', 'title', 'test-id', 'css', 'frame']),
  /** The role, the text or the selector. */
  value: z.string(),
  name: z.string().optional(),
  exact: z.boolean().optional(),
  hasText: z.string().optional(),
  visible: z.boolean().optional(),
});
export type Part = z.infer<typeof PartSchema>;

/** How an element is found: each part is looked for inside the one before. */
const SelectorSchema = z.array(PartSchema).min(1);
export type Selector = Part[];

const target = SelectorSchema;

export const StepSchema = z.discriminatedUnion('do', [
  z.object({ do: z.literal('goto'), path: z.string() }),
  z.object({ do: z.literal('reload') }),
  z.object({ do: z.enum(['click', 'hover', 'check', 'uncheck']), target }),
  /** With `variable`, the value is read from the environment and is never stored. */
  z.object({ do: z.literal('fill'), target, value: z.string(), variable: z.string().optional() }),
  z.object({ do: z.literal('select'), target, value: z.string() }),
  z.object({ do: z.literal('press'), target: target.optional(), key: z.string() }),
  z.object({ do: z.literal('wait-until-gone'), target }),
  /** Answers a request of the app's. Without a status it is never answered. */
  z.object({
    do: z.literal('mock'),
    method: z.string(),
    path: z.string(),
    /** With its question mark, or empty. Without it, any query matches. */
    query: z.string().optional(),
    status: z.number().optional(),
    json: z.unknown().optional(),
  }),
]);
export type Step = z.infer<typeof StepSchema>;

export const CheckSchema = z.discriminatedUnion('is', [
  z.object({ is: z.enum(['url', 'title']), value: z.string() }),
  z.object({ is: z.literal('visible'), target }),
  z.object({ is: z.literal('absent'), target }),
  z.object({ is: z.enum(['text', 'containing', 'not-containing', 'value']), target, value: z.string() }),
  z.object({ is: z.enum(['checked', 'disabled', 'refused']), target, value: z.boolean() }),
  z.object({ is: z.enum(['attribute', 'style']), target, name: z.string(), value: z.string() }),
  z.object({ is: z.literal('count'), target, value: z.number() }),
  /** The matched elements hold these texts in this order, perhaps with others between. */
  z.object({ is: z.literal('order'), target, value: z.array(z.string()) }),
  /** A select's choices. */
  z.object({ is: z.literal('options'), target, value: z.array(z.string()) }),
  /** No exception, console error or failed request that mentions the value. */
  z.object({ is: z.enum(['no-exception', 'no-console-error', 'no-failed-request']), value: z.string() }),
]);
export type Check = z.infer<typeof CheckSchema>;

export const ScenarioSchema = z.object({
  /** The same persona and steps give the same id in every run. */
  id: z.string(),
  title: z.string(),
  /** A name for its file. */
  slug: z.string(),
  /** The Playwright projects that it is meant for. */
  projects: z.array(z.string()),
  /** What it needs beyond the project's own options: `signedOut`, a state file, a phone's viewport. */
  use: z.object({
    signedOut: z.boolean().optional(),
    storageState: z.string().optional(),
    viewport: z.object({ width: z.number(), height: z.number() }).optional(),
  }),
  steps: z.array(StepSchema),
  /** Checks that hold on both sides. They show that the page has arrived. */
  anchors: z.array(CheckSchema),
  checks: z.array(CheckSchema),
  /** The first step that the base cannot take, where the change added its control. */
  newFromStep: z.number().optional(),
  /** Whether the page reacts only once its scripts have loaded, some time after it shows. */
  hydrates: z.boolean().optional(),
  /** Whether the app asks with a native dialog, which the test accepts. */
  acceptsDialogs: z.boolean().optional(),
});
export type Scenario = z.infer<typeof ScenarioSchema>;
