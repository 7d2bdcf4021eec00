// proctor doctor: checks the set-up, and prints the remedy for each fault.
import type { Command } from 'commander';
import { count, oneLine, plain } from '../core/text/plain-text.js';
import type { Checkup } from '../doctor/checkup.js';
import { colour, print, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor doctor
  npx proctor doctor --no-server --json`;

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check Node, git, Playwright, the browser, the config, the server and the sign-in')
    .option('--base <ref>', 'check this base (default: the default branch)')
    .option('--no-server', 'do not start the app, and do not sign in')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .option('--json', 'print the checks and all settings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async ({ json, ...flags }: { base?: string; server: boolean; config?: string; json?: boolean }) => {
      const { doctor } = await import('../doctor/doctor.js');
      const checkup = await doctor({ ...flags, progress });
      if (json) printJson(checkup);
      else printCheckup(checkup);
      process.exitCode = checkup.checks.some(({ status }) => status === 'fault') ? 1 : 0;
    });
}

function printCheckup({ checks, settings }: Checkup): void {
  const paint = { ok: colour.green, warning: colour.yellow, fault: colour.red, skipped: colour.dim };
  for (const { name, status, detail, remedy } of checks) {
    const text = plain(remedy ? `${detail}\n${remedy}` : detail).replaceAll('\n', `\n${' '.repeat(23)}`);
    print(`  ${paint[status](status.padEnd(8))} ${name.padEnd(11)} ${text}`);
  }
  const given = settings.filter(({ from }) => from !== 'default');
  const widthOf = (key: 'name' | 'value'): number => Math.min(Math.max(...given.map((one) => one[key].length)), 48);
  if (given.length > 0) print('\nSettings');
  for (const { name, value, from } of given)
    print(
      `  ${name.padEnd(widthOf('name'))}  ${oneLine(value).padEnd(widthOf('value'))}  ${colour.dim(`from ${from}`)}`,
    );
  if (given.length > 0)
    print(colour.dim(`  The other ${settings.length - given.length} have their defaults. --json lists them.`));

  const amountOf = (status: string): number => checks.filter((one) => one.status === status).length;
  const warnings = amountOf('warning') > 0 ? `, ${count(amountOf('warning'), 'warning')}` : '';
  print(
    amountOf('fault') > 0
      ? `\n${colour.red(count(amountOf('fault'), 'fault'))}${warnings}.`
      : `\nNo faults${warnings}.\nNext: npx proctor generate`,
  );
}
