// What the start commands do, and what a side must do before them because it has none of the user's build output.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isInside } from '../core/system/files.js';
import { foldersUpTo, packageManagerOf, readPackageJson } from '../project/package-json.js';
import { builderOf } from './copy/unversioned.js';
import type { Command, Recipe } from './recipe.js';

const RELOADING_SERVER =
  /\b(vite(?![\w.-]| (preview|build))|(next|nux[ti]|astro|remix|react-router|rsbuild) dev|ng serve|webpack(-dev-server| serve)|react-scripts start)/;
const SERVES_A_BUILD =
  /\b((vite|astro|nux[ti]|rsbuild) preview|next start|(react-router|remix)-serve)\b|\b(dist|build|out|output)\/|\b(serve|server) .*\b(dist|out)\b/;
const BUILDS = /\b(build|tsc)\b(?!\/)/;
const GENERATOR_SCRIPT =
  /^(generate|codegen|gen|postinstall|(prisma|graphql|api|types):(generate|codegen)|(generate|codegen):.+)$/;
const GENERATOR_INPUT = /\.(prisma|graphql|gql|proto)$|(^|\/)[^/]*(openapi|swagger|schema)[^/]*$/i;

export const CONTAINERS = /\b(docker|podman)\b/;

/** A command, with the text of the package scripts that it runs. */
export function withScripts({ command, cwd }: Pick<Command, 'command' | 'cwd'>): string {
  const scripts = readPackageJson(cwd)?.scripts ?? {};
  const texts = new Set([command]);
  for (const text of texts) {
    for (const word of /\b(npm|pnpm|yarn|bun|run-[sp]|npm-run-all)\b/.test(text) ? text.split(/[\s"']+/) : []) {
      const name = word.replace(/^(npm|pnpm|yarn):/, '');
      for (const script of [`pre${name}`, name, `post${name}`]) {
        if (Object.hasOwn(scripts, script)) texts.add(scripts[script] as string);
      }
    }
  }
  return [...texts].join('\n');
}

export function textOf({ prepare, servers }: Recipe): string {
  return [...prepare, ...servers].map(withScripts).join('\n');
}

/** Whether the app's server serves an edit to browser code without a restart. */
export function reloadsByItself(recipe: Recipe): boolean {
  return RELOADING_SERVER.test(textOf(recipe)) && !/\bbuild\b/.test(textOf(recipe));
}

export function runScript(name: string, cwd: string, root: string, env: NodeJS.ProcessEnv): Command {
  return { command: `${packageManagerOf(cwd, root)} run ${name}`, cwd, env };
}

/** The builds that the start commands rely on and do not run. `built` is the output that the user has. */
export function missingBuilds(recipe: Recipe, root: string, built: string[]): Command[] {
  const [first] = recipe.servers;
  if (!first || BUILDS.test(textOf(recipe))) return [];
  const hasBuild = (folder: string): boolean => Boolean(readPackageJson(folder)?.scripts?.build);
  const outputs = built.flatMap((file) => {
    const folder = builderOf(root, file);
    return folder ? [{ folder, name: path.basename(file) }] : [];
  });
  // A package that others import through its build comes before the app.
  const libraries = outputs.filter(({ folder, name }) => {
    const { main, exports } = readPackageJson(folder) ?? {};
    return !recipe.servers.some(({ cwd }) => cwd === folder) && JSON.stringify([main, exports]).includes(`${name}/`);
  });
  const apps = recipe.servers.flatMap((server) => {
    const text = withScripts(server);
    if (!isInside(root, server.cwd)) return [];
    if (SERVES_A_BUILD.test(text)) return foldersUpTo(server.cwd, root).find(hasBuild) ?? [];
    const served = outputs.filter(({ folder }) => isInside(server.cwd, folder)).map(({ folder }) => folder);
    return RELOADING_SERVER.test(textOf(recipe)) ? [] : served;
  });
  const folders = new Set([...dependenciesFirst(libraries.map(({ folder }) => folder)), ...apps]);
  return [...folders].map((folder) => runScript('build', folder, root, first.env));
}

function dependenciesFirst(folders: string[], ordered = new Set<string>(), waiting: string[] = []): string[] {
  for (const folder of folders.filter((one) => !waiting.includes(one))) {
    const needs = { ...readPackageJson(folder)?.dependencies, ...readPackageJson(folder)?.devDependencies };
    const needed = folders.filter((other) => (readPackageJson(other)?.name ?? '') in needs);
    dependenciesFirst(needed, ordered, [...waiting, folder]);
    ordered.add(folder);
  }
  return [...ordered];
}

/** What makes anew the code that the user generated from `files`, which differ on this side. */
export function generatorsFor(files: string[], root: string, env: NodeJS.ProcessEnv): Command[] {
  const commands = files
    .filter((file) => GENERATOR_INPUT.test(file) && !/\.[jt]sx?$/.test(file))
    .flatMap((file) => {
      const folders = foldersUpTo(path.dirname(path.join(root, file)), root);
      const cwd = folders.find((folder) => existsSync(path.join(folder, 'package.json')));
      if (!cwd) return [];
      if (file.endsWith('.prisma')) return [{ command: 'npx --no-install prisma generate', cwd, env }];
      const names = Object.keys(readPackageJson(cwd)?.scripts ?? {}).filter((name) => GENERATOR_SCRIPT.test(name));
      return names.map((name) => runScript(name, cwd, root, env));
    });
  return [...new Map(commands.map((one) => [one.cwd + one.command, one])).values()];
}
