// The tools for flows that people wrote down, and for exploring an app.
import { z } from 'zod';
import { ReplySchema } from '../../generators/written/answers.js';
import { FindingSchema, ItemSchema, ResultsSchema } from '../core/runs/results.js';
import { type CliCommand, runCommand, type ToolCall } from './command.js';
import { type McpTool, RUNS, type ToolContext, tool } from './tool.js';

const from = z.string().describe('A file, folder or pattern of flows: markdown, CSV, Gherkin, OpenAPI or GraphQL.');
const FlowSchema = ItemSchema.pick({
  id: true,
  what: true,
  status: true,
  file: true,
  evidence: true,
  reason: true,
  cautions: true,
  questions: true,
});

const FlowsSchema = z.object({
  verdict: ResultsSchema.shape.verdict,
  flows: z.array(FlowSchema),
  findings: z.array(FindingSchema.pick({ title: true, description: true })),
  notes: z.array(z.string()),
});

async function flowsOf(
  context: ToolContext,
  { flags, input }: Omit<CliCommand, 'name'>,
  call: ToolCall,
): Promise<z.infer<typeof FlowsSchema>> {
  await context.page.close();
  const command = { name: 'generate', flags: { ...flags, config: context.config }, input };
  const results = ResultsSchema.parse(await runCommand(context.cwd, command, call));
  return FlowsSchema.parse({ ...results, flows: results.items });
}

export const FLOW_TOOLS: Record<string, McpTool> = {
  write_flows: tool({
    description:
      'Walks flows that people wrote down, and writes each as a draft test. A step that it cannot take comes back as a question, with the page and candidates: answer it with answer_step.',
    input: z.strictObject({ from, only: z.string().optional().describe('Ids of flows, separated by commas.') }),
    output: FlowsSchema,
    annotations: RUNS,
    run: (flags, context, call) => flowsOf(context, { flags }, call),
  }),

  answer_step: tool({
    description:
      "Answers a question of write_flows with what the step's author meant, and no more. The answer is tried on the page and kept for later runs. Gives the flow again, with its next question if it has one.",
    input: ReplySchema.extend({ from }),
    output: FlowsSchema,
    annotations: RUNS,
    run: ({ from: file, ...reply }, context, call) =>
      flowsOf(context, { flags: { from: file, answers: '-' }, input: JSON.stringify(reply) }, call),
  }),

  explore: tool({
    description: 'Maps the app from one of its pages without a diff, reports broken pages, and writes smoke drafts.',
    input: z.strictObject({
      path: z
        .string()
        .regex(/^\/(?![/\\])/)
        .describe('Such as /.'),
      budget: z.number().positive().optional().describe('Seconds: 120.'),
    }),
    output: FlowsSchema,
    annotations: RUNS,
    run: ({ path, budget }, context, call) => flowsOf(context, { flags: { explore: path, budget } }, call),
  }),
};
