// Facts about a file that need nothing to run: it parses, and what it names exists. The first row that matches decides.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseSync } from 'oxc-parser';
import { LineCounter, parseAllDocuments } from 'yaml';
import { parseScript, SCRIPT_FILE } from '../change/source/syntax.js';
import { lineFinder } from '../change/source/text.js';
import { messageOf } from '../core/system/errors.js';
import { onPath } from '../core/system/on-path.js';
import { firstLine } from '../core/text/plain-text.js';

export interface SourceFault {
  line: number;
  message: string;
}

export interface SourceFile {
  root: string;
  file: string;
  text: string;
}

export interface SourceCheck {
  /** Completes "The file …". */
  claim: string;
  path: RegExp;
  /** Whether this file holds anything to check. */
  applies?(text: string): boolean;
  faults(source: SourceFile): SourceFault[];
}

const PYTHON = ['python3', 'python'];
const COMMENTED_JSON =
  /\.jsonc$|(^|\/)([jt]sconfig[^/]*|\.[^/]+|\.(vscode|devcontainer)\/[^/]+|deno|turbo|nx|biome)\.json$/;

export function scriptFaults(file: string, text: string): SourceFault[] {
  const lineOf = lineFinder(text);
  // parseScript keeps from the native parser what would crash it, and gives up on a fatal error too.
  const isSafe = parseScript(file, text) || (text.length < 200_000 && !/([([{<]\s*){100}|^.{5000}/m.test(text));
  if (!isSafe) return [];
  const attempts = (/\.[cm]?ts$/.test(file) ? (['ts'] as const) : (['tsx', 'jsx'] as const)).map(
    (lang) => parseSync(file, text, { lang, sourceType: 'unambiguous', showSemanticErrors: true }).errors,
  );
  const errors = attempts.find((found) => found.length === 0) ?? attempts[0] ?? [];
  return errors
    .filter(({ message }) => !/'return' statement can only be used/.test(message))
    .map(({ message, labels }) => ({ line: lineOf(labels.at(-1)?.start ?? 0), message }));
}

function jsonFaults({ file, text }: SourceFile): SourceFault[] {
  if (COMMENTED_JSON.test(file)) return scriptFaults('data.ts', `(${text}\n)`);
  try {
    JSON.parse(text);
    return [];
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    return [{ line: position ? lineFinder(text)(Number(position)) : 1, message: firstLine(messageOf(error)) }];
  }
}

function yamlFaults({ text }: SourceFile): SourceFault[] {
  const lineCounter = new LineCounter();
  return [...parseAllDocuments(text, { lineCounter, prettyErrors: false })]
    .flatMap(({ errors }) => errors)
    .map(({ pos, message }) => ({ line: lineCounter.linePos(pos[0]).line, message }));
}

function workflowFaults(source: SourceFile): SourceFault[] {
  const faults = yamlFaults(source);
  if (faults.length > 0) return faults;
  const workflow = parseAllDocuments(source.text)[0]?.toJS() ?? {};
  const jobs = Object.entries<{ needs?: unknown } | null>(workflow.jobs ?? {});
  const messages = [
    ...['on', 'jobs'].filter((key) => !workflow[key]).map((key) => `it has no "${key}"`),
    ...jobs.flatMap(([name, job]) =>
      [job?.needs ?? []]
        .flat()
        .filter((needed) => !jobs.some(([other]) => other === needed))
        .map((needed) => `the job "${name}" needs "${needed}", which is no job`),
    ),
  ];
  return messages.map((message) => ({ line: 1, message }));
}

/** The program reads the text from its input, and runs none of it. */
function faultsFrom(programs: string[], args: string[], text: string): SourceFault[] {
  const { status, stderr } = spawnSync(onPath(programs) ?? '', args, {
    input: text,
    encoding: 'utf8',
    timeout: 30_000,
  });
  if (status === 0) return [];
  const line = [...(stderr ?? '').matchAll(/line (\d+)/g)].at(-1)?.[1];
  return [{ line: Number(line ?? 1), message: stderr?.trim().split('\n').at(-1) || 'it could not be read' }];
}

/** Dialects differ on whether a backslash escapes a quote, so one reading that closes everything is enough. */
function sqlFaults({ text }: SourceFile): SourceFault[] {
  const readings = ["'[^']*'", String.raw`'(?:[^'\\]|\\[\s\S])*'`].map((string): SourceFault[] => {
    const token = String.raw`--.*|^\s*#.*|\/\*[\s\S]*?\*\/|\$(\w*)\$[\s\S]*?\$\1\$|${string}|"[^"]*"|\x60[^\x60]*\x60|[()'"]`;
    const open: number[] = [];
    const fault = (at: number, message: string): SourceFault[] => [{ line: lineFinder(text)(at), message }];
    for (const { 0: found, index } of text.matchAll(new RegExp(token, 'gm'))) {
      if (found === '(') open.push(index);
      else if (found === ')' && open.pop() === undefined) return fault(index, 'this ")" closes nothing');
      else if (found === "'" || found === '"') return fault(index, 'a quote is never closed');
    }
    return open[0] === undefined ? [] : fault(open[0], 'this "(" is never closed');
  });
  return readings.find((faults) => faults.length === 0) ?? readings[0] ?? [];
}

/** Only links that name a file beside the page: a site generator decides where any other leads. */
function fileLinks(text: string): { target: string; at: number }[] {
  const prose = text.replace(/^ *(```|~~~)[\s\S]*?^ *\1|`[^`\n]*`|<!--[\s\S]*?-->/gm, (code) =>
    code.replace(/[^\n]/g, ' '),
  );
  return [...prose.matchAll(/\]\(([^\s()#?]+\.(?:mdx?|png|jpe?g|gif|svg|[jt]sx?|json|ya?ml))[#?\s)]/g)]
    .map(({ 1: target = '', index }) => ({ target, at: index }))
    .filter(({ target }) => !/^([a-z][\w+.-]*:|[/@~<{])/i.test(target));
}

function linkFaults({ root, file, text }: SourceFile): SourceFault[] {
  const exists = (target: string): boolean =>
    [target, target.replaceAll('%20', ' ')].some((name) => existsSync(path.join(root, path.dirname(file), name)));
  return fileLinks(text)
    .filter(({ target }) => !exists(target))
    .map(({ target, at }) => ({ line: lineFinder(text)(at), message: `the link to ${target} leads to no file` }));
}

const FACTS: SourceCheck[] = [
  { claim: 'is a workflow whose jobs exist', path: /^\.github\/workflows\/[^/]+\.ya?ml$/, faults: workflowFaults },
  // A template is not YAML or JSON until it is filled in.
  { claim: 'parses', path: /\.ya?ml$/, applies: (text) => !/(?<!\$)\{\{|\{%|<%/.test(text), faults: yamlFaults },
  { claim: 'parses', path: /\.jsonc?$/, applies: (text) => !/^\s*(\{\{|\{%|<%)/m.test(text), faults: jsonFaults },
  {
    claim: 'parses',
    path: SCRIPT_FILE,
    applies: (text) => !text.includes('@flow'),
    faults: ({ file, text }) => scriptFaults(file, text),
  },
  {
    claim: 'parses',
    path: /\.py$/,
    applies: () => onPath(PYTHON) !== undefined,
    faults: ({ text }) => faultsFrom(PYTHON, ['-I', '-c', 'import ast, sys; ast.parse(sys.stdin.buffer.read())'], text),
  },
  {
    claim: 'parses',
    path: /\.(ba)?sh$/,
    applies: (text) => onPath(['bash']) !== undefined && !/^#!.*\b(zsh|fish)/.test(text),
    faults: ({ text }) => faultsFrom(['bash'], ['-O', 'extglob', '-n'], text),
  },
  { claim: 'closes every quote and bracket', path: /\.sql$/, faults: sqlFaults },
  {
    claim: 'begins with a base image',
    path: /(^|\/)(Dockerfile(\.(?!dockerignore|md)[^/]+)?|[^/]+\.[Dd]ockerfile)$/,
    faults: ({ text }) => (/^\s*FROM\s+\S/im.test(text) ? [] : [{ line: 1, message: 'it has no FROM' }]),
  },
  {
    claim: 'links only to files that exist',
    path: /\.(mdx?|markdown)$/,
    applies: (text) => fileLinks(text).length > 0,
    faults: linkFaults,
  },
];

export function factFor(file: string, text: string | undefined): SourceCheck | undefined {
  const fact = FACTS.find((row) => row.path.test(file));
  return text !== undefined && (fact?.applies?.(text) ?? true) ? fact : undefined;
}
