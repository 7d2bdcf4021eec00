// Routes that are files: those of the framework table, and plain HTML pages.
import path from 'node:path';
import type { Package } from '../graph/packages.js';
import type { Sources } from '../graph/sources.js';
import { FRAMEWORKS, type Framework } from './frameworks.js';
import type { SourceRoute } from './route.js';

function uses(sources: Sources, owner: Package, name: string): boolean {
  const configs = ['js', 'mjs', 'ts'].map((extension) => path.posix.join(owner.folder, `${name}.config.${extension}`));
  return owner.dependencies.has(name) || configs.some((config) => sources.files.has(config));
}

function frameworkRoutes(framework: Framework, folder: string, files: string[]): SourceRoute[] {
  const matching = (pattern: RegExp | undefined): { file: string; part: string }[] =>
    files.flatMap((file) => {
      const match = pattern?.exec(folder === '.' ? file : file.slice(folder.length + 1));
      return match ? [{ file, part: match[1] ?? '' }] : [];
    });
  const [allLayouts, loaders] = [matching(framework.layout), matching(framework.loader)];
  const layouts = allLayouts.filter(({ part }) => part);
  const shell = [...matching(framework.shell), ...allLayouts.filter(({ part }) => !part)].map(({ file }) => file);
  const isUnder = (part: string, outer: string): boolean =>
    `${part.replaceAll('.', '/')}/`.startsWith(`${outer.replaceAll('.', '/')}/`);
  const pages = matching(framework.page).map(({ file, part }): SourceRoute => {
    const around = [
      ...loaders.filter((loader) => loader.part === part),
      ...layouts.filter((layout) => isUnder(part, layout.part)),
    ];
    return {
      path: framework.url(part),
      file,
      side: 'browser',
      serves: 'page',
      regions: [],
      files: [file, ...around.map((entry) => entry.file)],
      shell,
    };
  });
  const endpoints = matching(framework.endpoint).map(
    ({ file, part }): SourceRoute => ({
      path: framework.url(part),
      file,
      side: 'server',
      serves: 'endpoint',
      regions: [],
      files: [file],
    }),
  );
  return [...pages, ...endpoints];
}

/** A whole document that is served as it is: no template, and no frame that a framework fills. */
function htmlPage(sources: Sources, file: string, folder: string): SourceRoute[] {
  if (!/\.html?$/.test(file) || /(^|\/)(views|templates|partials|layouts|emails?|dist|build|coverage)\//.test(file))
    return [];
  const text = sources.read(file) ?? '';
  if (!/<(!doctype|html|body|title)\b/i.test(text) || /\{%|%sveltekit\./.test(text)) return [];
  const url = path.posix
    .relative(folder, file)
    .replace(/^(.*\/)?(public|static|www|site)\/|^(src|client|web|frontend)\//, '');
  return [
    {
      path: url.replace(/(^|\/)index\.html?$/, ''),
      file,
      side: 'browser',
      serves: 'page',
      regions: [],
      files: [],
      shell: [file],
    },
  ];
}

export function fileRoutes(sources: Sources): SourceRoute[] {
  const byPackage = new Map<Package, string[]>();
  for (const file of sources.appFiles) {
    const [owner] = sources.resolver.packagesOf(file);
    if (owner && !byPackage.get(owner)?.push(file)) byPackage.set(owner, [file]);
  }
  return [...byPackage].flatMap(([owner, files]) => [
    ...FRAMEWORKS.filter((framework) => framework.packages.some((name) => uses(sources, owner, name))).flatMap(
      (framework) => frameworkRoutes(framework, owner.folder, files),
    ),
    ...files.flatMap((file) => htmlPage(sources, file, owner.folder)),
  ]);
}
