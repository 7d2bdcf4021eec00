// What the search is told of a change: its targets in this project's app, and the pages that lead to them.
import path from 'node:path';
import type { AppOptions } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { findPlaces } from '../../src/change/places.js';
import type { Target } from '../../src/change/targets.js';
import type { Project } from '../../src/project/project.js';
import { DiffHints } from '../paths/diff-hints.js';

export async function hintsFor(project: Project, change: Change, targets: Target[]): Promise<DiffHints> {
  const reach = await findPlaces(change, targets, appFolder(project));
  const own = targets.filter(({ file }) => !reach.elsewhere.includes(file));
  return new DiffHints(project.root, change, own, reach, appFolder(project));
}

export type SearchNeeds = Pick<AppOptions, 'measuresServer' | 'startsBaseEarly'>;

/** How the app must be started for a search with these hints. */
export function searchNeeds(hints: DiffHints): SearchNeeds {
  return { measuresServer: hints.watchedFiles().some(({ isBrowsers }) => !isBrowsers), startsBaseEarly: true };
}

/** A config in a folder of its own, such as e2e/, belongs to an app elsewhere in the repository. */
function appFolder(project: Project): string {
  const holdsApp = project.config.webServers.every(
    ({ cwd, command }) =>
      path.resolve(project.dir, cwd ?? '.') === project.dir && !/\.\.|--(filter|prefix|workspace)|\bnx\b/.test(command),
  );
  return holdsApp && !/^(e2e|tests?|playwright)|e2e$/.test(path.basename(project.dir)) ? project.dir : project.root;
}
