// The first and the last global setup of a run that only sets up. The last hands over what the project's own have put
// in the environment, and keeps their teardown, and any server of theirs, waiting until the side is left.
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
