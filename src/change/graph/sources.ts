// The repository's source files, read on demand, and which of them import which.
import { lstatSync } from 'node:fs';
import path from 'node:path';
import { isInside, readText } from '../../core/system/files.js';
import type { PatchFile } from '../change.js';
import { isOutsideApp, kindOf } from '../file-roles.js';
import { git, untrackedFiles } from '../git.js';
import { MAX_SOURCE_LENGTH } from '../source/syntax.js';
import { readVersions, textFromLines } from '../source/versions.js';
import { Resolver } from './resolver.js';
import { type CodeSide, findSide } from './sides.js';
import { specifiersIn } from './specifiers.js';

const BUILT = /(^|\/)(node_modules|\.next|\.nuxt|\.output|\.svelte-kit|\.yarn|\.?venv)\/|\.min\.(js|css)$/;

export class Sources {
  readonly resolver: Resolver = new Resolver(this);
  private readonly texts = new Map<string, string | undefined>();
  private readonly sides = new Map<string, CodeSide>();
  private listed?: Set<string>;
  private importers?: Map<string, string[]>;
  private ofApp?: string[];

  constructor(
    readonly root: string | null,
    private readonly list: () => string[],
    private readonly load: (file: string) => string | undefined,
  ) {}

  /** Paths from the root, with forward slashes. */
  get files(): Set<string> {
    this.listed ??= new Set(this.list().filter((file) => !BUILT.test(file)));
    return this.listed;
  }

  /** The app's code, templates and styles. */
  get appFiles(): string[] {
    this.ofApp ??= [...this.files].filter((file) => isSource(file) && this.isInApp(file));
    return this.ofApp;
  }

  /** With LF line ends; undefined for a file that is missing or too large to be source. */
  read(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, this.load(file));
    return this.texts.get(file);
  }

  importersOf(file: string): string[] {
    this.importers ??= this.indexImports();
    return this.importers.get(file) ?? [];
  }

  /** Every file that imports this one, at any remove. */
  ancestorsOf(file: string): Set<string> {
    const found = new Set(this.importersOf(file));
    for (const importer of found) for (const next of this.importersOf(importer)) found.add(next);
    return found;
  }

  /** A mock server in a test folder is a part of the app once the app imports it. */
  isInApp(file: string): boolean {
    if (!isOutsideApp(file)) return true;
    return [...this.ancestorsOf(file)].some((importer) => !isOutsideApp(importer) && kindOf(importer) !== 'config');
  }

  sideOf(file: string): CodeSide {
    const side = this.sides.get(file) ?? findSide(this, file);
    this.sides.set(file, side);
    return side;
  }

  private indexImports(): Map<string, string[]> {
    const importers = new Map<string, string[]>();
    for (const file of this.files) {
      if (!isSource(file) && !file.includes('.config.')) continue;
      const specifiers = specifiersIn(file, this.read(file) ?? '');
      for (const imported of new Set(specifiers.flatMap((specifier) => this.resolver.resolve(file, specifier)))) {
        if (!importers.get(imported)?.push(file)) importers.set(imported, [file]);
      }
    }
    return importers;
  }
}

function isSource(file: string): boolean {
  return ['code', 'template', 'style'].includes(kindOf(file));
}

function readSource(root: string, file: string): string | undefined {
  // A saved diff can name any path, and a link can lead anywhere.
  const absolute = path.resolve(root, file);
  try {
    const stats = lstatSync(absolute);
    const readable = isInside(root, absolute) && stats.isFile() && stats.size <= MAX_SOURCE_LENGTH;
    return readable ? readText(absolute)?.replace(/\r+\n/g, '\n') : undefined;
  } catch {
    return undefined;
  }
}

/** The checkout's files; without a repository, as much of the changed files as the diff shows. */
export function sourcesOf(root: string | null, changed: PatchFile[]): Sources {
  const deleted = new Set(changed.flatMap((file) => (file.status === 'deleted' ? file.path : (file.oldPath ?? []))));
  for (const file of changed) if (file.status !== 'deleted') deleted.delete(file.path);
  if (root) {
    const list = (): string[] => [...git(root, ['ls-files', '-z']).split('\0'), ...untrackedFiles(root)];
    return new Sources(
      root,
      () => list().filter((file) => file && !deleted.has(file)),
      (file) => readSource(root, file),
    );
  }
  const shown = new Map(changed.map((file) => [file.path, file.hunks.flatMap((hunk) => hunk.after)]));
  return new Sources(
    null,
    () => [...shown.keys()],
    (file) => textFromLines(shown.get(file) ?? []),
  );
}

/** The same files with the change undone. */
export function baseSourcesOf(head: Sources, changed: PatchFile[]): Sources {
  const before = new Map(
    changed.filter(({ status }) => status !== 'added').map((file) => [file.oldPath ?? file.path, file]),
  );
  const touched = new Set(changed.map((file) => file.path));
  const list = (): string[] => [...[...head.files].filter((file) => !touched.has(file)), ...before.keys()];
  return new Sources(head.root, list, (name) => {
    const file = before.get(name);
    return file ? readVersions(head, file).base : head.read(name);
  });
}
