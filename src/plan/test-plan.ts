// TestPlan: what is worth checking about a change, as `proctor plan` prints it.
import { z } from 'zod';
import { CategorySchema, RiskSchema } from '../change/change-map.js';

export const PlanCategorySchema = z.enum([...CategorySchema.options, 'e2e-flow']);
export type PlanCategory = z.infer<typeof PlanCategorySchema>;

/** Cheapest first. */
export const ToolSchema = z.enum(['lint-only', 'bash', 'curl', 'chrome-devtools', 'skip']);

const files = z.array(z.string());

/** What `run` does for an item. Every path is from the git root. */
export const CheckSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('source'), files }),
  z.object({ kind: z.literal('command'), runner: z.string(), argv: z.array(z.string()), cwd: z.string() }),
  z.object({ kind: z.literal('request'), method: z.string(), path: z.string(), status: z.number().optional() }),
  z.object({ kind: z.literal('browser'), files, pages: z.array(z.string()) }),
  z.object({ kind: z.literal('suite') }),
  z.object({ kind: z.literal('visual') }),
  z.object({ kind: z.literal('criterion'), text: z.string() }),
  z.object({
    kind: z.literal('disagreement'),
    /** Whose number this item holds the app to. */
    side: z.enum(['description', 'diff']),
    stated: z.number(),
    coded: z.number(),
    file: z.string(),
    line: z.number(),
  }),
]);
export type PlannedCheck = z.infer<typeof CheckSchema>;

const PlanItemSchema = z.object({
  id: z.string(),
  category: PlanCategorySchema,
  what: z.string(),
  /** For `skip`, the reason. */
  how: z.string(),
  tool: ToolSchema,
  risk: RiskSchema,
  depends_on: z.array(z.string()),
  /** Absent for `skip`. */
  check: CheckSchema.optional(),
  /** It comes from an acceptance criterion of the description. */
  criterion: z.boolean().optional(),
});
export type PlanItem = z.infer<typeof PlanItemSchema>;

export const TestPlanSchema = z.object({
  format: z.literal(1),
  items: z.array(PlanItemSchema),
  /** What was left out and where description and diff disagree, one sentence each. */
  notes: z.array(z.string()),
});
export type TestPlan = z.infer<typeof TestPlanSchema>;

/** An item before it is put in order and numbered. */
export interface ProposedItem extends Omit<PlanItem, 'id' | 'depends_on'> {
  /** The changed files that it speaks of. */
  files: string[];
}
