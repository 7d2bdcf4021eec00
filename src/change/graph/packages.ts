// The packages of a repository: their folders, dependencies and bundler aliases.
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { z } from 'zod';
import { nameOf, parseScript, propertiesOf, stringOf, walk } from '../source/syntax.js';

export interface FileTree {
  root: string | null;
  files: Set<string>;
  read(file: string): string | undefined;
}

export interface Package {
  /** From the git root; `.` is the root itself. */
  folder: string;
  name?: string;
  dependencies: Set<string>;
  /** `main`, `module` and `exports`, by subpath. */
  entries: Map<string, string[]>;
  /** An import prefix and the folder that it stands for. */
  aliases: [string, string][];
}

const Names = z.record(z.string(), z.unknown()).optional().catch(undefined);
const ManifestSchema = z
  .object({
    name: z.string().optional(),
    dependencies: Names,
    devDependencies: Names,
    main: z.unknown(),
    module: z.unknown(),
    exports: z.unknown(),
  })
  .partial();

const BUNDLER_CONFIGS = ['vite', 'webpack', 'svelte', 'nuxt', 'astro', 'vue'].flatMap((tool) =>
  ['ts', 'js', 'mts', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

function readManifest(text: string | undefined): z.infer<typeof ManifestSchema> {
  try {
    return ManifestSchema.parse(JSON.parse(text ?? ''));
  } catch {
    return {};
  }
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : [];
}

/** `path.resolve(__dirname, 'src')` and `new URL('./src', …)` both come down to their strings. */
function folderIn(value: Node): string {
  const parts: string[] = [];
  walk(
    value,
    (node) =>
      parts.push(stringOf(node) ?? (node.type === 'TemplateElement' ? node.value.raw : '')) &&
      stringOf(node) === undefined,
  );
  return path.posix.join('.', ...parts);
}

function aliasesIn(file: string, text: string | undefined): [string, string][] {
  const aliases: [string, string][] = [];
  const program = text && parseScript(file, text)?.program;
  if (!program) return aliases;
  walk(program, (node, parents) => {
    if (
      node.type !== 'ObjectExpression' ||
      !parents.some((above) => above.type === 'Property' && nameOf(above.key) === 'alias')
    )
      return;
    const properties = propertiesOf(node);
    const [find, replacement] = [stringOf(properties.get('find')), properties.get('replacement')];
    for (const [prefix, value] of replacement ? new Map(find ? [[find, replacement]] : []) : properties) {
      aliases.push([
        prefix.replace(/\/\*?$/, ''),
        path.posix.join(path.posix.dirname(file), folderIn(value).replace(/\/\*$/, '')),
      ]);
    }
  });
  return aliases;
}

function readPackage(tree: FileTree, folder: string): Package {
  const { name, dependencies, devDependencies, main, module, exports } = readManifest(
    tree.read(path.posix.join(folder, 'package.json')),
  );
  const subpaths = Object.entries(exports && typeof exports === 'object' ? exports : {}).filter(([key]) =>
    key.startsWith('.'),
  );
  const entries = new Map([
    ['.', stringsIn([exports, module, main])],
    ...subpaths.map(([key, value]): [string, string[]] => [key, stringsIn(value)]),
  ]);
  const configs = BUNDLER_CONFIGS.map((config) => path.posix.join(folder, config)).filter((file) =>
    tree.files.has(file),
  );
  return {
    folder,
    name,
    dependencies: new Set(Object.keys({ ...dependencies, ...devDependencies })),
    entries,
    aliases: configs.flatMap((file) => aliasesIn(file, tree.read(file))),
  };
}

/** By folder. The root counts as a package even without a manifest, and so does an app with only a framework config. */
export function readPackages(tree: FileTree): Map<string, Package> {
  const marks = [...tree.files].filter((file) =>
    /(^|\/)(package\.json|(vite|next|nuxt|svelte|astro)\.config\.\w+)$/.test(file),
  );
  const folders = new Set(['.', ...marks.map((file) => path.posix.dirname(file))]);
  return new Map([...folders].map((folder) => [folder, readPackage(tree, folder)]));
}

/** The folders above a file, nearest first, ending with `.`. */
export function foldersAbove(file: string): string[] {
  const folder = path.posix.dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}
