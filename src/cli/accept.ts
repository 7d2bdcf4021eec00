// proctor accept: confirms entries for review.
import { type Command, Option } from 'commander';
import type { Results } from '../core/runs/results.js';
import { oneLine } from '../core/text/plain-text.js';
import { print, printJson } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor accept
  npx proctor accept r-3f9a1c
  npx proctor accept --all`;

export function register(program: Command): void {
  program
    .command('accept')
    .description('confirm what the latest run asked you about, so that later runs of this change pass it')
    .argument('[ids...]', 'ids of its entries (default: list them)')
    .option('--all', 'take every entry')
    .option('-c, --config <file>', 'the Playwright config, where there are several')
    .option('--json', 'print what was accepted, and what is open, as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (given: string[], { all, config, json }: { all?: boolean; config?: string; json?: boolean }) => {
      const { accept } = await import('../drafts/accept.js');
      const ids = given.flatMap((one) => one.split(',')).filter(Boolean);
      const { accepted, open } = accept({ ids, all, config });
      if (json) return printJson({ accepted, open });
      for (const { id, what } of accepted) print(`  accepted  ${id}  ${oneLine(what)}`);
      for (const { id, what } of open) print(`  open      ${id}  ${oneLine(what)}`);
      if (accepted.length + open.length === 0) print('Nothing is open.');
      if (accepted.length > 0)
        print(
          `\nFor CI, put this in the description: <!-- proctor:accept ${accepted.map(({ id }) => id).join(' ')} -->`,
        );
    });
}

export function failOnOption(): Option {
  return new Option('--fail-on <what>', 'with "review", exit 1 while an entry is open').choices(['bug', 'review']);
}

export function exitCodeOf({ verdict, review = [] }: Results, failOn: string | undefined): number {
  return Number(verdict === 'no-go' || (failOn === 'review' && review.some(({ accepted }) => !accepted)));
}
