// The files in which a project's tests store their sign-ins. For a side that is no copy, the tests run in
// the user's folder and would overwrite them.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import type { Side } from '../app/app.js';
import { movePaths } from '../app/copy/places.js';
import { undoHoweverItEnds } from '../core/system/after-kill-tasks.js';
import { writeWhole } from '../core/system/files.js';
import type { Project } from '../project/project.js';

let keeping = false;

/** Those that the config names, and those in the folder that Playwright's guide suggests. */
export function stateFiles(project: Project, side: Side): string[] {
  const here = (file: string): string => movePaths(path.resolve(project.dir, file), project.root, side.root);
  const named = project.config.projects.flatMap(({ use }) =>
    typeof use.storageState === 'string' ? [here(use.storageState)] : [],
  );
  for (const { storage_state: file } of Object.values(project.settings.personas)) if (file) named.push(here(file));
  const usual = fastGlob.sync('{,*/,*/*/}.auth/*.json', {
    cwd: here('.'),
    ignore: ['node_modules/**'],
    suppressErrors: true,
  });
  return [...new Set([...named, ...usual.map(here)])].filter((file) => existsSync(file));
}

/** Does the work, then puts the state files back as they were. */
export async function keepingStates<T>(project: Project, side: Side, work: () => Promise<T>): Promise<T> {
  if (keeping || side.seal) return work();
  keeping = true;
  const before = new Map(stateFiles(project, side).map((file) => [file, readFileSync(file)]));
  const restore = undoHoweverItEnds({ restore: before }, () => {
    keeping = false;
    for (const file of stateFiles(project, side)) if (!before.has(file)) rmSync(file);
    for (const [file, content] of before) {
      if (!existsSync(file) || !content.equals(readFileSync(file))) writeWhole(file, content);
    }
  });
  try {
    return await work();
  } finally {
    await restore();
  }
}
