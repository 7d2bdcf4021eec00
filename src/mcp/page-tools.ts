// The tools for authoring a test: open a page, act on it, and get a locator that was seen to work.
import { z } from 'zod';
import { locate, Refused } from '../../generators/claude/ground.js';
import { outlineOf } from '../../generators/claude/outline.js';
import type { PathRecorder, TakenSteps } from '../../generators/claude/path-recorder.js';
import { asProposed, ProposedStepSchema, TargetSchema, UNIQUE_WORD } from '../../generators/claude/proposal.js';
import { isLasting } from '../../generators/paths/lasting.js';
import { redactData } from '../core/secrets/redact.js';
import { firstLine } from '../core/text/plain-text.js';
import { containersOf } from '../page/name-element.js';
import { ancestorsOf, nodeAt } from '../page/observation.js';
import { UNIQUE } from '../page/scenario.js';
import { selectorCode } from '../page/selector-code.js';
import { resolve, toLocator } from '../page/selectors.js';
import { type McpTool, READS, RUNS, tool } from './tool.js';

const PAGE_LENGTH = 8000;

const find = z.string().optional().describe('Words to keep in view where a long page is trimmed.');

const PageViewSchema = z.object({
  /** With a ref for each element. */
  page: z.string(),
  /** From the page's opening on, in the form that prove takes. */
  steps: z.array(ProposedStepSchema),
  /** Exceptions, console errors and failed requests of these steps. */
  errors: z.array(z.string()),
  /** Addresses that these steps opened in new tabs, which were closed. A goto continues there. */
  new_tabs: z.array(z.string()).optional(),
  refused: z.string().optional(),
});

function forAgent<T>(data: T): T {
  return JSON.parse(JSON.stringify(data).replaceAll(UNIQUE, UNIQUE_WORD));
}

async function viewAfter(
  recorder: PathRecorder,
  take: () => Promise<TakenSteps>,
  words = '',
): Promise<z.infer<typeof PageViewSchema>> {
  const known = recorder.visits.length;
  const { refusal } = await take();
  if (!recorder.last) throw new Refused(refusal ?? 'no page has loaded');
  recorder.page = await (await recorder.here()).rest();
  const errors = recorder.visits
    .slice(known)
    .flatMap(({ head: { happenings } }) => [
      ...happenings.exceptions.map(({ message }) => `exception: ${firstLine(message)}`),
      ...happenings.consoleErrors.map((text) => `console: ${firstLine(text)}`),
      ...happenings.exchanges
        .filter(({ status }) => status === 0 || status >= 400)
        .map(({ method, url, status }) => `${method} ${url} → ${status || 'no answer'}`),
    ]);
  const tabs = recorder.visits.slice(known).flatMap(({ head }) => head.happenings.tabs ?? []);
  const matters = (text: string): boolean => words !== '' && text.toLowerCase().includes(words.toLowerCase());
  return {
    page: outlineOf(recorder.page, { length: PAGE_LENGTH, matters }),
    steps: z.array(ProposedStepSchema).parse(forAgent(recorder.last.steps).map(asProposed)),
    ...redactData({ errors: errors.slice(0, 10), new_tabs: tabs.length > 0 ? tabs : undefined, refused: refusal }),
  };
}

const pageTool: typeof tool = (one) =>
  tool({
    ...one,
    run: (input, context, call) => context.page.unlessCancelled(call.signal, () => one.run(input, context, call)),
  });

export const PAGE_TOOLS: Record<string, McpTool> = {
  open_page: pageTool({
    description:
      "Starts the app as it is now, and opens one of its pages with the project's sign-in. Gives the page's elements, each with a ref.",
    input: z.strictObject({ path: z.string().describe('Such as /cart.'), signed_out: z.boolean().optional(), find }),
    output: PageViewSchema,
    annotations: RUNS,
    async run({ path, signed_out = false, find: words }, { page }, call) {
      const recorder = await page.begin(signed_out, call);
      return viewAfter(recorder, () => recorder.take([{ do: 'goto', path }]), words);
    },
  }),

  act: pageTool({
    description:
      'Performs steps on the open page, up to the first that is refused, and gives the page afterwards. With no steps it only looks. It stays in the app, and deletes nothing that it did not create.',
    input: z.strictObject({ steps: z.array(ProposedStepSchema).max(30), find }),
    output: PageViewSchema,
    annotations: RUNS,
    run: ({ steps, find: words }, { page: { recorder } }) => viewAfter(recorder, () => recorder.take(steps), words),
  }),

  locate: pageTool({
    description:
      'A Playwright locator that was just seen to match this one element of the open page and no other, never by position.',
    input: z.strictObject({
      target: TargetSchema,
      context: z.boolean().optional().describe('Also give its container, and what stands beside it.'),
    }),
    output: z.object({
      locator: z.string(),
      /** The same as data, for a step or a check. */
      selector: TargetSchema,
      container: z.string().optional(),
      siblings: z.string().optional(),
    }),
    annotations: READS,
    async run({ target, context }, { page: { recorder } }) {
      const tab = await recorder.here();
      const seen = recorder.page;
      if (!seen) throw new Refused('no page has loaded');
      const { selector, node } = await locate(tab, seen, target);
      const found = { locator: `page.${selectorCode(selector)}`, selector: forAgent(selector) };
      if (!context || node === undefined) return found;
      const frame = selector.filter(({ by }) => by === 'frame');
      const [holder] = containersOf(seen, node, { allows: isLasting }).map((one) => [...frame, ...one]);
      const isSound = holder && (await toLocator(tab.page, holder, tab.unique).count()) === 1;
      const size = (index: number): number => nodeAt(seen, index).end - index;
      const around = isSound
        ? resolve(seen, holder)[0]
        : ancestorsOf(seen, node).find((at) => size(at) > size(node) + 1);
      return {
        ...found,
        container: isSound ? `page.${selectorCode(holder)}` : undefined,
        siblings: outlineOf(seen, { length: PAGE_LENGTH / 4, within: around ?? node }),
      };
    },
  }),

  close_page: tool({
    description: 'Closes the page, and stops the app if open_page started it.',
    input: z.strictObject({}),
    output: z.object({ closed: z.boolean() }),
    annotations: RUNS,
    async run(_, { page }) {
      const closed = page.isOpen;
      await page.close();
      return { closed };
    },
  }),
};
