// Runs the project's own `playwright test` in the user's terminal, with our reporter beside the config's own.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { undoHoweverItEnds } from '../core/system/after-kill-tasks.js';
import { readText } from '../core/system/files.js';
import { addingReporter } from '../playwright-internals/added-reporter.js';
import type { ProjectPlace } from '../project/find-project.js';
import type { PlaywrightInstall } from '../project/playwright-install.js';
import { REPORTER } from './recorded.js';

export function optionIn(args: string[], option: string): string | undefined {
  const at = args.findLastIndex((arg) => arg === option || arg.startsWith(`${option}=`));
  return args[at] === option ? args[at + 1] : args[at]?.slice(option.length + 1);
}

/** Of an option given twice, the last counts. */
function reporterOptions(
  { configFile }: ProjectPlace,
  { version }: PlaywrightInstall,
  args: string[],
): { args: string[]; env?: NodeJS.ProcessEnv } {
  const named = (option: string): string[] =>
    (optionIn(args, option) ?? '').split(',').filter((name) => name && name !== 'proctor');
  // Without any, Playwright's default would print each failure a second time.
  const mayHaveOwn = /\breporter\b|\.\.\.(?!devices\b)|(from |require\()['"]\./.test(readText(configFile ?? '') ?? '');
  if (optionIn(args, '--reporter') !== undefined || !mayHaveOwn)
    return { args: [`--reporter=${[...named('--reporter'), REPORTER]}`] };
  return addingReporter(version, REPORTER, named('--add-reporter'));
}

/** Playwright keeps the terminal, for `--debug` and the like. Its stdout becomes progress, so that ours stays clean. */
export async function runInView(
  place: ProjectPlace,
  playwright: PlaywrightInstall,
  args: string[],
  env: NodeJS.ProcessEnv,
): Promise<number> {
  const reporter = reporterOptions(place, playwright, args);
  const command = [playwright.cli, 'test', `--config=${place.configFile ?? place.dir}`, ...args, ...reporter.args];
  const child = spawn(process.execPath, command, {
    cwd: place.dir,
    // The HTML reporter would serve its page after a failure, and never end.
    env: { PLAYWRIGHT_HTML_OPEN: 'never', ...process.env, ...env, ...reporter.env },
    stdio: [0, args.includes('--list') ? 1 : 2, 2],
  });
  const exited = once(child, 'exit').then(([code]) => (code as number | null) ?? 1);
  const stop = undoHoweverItEnds({ interrupt: child.pid }, async () => {
    // Playwright takes two interrupts within a second for one, so a terminal's own Ctrl-C does no harm beside this.
    child.kill('SIGINT');
    await exited;
  });
  const code = await exited;
  await stop();
  return code;
}
