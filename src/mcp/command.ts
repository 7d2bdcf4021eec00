// Runs one of proctor's commands for a tool. In a process of its own it can be cancelled just as Ctrl-C cancels it,
// and nothing that it or a test prints can get into the protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { undoHoweverItEnds } from '../core/system/after-kill-tasks.js';
import { ProctorError } from '../core/system/errors.js';
import type { Progress } from '../core/system/progress.js';
import { plain } from '../core/text/plain-text.js';

const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));
const KEPT_LINES = 30;

export interface ToolCall {
  signal: AbortSignal;
  progress: Progress;
}

export interface CliCommand {
  name: string;
  /** Each is passed as `--name=value`, so that a value is never read as a flag. */
  flags?: Record<string, string | number | boolean | undefined>;
  operands?: string[];
  input?: string;
}

/** What the command printed as JSON. Throws its error where it could not do its job. */
export async function runCommand(cwd: string, command: CliCommand, { signal, progress }: ToolCall): Promise<unknown> {
  const { name, flags = {}, operands = [], input = '' } = command;
  const dashed = operands.find((operand) => /^-./.test(operand));
  if (dashed) throw new ProctorError(`"${dashed}" is a flag, and a name was expected.`);
  const given = Object.entries(flags).filter(([, value]) => value !== undefined && value !== false && value !== '');
  const args = given.map(([flag, value]) => (value === true ? `--${flag}` : `--${flag}=${value}`));
  signal.throwIfAborted();
  const child = spawn(process.execPath, [CLI, name, '--json', ...args, ...operands], {
    cwd,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
    windowsHide: true,
  });
  const closed = once(child, 'close');
  const stop = undoHoweverItEnds({ interrupt: child.pid }, async () => {
    child.kill('SIGINT');
    await closed;
  });
  const cancel = (): void => void stop();
  signal.addEventListener('abort', cancel);
  let printed = '';
  const lines: string[] = [];
  child.stdin.on('error', () => {}).end(input);
  child.stdout.setEncoding('utf8').on('data', (text) => {
    printed += text;
  });
  createInterface(child.stderr).on('line', (line) => {
    if (lines.push(plain(line)) > KEPT_LINES) lines.shift();
    if (line.trim()) progress(plain(line));
  });
  const [code] = await closed.finally(() => signal.removeEventListener('abort', cancel));
  await stop();
  if ((code === 0 || code === 1) && printed.trim()) return JSON.parse(printed);
  const at = lines.findLastIndex((line) => line.startsWith('proctor:'));
  const said = lines
    .slice(Math.max(at, 0))
    .join('\n')
    .replace(/^proctor: /, '');
  throw new ProctorError(said.trim() || `proctor ${name} ended with code ${code}.`);
}
