// proctor run: the whole pipeline.

import type { Command } from 'commander';
import { oneLine } from '../core/text/plain-text.js';
import type { PipelineOptions } from '../pipeline/run.js';
import type { TestPlan } from '../plan/test-plan.js';
import { exitCodeOf, failOnOption } from './accept.js';
import { addAiOptions } from './ai-options.js';
import { askYesOrNo, canAsk } from './ask.js';
import { colour, print, printAside, printJson, progress } from './output.js';
import { printPublished } from './publish.js';
import { seconds } from './values.js';

const EXAMPLES = `
Examples:
  npx proctor run
  npx proctor run 12 --post-comment --push-fix
  npx proctor run --deployed-head https://pr-12.example.com --deployed-base https://staging.example.com`;

export function register(program: Command): void {
  addAiOptions(program.command('run'))
    .description('check a branch or a pull request: plan, generate, test, heal, blame and report')
    .argument('[pr]', "a pull request's number or URL; it must be checked out (default: this checkout's change)")
    .option(
      '--base <ref>',
      "compare with the merge base of this ref (default: the pull request's, or the default branch)",
    )
    .option('--pr-json <file>', 'take the pull request from the output of "gh pr view --json"')
    .option('--post-comment', 'keep the report in one comment on the pull request')
    .option('--push-fix', "push the healer's patches to a new branch, and open a pull request for it")
    .option('--all-tests', 'run every Playwright test, and not only those that the change can reach')
    .option('--no-blame', 'do not look for the hunk behind a regression')
    .option('--no-guards', 'do not take each hunk back to see which test notices')
    .option('--budget <seconds>', 'how long the search may use the browser (default: 120)', seconds)
    .option('--deployed-head <url>', 'the head runs there, so do not start it')
    .option('--deployed-base <url>', 'the same for the base')
    .option(
      '--header <header>',
      'send "Name: value" with every request; repeatable',
      (one: string, all: string[] = []) => [...all, one],
    )
    .option('-y, --yes', 'approve the plan, where require_approval is set')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .addOption(failOnOption())
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(
  pr: string | undefined,
  flags: Omit<PipelineOptions, 'cwd'> & { yes?: boolean; json?: boolean; failOn?: string },
): Promise<void> {
  const { runPipeline } = await import('../pipeline/run.js');
  const { renderRun } = await import('../../reporters/terminal.js');
  const ask = (plan: TestPlan): Promise<boolean> => {
    showPlan(plan);
    return askYesOrNo('Carry out this plan?');
  };
  const approve = flags.yes ? () => true : canAsk() ? ask : undefined;
  const { results, plan, published, blocked, failOn } = await runPipeline({
    ...flags,
    pr,
    cwd: process.cwd(),
    approve,
    progress,
  });
  if (!approve && blocked?.message.startsWith('require_approval')) showPlan(plan);
  else if (!flags.json) print(`\n${renderRun(results, colour)}`);
  if (flags.json) printJson(results);
  printPublished(published, flags.json);
  if (blocked) throw blocked;
  process.exitCode = exitCodeOf(results, flags.failOn ?? failOn);
}

function showPlan({ items, notes }: TestPlan): void {
  for (const { id, tool, risk, what, how } of items)
    printAside(`  ${id}  ${tool}, ${risk} risk: ${oneLine(what)}\n         ${oneLine(how, 1000)}`);
  for (const note of notes) printAside(oneLine(note, 600));
}
