// Deletes drafts together with their loaders and baselines.

import { removeWithEmptyFolders } from '../core/system/files.js';
import type { Project } from '../project/project.js';
import { baselinesOfDraft } from './baselines.js';
import { syncLoaders } from './loaders.js';
import { type Draft, listDrafts, removeDraft } from './store.js';

/** A baseline that another draft also uses stays. */
export function retireDrafts(project: Project, drafts: Draft[]): void {
  const entrances = syncLoaders(project);
  const baselinesOf = (some: Draft[]): string[] =>
    some.flatMap((draft) => baselinesOfDraft(project, draft, entrances)).map(({ file }) => file);
  const baselines = baselinesOf(drafts);
  for (const { name } of drafts) removeDraft(project.dir, name);
  const stillUsed = baselinesOf(listDrafts(project.dir));
  for (const file of baselines) if (!stillUsed.includes(file)) removeWithEmptyFolders(file, project.dir);
  syncLoaders(project);
}
