// proctor generate: the diff becomes draft specs.

import { type Command, Option } from 'commander';
import type { GenerateOptions } from '../../generators/diff/generate.js';
import { exitCodeOf, failOnOption } from './accept.js';
import { addAiOptions } from './ai-options.js';
import { addWrittenOptions, runWritten } from './generate-written.js';
import { printError, printJson, progress } from './output.js';
import { seconds } from './values.js';

const EXAMPLES = `
Examples:
  npx proctor generate
  npx proctor generate --base HEAD~1 --budget 300
  npx proctor generate --ai --dry-run
  npx proctor generate --list
  npx proctor generate --watch`;

export function register(program: Command): void {
  const command = addAiOptions(program.command('generate'))
    .description('run the app before and after your change, and write what differs as proven drafts')
    .option('--base <ref>', 'compare with the merge base of this ref (default: the default branch)')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .option('--budget <seconds>', 'how long the search may use the browser (default: 120)', seconds)
    .addOption(new Option('--list', 'show the scenarios, and write no draft').conflicts('only'))
    .option('--only <ids>', 'write just these scenarios of the list, separated by commas', (text) =>
      text.split(/[\s,]+/).filter(Boolean),
    )
    .addOption(
      new Option('--mock <mode>', 'auto: only empty, failing and slow responses; required: all that were seen')
        .choices(['auto', 'off', 'required'])
        .default('auto'),
    )
    .option('--fresh', 'run the app even where nothing has changed since the last run')
    .addOption(
      new Option('--watch', 'run again after each edit, for the edited files').conflicts(['list', 'only', 'json']),
    )
    .option('--headed', 'show the browser')
    .addOption(failOnOption())
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES);
  addWrittenOptions(command).action(
    async (options: GenerateOptions & { json?: boolean; watch?: boolean; failOn?: string }) => {
      if (await runWritten(options)) return;
      const { generateDrafts } = await import('../../generators/diff/generate.js');
      const { printGenerated } = await import('./generate-answer.js');
      const { json, watch, failOn, ...given } = options;
      if (watch) {
        const { watchDrafts } = await import('../../generators/diff/watch.js');
        return watchDrafts({ ...given, progress }, (outcome) => {
          if (!(outcome instanceof Error)) printGenerated(outcome, false);
          const error = outcome instanceof Error ? outcome : outcome.blocked;
          if (error) printError(error);
        });
      }
      const generated = await generateDrafts({ ...given, progress });
      if (json) printJson(generated.results);
      else printGenerated(generated, Boolean(options.list || options.dryRun));
      if (generated.blocked) throw generated.blocked;
      process.exitCode = exitCodeOf(generated.results, failOn ?? generated.project.settings.fail_on);
    },
  );
}
