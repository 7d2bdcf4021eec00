// Where a draft's visual baselines come from: the base commit, rendered on this machine.
import path from 'node:path';

/** Set while drafts run against the base, so that the visual matcher keeps what it sees. */
export const RECORD_BASE_PICTURES = 'PROCTOR_RECORD_BASE_PICTURES';

/** The user's project folder, for tests that run in a side's copy of it. */
export const USERS_PROJECT = 'PROCTOR_USERS_PROJECT';

export function basePicturesFolder(projectDir: string): string {
  return path.join(process.env[USERS_PROJECT] ?? projectDir, '.proctor', 'base-pictures');
}

export function isDraftFile(file: string): boolean {
  return file.split(/[\\/]/).includes('.draft');
}
