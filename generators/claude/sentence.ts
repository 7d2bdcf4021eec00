// One written sentence that no rule could read, as steps and checks on the live page.
import { z } from 'zod';
import { oneLine } from '../../src/core/text/plain-text.js';
import type { Check, Step } from '../../src/page/scenario.js';
import type { Tab } from '../../src/page/tab.js';
import type { Claude } from '../../src/services/anthropic/claude.js';
import { asData } from '../../src/services/anthropic/outgoing.js';
import { wordsIn } from '../paths/diff-hints.js';
import { groundCheck, groundStep, perform, Refused, withoutRefs } from './ground.js';
import { outlineOf } from './outline.js';
import { MOVES_GUIDE, MovesSchema, proposalOf } from './proposal.js';

const MOST_TURNS = 3;
const PAGE_LENGTH = 4000;

const SYSTEM = `You turn one sentence of a written test into steps and checks on a web page.
Do what the sentence says and no more. Give checks only for what it expects, and give them as it states them even where the page shows otherwise. Never guess an element: where the sentence is vague, or names what is not there, say so in "problem" and give nothing else.
${MOVES_GUIDE}
Set "more" if you must see the page after these steps to finish the sentence.`;

const AnswerSchema = MovesSchema.extend({ more: z.boolean(), problem: z.string() });

export interface SentenceReading {
  /** They have been performed on the tab, also where there is a refusal. */
  steps: Step[];
  /** As the sentence states them. Whether the page meets them is for the caller to find out. */
  checks: Check[];
  /** Why the sentence was not carried out to its end. */
  refusal?: string;
}

export interface SentenceOptions {
  /** The flow's title and the sentences before this one. */
  flow?: string;
  /** The `allow_deletes` setting. */
  mayDelete?: boolean;
}

/** Undefined where Claude gave no answer: a dry run, a fault or the cap. The tab is then untouched. */
export async function followSentence(
  claude: Claude,
  tab: Tab,
  sentence: string,
  { flow = '', mayDelete = false }: SentenceOptions = {},
): Promise<SentenceReading | undefined> {
  const steps: Step[] = [];
  const done: string[] = [];
  const words = new Set(wordsIn(sentence));
  const matters = (text: string): boolean => wordsIn(text).some((word) => words.has(word));
  const gate = { mayDelete: tab.gate.mayDelete, deleting: tab.gate.deleting };
  const look = () => (tab.page.url() === 'about:blank' ? undefined : tab.rest());
  try {
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      const seen = await look();
      const page = seen ? outlineOf(seen, { length: PAGE_LENGTH, redact: claude.redact, matters }) : 'None is open.';
      const answer = await claude.ask({
        stage: 'read steps',
        system: SYSTEM,
        prompt: [
          asData('flow', claude.redact(flow).slice(-1000)),
          asData('sentence', sentence),
          asData('done for this sentence', done.join('\n')),
          asData('page', page),
        ].join(''),
        schema: AnswerSchema,
      });
      if (!answer) return steps.length > 0 ? { steps, checks: [], refusal: 'Claude stopped answering' } : undefined;
      if (answer.problem.trim()) throw new Refused(`Claude could not follow it: ${oneLine(answer.problem, 200)}`);
      const proposal = proposalOf(answer);
      for (const list of seen ? [proposal.steps, proposal.checks] : [])
        for (const [at, one] of list.entries())
          list[at] = await withoutRefs(tab, seen as NonNullable<typeof seen>, one);
      for (const [at, proposed] of proposal.steps.entries()) {
        const grounded = await groundStep(tab, await look(), proposed);
        await perform(tab, grounded, mayDelete);
        steps.push(grounded.step);
        done.push(JSON.stringify(answer.steps[at]));
      }
      if (answer.more) continue;
      const now = await look();
      const checks = now ? proposal.checks.map((check) => groundCheck(now, check)) : [];
      if (steps.length + checks.length === 0) throw new Refused('Claude found nothing to do or to check in it');
      return { steps, checks };
    }
    throw new Refused(`Claude did not finish it in ${MOST_TURNS} turns`);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return { steps, checks: [], refusal: error.message };
  } finally {
    Object.assign(tab.gate, gate);
  }
}

const PLAN_SYSTEM = `You turn one acceptance criterion of a web app into the sentences of a manual test: one action or one expectation each, with the page's own words in double quotes, as in: Click "Save". Expect "Saved" to be visible.
Use only what the criterion and the page state. If it cannot be tested in a browser as it stands, give no sentence.`;

/** Plain steps for a criterion. They are Claude's guess, and each is still to be found on the page. */
export async function sentencesFor(claude: Claude, criterion: string, tab?: Tab): Promise<string[] | undefined> {
  const page = tab ? outlineOf(await tab.rest(), { length: PAGE_LENGTH, redact: claude.redact }) : '';
  const answer = await claude.ask({
    stage: 'plan steps',
    system: PLAN_SYSTEM,
    prompt: asData('criterion', claude.redact(criterion).slice(0, 3000)) + asData('page', page),
    schema: z.object({ sentences: z.array(z.string()) }),
  });
  return answer?.sentences.slice(0, 20).map((one) => oneLine(one));
}
