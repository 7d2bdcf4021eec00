// ChangeMap: what changed, as `proctor analyze` prints it.
import { z } from 'zod';

export const CategorySchema = z.enum(['docs', 'schema', 'infra', 'mobile', 'cli', 'frontend', 'api']);
export type Category = z.infer<typeof CategorySchema>;

export const RiskSchema = z.enum(['low', 'medium', 'high']);
export type Risk = z.infer<typeof RiskSchema>;

const DirectivesSchema = z.object({
  skip_paths: z.array(z.string()).optional(),
  focus_paths: z.array(z.string()).optional(),
  skip_categories: z.array(CategorySchema).optional(),
  max_items: z.number().int().positive().optional(),
  accept: z.array(z.string()).optional(),
});
export type Directives = z.infer<typeof DirectivesSchema>;

export const ChangeMapSchema = z.object({
  format: z.literal(1),
  pr: z.object({
    number: z.number().nullable(),
    head_sha: z.string().nullable(),
    base_sha: z.string().nullable(),
    url: z.string().nullable(),
  }),
  pr_context: z.object({
    title: z.string(),
    body: z.string(),
    links: z.array(z.string()),
    requirement_hints: z.array(z.string()).max(8),
    directives: DirectivesSchema.optional(),
  }),
  hunks: z.array(z.object({ file: z.string(), category: CategorySchema, risk: RiskSchema, summary: z.string() })),
  categories_present: z.array(CategorySchema),
});
export type ChangeMap = z.infer<typeof ChangeMapSchema>;
