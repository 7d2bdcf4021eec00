// Runs Playwright with our reporter, and takes the record of the run instead of a report.

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { RECORD_FILE, type RunRecord } from '../../reporters/record/record.js';
import { inUsersFolder } from '../app/copy/places.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { readText } from '../core/system/files.js';

export const REPORTER = fileURLToPath(new URL('../../reporters/reporter.js', import.meta.url));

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
