// Deletes drafts. One that holds the user's own work goes only with their consent.

import { ProctorError } from '../core/system/errors.js';
import { relativePath } from '../core/system/files.js';
import { withLock } from '../core/system/lock.js';
import { type FindOptions, findProject } from '../project/find-project.js';
import { loadProject } from '../project/project.js';
import { retireDrafts } from './retire.js';
import { selectDrafts } from './select.js';
import { type Draft, listDrafts, removeDraft } from './store.js';

export interface DiscardOptions extends Pick<FindOptions, 'cwd' | 'config'> {
  drafts?: string[];
  all?: boolean;
  /** Asked about each draft that the user edited or wrote. Without it, those are kept. */
  confirm?: (draft: Draft) => boolean | Promise<boolean>;
}

/** Paths are relative to the folder of the Playwright config. */
export interface Discarded {
  format: 1;
  discarded: string[];
  kept: string[];
}

export async function discard(options: DiscardOptions): Promise<Discarded> {
  const { dir } = findProject(options);
  const names = options.drafts ?? [];
  const named = selectDrafts(listDrafts(dir), names);
  if (named.length === 0) return { format: 1, discarded: [], kept: [] };
  if (names.length === 0 && !options.all) {
    throw new ProctorError(
      'name the drafts to discard, or pass --all.',
      `The drafts are: ${named.map(({ name }) => name).join(', ')}.`,
    );
  }
  return withLock(dir, async () => {
    const going: Draft[] = [];
    for (const draft of named) if (!draft.edited || (await options.confirm?.(draft))) going.push(draft);
    // A broken config must not keep anyone from deleting a draft. A loader that stays behind does nothing.
    const project = await loadProject(options).catch((error) => {
      if (!(error instanceof ProctorError)) throw error;
    });
    if (project) retireDrafts(project, going);
    else for (const { name } of going) removeDraft(dir, name);
    const paths = (drafts: Draft[]): string[] => drafts.map(({ file }) => relativePath(dir, file));
    return { format: 1, discarded: paths(going), kept: paths(named.filter((draft) => !going.includes(draft))) };
  });
}
