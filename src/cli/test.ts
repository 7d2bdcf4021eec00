// proctor test: the project's own suite, with evidence on. proctor blame is the same, and goes on to the hunk.
import type { Command } from 'commander';
import type { AiOptions } from '../services/anthropic/claude.js';
import type { SuiteOptions } from '../test-run/run-suite.js';
import { addAiOptions } from './ai-options.js';
import { colour, print, printJson, progress } from './output.js';

const TEST_EXAMPLES = `
Every other argument goes to "playwright test".

Examples:
  npx proctor test
  npx proctor test --affected
  npx proctor test cart.spec.ts --project=chromium --base origin/main`;

const BLAME_EXAMPLES = `
Every other argument goes to "playwright test". Your files are never changed.

Examples:
  npx proctor blame tests/cart.spec.ts:12
  npx proctor blame --affected --base origin/main`;

type TestFlags = Pick<SuiteOptions, 'base' | 'config' | 'affected' | 'blame' | 'map'> & AiOptions & { json?: boolean };

function withSuiteOptions(command: Command): Command {
  return addAiOptions(command)
    .argument('[playwright args...]')
    .option('--affected', 'run only the tests that the change can reach, and say why each was chosen')
    .option('--no-map', 'do not record which app code each test runs')
    .option('--json', 'print the Results as JSON')
    .option('-c, --config <file>', 'the Playwright config')
    .allowUnknownOption();
}

export function register(program: Command): void {
  withSuiteOptions(program.command('test'))
    .description('run your Playwright suite with evidence on, and say whose fault each failure is')
    .option('--base <ref>', 'rerun the red tests against this commit, and compare drafts with it')
    .option('--blame', 'find the hunk behind each test that the change broke')
    .addHelpText('after', TEST_EXAMPLES)
    .action(test);
  withSuiteOptions(program.command('blame'))
    .description('find the hunk that broke a test, by reverting hunks in a scratch copy')
    .option('--base <ref>', 'compare with the merge base of this ref (default: the default branch)')
    .addHelpText('after', BLAME_EXAMPLES)
    .action((args: string[], flags: TestFlags) => test(args, { ...flags, blame: true }));
}

async function test(args: string[], flags: TestFlags): Promise<void> {
  const { runSuite } = await import('../test-run/run-suite.js');
  const { renderTerminal } = await import('../../reporters/terminal.js');
  const options = { ...flags, cwd: process.cwd(), progress };
  const advise = (await import('../advice/advise-suite.js')).adviserFor(options);
  const { results: ran, isSaved, exitCode } = await runSuite({ ...options, args });
  const results = ran && isSaved && advise ? await advise(ran) : ran;
  if (results && flags.json) printJson(results);
  else if (results) print(`\n${renderTerminal(results, colour, isSaved)}`);
  process.exitCode = exitCode;
}
