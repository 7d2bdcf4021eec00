// proctor report: prints a run's report, opens it, or turns it into a guide for a tester.

import path from 'node:path';
import { type Command, Option } from 'commander';
import { readText, writeWhole } from '../core/system/files.js';
import { openFile } from '../core/system/open-file.js';
import { print, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor report --open
  npx proctor report --brief
  npx proctor report --handoff --open`;

interface Options {
  open?: boolean;
  handoff?: boolean;
  brief?: boolean;
  json?: boolean;
  config?: string;
}

export function register(program: Command): void {
  program
    .command('report')
    .description("print a run's report")
    .argument('[run]', 'a run id, or the start of one (default: the latest)')
    .option('--open', 'show the HTML in a browser')
    .option('--handoff', 'write a guide for a tester or product owner: what changed and how to try it')
    .addOption(
      new Option('--brief', 'print at most 3 KB of JSON for a coding agent: the causes, and what to do next').conflicts(
        ['open', 'handoff'],
      ),
    )
    .option('--json', 'print the Results as JSON')
    .option('-c, --config <file>', 'the Playwright config, where there are several')
    .addHelpText('after', EXAMPLES)
    .action(report);
}

async function report(id: string | undefined, options: Options): Promise<void> {
  const { findProject } = await import('../project/find-project.js');
  const { findRun, readResults } = await import('../core/runs/run-folder.js');
  const { dir } = findProject({ cwd: process.cwd(), config: options.config });
  const run = findRun(dir, id);
  const results = readResults(dir, run.id);
  if (options.brief) return print(JSON.stringify((await import('../../reporters/brief.js')).briefOf(results)));
  const page = path.join(run.dir, options.handoff ? 'handoff.html' : 'report.html');
  if (options.handoff) {
    const { renderHandoff, renderHandoffMarkdown } = await import('../../reporters/handoff.js');
    const { embeddedImages } = await import('../../reporters/write-run.js');
    writeWhole(page, renderHandoff(results, embeddedImages(run.dir)));
    writeWhole(path.join(run.dir, 'handoff.md'), renderHandoffMarkdown(results));
    if (!options.json) progress(`As markdown: ${path.join(run.dir, 'handoff.md')}`);
  }
  if (options.json) printJson(results);
  else if (options.handoff || options.open) print(page);
  else print(readText(path.join(run.dir, 'report.md'))?.trimEnd());
  if (options.open && !(await openFile(page))) progress(`No browser could be started. Open ${page} yourself.`);
}
