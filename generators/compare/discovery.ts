// A Discovery: something that the search found and confirmed, with the Scenario that shows it.
import { z } from 'zod';
import { BehaviourSchema, ReviewEntrySchema, TriageSchema } from '../../src/core/runs/results.js';
import { ScenarioSchema } from '../../src/page/scenario.js';

export const DiscoverySchema = z.object({
  scenario: ScenarioSchema,
  /** The path in a few words: `/cart, clicking "Add one"`. */
  path: z.string(),
  behaviour: BehaviourSchema,
  /** What was seen after each of the behaviour's steps; empty where nothing was looked at. */
  seen: z.array(z.string()),
  /** The changed line that it most likely comes from, as `file:line`. */
  hunk: z.string(),
  relation: z.enum(['direct', 'same screen', 'same flow']),
  objective: z.enum(['primary', 'edge case', 'regression']),
  /** Whether a draft is written for it without being asked for. */
  recommended: z.boolean(),
  /** Its steps were seen to send no change to the app. */
  readsOnly: z.boolean().optional(),
  /** Other ways to check the same steps, best first, for when the scenario fails its proof. */
  alternatives: z.array(z.object({ scenario: ScenarioSchema, behaviour: BehaviourSchema })).optional(),
  /** Present for a sign of harm. */
  bug: z.object({ summary: z.string(), triage: TriageSchema }).optional(),
  /** The entry for review that asks whether this was meant. Null where the judge found it written out. */
  question: ReviewEntrySchema.nullable().optional(),
  /** Why it gets no draft: outside a sealed side its steps would do harm. */
  withheld: z.string().optional(),
  /** Why the base can say nothing about it. */
  noBase: z.string().optional(),
  /** Inside the run folder. */
  screenshot: z.string().optional(),
});
export type Discovery = z.infer<typeof DiscoverySchema>;
