// The tools for flows that people wrote down, and for exploring an app.
import { z } from 'zod';
import { ReplySchema } from '../../generators/written/answers.js';
import { FindingSchema, ItemSchema, ResultsSchema } from '../core/runs/results.js';
import { type Call, type Command, runCommand } from './command.js';
import { RUNS, type Tool, tool, type Workplace } from './tool.js';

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
  place: Workplace,
  { flags, input }: Omit<Command, 'name'>,
  call: Call,
): Promise<z.infer<typeof FlowsSchema>> {
  await place.page.close();
  const command = { name: 'generate', flags: { ...flags, config: place.config }, input };
  const results = ResultsSchema.parse(await runCommand(place.cwd, command, call));
  return FlowsSchema.parse({ ...results, flows: results.items });
}

export const FLOW_TOOLS: Record<string, Tool> = {
  write_flows: tool({
    description:
      'Walks flows that people wrote down, and writes each as a draft test. A step that it cannot take comes back as a question, with the page and candidates: answer it with answer_step.',
    input: z.strictObject({ from, only: z.string().optional().describe('Ids of flows, separated by commas.') }),
    output: FlowsSchema,
    annotations: RUNS,
    run: (flags, place, call) => flowsOf(place, { flags }, call),
  }),

  answer_step: tool({
    description:
      "Answers a question of write_flows with what the step's author meant, and no more. The answer is tried on the page and kept for later runs. Gives the flow again, with its next question if it has one.",
    input: ReplySchema.extend({ from }),
    output: FlowsSchema,
    annotations: RUNS,
    run: ({ from: file, ...reply }, place, call) =>
      flowsOf(place, { flags: { from: file, answers: '-' }, input: JSON.stringify(reply) }, call),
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
    run: ({ path, budget }, place, call) => flowsOf(place, { flags: { explore: path, budget } }, call),
  }),
};
