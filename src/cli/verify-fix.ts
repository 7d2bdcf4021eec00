// proctor verify-fix: says whether an earlier run's failures are really fixed.
import type { Command } from 'commander';
import { oneLine } from '../core/text/plain-text.js';
import { colour, print, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor verify-fix
  npx proctor verify-fix 20260114-0932 --json`;

export function register(program: Command): void {
  program
    .command('verify-fix')
    .description("rerun an earlier run's failures, and check that no test was bent to pass")
    .argument('[run]', "a run's id, or the start of it (default: the latest run with a failure)")
    .option('--base <ref>', 'look for renamings since the merge base of this ref (default: the default branch)')
    .option('-c, --config <file>', 'the Playwright config')
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (run: string | undefined, options: { base?: string; config?: string; json?: boolean }) => {
      const { verifyFix } = await import('../heal/verify-fix.js');
      const { placeOf } = await import('../../reporters/wording.js');
      const results = await verifyFix({ ...options, run, cwd: process.cwd(), progress });
      const { pass, total } = results.summary;
      process.exitCode = pass === total ? 0 : 1;
      if (options.json) return printJson(results);
      for (const item of results.items) {
        const label = (item.status === 'pass' ? colour.green : colour.red)((item.verdict ?? '').padEnd(18));
        print(
          `  ${label}  ${oneLine(`${placeOf(item)}  ${item.what}`)}\n${' '.repeat(22)}${oneLine(item.reason ?? '')}`,
        );
      }
      print(`\nFixed: ${pass} of ${total} that failed in run ${results.verifies}.`);
    });
}
