// Child processes that never outlive proctor. Only their own process group is ever signalled.
import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { isInterrupted, undoOnInterrupt } from './cleanup.js';
import { ProctorError } from './errors.js';
import { outsideGitHook } from './git-hook.js';

const SUPERVISOR = fileURLToPath(new URL('./supervisor.js', import.meta.url));
const KEPT_OUTPUT = 200_000;
const GRACE_MS = 4000;

export interface ProcessOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  /** How it is asked to end, and for how many milliseconds it is waited for. 0 has no limit. */
  shutdown?: { signal: NodeJS.Signals; timeout: number };
  /** A question that it asks gets no answer, where a server would be waited for. */
  hasNoInput?: boolean;
}

export interface Child {
  /** The exit code, once the command has ended. */
  readonly code: number | undefined;
  readonly exited: Promise<number>;
  /** The end of stdout and stderr, without colour. */
  output(): string;
  /** Ends the command and all that it started. */
  stop(): Promise<void>;
}

/** Starts a shell command, or a program with its arguments. */
export function startProcess(command: string | [string, string, ...string[]], options: ProcessOptions): Child {
  if (isInterrupted()) throw new ProctorError('interrupted.');
  const env = outsideGitHook(options.env ?? process.env);
  // What only the command needs would slow the start of its supervisor.
  const { NODE_OPTIONS, NODE_EXTRA_CA_CERTS } = env;
  const forCommand = { env: { NODE_OPTIONS, NODE_EXTRA_CA_CERTS }, hasNoInput: options.hasNoInput };
  const child = spawn(process.execPath, [SUPERVISOR, ...[command].flat()], {
    cwd: options.cwd,
    env: {
      ...env,
      NODE_OPTIONS: undefined,
      NODE_EXTRA_CA_CERTS: undefined,
      PROCTOR_SUPERVISED: JSON.stringify(forCommand),
    },
    detached: process.platform !== 'win32',
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
  });
  let output = '';
  let code: number | undefined;
  const collect = (text: string): void => {
    output = (output + text).slice(-KEPT_OUTPUT);
  };
  child.stdout?.setEncoding('utf8').on('data', collect);
  child.stderr?.setEncoding('utf8').on('data', collect);
  // The pipes close when the last process that inherited them has gone.
  const closed = new Promise<void>((resolve) => child.on('close', () => resolve()).on('error', () => resolve()));
  const exited = new Promise<number>((resolve) => {
    child.on('message', (sent) => setTimeout(resolve, 20, Number(sent)));
    child.on('exit', () => resolve(1));
    child.on('error', (error) => {
      collect(`cannot run in ${options.cwd}: ${error.message}\n`);
      resolve(127);
    });
  }).then((value) => (code = value));

  const stop = undoOnInterrupt(async () => {
    if (child.pid === undefined) return;
    const { signal = 'SIGTERM', timeout = GRACE_MS } = options.shutdown ?? {};
    signalGroup(child.pid, signal);
    await Promise.race([closed, sleep(timeout || 2 ** 30, undefined, { ref: false })]);
    signalGroup(child.pid, 'SIGKILL');
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream?.destroy();
  });
  return {
    get code() {
      return code;
    },
    exited,
    output: () => stripVTControlCharacters(output),
    stop,
  };
}

export interface Finished {
  /** Undefined where the command was ended for taking too long. */
  code: number | undefined;
  output: string;
}

/** Runs a command to its end. */
export async function runProcess(
  command: Parameters<typeof startProcess>[0],
  options: ProcessOptions & { timeoutMs?: number; isPointless?: () => boolean },
): Promise<Finished> {
  const child = startProcess(command, options);
  const limit = options.timeoutMs ? [sleep(options.timeoutMs, undefined, { ref: false })] : [];
  const watch = options.isPointless && setInterval(() => options.isPointless?.() && child.stop(), 100);
  const code = await Promise.race([child.exited, ...limit]);
  clearInterval(watch);
  await child.stop();
  return { code, output: child.output() };
}

/** The last lines of a log, indented for a message, without the stack and the properties that Node prints with an error. */
export function tailOf(output: string, lines = 15): string {
  const kept = output
    .replace(/^( +at .*) \{\r?\n(?: .*\r?\n)*\}/gm, '$1')
    .split(/\r?\n/)
    .filter((line) => line.trim() && !/^\s+at .*(:\d+:\d+\)?|\)) ?\{?$/.test(line));
  return (kept.length > 0 ? kept.slice(-lines) : ['(no output)']).map((line) => `  ${line.slice(0, 300)}`).join('\n');
}

export function appendLog(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  appendFileSync(file, text);
}

function signalGroup(pid: number, signal: NodeJS.Signals): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F']);
    else process.kill(-pid, signal);
  } catch {
    // The group has already gone.
  }
}
