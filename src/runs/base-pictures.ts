// Where a draft's visual baselines come from: the base commit, rendered on this machine.
import path from 'node:path';

/** Set while drafts run against the base, so that the visual matcher keeps what it sees. */
export const RECORD_BASE_PICTURES = 'PROCTOR_RECORD_BASE_PICTURES';

export function basePicturesFolder(projectDir: string): string {
  return path.join(projectDir, '.proctor', 'base-pictures');
}

export function isDraftFile(file: string): boolean {
  return file.split(/[\\/]/).includes('.draft');
}
