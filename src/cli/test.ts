// proctor test: the project's own suite, with evidence on.
import type { Command } from 'commander';
import { colour, print, printJson, progress } from './output.js';

const EXAMPLES = `
Every other argument goes to "playwright test".

Examples:
  npx proctor test
  npx proctor test cart.spec.ts --project=chromium --base origin/main`;

export function register(program: Command): void {
  program
    .command('test')
    .description('run your Playwright suite with evidence on, and say whose fault each failure is')
    .argument('[playwright args...]')
    .option('--base <ref>', 'rerun the red tests against this commit, and compare drafts with it')
    .option('--json', 'print the Results as JSON')
    .option('-c, --config <file>', 'the Playwright config')
    .allowUnknownOption()
    .addHelpText('after', EXAMPLES)
    .action(async (args: string[], options: { base?: string; json?: boolean; config?: string }) => {
      const { runSuite } = await import('../../reporters/suite/run-suite.js');
      const { renderTerminal } = await import('../../reporters/terminal.js');
      const { results, isSaved, exitCode } = await runSuite({ ...options, cwd: process.cwd(), args, progress });
      if (results && options.json) printJson(results);
      else if (results) print(`\n${renderTerminal(results, colour, isSaved)}`);
      process.exitCode = exitCode;
    });
}
