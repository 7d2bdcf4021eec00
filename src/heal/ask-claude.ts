// Where the healer is unsure of an element, Claude chooses among its candidates or proposes a locator. Claude gives
// data and never code: the healer writes the edit, and the lock and the rerun decide about it as about any other.
import { z } from 'zod';
import { clip, count, oneLine } from '../core/text/plain-text.js';
import { callsFor, printCalls } from '../page/locator-calls.js';
import type { Selector } from '../page/scenario.js';
import type { Claude } from '../services/anthropic/claude.js';
import { diffText, sendableHunks } from '../services/anthropic/diff-text.js';
import { asData } from '../services/anthropic/outgoing.js';
import { type HealCase, writeRepair } from './cases.js';
import type { SourceEdit } from './edits/edit.js';
import { changesExpectation } from './match/checks.js';
import type { HealSession } from './session.js';
import type { Repair } from './worker/protocol.js';

const MOST_QUESTIONS = 8;
const LENGTHS = { diff: 4000, page: 4000 };

const SYSTEM = `A locator of a Playwright test no longer finds its element after a change to the app. Say which element is the very same one, if any is.
If there are candidates, give the number of the one in "candidate" and leave "locator" empty. If there are none, give 0, and in "locator" the parts that replace the stale part, each looked for inside the one before; "name" is for a role, and empty otherwise.
An element that is gone must stay gone, and a neighbour that does something else is not it: a wrong answer hides a bug. When in doubt, give 0 and no locator.`;

const ElementChoiceSchema = z.object({
  why: z.string(),
  candidate: z.number(),
  locator: z.array(
    z.object({
      by: z.enum(['role', 'label', 'placeholder', 'text', 'title', 'test-id', 'css']),
      value: z.string(),
      name: z.string(),
    }),
  ),
});
type ElementChoice = z.infer<typeof ElementChoiceSchema>;
type OpenDoubt = NonNullable<HealCase['doubt']>;

export async function askClaude(claude: Claude, session: HealSession, cases: HealCase[]): Promise<void> {
  const { change, progress } = session;
  const open = cases.filter(({ doubt, refusal }) => doubt && refusal);
  if (open.length === 0) return;
  progress(`Asking Claude about ${count(open.length, 'test')} that the healer is unsure of`);
  const changed = change
    ? sendableHunks(
        change,
        change.files
          .filter(({ path }) => session.hunks.some(({ file }) => path.endsWith(file)))
          .map(({ path }) => path),
      )
    : [];
  const context = asData('diff', diffText(claude, changed, LENGTHS.diff));
  // Tests that share a locator must share its edit.
  const answers = new Map<string, ElementChoice | undefined>();
  for (const one of open) {
    const doubt = one.doubt as OpenDoubt;
    const key = JSON.stringify([
      doubt.use.links.map(({ stack }) => stack[0]),
      printCalls(doubt.use.links),
      one.refusal,
    ]);
    if (!answers.has(key) && answers.size < MOST_QUESTIONS) {
      const prompt = promptFor(claude, one, doubt);
      answers.set(
        key,
        await claude.ask({ stage: 'heal', system: SYSTEM, context, prompt, schema: ElementChoiceSchema }),
      );
    }
    const answer = answers.get(key);
    if (!answer) continue;
    const edits = editsFor(session, doubt, answer);
    if (typeof edits === 'string') one.refusal &&= { ...one.refusal, text: `${one.refusal.text} ${edits}` };
    else Object.assign(one, { refusal: undefined, locators: [...one.locators, ...edits] });
  }
}

function promptFor(claude: Claude, { shown, refusal }: HealCase, { use, from, to, candidates }: OpenDoubt): string {
  const page = shown.evidence?.pages[0]?.aria ?? shown.aria ?? '';
  return [
    asData(
      'the test so far',
      shown.steps
        .slice(-8)
        .map(({ title }) => oneLine(claude.redact(title), 150))
        .join('\n'),
    ),
    asData('locator', `${printCalls(use.links)}, used for: ${use.purpose}`),
    asData('stale part', printCalls(use.links.slice(from, to))),
    asData('what the healer found', refusal?.text ?? ''),
    asData('candidates', candidates.map(({ description }, at) => `${at + 1}. ${description}`).join('\n')),
    asData('page', clip(claude.redact(page), LENGTHS.page)),
  ].join('');
}

/** The edits that an answer comes to, or a sentence on why it comes to none. */
function editsFor(session: HealSession, doubt: OpenDoubt, answer: ElementChoice): SourceEdit[] | string {
  const { use, checks, candidates } = doubt;
  const why = oneLine(answer.why, 240);
  const chosen = candidates[answer.candidate - 1];
  const repair = chosen
    ? {
        ...chosen,
        why: `Claude chose ${oneLine(chosen.description, 80)} of ${count(candidates.length, 'candidate')}: ${why}`,
      }
    : guessOf(doubt, answer, `Claude proposed it: ${why}`);
  if (!repair) return `Claude named no element either: ${why}`;
  const written = writeRepair(session, use, repair, checks);
  const isWeaker = typeof written !== 'string' && !chosen && written.edits.some(({ isExpectation }) => isExpectation);
  if (typeof written !== 'string' && !isWeaker)
    return written.edits.map((edit) => ({ ...edit, claude: chosen ? 'chose' : 'guessed' }));
  const proposed = oneLine(printCalls(repair.rewrites[0]?.calls ?? []), 200);
  return `Claude proposed ${proposed}, which was refused: ${isWeaker ? 'the edit changes what the test expects' : written}.`;
}

function guessOf({ use, from, to }: OpenDoubt, { locator }: ElementChoice, why: string): Repair | undefined {
  const selector: Selector = locator.slice(0, 3).map(({ by, value, name }) => {
    if (by === 'role') return name ? { by, value, name, exact: true } : { by, value };
    return by === 'css' || by === 'test-id' ? { by, value } : { by, value, exact: true };
  });
  if (selector.length === 0) return undefined;
  const calls = callsFor(selector);
  const isExpectation = changesExpectation(use.purpose, use.links.slice(from, to), calls, true);
  // The author's own form comes first, because only a change of literals can reach a constant or a table.
  const loose = callsFor(selector.map(({ exact: _, ...part }) => part));
  const wasExact = printCalls(use.links.slice(from, to)).includes('exact: true');
  return {
    rewrites: (wasExact ? [calls] : [loose, calls]).map((one) => ({ from, to, calls: one })),
    why,
    isExpectation,
  };
}
