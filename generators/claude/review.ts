// Claude words the titles and the hunks' summaries, and says where what was seen contradicts the description.
import { z } from 'zod';
import type { Change } from '../../src/change/change.js';
import type { Finding } from '../../src/core/runs/results.js';
import { clip, oneLine } from '../../src/core/text/plain-text.js';
import type { Claude } from '../../src/services/anthropic/claude.js';
import { diffText, type NumberedHunk, sendableHunks } from '../../src/services/anthropic/diff-text.js';
import { asData } from '../../src/services/anthropic/outgoing.js';
import type { Discovery } from '../compare/discovery.js';
import { headline } from '../drafting/draft-items.js';
import { asTitle } from './compare-paths.js';

const LENGTHS = { diff: 6000, intent: 1500, observation: 250 };
const MOST_OBSERVATIONS = 12;
/** The most that this question takes. */
export const REVIEW_TOKENS = 4500;

const SYSTEM = `A change to a web app was run before and after, and you are given what was observed.
"titles": for each observation of a test (o1…), a title for it in the user's terms, of at most 80 characters. For a regression, title what should hold.
"summaries": for each hunk (h1…), one plain sentence on what it changes.
"contradictions": only where an observation is at odds with what the author says. Quote the author's words exactly. Something that was merely not observed is no contradiction.`;

const ReviewSchema = z.object({
  titles: z.array(z.object({ observation: z.string(), title: z.string() })),
  summaries: z.array(z.object({ hunk: z.string(), summary: z.string() })),
  contradictions: z.array(z.object({ observation: z.string(), quote: z.string(), why: z.string() })),
});

export interface ClaudeReview {
  discoveries: Discovery[];
  findings: Finding[];
  hunks: Change['map']['hunks'];
}

export function intentOf(claude: Claude, { map }: Change): string {
  const { title, body, requirement_hints: hints } = map.pr_context;
  const said = [title, ...hints.map((hint) => `Requirement: ${hint}`), body.replace(/<!--[\s\S]*?-->/g, '')];
  return clip(claude.redact(said.filter(Boolean).join('\n')), LENGTHS.intent);
}

/** `unmet` are further observations: what Claude expected, and the head did not show. */
export async function review(
  claude: Claude,
  change: Change,
  discoveries: Discovery[],
  unmet: string[],
): Promise<ClaudeReview> {
  const hunks = sendableHunks(change);
  const intent = intentOf(claude, change);
  const observed = [...discoveries.slice(0, MOST_OBSERVATIONS - Math.min(unmet.length, 3)), ...unmet.slice(0, 3)].map(
    (one, at) => ({
      id: `o${at + 1}`,
      discovery: typeof one === 'string' ? undefined : one,
      text: typeof one === 'string' ? one : `${one.bug ? 'Regression: ' : ''}${headline({ ...one, hunk: '' })}`,
    }),
  );
  const lines = observed.map(({ id, text }) => `${id} ${oneLine(claude.redact(text), LENGTHS.observation)}`);
  const answer =
    hunks.length + observed.length === 0
      ? undefined
      : await claude.ask({
          stage: 'review',
          system: SYSTEM,
          prompt: [
            asData('what the author says', intent),
            asData('diff', diffText(claude, hunks, LENGTHS.diff)),
            asData('observations', lines.join('\n')),
          ].join(''),
          schema: ReviewSchema,
        });
  if (!answer) return { discoveries, findings: [], hunks: change.map.hunks };

  const taken = new Set(discoveries.map(({ scenario }) => scenario.title));
  const retitled = discoveries.map((one) => {
    const id = observed.find(({ discovery }) => discovery === one)?.id;
    const title = asTitle(answer.titles.find(({ observation }) => observation === id)?.title ?? '');
    if (!title || taken.has(title)) return one;
    taken.add(title);
    return { ...one, scenario: { ...one.scenario, title } };
  });
  // A contradiction counts only between words that the author wrote and something that the browser saw.
  const findings = answer.contradictions.slice(0, 5).flatMap(({ observation, quote, why }): Finding[] => {
    const seen = observed.find(({ id }) => id === observation)?.text;
    const said = oneLine(quote, LENGTHS.intent);
    if (!seen || said.length < 8 || !oneLine(intent, LENGTHS.intent).includes(said)) return [];
    return [
      {
        severity: 'medium',
        title: `Claude reads the change as contradicting "${clip(said, 120)}"`,
        description: `Seen: ${seen}. In Claude's words: ${oneLine(why, 400)}`,
        suggestion:
          'Check which is meant, the description or the code. This is an opinion, and no part of the verdict.',
      },
    ];
  });
  return { discoveries: retitled, findings, hunks: summarised(change, hunks, answer.summaries) };
}

function summarised(
  { map, files }: Change,
  sent: NumberedHunk[],
  summaries: z.infer<typeof ReviewSchema>['summaries'],
): ClaudeReview['hunks'] {
  return map.hunks.map((entry) => {
    const own = map.hunks.filter(({ file }) => file === entry.file);
    const isAligned = files.find(({ path }) => path === entry.file)?.hunks.length === own.length;
    const id = sent.find(({ file, index }) => isAligned && file === entry.file && own[index] === entry)?.id;
    const summary = oneLine(summaries.find(({ hunk }) => hunk === id)?.summary ?? '', 200);
    return summary ? { ...entry, summary, summary_by: 'claude' } : entry;
  });
}
