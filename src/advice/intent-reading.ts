// Claude's reading of whether the author meant a difference. It stands beside the entry, which stays open.
import { z } from 'zod';
import { IntentReadingSchema, type Results, type ReviewEntry } from '../core/runs/results.js';
import { openEntries } from '../core/runs/review.js';
import { clip, oneLine } from '../core/text/plain-text.js';
import { diffText, sendableHunks } from '../services/anthropic/diff-text.js';
import { asData } from '../services/anthropic/outgoing.js';
import type { OpinionContext } from './second-opinion.js';

const MOST_ENTRIES = 8;
const LENGTHS = { diff: 4000, description: 1500, entry: 500, reasoning: 300 };

const SYSTEM = `A change to a web app was run before and after. Each entry is a difference that the change does not spell out.
For each, say from the description and the diff whether its author meant it: "meant", "not meant", or "unclear" where they do not decide. Give the reason in one sentence.`;

const ReadingsSchema = z.object({ readings: z.array(IntentReadingSchema.extend({ id: z.string() })) });

export async function withReadings(results: Results, { claude, change }: OpinionContext): Promise<Results> {
  const asked = openEntries(results)
    .filter(({ kind, claude_reading }) => kind === 'unexplained-change' && !claude_reading)
    .slice(0, MOST_ENTRIES);
  if (!change || asked.length === 0) return results;
  const { title, body } = change.map.pr_context;
  const files = asked.flatMap(({ file }) => file ?? []);
  const lines = asked.map((entry) => oneLine(claude.redact(lineOf(entry)), LENGTHS.entry));
  const answer = await claude.ask({
    stage: 'intent',
    system: SYSTEM,
    prompt: [
      asData('what the author says', clip(claude.redact(`${title}\n${body}`), LENGTHS.description)),
      asData('diff', diffText(claude, sendableHunks(change, files), LENGTHS.diff)),
      asData('entries', lines.join('\n')),
    ].join(''),
    schema: ReadingsSchema,
  });
  const read = (entry: ReviewEntry): ReviewEntry => {
    const reading = asked.includes(entry) && answer?.readings.find(({ id }) => id === entry.id);
    if (!reading) return entry;
    const reasoning = oneLine(reading.reasoning, LENGTHS.reasoning);
    return { ...entry, claude_reading: { intent: reading.intent, reasoning } };
  };
  return { ...results, review: results.review?.map(read) };
}

/** Rows are the user's data, so only the names of their fields are sent, which `what` holds. */
function lineOf({ id, what, before, after, only_in_rows }: ReviewEntry): string {
  return only_in_rows ? `${id} ${what}` : `${id} ${what}. Before: ${before}. After: ${after}`;
}
