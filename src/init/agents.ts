// Sets proctor up for coding agents, inside the project only. It adds to what is there, and keeps what the user changed.
import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isIgnored } from '../change/git.js';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { isInside, relativePath, writeTogether } from '../core/system/files.js';
import { findProject } from '../project/find-project.js';
import { foldersUpTo } from '../project/package-json.js';
import { hookText, ruleText, skillText } from './agent-texts.js';
import type { Initialized, InitOptions } from './init.js';

const HOOK = '.claude/hooks/proctor-reminder.cjs';
const HOOK_ENTRY = {
  matcher: 'Bash|PowerShell',
  // Node reads the variable, because sh, PowerShell and cmd each spell it differently.
  hooks: [
    { type: 'command', command: `node -e "require(path.resolve(process.env.CLAUDE_PROJECT_DIR || '.', '${HOOK}'))"` },
  ],
};
/** As release 0.1.0 wrote it. */
const BASH_ONLY_ENTRY = {
  matcher: 'Bash',
  hooks: [{ type: 'command', command: `node "$CLAUDE_PROJECT_DIR/${HOOK}"` }],
};
const RULE_MARK = '<!-- proctor:rule -->';

type Json = Record<string, unknown>;
/** From a file's text, or undefined for none, to what it should be. */
type Merge = (text: string | undefined, name: string) => string;

export async function initAgents(options: InitOptions): Promise<Initialized> {
  const { confirm = () => true } = options;
  const { dir, root, configFile } = findProject(options);
  // An agent reads these files in the folder where it is started, and that is where the user is now.
  const cwd = realpathSync(options.cwd);
  const home = isInside(root, cwd) && isInside(cwd, dir) ? cwd : dir;
  if (isInside(home, os.homedir()) || !(configFile || existsSync(path.join(dir, 'package.json'))))
    throw new ProctorError(`${home} is not a project.`, 'Run this in the folder of your app.');

  const owner = [...foldersUpTo(home, root), ...foldersUpTo(dir, root)].find((folder) =>
    existsSync(path.join(folder, 'node_modules/proctor/package.json')),
  );
  const isNear = !owner || isInside(owner, home);
  const script = `${relativePath(home, owner ?? home)}/node_modules/proctor/dist/src/cli/main.js`;
  // Without --no-install, npx would fetch whatever has this name in the registry.
  const [command, ...start] = isNear ? ['npx', '--no-install', 'proctor'] : ['node', script];
  const config = configFile && (home !== dir || options.config) ? ['--config', relativePath(home, configFile)] : [];
  const proctor = isNear ? 'npx proctor' : `node ${script}`;
  const server = withServer({ command, args: [...start, 'mcp', ...config] });
  const has = (name: string): boolean => existsSync(path.join(home, name));
  const merges: [string, Merge][] = [
    ['.mcp.json', server],
    ...(has('.cursor') ? [['.cursor/mcp.json', server] as [string, Merge]] : []),
    ['.claude/skills/proctor/SKILL.md', (text) => text ?? skillText(proctor)],
    [HOOK, (text) => text ?? hookText(proctor)],
    ['.claude/settings.json', withHook],
    ...ruleFiles(home).map((name): [string, Merge] => [name, withRule(ruleText(proctor))]),
  ];

  const files = new Map<string, string>();
  for (const [name, merge] of merges) {
    const file = insideOnly(root, path.join(home, name));
    const text = readExactly(file, name);
    if (merge(text, name) !== text) files.set(file, merge(text, name));
  }
  const written = [...files.keys()].map((file) => relativePath(cwd, file));
  if (files.size === 0)
    return { format: 1, written, notes: ['Agents are set up already, so nothing was changed.'], next: null };
  if (!(await confirm(written))) return { format: 1, written: [], notes: ['Nothing was written.'], next: null };
  writeTogether([...files]);
  const ignored = written.filter((name) => isIgnored(cwd, name));
  const notes = [
    'Restart your agent, and approve the MCP server "proctor" when it asks.',
    ...(owner ? [] : ['proctor is not in node_modules here. Install it, or the MCP server will not start.']),
    ...(ignored.length > 0 ? [`git ignores ${ignored.join(', ')}, so your team will not get that.`] : []),
  ];
  return { format: 1, written, notes, next: null };
}

/** Those that are there, but for a CLAUDE.md that takes in AGENTS.md. Claude Code itself reads only CLAUDE.md. */
function ruleFiles(home: string): string[] {
  const present = ['CLAUDE.md', '.claude/CLAUDE.md', 'AGENTS.md'].filter((name) => existsSync(path.join(home, name)));
  const [own] = present.filter((name) => name !== 'AGENTS.md');
  if (!own || !present.includes('AGENTS.md')) return [own ?? present[0] ?? 'CLAUDE.md'];
  return /(^|\s)@(\.\.?\/)?AGENTS\.md/.test(readExactly(path.join(home, own), own) ?? '')
    ? ['AGENTS.md']
    : [own, 'AGENTS.md'];
}

/** Where the file really is. A link may lead to the user's settings for all projects. */
function insideOnly(root: string, file: string): string {
  let present = file;
  while (!lstatSync(present, { throwIfNoEntry: false })) present = path.dirname(present);
  const real = existsSync(present) && path.join(realpathSync(present), path.relative(present, file));
  if (real && isInside(root, real)) return real;
  throw new ProctorError(
    `${relativePath(root, present)} is a link that leads out of the project, so nothing was written.`,
    'Put a file or folder of the project in its place.',
  );
}

/** With its byte-order mark, so that writing it back changes no byte. */
function readExactly(file: string, name: string): string | undefined {
  try {
    return existsSync(file)
      ? new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(file))
      : undefined;
  } catch {
    throw new ProctorError(`${name} cannot be read as UTF-8 text, so nothing was written.`, 'Save it as UTF-8.');
  }
}

function withRule(rule: string): Merge {
  return (text = '') => {
    if (text.includes(RULE_MARK)) return text;
    const gap = text === '' || /\n\r?\n$/.test(text) ? '' : text.endsWith('\n') ? '\n' : '\n\n';
    return text + withLineEndsOf(text, `${gap}${RULE_MARK}\n${rule}\n`);
  };
}

function withServer(entry: Json): Merge {
  return (text, name) =>
    editJson(text, name, (json, field) => {
      field(json, 'mcpServers', {} as Json).proctor ??= entry;
    });
}

const withHook: Merge = (text, name) =>
  editJson(text, name, (json, field) => {
    const hooks = field(field(json, 'hooks', {} as Json), 'PostToolUse', [] as Json[]);
    const unedited = hooks.findIndex((entry) => isDeepStrictEqual(entry, BASH_ONLY_ENTRY));
    if (unedited >= 0) hooks[unedited] = HOOK_ENTRY;
    else if (!JSON.stringify(hooks).includes(HOOK)) hooks.push(HOOK_ENTRY);
  });

type FieldGetter = <T extends object>(holder: Json, key: string, empty: T) => T;

/** The text stays as it is unless `edit` changes something; then its indentation and line ends stay. */
function editJson(text: string | undefined, name: string, edit: (json: Json, field: FieldGetter) => void): string {
  const refuse = (why: string): never => {
    throw new ProctorError(`${name} ${why}, so nothing was written.`, 'Correct it, and run this again.');
  };
  const field: FieldGetter = (holder, key, empty) => {
    holder[key] ??= empty;
    const isAlike = typeof holder[key] === 'object' && Array.isArray(holder[key]) === Array.isArray(empty);
    return isAlike
      ? (holder[key] as typeof empty)
      : refuse(`${key && `has a "${key}" that `}is not ${Array.isArray(empty) ? 'a list' : 'an object'}`);
  };
  let parsed: unknown;
  try {
    parsed = JSON.parse(text?.trim() || '{}');
  } catch (error) {
    refuse(`is not JSON (${messageOf(error).split('\n')[0]})`);
  }
  const json = field({ '': parsed }, '', {} as Json);
  const before = JSON.stringify(json);
  edit(json, field);
  if (text !== undefined && JSON.stringify(json) === before) return text;
  return withLineEndsOf(text ?? '', `${JSON.stringify(json, null, /^[ \t]+(?=")/m.exec(text ?? '')?.[0] ?? 2)}\n`);
}

function withLineEndsOf(model: string, text: string): string {
  return model.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}
