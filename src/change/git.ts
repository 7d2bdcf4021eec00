// Runs git without taking its locks, so that reading a repository never disturbs its owner.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ProctorError } from '../core/system/errors.js';
import { outsideGitHook } from '../core/system/git-hook.js';

export const MAX_DIFF_BYTES = 100 * 1024 * 1024;

export interface GitOptions {
  input?: string;
  env?: NodeJS.ProcessEnv;
}

export function gitBytes(cwd: string, args: string[], { input, env }: GitOptions = {}): Buffer {
  const result = spawnSync('git', ['-c', 'core.quotePath=false', ...args], {
    cwd,
    input: input ?? '',
    maxBuffer: MAX_DIFF_BYTES,
    windowsHide: true,
    env: { ...outsideGitHook(process.env), GIT_OPTIONAL_LOCKS: '0', GIT_DIFF_OPTS: undefined, LC_ALL: 'C', ...env },
  });
  const code = (result.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ENOENT') throw new ProctorError(`cannot run git in ${cwd}.`, 'Install git, and put it on PATH.');
  if (code === 'ENOBUFS') throw tooLarge();
  if (result.status === 0) return result.stdout;
  const command = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-c');
  throw new ProctorError(`git ${command} failed: ${result.stderr?.toString().trim() || code || 'no message'}`);
}

export function tooLarge(how = `is larger than ${MAX_DIFF_BYTES / 1024 / 1024} MB`): ProctorError {
  return new ProctorError(
    `the change ${how}.`,
    'Name a nearer base with --base, or add generated files to .gitignore.',
  );
}

/** git's output without its last line break. */
export function git(cwd: string, args: string[], options?: GitOptions): string {
  return gitBytes(cwd, args, options).toString().replace(/\n$/, '');
}

export function tryGit(cwd: string, args: string[], options?: GitOptions): string | undefined {
  try {
    return git(cwd, args, options);
  } catch {
    return undefined;
  }
}

export function gitRoot(cwd: string): string | undefined {
  const root = tryGit(cwd, ['rev-parse', '--show-toplevel']);
  return root ? path.resolve(root) : undefined;
}

export function commitOf(root: string, ref: string): string | undefined {
  return tryGit(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
}

/** Whether git would leave this path out of a commit. It need not exist. */
export function isIgnored(root: string, file: string): boolean {
  return tryGit(root, ['check-ignore', '--quiet', '--', file]) !== undefined;
}

/** What tools leave behind: no part of a change or of the source, even where nobody ignored it. */
const LEFTOVERS = ['node_modules/', 'test-results/', 'playwright-report/', 'blob-report/', '.draft/', '.proctor/'];

export function untrackedFiles(root: string): string[] {
  const args = ['ls-files', '-z', '--others', '--exclude-standard', ...LEFTOVERS.map((name) => `--exclude=${name}`)];
  // A name that ends in a slash is a repository of its own.
  return git(root, args)
    .split('\0')
    .filter((file) => file && !file.endsWith('/'));
}
