// Entries for review, and the user's confirmations of them.
import path from 'node:path';
import { z } from 'zod';
import { digest } from '../system/digest.js';
import { ProctorError } from '../system/errors.js';
import { makeIgnoredFolder, readText, writeJson } from '../system/files.js';
import type { ReviewEntry } from './results.js';

const FILE = '.proctor/accepted.json';
const AcceptedSchema = z.looseObject({ format: z.literal(1), branches: z.record(z.string(), z.array(z.string())) });

/**
 * The id holds for as long as the difference does, by whichever steps or on whichever line it is met.
 * `facts` stand for a difference of which `before` and `after` show only a part.
 */
export function reviewEntry(entry: Omit<ReviewEntry, 'id' | 'accepted'>, facts?: string[]): ReviewEntry {
  const { kind, url, file, what, before, after } = entry;
  return {
    id: reviewId(url === undefined ? [kind, file, what] : [kind, url, ...(facts ?? [before, after])]),
    ...entry,
    accepted: false,
  };
}

export function reviewId(facts: unknown[]): string {
  return `r-${digest(JSON.stringify(facts)).slice(0, 6)}`;
}

function readAccepted(projectDir: string): z.infer<typeof AcceptedSchema> {
  const text = readText(path.join(projectDir, FILE));
  try {
    return text === undefined ? { format: 1, branches: {} } : AcceptedSchema.parse(JSON.parse(text));
  } catch {
    throw new ProctorError(`${FILE} is damaged, or of a later release.`, 'Delete it, and accept the entries again.');
  }
}

/** The ids that the user has confirmed for this change: with `proctor accept`, or in its description. */
export function acceptedIds(
  projectDir: string,
  change: { branch: string; map: { pr_context: { directives?: { accept?: string[] } } } },
): string[] {
  const stored = Object.entries(readAccepted(projectDir).branches).find(([name]) => name === change.branch)?.[1];
  return [...(stored ?? []), ...(change.map.pr_context.directives?.accept ?? [])];
}

export function storeAccepted(projectDir: string, branch: string, ids: string[]): void {
  const known = readAccepted(projectDir);
  const all = new Set([...acceptedIds(projectDir, { branch, map: { pr_context: {} } }), ...ids]);
  makeIgnoredFolder(path.join(projectDir, '.proctor'));
  writeJson(path.join(projectDir, FILE), { ...known, branches: { ...known.branches, [branch]: [...all] } });
}

export function withAccepted(entries: ReviewEntry[], accepted: string[]): ReviewEntry[] {
  const distinct = new Map(entries.toReversed().map((entry) => [entry.id, entry]));
  return entries
    .filter((entry) => distinct.get(entry.id) === entry)
    .map((entry) => ({ ...entry, accepted: accepted.includes(entry.id) }));
}

export function openEntries({ review = [] }: { review?: ReviewEntry[] }): ReviewEntry[] {
  return review.filter(({ accepted }) => !accepted);
}

export function wasEverAccepted(projectDir: string, id: string): boolean {
  return Object.values(readAccepted(projectDir).branches).flat().includes(id);
}

/** For a draft that expects what an open entry asks about. */
export function askedCaution(id: string): string {
  return `It expects a difference that the change does not spell out (${id}). Check that it is right.`;
}
