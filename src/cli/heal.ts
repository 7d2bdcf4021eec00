// proctor heal: mends stale tests.
import type { Command } from 'commander';
import type { Results } from '../core/runs/results.js';
import { oneLine } from '../core/text/plain-text.js';
import type { HealOptions } from '../heal/heal.js';
import { addAiOptions } from './ai-options.js';
import { colour, print, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor heal
  npx proctor heal tests/cart.spec.ts --dry-run
  npx proctor heal --ai`;

export function register(program: Command): void {
  const command = program
    .command('heal')
    .description('mend stale locators, imports, awaits and routes; leave broken tests red')
    .argument('[files...]', 'test files, as "playwright test" takes them (default: all, drafts included)')
    .option('--dry-run', 'write only a patch; with --ai, also print what would be sent and send nothing')
    .option('--accept-changes', 'also apply the proposed changes: new expectations, and guesses by Claude')
    .option('--base <ref>', 'learn from the merge base of this ref (default: the default branch)')
    .option('-c, --config <file>', 'the Playwright config')
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], options: Omit<HealOptions, 'cwd'> & { json?: boolean }) => {
      const { heal } = await import('../heal/heal.js');
      const results = await heal({ ...options, files, cwd: process.cwd(), progress });
      if (options.json) printJson(results);
      else print(await describe(results));
      process.exitCode = results.verdict === 'no-go' ? 1 : 0;
    });
  addAiOptions(command);
}

async function describe(results: Results): Promise<string> {
  const { renderTerminal } = await import('../../reporters/terminal.js');
  const { patchCommands, placeOf } = await import('../../reporters/wording.js');
  const heals = results.heals.map((heal) => {
    const label = heal.applied ? colour.green('healed  ') : colour.yellow(heal.patch ? 'proposed' : 'undone  ');
    return `  ${label} ${oneLine(`${placeOf(heal)}  ${heal.from} → ${heal.to}`)}\n           ${colour.dim(oneLine(heal.why ?? ''))}`;
  });
  const left = results.items
    .filter((item) => item.reason && (item.status === 'fail' || item.flaky))
    .map(
      (item) =>
        `  ${colour.red('left    ')} ${oneLine(`${placeOf(item)}  ${item.what}`)}\n           ${oneLine(item.reason ?? '', 600)}`,
    );
  const patches = patchCommands(results).map((command) => `To apply what is proposed: ${command}`);
  const reworded = results.behaviour.map(
    ({ url, before, after }) => `  reworded ${oneLine(`${url}  ${before} now reads ${after}`)}`,
  );
  const lines = [...new Set([...heals, ...reworded, ...left, ...patches])];
  return `\n${lines.join('\n') || 'Nothing was healed.'}\n\n${renderTerminal(results, colour)}`;
}
