// proctor discard: deletes drafts.
import type { Command } from 'commander';
import { askYesOrNo, canAsk } from './ask.js';
import { print, printJson } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor discard cart-total
  npx proctor discard --all`;

export function register(program: Command): void {
  program
    .command('discard')
    .description('delete drafts')
    .argument('[drafts...]', 'names or paths of drafts')
    .option('--all', 'take every draft')
    .option('-y, --yes', 'do not ask before deleting one that you edited')
    .option('--config <file>', 'the Playwright config to use')
    .option('--json', 'print what was deleted and kept as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (drafts: string[], flags: { all?: boolean; yes?: boolean; config?: string; json?: boolean }) => {
      const { discard } = await import('../drafts/discard.js');
      const outcome = await discard({
        cwd: process.cwd(),
        config: flags.config,
        all: flags.all,
        drafts,
        confirm: ({ name }) => flags.yes || (canAsk() && askYesOrNo(`${name} holds your own edits. Delete it?`)),
      });
      const { discarded, kept } = outcome;
      // A script that asked for a draft to go must learn that it is still there.
      process.exitCode = kept.length > 0 && !canAsk() ? 1 : 0;
      if (flags.json) return printJson(outcome);
      for (const file of discarded) print(`  discarded  ${file}`);
      for (const file of kept) print(`  kept       ${file}`);
      if (process.exitCode) print('\nA draft that holds your own edits is deleted only with --yes.');
      if (discarded.length + kept.length === 0) print('There are no drafts.');
    });
}
