// Finds the drafts that a user named.
import path from 'node:path';
import { ProctorError } from '../core/system/errors.js';
import { DRAFT_FOLDER, type Draft } from './store.js';
import { stemOf } from './test-file-name.js';

/** A name is a draft's path, its file's name, or that name without its ending. No name means all. */
export function selectDrafts(drafts: Draft[], names: string[]): Draft[] {
  const named = names.flatMap((given) => {
    const name = path.basename(given);
    if (name === DRAFT_FOLDER) return drafts;
    // tests/cart.spec.ts is not the draft of the same name.
    const isInDrafts = ['.', DRAFT_FOLDER].includes(path.basename(path.dirname(given)));
    const found = drafts.filter((draft) => isInDrafts && (draft.name === name || stemOf(draft.name) === name));
    if (found.length === 1) return found;
    throw new ProctorError(
      found.length > 1 ? `more than one draft is called "${given}".` : `there is no draft "${given}".`,
      drafts.length > 0
        ? `Name one of: ${(found.length > 1 ? found : drafts).map((draft) => draft.name).join(', ')}.`
        : 'There are no drafts. "npx proctor generate" writes them.',
    );
  });
  return names.length > 0 ? drafts.filter((draft) => named.includes(draft)) : drafts;
}
