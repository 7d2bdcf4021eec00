// Runs as a global setup, once before and once after the project's own. The second call saves what those have put in the
// environment, and then waits until the side is left, so that their teardown does not run and their servers stay up.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeWhole } from '../core/system/files.js';

export const HOLD_VARIABLE = 'PROCTOR_HOLD';

let before: NodeJS.ProcessEnv | undefined;

export default async function hold(): Promise<void> {
  if (!before) {
    before = { ...process.env };
    return;
  }
  const file = process.env[HOLD_VARIABLE] as string;
  const added = Object.entries(process.env).filter(([name, value]) => before?.[name] !== value);
  writeWhole(file, JSON.stringify(Object.fromEntries(added)));
  while (existsSync(file)) await sleep(50);
}
