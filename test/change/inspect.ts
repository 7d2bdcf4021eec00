// Commits an app, edits it, and reads the change as the stages do.
import path from 'node:path';
import { beforeAll, expect } from 'vitest';
import { createScratch } from '../../scripts/scratch.js';
import { type ChangeMap, ChangeMapSchema } from '../../src/change/change-map.js';
import { findPlaces, type Reach } from '../../src/change/places.js';
import { readChange } from '../../src/change/read-change.js';
import { findTargets, type Target } from '../../src/change/targets.js';
import type { Project } from '../support/project.js';

export async function analyze(
  project: Project,
  args: string[] = [],
  options?: Parameters<Project['proctor']>[1],
): Promise<ChangeMap> {
  const { code, stdout, stderr } = await project.proctor(['analyze', ...args], options);
  expect(code, stderr).toBe(0);
  return ChangeMapSchema.parse(JSON.parse(stdout));
}

/** The message of a run that must exit 2 and print no result. */
export async function refusal(
  project: Project,
  args: string[] = [],
  options?: Parameters<Project['proctor']>[1],
): Promise<string> {
  const { code, stdout, stderr } = await project.proctor(['analyze', ...args], options);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).not.toContain('did not expect');
  return stderr;
}

export function filesOf(map: ChangeMap): string[] {
  return [...new Set(map.hunks.map((hunk) => hunk.file))];
}

export async function targetsOf(project: Project): Promise<Target[]> {
  return findTargets(await readChange({ cwd: project.dir }));
}

export async function reachOf(project: Project, app = '.'): Promise<Reach> {
  const change = await readChange({ cwd: project.dir });
  return findPlaces(change, await findTargets(change), path.join(project.dir, app));
}

export async function pagesOf(project: Project, app?: string): Promise<string[]> {
  return (await reachOf(project, app)).places.map((place) => place.path).sort();
}

/** The pages that one edit reaches, in alphabetical order. The edit is undone afterwards. */
export async function reachedBy(
  project: Project,
  file: string,
  from: string,
  to: string,
  app?: string,
): Promise<string[]> {
  const before = project.read(file);
  project.replace(file, from, to);
  const { places } = await reachOf(project, app);
  project.write({ [file]: before });
  return places.flatMap((place) => (place.distance < Infinity ? place.path : [])).sort();
}

export function manifest(...dependencies: string[]): string {
  return JSON.stringify({ dependencies: Object.fromEntries(dependencies.map((name) => [name, '*'])) });
}

/** One repository for all the tests of a table, with each row's files in a folder of its own. */
export function monorepo(apps: Record<string, Record<string, string>>): () => Project {
  let project: Project;
  beforeAll(async () => {
    const files = Object.entries(apps).flatMap(([folder, app]) =>
      Object.entries({ 'package.json': manifest(), ...app }).map(([file, text]) => [`${folder}/${file}`, text]),
    );
    project = await createScratch(Object.fromEntries(files));
    return () => project.remove();
  });
  return () => project;
}
