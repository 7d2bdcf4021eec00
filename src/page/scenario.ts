// A Scenario: steps and checks as plain data. One piece of code performs it, and one writes it as a spec.
import { z } from 'zod';

/** Stands for a word that is new in every run, so that what a test saves never clashes with its last run's. */
export const UNIQUE = '\u{e000}unique\u{e000}';
/** Every such word begins with this, which marks the records that proctor created. */
export const MARK = 'proctor';
/** The mark, then the time in base 36. */
export const UNIQUE_LENGTH = MARK.length + 8;
/** Begins the comment that stands for a step which could not be written. A draft that holds one is not whole. */
export const UNRESOLVED = 'UNRESOLVED:';

const PartSchema = z.object({
  by: z.enum(['role', 'label', 'placeholder', 'text', 'title', 'test-id', 'css', 'frame']),
  /** The role, the text or the selector. */
  value: z.string(),
  name: z.string().optional(),
  exact: z.boolean().optional(),
  hasText: z.string().optional(),
  visible: z.boolean().optional(),
  /** A position, from 0, or -1 for the last. Only for a step whose author named one. */
  nth: z.number().int().optional(),
});
export type Part = z.infer<typeof PartSchema>;

/** How an element is found: each part is looked for inside the one before. */
const SelectorSchema = z.array(PartSchema).min(1);
export type Selector = Part[];

const target = SelectorSchema;

/** The source of a regular expression. */
const pattern = { pattern: z.string(), ignoreCase: z.boolean().optional(), not: z.boolean().optional() };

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
  /** A select has this choice among others, or has it no more. */
  z.object({ is: z.literal('option'), target, value: z.string(), not: z.boolean().optional() }),
  /** No exception, console error or failed request that mentions the value. */
  z.object({ is: z.enum(['no-exception', 'no-console-error', 'no-failed-request']), value: z.string() }),
  z.object({ is: z.enum(['url-matching', 'title-matching']), ...pattern }),
  z.object({ is: z.enum(['text-matching', 'value-matching']), target, ...pattern }),
  z.object({ is: z.literal('focused'), target, value: z.boolean() }),
  z.object({ is: z.enum(['at-least', 'at-most']), target, value: z.number() }),
  /** The page has opened such a native dialog, begun such a download, or had a response like `POST /api/cart 201`. */
  z.object({ is: z.enum(['dialog', 'download', 'response']), ...pattern }),
  /** What follows the prefix, in the latest console line that begins with it. */
  z.object({ is: z.literal('logged'), prefix: z.string(), ...pattern }),
  /** A matcher of `proctor/fixtures`, which the runner alone performs. `words` complete a title. */
  z.object({
    is: z.literal('matcher'),
    name: z.enum(['toBeAccessible', 'toBeBlockedFrom', 'toFitViewport', 'toHaveCopied']),
    /** `{ pattern }` stands for a regular expression. */
    args: z.array(z.unknown()),
    words: z.string(),
  }),
  /** The rest concern the answer to the latest `request` step. Its status is one of these. */
  z.object({ is: z.literal('status'), value: z.array(z.number()).min(1) }),
  z.object({ is: z.literal('body'), ...pattern }),
  z.object({ is: z.literal('header'), name: z.string(), ...pattern }),
  /** A field of its JSON, by keys and indexes; none is the whole. `type` is string, number, boolean, array, object or null. */
  z.object({
    is: z.literal('json'),
    path: z.array(z.union([z.string(), z.number()])),
    test: z.enum(['equals', 'includes', 'type', 'length', 'present', 'missing']),
    value: z.unknown().optional(),
  }),
]);
export type Check = z.infer<typeof CheckSchema>;

/** What code from the project's own files needs around it. Paths lead from the folder of drafts. */
const CodeNeedsSchema = z.object({
  test: z.object({ from: z.string(), name: z.string(), hasExpect: z.boolean() }).optional(),
  /** Imports, and then declarations. */
  imports: z.array(z.string()),
  fixtures: z.array(z.string()),
  setup: z.array(z.string()),
});

/** How one of the project's tests begins: its fixtures, its hooks, and in `setup` its first statements. */
const SetUpCodeSchema = CodeNeedsSchema.extend({
  hooks: z.array(z.string()),
  /** It declares `page` itself. */
  bringsPage: z.boolean(),
  /** The address at which it leaves the page, where that is another in each run. A test goes on from there. */
  endsAt: z.string().optional(),
});
export type SetUpCode = z.infer<typeof SetUpCodeSchema>;

export const StepSchema = z.discriminatedUnion('do', [
  z.object({ do: z.literal('goto'), path: z.string(), referrer: z.string().optional() }),
  /** Sets a value in the browser, for the page that is open. */
  z.object({
    do: z.literal('store'),
    in: z.enum(['localStorage', 'sessionStorage', 'cookie']),
    name: z.string(),
    value: z.string(),
  }),
  /** With `path`, that page is opened instead, because a reload would send a form a second time. */
  z.object({ do: z.literal('reload'), path: z.string().optional() }),
  z.object({ do: z.enum(['click', 'hover', 'check', 'uncheck']), target }),
  /** With `variable`, the value is read from the environment and is never stored. With `code`, it is the one in the
   * next mail, or the TOTP code for the secret in `variable`. */
  z.object({
    do: z.literal('fill'),
    target,
    value: z.string(),
    variable: z.string().optional(),
    code: z.enum(['mail', 'totp']).optional(),
  }),
  /** The second enters the mail's code or opens its link, whichever it holds. */
  z.object({ do: z.enum(['open-mailed-link', 'sign-in-by-mail']) }),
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
  z.object({ do: z.enum(['back', 'forward']) }),
  z.object({ do: z.enum(['double-click', 'right-click', 'tap', 'focus', 'scroll-to']), target }),
  /** Key by key, into whatever has the focus. */
  z.object({ do: z.literal('type'), value: z.string() }),
  z.object({ do: z.literal('scroll'), to: z.enum(['top', 'bottom', 'up', 'down']) }),
  z.object({ do: z.literal('drag'), target, onto: target }),
  /** Real touch input, which needs Chromium. Without a target it is made in the middle of the screen. */
  z.object({ do: z.literal('swipe'), target: target.optional(), direction: z.enum(['left', 'right', 'up', 'down']) }),
  z.object({ do: z.literal('long-press'), target, touch: z.boolean().optional() }),
  /** `file` is a path, or with `sample` just a name. With `chooser` the target is a control that asks for a file. */
  z.object({
    do: z.literal('upload'),
    target,
    file: z.string(),
    sample: z.object({ mimeType: z.string(), base64: z.string() }).optional(),
    chooser: z.boolean().optional(),
  }),
  z.object({ do: z.literal('resize'), width: z.number(), height: z.number() }),
  z.object({ do: z.literal('pause'), ms: z.number() }),
  z.object({ do: z.literal('screenshot'), name: z.string() }),
  /** How to answer the next native dialog. */
  z.object({ do: z.literal('answer-dialog'), accept: z.boolean(), text: z.string().optional() }),
  /** A request to the app's own origin, with the page's cookies. The gate does not see it: who sends it asks for leave. */
  z.object({
    do: z.literal('request'),
    method: z.string(),
    path: z.string().regex(/^\/(?![/\\])\S*$/, 'expected a path such as /api/cart'),
    headers: z.record(z.string(), z.string()).optional(),
    /** A header, or a parameter of the query, whose value is the prefix and then a variable's. It is never stored. */
    token: z
      .object({
        header: z.string(),
        prefix: z.string(),
        variable: z.string().regex(/^\w+$/),
        isInQuery: z.boolean().optional(),
      })
      .optional(),
    json: z.unknown().optional(),
    body: z.string().optional(),
  }),
  /** An expression for the page. This and `rewrite-script` hold code, so they come from the user's own files only. */
  z.object({ do: z.literal('evaluate'), script: z.string() }),
  /** Statements from the user's own files, which only Playwright's runner runs. With `checks` they expect something. */
  z.object({
    do: z.literal('own-code'),
    source: z.string(),
    checks: z.boolean(),
    uses: CodeNeedsSchema.optional(),
  }),
  /** Replaces `pattern` in the scripts that the page loads from a path that holds `file`. */
  z.object({ do: z.literal('rewrite-script'), file: z.string(), pattern: z.string(), replacement: z.string() }),
  /** A check between steps. A waypoint only waits for the step before it, and may be left out. */
  z.object({ do: z.literal('expect'), check: CheckSchema, isWaypoint: z.boolean().optional() }),
  /** A comment; a step left to a person; a step that could not be written, with which the test cannot pass. */
  z.object({ do: z.enum(['comment', 'manual', 'unresolved']), text: z.string() }),
]);
export type Step = z.infer<typeof StepSchema>;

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
    /** One of Playwright's devices. */
    device: z.string().optional(),
    touch: z.boolean().optional(),
    /** One of the `personas` in the settings. */
    persona: z.string().optional(),
    setUp: SetUpCodeSchema.optional(),
  }),
  steps: z.array(StepSchema),
  /** Checks that hold on both sides. They show that the page has arrived. */
  anchors: z.array(CheckSchema),
  checks: z.array(CheckSchema),
  /** Steps after the checks that put the data back, so that the test can run again. */
  cleanUp: z.array(StepSchema).optional(),
  /** Steps that restore a value of the user's, whether or not the test passed. */
  putBack: z.array(StepSchema).optional(),
  /** The first step that the base cannot take, where the change added its control. */
  newFromStep: z.number().optional(),
  /** Whether the page reacts only once its scripts have loaded, some time after it shows. */
  hydrates: z.boolean().optional(),
  /** Whether the app asks with a native dialog, which the test accepts. */
  acceptsDialogs: z.boolean().optional(),
  /** For each step, the address of the page that it is taken on, where that is known. */
  places: z.array(z.string()).optional(),
  /** Each with its `@`. */
  tags: z.array(z.string()).optional(),
});
export type Scenario = z.infer<typeof ScenarioSchema>;

/** All that a Scenario checks, between its steps and at its end. */
export function checksOf({ steps, anchors, checks }: Scenario): Check[] {
  return [...steps.flatMap((step) => (step.do === 'expect' ? [step.check] : [])), ...anchors, ...checks];
}

export function usesMail(step: Step): boolean {
  return (
    step.do === 'open-mailed-link' || step.do === 'sign-in-by-mail' || (step.do === 'fill' && step.code === 'mail')
  );
}

/** Whether its code needs the `mail` fixture, which makes TOTP codes too. */
export function needsMailFixture({ steps }: Pick<Scenario, 'steps'>): boolean {
  return steps.some((step) => usesMail(step) || (step.do === 'fill' && step.code !== undefined));
}
