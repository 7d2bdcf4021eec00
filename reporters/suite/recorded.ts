// Runs Playwright with our reporter, and takes the record of the run instead of a report.

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { inUsersFolder } from '../../src/app/copy/places.js';
import { temporaryFolder } from '../../src/system/chores.js';
import { readText } from '../../src/system/files.js';
import { RECORD_FILE, type RunRecord } from '../record/record.js';

export const REPORTER = fileURLToPath(new URL('../reporter.js', import.meta.url));

/** `run` gets the environment to pass on, and a private folder that is gone afterwards. */
export async function recorded(
  run: (env: NodeJS.ProcessEnv, scratch: string) => Promise<unknown>,
): Promise<RunRecord | undefined> {
  const [scratch, remove] = temporaryFolder();
  try {
    const file = path.join(scratch, 'record.json');
    await run({ [RECORD_FILE]: file }, scratch);
    const text = readText(file);
    return text === undefined ? undefined : (JSON.parse(inUsersFolder(text)) as RunRecord);
  } finally {
    await remove();
  }
}
