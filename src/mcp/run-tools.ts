// The tools that run a command. Each answers with the run's brief, and the rest is one more call away.
import { z } from 'zod';
import { OwnScenarioSchema } from '../../generators/claude/proposal.js';
import { BriefSchema, briefOf } from '../../reporters/brief.js';
import { ChangeMapSchema } from '../change/change-map.js';
import { HealSchema, type Item, ItemSchema, ResultsSchema } from '../core/runs/results.js';
import { ProctorError } from '../core/system/errors.js';
import { count, oneLine } from '../core/text/plain-text.js';
import { selectDrafts } from '../drafts/select.js';
import { listDrafts } from '../drafts/store.js';
import { TestPlanSchema } from '../plan/test-plan.js';
import { findProject } from '../project/find-project.js';
import { type CliCommand, runCommand, type ToolCall } from './command.js';
import { type McpTool, READS, RUNS, type ToolContext, tool } from './tool.js';

const MOST_LISTED = 20;

const base = z.string().optional().describe('The ref to compare with. By default, the default branch.');
const files = z.array(z.string()).optional().describe('Test files, as "playwright test" takes them. By default, all.');

const RunSchema = BriefSchema.extend({
  /** Drafts, and tests that failed or got a verdict. */
  items: z.array(
    ItemSchema.pick({ id: true, what: true, status: true, file: true, proof: true, verdict: true, reason: true }),
  ),
  heals: z.array(HealSchema).optional(),
});

async function answerOf(context: ToolContext, command: CliCommand, call: ToolCall): Promise<z.infer<typeof RunSchema>> {
  await context.page.close();
  const flags = { ...command.flags, config: context.config };
  const results = ResultsSchema.parse(await runCommand(context.cwd, { ...command, flags }, call));
  const isTelling = (item: Item): boolean =>
    Boolean(item.status === 'fail' || item.proof || item.verdict || item.reason);
  const items = results.items
    .filter((item) => isTelling(item) || results.command === 'promote')
    .sort((a, b) => Number(b.status === 'fail') - Number(a.status === 'fail'))
    .slice(0, MOST_LISTED)
    .map(({ id, what, status, file, proof, verdict, reason }) => ({
      id,
      what: oneLine(what, 150),
      status,
      file,
      proof,
      verdict,
      reason: reason && oneLine(reason),
    }));
  return {
    ...briefOf(results),
    items,
    ...(results.heals.length > 0 && { heals: results.heals.slice(0, MOST_LISTED) }),
  };
}

export const RUN_TOOLS: Record<string, McpTool> = {
  analyze: tool({
    description:
      'What changed since the base, uncommitted work included: each hunk with its category, risk and summary.',
    input: z.strictObject({ base }),
    output: ChangeMapSchema,
    annotations: READS,
    run: async (flags, { cwd }, call) => ChangeMapSchema.parse(await runCommand(cwd, { name: 'analyze', flags }, call)),
  }),

  plan: tool({
    description: 'What is worth checking about the change, and with which tool. It runs nothing.',
    input: z.strictObject({ base }),
    output: TestPlanSchema,
    annotations: READS,
    run: async (flags, { cwd, config }, call) =>
      TestPlanSchema.parse(await runCommand(cwd, { name: 'plan', flags: { ...flags, config } }, call)),
  }),

  generate: tool({
    description:
      'Call this after changing a web app. Runs the app before and after the change, reports what differs for users and what broke, and writes proven Playwright tests to .draft/. Takes up to a few minutes.',
    input: z.strictObject({ base, budget: z.number().positive().optional().describe('Seconds for the search: 120.') }),
    output: RunSchema,
    annotations: RUNS,
    run: (flags, context, call) => answerOf(context, { name: 'generate', flags }, call),
  }),

  prove: tool({
    description:
      'Writes your own steps and checks as a draft test, and runs it at head and at base. Use it for what generate did not reach. The first step is a goto. "{unique}" in a value is a word that is new in every run.',
    input: z.strictObject({ scenario: OwnScenarioSchema, base }),
    output: RunSchema,
    annotations: RUNS,
    run: ({ scenario, ...flags }, context, call) =>
      answerOf(context, { name: 'prove', flags, operands: ['-'], input: JSON.stringify(scenario) }, call),
  }),

  test: tool({
    description: "Runs the project's Playwright suite with evidence on, and says whose fault each failure is.",
    input: z.strictObject({
      files,
      grep: z.string().optional().describe('Only the tests whose titles match.'),
      project: z.string().optional(),
      base: z.string().optional().describe('Also rerun the red tests at this ref, which makes the triage surer.'),
    }),
    output: RunSchema,
    annotations: RUNS,
    run: ({ files: operands, ...flags }, context, call) => answerOf(context, { name: 'test', flags, operands }, call),
  }),

  heal: tool({
    description:
      'Mends stale locators, imports, awaits and routes in test files, and leaves broken tests red. It never edits the app. A changed expectation is only proposed: that is for the user to accept.',
    input: z.strictObject({ files, base, dry_run: z.boolean().optional().describe('Write only a patch.') }),
    output: RunSchema,
    annotations: RUNS,
    run: ({ files: operands, base, dry_run }, context, call) =>
      answerOf(context, { name: 'heal', flags: { base, 'dry-run': dry_run }, operands }, call),
  }),

  verify_fix: tool({
    description:
      "Call this after fixing a bug. Reruns an earlier run's failures, and refuses a test that was weakened, skipped or mocked. The fix holds only when every item's verdict is fixed_verified.",
    input: z.strictObject({ run: z.string().optional().describe('By default, the latest run with a failure.'), base }),
    output: RunSchema,
    annotations: RUNS,
    run: ({ run, ...flags }, context, call) =>
      answerOf(context, { name: 'verify-fix', flags, operands: run ? [run] : [] }, call),
  }),

  promote: tool({
    description: "Reruns drafts, and moves the green ones into the project's suite. Ask the user first.",
    input: z.strictObject({
      drafts: z.array(z.string()).optional().describe('Names or paths. By default, all.'),
      to: z.string().optional().describe('A folder of the suite.'),
      confirm: z.boolean().optional().describe('True only if the user has agreed to promote these very drafts.'),
    }),
    output: RunSchema,
    annotations: RUNS,
    async run({ drafts = [], to, confirm }, context, call) {
      const names = selectDrafts(listDrafts(findProject(context).dir), drafts).map(({ name }) => name);
      if (names.length === 0) throw new ProctorError('there are no drafts.', 'generate and prove write them.');
      const question = `Promote ${count(names.length, 'draft')} into the suite: ${names.join(', ')}?`;
      if (!confirm)
        throw new ProctorError(
          'nothing was promoted.',
          `Ask the user: "${question}" If they agree, pass confirm: true.`,
        );
      // If the client can ask its user, ask them too: the agent's `confirm` alone is not enough.
      if (call.userDeclines(question)) throw new ProctorError('nothing was promoted: the user declined.');
      return answerOf(context, { name: 'promote', flags: { yes: true, to }, operands: names }, call);
    },
  }),
};
