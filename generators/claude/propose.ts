// Claude proposes steps, turn by turn, towards what the search left unreached. Each turn is one small question.

import { z } from 'zod';
import { missedPlace } from '../../reporters/wording.js';
import type { Change } from '../../src/change/change.js';
import type { Coverage } from '../../src/core/runs/results.js';
import { placeOf } from '../../src/coverage/line-coverage.js';
import type { Claude } from '../../src/services/anthropic/claude.js';
import { diffText, sendableHunks } from '../../src/services/anthropic/diff-text.js';
import { asData } from '../../src/services/anthropic/outgoing.js';
import type { SearchResult } from '../compare/search-result.js';
import { headline } from '../drafting/draft-items.js';
import { trailOf } from '../paths/visit.js';
import { checkInWords, pathInWords, stepInWords } from '../spec/words.js';
import { type ComparisonContext, type ProposedPath, pathOf } from './compare-paths.js';
import { outlineOf } from './outline.js';
import type { PathRecorder } from './path-recorder.js';
import { MOVES_GUIDE, MovesSchema, proposalOf } from './proposal.js';
import { intentOf, REVIEW_TOKENS } from './review.js';

const LENGTHS = { diff: 5000, page: 3000 };
/** What all the prompts of a run may come to, unless the user names a cap in dollars. */
const TOKENS = { least: 20_000, aFile: 4000 };
const MOST_TURNS = 24;
const MOST_REFUSALS = 5;

const SYSTEM = `You help to test a change to a web app. A search by rules has left changed lines unreached, or requirements unchecked. Propose the steps, with input that means something, by which a user gets there. Each step is performed in a real browser, and one whose control is not there is refused.
${MOVES_GUIDE}
Check what the change makes different, in few exact checks. "title" names the test in the user's terms.
"next" is "look" to see the page after your steps, "another" when this test is whole and one more is needed, and "stop" when no more is needed or within reach.`;

const TurnSchema = MovesSchema.extend({ title: z.string(), next: z.enum(['look', 'another', 'stop']) });

export interface Proposed {
  paths: ProposedPath[];
  refusals: string[];
  /** What Claude expected and the head did not show, in words. */
  unmet: string[];
  notes: string[];
}

interface ProposalTask extends ComparisonContext {
  claude: Claude;
  change: Change;
  found: SearchResult;
  recorder: PathRecorder;
  /** The page on which each path begins, unless it names another. */
  start: string;
}

export async function propose(task: ProposalTask): Promise<Proposed> {
  const { claude, change, hints, recorder, start, runDir, progress } = task;
  const missed = task.found.coverage?.missed ?? [];
  const context = contextOf(task, missed);
  const allowance = Math.max(TOKENS.least, TOKENS.aFile * change.files.length) - REVIEW_TOKENS;
  const proposed: Proposed = { paths: [], refusals: [], unmet: [], notes: [] };
  const matters = (text: string): boolean => hints.shows(text) || hints.mentions(text);
  const newlyRun = (): string[] =>
    (recorder.last ? trailOf(recorder.last) : [])
      .flatMap(({ newPoints }) => newPoints.map(placeOf))
      .filter(({ file, line }) => missed.some((one) => one.file === file && one.line <= line && line <= one.end_line))
      .map(({ file, line }) => `${file}:${line}`);
  let [feedback, title, turnTokens] = [[] as string[], '', 0];
  let isFresh = true;
  const finish = async (checks: ProposedPath['checks']): Promise<void> => {
    const mayGuard = newlyRun().length > 0;
    if (!isFresh || checks.length > 0)
      proposed.paths.push(...(await pathOf(recorder, runDir, { checks, title, mayGuard })));
    recorder.restart();
    isFresh = true;
  };

  for (let turn = 0; turn < MOST_TURNS && proposed.refusals.length < MOST_REFUSALS; turn++) {
    if (claude.namedCap === undefined && claude.promptTokens + turnTokens * 1.2 > allowance) {
      proposed.notes.push('Claude had more to try when its share of tokens ended. With --max-cost DOLLARS it goes on.');
      break;
    }
    if (!recorder.last) await recorder.take([{ do: 'goto', path: start }]);
    const spent = claude.promptTokens;
    const answer = await claude.ask({
      stage: 'propose steps',
      system: SYSTEM,
      context,
      prompt: [
        asData('tests you have made', proposed.paths.map((one) => one.title || pathInWords(one.visit)).join('\n')),
        asData('steps of this test so far', (recorder.last?.steps ?? []).map(stepInWords).join('\n')),
        asData('unreached lines that these steps ran', [...new Set(newlyRun())].slice(0, 10).join(', ')),
        asData('about your last answer', feedback.join('\n')),
        asData(
          'page',
          recorder.page
            ? outlineOf(recorder.page, { length: LENGTHS.page, redact: claude.redact, matters })
            : 'None is open.',
        ),
      ].join(''),
      schema: TurnSchema,
    });
    turnTokens = claude.promptTokens - spent;
    if (!answer) break;

    const { steps, checks } = proposalOf(answer);
    // A path that begins by going elsewhere has no need of the page that it was shown.
    if (isFresh && steps[0]?.do === 'goto' && !/"e\d+"/.test(JSON.stringify([steps, checks]))) recorder.restart();
    const outcome = await recorder.take(steps, checks);
    isFresh &&= outcome.steps.length === 0;
    title = answer.title || title;
    if (outcome.steps.length > 0 && recorder.last) progress(`  Claude: ${pathInWords(recorder.last)}`);
    const unmet = outcome.unmet.map(checkInWords);
    feedback = [
      ...(outcome.refusal ? [`Refused: ${outcome.refusal}.`] : []),
      ...unmet.map((words) => `Not so on the page: it ${words}.`),
    ];
    if (outcome.refusal) proposed.refusals.push(outcome.refusal);
    const where = recorder.last && pathInWords(recorder.last);
    proposed.unmet.push(...unmet.map((words) => `${where}: it is not so that the page ${words}`));
    if (feedback.length > 0 && proposed.unmet.length <= MOST_REFUSALS) continue;
    if (answer.next === 'look' && steps.length > 0) continue;
    await finish(outcome.met);
    title = '';
    if (answer.next === 'stop' || steps.length + checks.length === 0) break;
  }
  await finish([]);
  return proposed;
}

function contextOf({ claude, change, hints, found }: ProposalTask, missed: Coverage['missed']): string {
  const files = [...missed.map(({ file }) => file), ...hints.targets.map(({ file }) => file)];
  const isMissed = (file: string): number => Number(missed.some((one) => one.file === file));
  const hunks = sendableHunks(change, files)
    .filter(({ file }) => files.includes(file))
    .sort((a, b) => isMissed(b.file) - isMissed(a.file));
  const unreached = missed.filter(({ file }) => hunks.some((one) => one.file === file)).map(missedPlace);
  const pages = hints.reach.places.toSorted((a, b) => a.distance - b.distance).map(({ path }) => path);
  return [
    asData('what the author says', intentOf(claude, change)),
    asData('diff', diffText(claude, hunks, LENGTHS.diff)),
    asData('unreached lines', unreached.slice(0, 15).join(', ')),
    asData('tested already', claude.redact(found.discoveries.slice(0, 8).map(headline).join('\n')).slice(0, 1000)),
    asData('routes, nearest to the change first', [...new Set(pages)].slice(0, 10).join(' ')),
  ].join('');
}
