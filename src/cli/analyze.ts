// proctor analyze: prints the ChangeMap.
import type { Command } from 'commander';
import type { ChangeOptions } from '../change/read-change.js';
import { printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor analyze --base origin/main
  gh pr diff 12 | npx proctor analyze --diff -`;

export function register(program: Command): void {
  program
    .command('analyze')
    .description('print what changed, hunk by hunk, as JSON')
    .option('--base <ref>', 'compare with the merge base of this ref (default: the default branch)')
    .option('--diff <file>', 'read a saved diff instead of git; - is stdin')
    .option('--pr-json <file>', 'take the title and body from the output of "gh pr view --json"')
    .option('--json', 'accepted as on other commands; the output is always JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (options: Omit<ChangeOptions, 'cwd'>) => {
      const { readChange } = await import('../change/read-change.js');
      const change = await readChange({ ...options, cwd: process.cwd() });
      for (const note of change.notes) progress(note);
      if (change.files.length === 0) progress(`No changes in ${change.label}, so there is nothing to prove.`);
      printJson(change.map);
    });
}
