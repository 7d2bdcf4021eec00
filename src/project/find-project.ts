// Which folder is the project: the one with the Playwright config, else the one with the app.
import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { gitRoot } from '../change/git.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside, relativePath } from '../core/system/files.js';
import { declaredPackage, detectStartCommand, foldersUpTo } from './package-json.js';
import { SETTINGS_FILE } from './settings.js';

const CONFIG_NAMES = ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((ending) => `playwright.config.${ending}`);

export interface FindOptions {
  cwd: string;
  /** A Playwright config, or its folder. */
  config?: string;
  /** Paths from the git root. In a monorepo they tell which app is meant. */
  changedFiles?: string[];
}

export interface ProjectPlace {
  /** Holds the Playwright config, `.draft/` and `.proctor/`. */
  dir: string;
  configFile: string | undefined;
  /** The git root, or `dir` outside a repository. */
  root: string;
}

/** The nearest folder with a settings file, up to the git root; else the project's own. */
export function settingsFolder({ dir, root }: ProjectPlace): string {
  return foldersUpTo(dir, root).find((folder) => existsSync(path.join(folder, SETTINGS_FILE))) ?? dir;
}

export function findProject(options: FindOptions): ProjectPlace {
  const cwd = realpathSync(options.cwd);
  if (options.config) return namedProject(path.resolve(cwd, options.config));
  const root = gitRoot(cwd);
  const above = foldersUpTo(cwd, root ?? path.parse(cwd).root);
  const changed = (options.changedFiles ?? []).map((file) => path.join(root ?? cwd, file));
  const isApp = (folder: string): boolean =>
    existsSync(path.join(folder, SETTINGS_FILE)) || detectStartCommand(folder, root ?? folder) !== undefined;
  // A library in a monorepo is neither an app nor a suite. What is meant is the app beside it.
  const beside = (top: string): string | undefined => {
    const isSuite = above.some(
      (folder) =>
        folder !== top &&
        (existsSync(path.join(folder, '.proctor')) || declaredPackage(folder, folder, '@playwright/test')),
    );
    return isSuite ? undefined : choose(cwd, foldersBelow(top, `{${CONFIG_NAMES},.draft/drafts.json}`), changed, false);
  };
  const dir =
    above.find(configIn) ??
    above.find((folder) => existsSync(path.join(folder, '.draft'))) ??
    (root && choose(cwd, foldersBelow(cwd, `{${CONFIG_NAMES},.draft/drafts.json}`), changed, isApp(cwd))) ??
    above.find(isApp) ??
    (root && choose(cwd, foldersBelow(cwd, 'package.json').filter(isApp), changed, false)) ??
    (root && beside(root)) ??
    above.find((folder) => existsSync(path.join(folder, 'package.json'))) ??
    cwd;
  return { dir, configFile: configIn(dir), root: root ?? dir };
}

function namedProject(named: string): ProjectPlace {
  const stat = statSync(named, { throwIfNoEntry: false });
  const found = stat?.isDirectory() ? configIn(named) : stat && named;
  if (!found) throw new ProctorError(`there is no Playwright config at ${named}.`, 'Check the path after --config.');
  const configFile = realpathSync(found);
  const dir = path.dirname(configFile);
  return { dir, configFile, root: gitRoot(dir) ?? dir };
}

function configIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => path.join(folder, name)).find((file) => existsSync(file));
}

function foldersBelow(cwd: string, pattern: string): string[] {
  const files = fastGlob.sync(`{*,*/*,*/*/*}/${pattern}`, {
    cwd,
    ignore: ['**/{node_modules,examples,templates,fixtures,vendor}/**'],
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  return [...new Set(files.map((file) => path.resolve(cwd, file.replace(/(\/\.draft)?\/[^/]+$/, ''))))].sort();
}

function choose(cwd: string, folders: string[], changed: string[], cwdIsApp: boolean): string | undefined {
  const touched = folders.filter((folder) => changed.some((file) => isInside(folder, file)));
  const withDrafts = folders.filter((folder) => existsSync(path.join(folder, '.draft')));
  const likely = [touched, changed.length === 0 ? withDrafts : [], folders].find((some) => some.length > 0) ?? [];
  if (likely.length < 2) return likely[0];
  if (cwdIsApp && touched.length === 0) return undefined;
  throw new ProctorError(
    `this repository holds several apps: ${likely.map((folder) => relativePath(cwd, folder)).join(', ')}.`,
    'Run proctor inside the one that you mean, or name its Playwright config with --config.',
  );
}
