// Writes the verified edits that need no consent into the user's files, and leaves the others as a patch.
import path from 'node:path';
import { relativePath } from '../core/system/files.js';
import { editsOf, type HealCase } from './cases.js';
import type { HealState } from './diagnose.js';
import { distinctEdits, isAmong, needsConsent, type SourceEdit } from './edits/edit.js';
import { writeEdits, writePatch } from './edits/write.js';
import type { HealSession } from './session.js';
import { usersOf } from './verify-edits.js';

export const PATCH = 'patches/heal.patch';

export interface EditOutcome {
  applied: SourceEdit[];
  /** Verified, and left in the patch. */
  patched: SourceEdit[];
  /** A file of the patch is a draft, or has edits that are not staged. */
  isUnstaged: boolean;
}

export interface WriteOptions {
  dryRun?: boolean;
  acceptChanges?: boolean;
}

export function applyVerified(
  session: HealSession,
  state: HealState,
  held: HealCase[],
  { dryRun, acceptChanges }: WriteOptions,
): EditOutcome {
  const { suite, run, notes, project } = session;
  const all = distinctEdits(held.flatMap(editsOf));
  const proposals = acceptChanges ? [] : all.filter(needsConsent);
  // A test that is green only with a proposal is not healed, and its other edits wait with that proposal.
  const waiting = new Set(proposals.flatMap((edit) => held.filter((one) => isAmong(editsOf(one), edit))));
  for (const edit of proposals)
    for (const one of usersOf(session, state, edit).cases) if (one.first.outcome === 'did not run') waiting.add(one);
  let applied = dryRun ? [] : distinctEdits(held.filter((one) => !waiting.has(one)).flatMap(editsOf));
  const changed = writeEdits(suite, applied);
  if (changed) {
    notes.push(`${relativePath(project.dir, changed)} changed while the tests ran, so nothing was written.`);
    applied = [];
  }
  const patched = all.filter((edit) => !isAmong(applied, edit));
  const isUnstaged = patched.length > 0 && writePatch(suite, path.join(run.dir, PATCH), applied, patched);
  return { applied, patched, isUnstaged };
}
