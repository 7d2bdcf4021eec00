// The variables in a project's .env files. The app loads these by itself, so they are in no environment that proctor sees.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readText } from '../system/files.js';
import type { Variable } from './variable-secrecy.js';

const ENV_FILE = /^(\.env(\..+|rc)?|.+\.env|\.dev\.vars)$/;
const EXAMPLE = /example|sample|template|dist$/;
const ASSIGNMENT = /^[ \t]*(?:export\s+)?([\w.-]+)[ \t]*[=:][ \t]*(?:(["'`])((?:\\.|[^\\])*?)\2|([^\r\n]*))/gm;

export interface EnvFiles {
  variables: Variable[];
  /** The values in `.env.example` and its like, which are there for anyone to read. */
  examples: Set<string>;
}

/** The files in these folders, and anywhere in the repository of the first: a server may start in any package. */
export function readEnvFiles(folders: string[]): EnvFiles {
  const [home = '.'] = folders;
  const listed = gitOutput(home, ['ls-files', '-z', '--cached', '--others', '--directory', '--', ':/']).split('\0');
  const isEnvFile = (file: string): boolean => ENV_FILE.test(path.basename(file));
  const inside = (folder: string): string[] =>
    orNothing(() => readdirSync(folder).map((name) => path.resolve(folder, name)));
  const files = new Set([
    ...folders.flatMap(inside),
    // git names a folder of which it tracks nothing, and not its files.
    ...listed.filter((name) => name.endsWith('/')).flatMap((name) => inside(path.resolve(home, name))),
    ...listed.filter(isEnvFile).map((file) => path.resolve(home, file)),
  ]);
  const read = (areExamples: boolean): Variable[] =>
    [...files]
      .filter((file) => isEnvFile(file) && EXAMPLE.test(path.basename(file)) === areExamples)
      .flatMap((file) => orNothing(() => variablesIn(readText(file) ?? '')));
  return { variables: read(false), examples: new Set(read(true).map(({ value }) => value)) };
}

/** Those of the values that a tracked file holds, other than a .env file. */
export function heldByRepository(folder: string, values: string[]): Set<string> {
  const lines = values.filter((value) => !value.includes('\n'));
  if (lines.length === 0) return new Set();
  const others = ['.env*', '*.env', '.dev.vars'].map((name) => `:(top,exclude,glob)**/${name}`);
  const search = ['grep', '-IFoh', '--no-color', '--no-line-number', '--no-column', '-f', '-', '--', ':/', ...others];
  // Through stdin, because anyone on the machine can read a command's arguments.
  return new Set(gitOutput(folder, search, lines.join('\n')).split('\n'));
}

/** Loaders differ on escapes and on where a comment begins, so a line may give two values. */
function variablesIn(text: string): Variable[] {
  return [...text.matchAll(ASSIGNMENT)].flatMap(([, name = '', , quoted, bare = '']) => {
    const readings =
      quoted === undefined
        ? [bare.replace(/(^|\s)#.*/, ''), bare.replace(/#.*/, '')]
        : [quoted, quoted.replaceAll('\\n', '\n').replace(/\\(["\\$])/g, '$1')];
    return [...new Set(readings.map((value) => value.trim()))].filter(Boolean).map((value) => ({ name, value }));
  });
}

/** Empty outside a repository, where less is then known to be public. */
function gitOutput(cwd: string, args: string[], input = ''): string {
  return spawnSync('git', args, { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 26, timeout: 20_000 }).stdout ?? '';
}

/** What cannot be read, the app cannot show either. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}
