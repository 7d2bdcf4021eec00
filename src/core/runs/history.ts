// What earlier runs on this machine say about each test: how it ended, and what it saw when it last passed.
import { renameSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { readText, writeWhole } from '../system/files.js';

const FORGOTTEN_AFTER_MS = 60 * 24 * 3600 * 1000;

const EntrySchema = z.object({
  last: z.enum(['passed', 'failed', 'flaky']),
  at: z.number(),
  green: z
    .object({
      sha: z.string().optional(),
      /** Digests of the test's own files, by path. */
      files: z.record(z.string(), z.string()),
      signs: z.array(z.string()),
      /** Keys of `shapes`, by endpoint. Many tests see the same few shapes. */
      responses: z.record(z.string(), z.string()),
      wasFlaky: z.boolean(),
    })
    .optional(),
});
export type HistoryEntry = z.infer<typeof EntrySchema>;

const HistorySchema = z.object({
  format: z.literal(1),
  /** By the digest of a test's project, file and title. */
  tests: z.record(z.string(), EntrySchema),
  shapes: z.record(z.string(), z.array(z.string())),
});
export type History = z.infer<typeof HistorySchema>;

function historyFile(projectDir: string): string {
  return path.join(projectDir, '.proctor', 'history.json');
}

export function readHistory(projectDir: string, warn: (message: string) => void): History {
  const file = historyFile(projectDir);
  try {
    const text = readText(file);
    if (text !== undefined) return HistorySchema.parse(JSON.parse(text));
  } catch {
    warn('The run history could not be read. It was set aside as .proctor/history.json.bad, and a new one begins.');
    try {
      renameSync(file, `${file}.bad`);
    } catch {
      // A folder that cannot be written gets its own warning.
    }
  }
  return { format: 1, tests: {}, shapes: {} };
}

/** Forgets the tests that have not run for two months, and the shapes that only they saw. */
export function writeHistory(projectDir: string, history: History): void {
  const tests = Object.entries(history.tests).filter(([, { at }]) => Date.now() - at < FORGOTTEN_AFTER_MS);
  const used = new Set(tests.flatMap(([, { green }]) => Object.values(green?.responses ?? {})));
  const shapes = Object.entries(history.shapes).filter(([key]) => used.has(key));
  const kept = { format: 1, tests: Object.fromEntries(tests), shapes: Object.fromEntries(shapes) };
  writeWhole(historyFile(projectDir), JSON.stringify(kept));
}
