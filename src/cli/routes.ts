// proctor routes: which pages and written flows have a test.
import type { Command } from 'commander';
import { count, oneLine } from '../core/text/plain-text.js';
import { colour, print, printJson } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor routes
  npx proctor routes --from flows/`;

export function register(program: Command): void {
  program
    .command('routes')
    .description("list the app's routes and written flows, and the tests that each has")
    .option('--from <files...>', 'written flows to list too')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .option('--json', 'print the list as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async ({ json, ...options }: { from?: string[]; config?: string; json?: boolean }) => {
      const { listTested } = await import('../check/tested.js');
      const tested = await listTested({ cwd: process.cwd(), ...options });
      if (json) return printJson(tested);
      for (const [noun, rows] of [
        ['route', tested.routes],
        ['flow', tested.flows],
      ] as const) {
        if (rows.length === 0 && noun === 'flow') continue;
        for (const { name, tests, drafts } of rows) {
          const label =
            tests.length > 0 ? colour.green('tested  ') : colour.yellow(drafts.length > 0 ? 'draft   ' : 'untested');
          print(`  ${label}  ${oneLine(name)}  ${colour.dim(oneLine([...tests, ...drafts].join(', '), 120))}`);
        }
        print(`\n${rows.filter(({ tests }) => tests.length > 0).length} of ${count(rows.length, noun)} with a test.\n`);
      }
      if (!tested.measured)
        print('Only the addresses that tests spell out were counted. "npx proctor test" measures the rest.');
    });
}
