// The places in which an app is told where its data is: the environment, .env files, and addresses in its source.
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { isOutsideApp, kindOf } from '../../change/file-roles.js';
import { tryGit } from '../../change/git.js';
import { isInside, readText, relativePath } from '../../core/system/files.js';
import { foldersUpTo } from '../../project/package-json.js';
import type { Recipe } from '../recipe.js';

const ENV_FILE = /(^|\/)(\.env(\.(?!example|sample|template|dist)[^/]+)?|[^/]+\.env|\.dev\.vars)$/;
const USUAL = /(^|\/)(\.env(\.(dev|development))?(\.local)?|\.dev\.vars)$/;
const LARGEST_SETTINGS = 200_000;

export const DATABASE_URL =
  /\b(?:postgres(?:ql)?|postgis|mysql2?|mariadb|rediss?|mongodb)(?:\+\w+)?:\/\/[^\s'"`<>\\]*/g;

export type Variables = Record<string, string | undefined>;

export interface VariableScope {
  /** From the root. Undefined for the environment of the start commands. */
  file?: string;
  own: Variables;
  /** Its own variables over those that it may refer to. */
  all: Variables;
  /** Whether an ordinary start reads it. */
  isUsual: boolean;
}

/** In the order in which they usually count, the first first. */
export function scopesOf(root: string, recipe: Recipe, commands: string, ignored: string[]): VariableScope[] {
  const steps = [...recipe.prepare, ...recipe.servers].filter(({ cwd }) => isInside(root, cwd));
  const near = steps
    .flatMap(({ cwd }) => foldersUpTo(cwd, root))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => relativePath(root, path.join(folder, name))));
  const tracked = tryGit(root, ['ls-files', '-z', '--', '*.env', '*.env.*'])?.split('\0') ?? [];
  const rank = (file: string): number => Number(file.endsWith('.local')) * 2 + Number(/\.env\.(?!local)/.test(file));
  const files = [...new Set([...near, ...ignored, ...tracked])]
    .filter((file) => ENV_FILE.test(file) && isSmallFile(path.join(root, file)))
    .sort((a, b) => rank(b) - rank(a));
  const parsed = files.map((file) => parseEnv(readText(path.join(root, file)) ?? '') as Variables);
  const env: Variables = Object.assign({}, ...steps.map((step) => step.env));
  const isUsual = (file: string): boolean => USUAL.test(file) || commands.includes(path.basename(file));
  const everything: Variables = Object.assign(
    {},
    ...parsed.filter((_, at) => isUsual(files[at] as string)).toReversed(),
    env,
  );
  const inFiles = files.map((file, at): VariableScope => {
    const all = { ...everything, ...parsed[at] };
    const expand = (value = '', depth = 0): string =>
      value.replace(/\$\{(\w+)(?::?-([^}]*))?\}|\$([A-Z_]\w*)/g, (found, braced, fallback, bare) =>
        depth < 5 && all[braced ?? bare] ? expand(all[braced ?? bare], depth + 1) : (fallback ?? found),
      );
    const own = Object.fromEntries(Object.entries(parsed[at] ?? {}).map(([name, value]) => [name, expand(value)]));
    return { file, own, all: { ...all, ...own }, isUsual: isUsual(file) };
  });
  return [{ own: env, all: everything, isUsual: true }, ...inFiles];
}

/** The app's files that hold a database's address, and the local ones that may hold a path of this machine. */
export function settingsFiles(root: string, ignored: string[]): string[] {
  const pattern = '(postgres(ql)?|mysql2?|mariadb|rediss?|mongodb)(\\+[a-z0-9]+)?://';
  const tracked = tryGit(root, ['grep', '-lzIE', '--untracked', pattern])?.split('\0') ?? [];
  const isSettings = (file: string): boolean =>
    ['code', 'data', 'config'].includes(kindOf(file)) && !/compose|Dockerfile|lock/.test(file);
  return [...new Set([...tracked.filter((file) => !isOutsideApp(file)), ...ignored])].filter(
    (file) => isSettings(file) && !/(^|\/)\.env/.test(file) && isSmallFile(path.join(root, file)),
  );
}

/** The text of a .env file, with other values. */
export function withValues(text: string, values: Variables): string {
  return Object.entries(values).reduce((done, [name, value = '']) => {
    const assignment = `${name}=${/^[\w:/@.%?=+-]*$/.test(value) ? value : `'${value}'`}`;
    const line = new RegExp(`^([ \\t]*(?:export +)?)${name.replace(/\W/g, '\\$&')}[ \\t]*=.*`, 'gm');
    return line.test(done) ? done.replace(line, (_, start) => start + assignment) : `${done}\n${assignment}\n`;
  }, text);
}

function isSmallFile(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() === true && stats.size <= LARGEST_SETTINGS;
}
