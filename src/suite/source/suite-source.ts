// The project's test code as syntax trees: which files are test code, and which imports which.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { type Node, type Program, parseSync } from 'oxc-parser';
import type { PatchFile } from '../../change/change.js';
import { isOutsideApp, isTestFile } from '../../change/file-roles.js';
import { gitRoot } from '../../change/git.js';
import { Sources, sourcesOf } from '../../change/graph/sources.js';
import { specifiersIn } from '../../change/graph/specifiers.js';
import { nameOf, parseScript, SCRIPT_FILE, walk } from '../../change/source/syntax.js';
import { lineFinder } from '../../change/source/text.js';
import { isInside, readText, relativePath } from '../../core/system/files.js';

export interface ParsedScript {
  /** Absolute. */
  file: string;
  text: string;
  program: Program;
  /** From the program down to the node's parent. */
  parentsOf(node: Node): Node[];
  lineOf(offset: number): number;
}

/** A node, with the file that holds it. */
export interface NodeRef<N extends Node = Node> {
  script: ParsedScript;
  node: N;
}

const USES_PLAYWRIGHT = /['"](@playwright\/test|playwright(\/test)?|proctor\/fixtures)['"]|\.(getBy[A-Z]\w+|locator)\(/;
const SUPPORT_NAME = /(^|\/)(\.draft|page-?objects?|poms?)\/|(selectors?|locators?)[^/]*$/i;

export function sourcesFor(root: string, changed: PatchFile[]): Sources {
  if (gitRoot(root)) return sourcesOf(root, changed);
  const list = (): string[] =>
    fastGlob.sync('**/*', { cwd: root, ignore: ['**/node_modules/**'], suppressErrors: true });
  return new Sources(root, list, (file) => readText(path.join(root, file)));
}

export class SuiteSource {
  private readonly scripts = new Map<string, ParsedScript | undefined>();

  constructor(
    readonly root: string,
    readonly sources: Sources,
    private readonly overlay: Record<string, string> = {},
  ) {}

  with(overlay: Record<string, string>): SuiteSource {
    const edited = new SuiteSource(this.root, this.sources, { ...this.overlay, ...overlay });
    for (const [file, script] of this.scripts) if (!(file in overlay)) edited.scripts.set(file, script);
    return edited;
  }

  /** Undefined for a file that is missing, does not parse, or could not be written back byte for byte. */
  script(file: string): ParsedScript | undefined {
    if (!this.scripts.has(file)) this.scripts.set(file, toScript(file, this.overlay[file] ?? readExactly(file)));
    return this.scripts.get(file);
  }

  readonly read = (file: string): string => this.script(file)?.text ?? '';

  resolve(from: string, specifier: string): string | undefined {
    const [found] = this.sources.resolver.resolve(relativePath(this.root, from), specifier);
    return found && path.join(this.root, found);
  }

  /** A file and the test code that it imports, at any remove. */
  reach(file: string): Set<string> {
    const found = new Set([file]);
    for (const from of found) {
      for (const specifier of specifiersIn(from, this.script(from)?.text ?? '')) {
        const imported = this.resolve(from, specifier);
        if (imported && !found.has(imported) && this.isTestCode(imported)) found.add(imported);
      }
    }
    return found;
  }

  importersOf(file: string): string[] {
    return [...this.sources.ancestorsOf(relativePath(this.root, file))].map((one) => path.join(this.root, one));
  }

  /** It looks like test code, and nothing but tests leads to it. All else is the application's. */
  isTestCode(file: string): boolean {
    const name = relativePath(this.root, file);
    if (!isInside(this.root, file) || /(^|\/)node_modules\//.test(name) || !SCRIPT_FILE.test(name)) return false;
    const looksSo = (one: string): boolean => isTestFile(one) || USES_PLAYWRIGHT.test(this.sources.read(one) ?? '');
    const starts = [...this.sources.ancestorsOf(name)].filter((one) => this.sources.importersOf(one).length === 0);
    return (looksSo(name) || SUPPORT_NAME.test(name)) && starts.every((one) => looksSo(one) || isOutsideApp(one));
  }
}

function readExactly(file: string): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(file));
  } catch {
    return undefined;
  }
}

function toScript(file: string, text: string | undefined): ParsedScript | undefined {
  const program = text === undefined || !SCRIPT_FILE.test(file) ? undefined : parseScript(file, text)?.program;
  // The parser recovers from some errors, and a tree that it guessed is not one to edit.
  if (text === undefined || !program || parseSync(file.replace(/\.[cm]?js$/, '.tsx'), text).errors.length > 0)
    return undefined;
  const parents = new Map<Node, Node[]>();
  walk(program, (node, above) => void parents.set(node, [...above]));
  return {
    file,
    text,
    program,
    parentsOf: (node) => parents.get(node) ?? [],
    lineOf: lineFinder(text),
  };
}

export function nodesIn<Type extends Node['type']>(node: Node, type: Type): Extract<Node, { type: Type }>[] {
  const found: Node[] = [];
  walk(node, (inner) => void (inner.type === type && found.push(inner)));
  return found as Extract<Node, { type: Type }>[];
}

export function textOf({ script, node }: NodeRef): string {
  return script.text.slice(node.start, node.end);
}

/** Its own name, or that of the constant, property or method that holds it. */
export function nameOfFunction({ script, node }: NodeRef): string | undefined {
  return [node, script.parentsOf(node).at(-1)]
    .map((one) => one && nameOf('id' in one ? one.id : 'key' in one ? one.key : undefined))
    .find(Boolean);
}
