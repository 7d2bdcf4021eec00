// The folders under .proctor/runs: making one, finding one, and pruning the old ones.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { ProctorError } from '../system/errors.js';
import { cannotWrite, makeIgnoredFolder, readText } from '../system/files.js';
import { type Results, ResultsSchema } from './results.js';

export interface Run {
  id: string;
  dir: string;
}

const RUN_ID = /^\d{8}-\d{6}-\d{3}[0-9a-f]{3}$/;
const RUNS_KEPT = 30;

export function runsFolder(projectDir: string): string {
  return path.join(projectDir, '.proctor', 'runs');
}

let lastStart = 0;

export function newRunId(): string {
  // Two runs of one process within a millisecond must still sort in order.
  lastStart = Math.max(Date.now(), lastStart + 1);
  const time = new Date(lastStart).toISOString().replace(/[-:Z]/g, '').replace(/[T.]/g, '-');
  return time + randomBytes(2).toString('hex').slice(1);
}

/** Makes the folder of a new run, and deletes all but the newest runs. */
export function createRun(projectDir: string, id: string = newRunId()): Run {
  const dir = path.join(runsFolder(projectDir), id);
  try {
    makeIgnoredFolder(path.join(projectDir, '.proctor'));
    mkdirSync(dir, { recursive: true });
    for (const old of runIds(projectDir).slice(0, -RUNS_KEPT)) {
      if (old !== id) rmSync(path.join(runsFolder(projectDir), old), { recursive: true, force: true });
    }
  } catch (error) {
    throw error instanceof ProctorError ? error : cannotWrite(dir, error);
  }
  return { id, dir };
}

/** Oldest first. */
export function runIds(projectDir: string): string[] {
  const folder = runsFolder(projectDir);
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => RUN_ID.test(name))
        .sort()
    : [];
}

/** A finished run, by its id or the start of it; the latest by default. */
export function findRun(projectDir: string, id?: string): Run {
  const runs = runIds(projectDir)
    .map((name) => ({ id: name, dir: path.join(runsFolder(projectDir), name) }))
    .filter((run) => existsSync(path.join(run.dir, 'results.json')));
  const latest = runs.at(-1);
  if (!latest) {
    throw new ProctorError(
      `there is no run in ${runsFolder(projectDir)}.`,
      'Make one with "npx playwright test --reporter=proctor" or "npx proctor generate".',
    );
  }
  if (id === undefined) return latest;
  const [match, ...others] = runs.filter((run) => run.id.startsWith(id));
  if (match && others.length === 0) return match;
  throw new ProctorError(
    match ? `more than one run starts with "${id}".` : `there is no run "${id}".`,
    `The latest run is ${latest.id}.`,
  );
}

export function readResults(projectDir: string, id?: string): Results {
  const file = path.join(findRun(projectDir, id).dir, 'results.json');
  try {
    return ResultsSchema.parse(JSON.parse(readText(file) ?? ''));
  } catch {
    throw new ProctorError(
      `cannot read ${file}: it is damaged, or another version of proctor wrote it.`,
      'Run the tests again, or name another run.',
    );
  }
}
