// proctor check: reports weak tests.
import type { Command } from 'commander';
import { count, oneLine } from '../core/text/plain-text.js';
import { colour, print, printJson } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor check
  npx proctor check tests/cart .draft`;

export function register(program: Command): void {
  program
    .command('check')
    .description('report weak tests: no assertion, sleeps, positions, a missing await, only')
    .argument('[files...]', "files or folders (default: the project's tests, and the helpers that they import)")
    .option('-c, --config <file>', 'the Playwright config to use')
    .option('--json', 'print the weaknesses as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], { config, json }: { config?: string; json?: boolean }) => {
      const { check } = await import('../check/check.js');
      const checked = await check({ files, config });
      const { weaknesses } = checked;
      process.exitCode = weaknesses.length > 0 ? 1 : 0;
      if (json) return printJson(checked);
      for (const { kind, file, line, snippet } of weaknesses)
        print(`  ${colour.yellow(kind.padEnd(14))} ${oneLine(file)}:${line}  ${colour.dim(snippet)}`);
      if (weaknesses.length > 0) print();
      for (const advice of new Set(weaknesses.map(({ kind, message }) => `${kind}: ${oneLine(message)}`)))
        print(advice);
      print(
        `${weaknesses.length > 0 ? `\n${count(weaknesses.length, 'weak spot')}` : 'No weak spot'} in ${count(checked.files, 'file')}.`,
      );
    });
}
