// From an import's specifier to the repository's file, with no need for installed packages.
import path from 'node:path';
import { ResolverFactory } from 'oxc-resolver';
import picomatch from 'picomatch';
import { relativePath } from '../../core/system/files.js';
import { kindOf } from '../file-roles.js';
import { type FileTree, foldersAbove, type Package, readPackages } from './packages.js';

const { join, dirname, basename } = path.posix;

const EXTENSIONS = [
  '.ts',
  '.tsx',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '.mts',
  '.vue',
  '.svelte',
  '.json',
  '.scss',
  '.css',
  '.less',
];
const ENDINGS = ['', ...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];

/** Frameworks define these in generated files, which a fresh checkout lacks. */
const CONVENTIONS: [RegExp, string[]][] = [
  [/^\$lib(\/|$)/, ['src/lib']],
  [/^[@~]\//, ['src', 'app', '.']],
  [/^(@@|~~)\//, ['.']],
  [/^\//, ['.', 'public', 'static', 'src', 'src/public']],
  [/^(?=src\/)/, ['.']],
];

export class Resolver {
  private readonly known = new Map<string, string[]>();
  private byFolder?: Map<string, Package>;
  private byName?: Map<string | undefined, Package>;
  private typescript?: ResolverFactory;

  constructor(private readonly tree: FileTree) {}

  get packages(): Map<string, Package> {
    this.byFolder ??= readPackages(this.tree);
    return this.byFolder;
  }

  /** The packages that hold a file, nearest first. */
  packagesOf(file: string): Package[] {
    return foldersAbove(file).flatMap((folder) => this.packages.get(folder) ?? []);
  }

  dependsOn(file: string, dependency: string): boolean {
    return this.packagesOf(file).some((owner) => owner.dependencies.has(dependency));
  }

  /** None for an outside package; several for a glob or a path with a variable in it. */
  resolve(from: string, specifier: string): string[] {
    const key = `${dirname(from)}\0${path.extname(from)}\0${specifier}`;
    const files =
      this.known.get(key) ?? this.find(from, specifier.replace(/(?<=.)[?#].*/, '').replace(/\$\{[^}]*\}/g, '*'));
    this.known.set(key, files);
    return files;
  }

  private find(from: string, specifier: string): string[] {
    if (/^(\w+:|\/\/)/.test(specifier)) return [];
    if (from.endsWith('.py')) return this.findPython(from, specifier);
    for (const candidate of this.candidates(from, specifier)) {
      if (specifier.includes('*') && /\w/.test(specifier)) {
        const isMatch = picomatch(candidate.replace(/[()[\]]/g, '\\$&'));
        const matches = [...this.tree.files].filter((file) => isMatch(file));
        if (matches.length > 0) return matches;
      }
      const file = this.complete(candidate);
      if (file) return [file];
    }
    return [];
  }

  private findPython(from: string, specifier: string): string[] {
    const folders = specifier.startsWith('.') ? [dirname(from)] : foldersAbove(from);
    const candidates = folders.flatMap((folder) => [
      `${join(folder, specifier)}.py`,
      join(folder, specifier, '__init__.py'),
    ]);
    return candidates.filter((file) => this.tree.files.has(file)).slice(0, 1);
  }

  private complete(candidate: string): string | undefined {
    // TypeScript names the compiled file, and Sass leaves out a partial's underscore.
    const stems = [
      candidate,
      candidate.replace(/\.[cm]?jsx?$/, ''),
      join(dirname(candidate), `_${basename(candidate)}`),
    ];
    for (const stem of stems) {
      const ending = ENDINGS.find((suffix) => this.tree.files.has(join(stem + suffix)));
      if (ending !== undefined) return join(stem + ending);
    }
    return undefined;
  }

  private *candidates(from: string, specifier: string): Generator<string> {
    if (specifier.startsWith('.') || kindOf(from) !== 'code') yield join(dirname(from), specifier);
    if (specifier.startsWith('.')) return;
    const owners = this.packagesOf(from);
    for (const [prefix, folder] of owners.flatMap((owner) => owner.aliases)) {
      if (`${specifier}/`.startsWith(`${prefix}/`)) yield join(folder, specifier.slice(prefix.length));
    }
    yield* this.inWorkspace(specifier);
    if (!specifier.startsWith('/')) yield* this.byTypeScript(from, specifier);
    const [prefix, folders = []] = CONVENTIONS.find(([pattern]) => pattern.test(specifier)) ?? [];
    const bases = specifier.startsWith('/') ? foldersAbove(from) : owners.map((owner) => owner.folder);
    for (const base of bases)
      for (const folder of folders) yield join(base, folder, specifier.replace(prefix ?? '', ''));
  }

  /** A sibling package's sources, also where its manifest names built files. */
  private *inWorkspace(specifier: string): Generator<string> {
    this.byName ??= new Map([...this.packages.values()].map((entry) => [entry.name, entry]));
    const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const sibling = this.byName.get(name);
    if (!sibling) return;
    for (const [subpath, entries] of sibling.entries) {
      const [start = '', end] = subpath.slice(1).split('*');
      if (end === undefined ? rest !== start : !rest.startsWith(start)) continue;
      for (const entry of entries.map((written) => written.replace('*', rest.slice(start.length)))) {
        yield join(sibling.folder, entry.replace(/^(\.\/)?(dist|build|lib)\//, 'src/'));
        yield join(sibling.folder, entry);
      }
    }
    yield join(sibling.folder, 'src', rest);
    yield join(sibling.folder, rest);
  }

  /** tsconfig `paths` and `baseUrl`, and a manifest's `imports`. */
  private *byTypeScript(from: string, specifier: string): Generator<string> {
    const { root } = this.tree;
    if (!root) return;
    this.typescript ??= new ResolverFactory({
      tsconfig: 'auto',
      extensions: EXTENSIONS,
      extensionAlias: { '.js': ['.ts', '.tsx', '.js'] },
      conditionNames: ['import', 'default'],
      modules: [],
    });
    const found = this.typescript.resolveFileSync(path.join(root, from), specifier).path;
    if (found) yield relativePath(root, found);
  }
}
