// The drafts in .draft/, and what drafts.json remembers about each.

import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { ProofSchema } from '../core/runs/results.js';
import { withoutCredentials } from '../core/secrets/known-secrets.js';
import { digest } from '../core/system/digest.js';
import { makeIgnoredFolder, readText, writeJson, writeWhole } from '../core/system/files.js';

export const DRAFT_FOLDER = '.draft';
const INDEX = 'drafts.json';

const RecordSchema = z.looseObject({
  /** Which scenario it was written from. The same scenario gets the same key in a later run. */
  key: z.string(),
  title: z.string(),
  /** Of the text as proctor wrote it. */
  hash: z.string(),
  /** Absent until the draft has been run. */
  proof: ProofSchema.optional(),
  reason: z.string().optional(),
  /** The Playwright projects that it holds in. */
  projects: z.array(z.string()),
  run_id: z.string(),
  /** A digest of the diff that it was written for. */
  change: z.string().optional(),
  /** The open entry for review whose difference it expects. */
  question: z.string().optional(),
  /** The file, ticket or exploration that it was written from. A run on a diff leaves such a draft alone. */
  source: z.string().optional(),
  /** The spec that its written flow names as its place. */
  belongs_in: z.string().optional(),
  /** For a written flow, the text as proctor wrote it, which tells the user's marked code from the rest. */
  text: z.string().optional(),
});
export type DraftRecord = z.infer<typeof RecordSchema>;

const IndexSchema = z.looseObject({ format: z.literal(1), drafts: z.record(z.string(), RecordSchema) });

export interface Draft {
  /** The file's name, such as `cart-total.spec.ts`. */
  name: string;
  /** Absolute. */
  file: string;
  /** Undefined for a file that the user put there. */
  record: DraftRecord | undefined;
  /** Whether its text is other than proctor wrote it. Its proof then no longer holds. */
  edited: boolean;
}

export function listDrafts(projectDir: string): Draft[] {
  const folder = path.join(projectDir, DRAFT_FOLDER);
  const records = readIndex(projectDir);
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => /\.(spec|test)\.[cm]?[jt]sx?$/.test(name))
    : [];
  return names.sort().map((name) => {
    const file = path.join(folder, name);
    const record = records[name];
    return { name, file, record, edited: record?.hash !== hashOf(readText(file) ?? '') };
  });
}

/** Whether a path lies in .draft/ or in a folder of loaders. */
export function isAmongDrafts(projectDir: string, file: string): boolean {
  return path
    .relative(projectDir, file)
    .split(path.sep)
    .some((part) => part.startsWith(DRAFT_FOLDER));
}

export function saveDraft(
  projectDir: string,
  name: string,
  code: string,
  record: Pick<
    DraftRecord,
    'key' | 'title' | 'projects' | 'run_id' | 'change' | 'question' | 'proof' | 'reason' | 'source' | 'text'
  >,
): Draft {
  const file = path.join(makeIgnoredFolder(path.join(projectDir, DRAFT_FOLDER)), name);
  // Credentials are taken out, so a draft that needs one fails and is given up. A written flow keeps its author's words.
  const text = record.source ? code : withoutCredentials(code);
  const whole = { ...record, hash: hashOf(text) };
  // The index first: a file without its record would look like the user's own, and never be retired.
  writeIndex(projectDir, { ...readIndex(projectDir), [name]: whole });
  writeWhole(file, text);
  return { name, file, record: whole, edited: false };
}

/** Deletes the file and its record. `syncLoaders` then removes its loaders. */
export function removeDraft(projectDir: string, name: string): void {
  rmSync(path.join(projectDir, DRAFT_FOLDER, name), { force: true });
  const { [name]: _, ...rest } = readIndex(projectDir);
  writeIndex(projectDir, rest);
}

/** An index that cannot be read makes every draft count as edited, so none is overwritten. */
function readIndex(projectDir: string): Record<string, DraftRecord> {
  try {
    return IndexSchema.parse(JSON.parse(readText(path.join(projectDir, DRAFT_FOLDER, INDEX)) ?? '')).drafts;
  } catch {
    return {};
  }
}

function writeIndex(projectDir: string, drafts: Record<string, DraftRecord>): void {
  writeJson(path.join(makeIgnoredFolder(path.join(projectDir, DRAFT_FOLDER)), INDEX), { format: 1, drafts });
}

/** An editor that only changed the line ends has not edited the draft. */
function hashOf(text: string): string {
  return digest(text.replaceAll('\r\n', '\n'));
}
