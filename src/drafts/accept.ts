// accept: confirms what the latest run put to the author.

import type { Results } from '../core/runs/results.js';
import { acceptedIds, storeAccepted } from '../core/runs/review.js';
import { readResults, runIds } from '../core/runs/run-folder.js';
import { ProctorError } from '../core/system/errors.js';
import { listed } from '../core/text/plain-text.js';
import { findProject } from '../project/find-project.js';

export interface AcceptOptions {
  cwd?: string;
  config?: string;
  ids?: string[];
  all?: boolean;
}

export interface Accepted {
  accepted: { id: string; what: string }[];
  open: { id: string; what: string }[];
}

export function accept({ cwd = process.cwd(), config, ids = [], all }: AcceptOptions = {}): Accepted {
  const { dir } = findProject({ cwd, config });
  const results = latestReview(dir);
  const entries = [
    ...results.findings.flatMap(({ review_id: id, title: what }) => (id ? [{ id, what }] : [])),
    ...(results.review ?? []).map(({ id, what }) => ({ id, what })),
  ];
  const unknown = ids.filter((id) => !entries.some((entry) => entry.id === id));
  if (unknown.length > 0)
    throw new ProctorError(
      `run ${results.run_id} has no entry ${listed(unknown)}.`,
      '"npx proctor accept" lists those that it has.',
    );
  const accepted = entries.filter(({ id }) => all || ids.includes(id));
  if (accepted.length > 0)
    storeAccepted(
      dir,
      results.subject?.branch ?? '',
      accepted.map(({ id }) => id),
    );
  const known = acceptedIds(dir, { branch: results.subject?.branch ?? '', map: { pr_context: {} } });
  const isOpen = (id: string): boolean =>
    !known.includes(id) && !results.review?.some((entry) => entry.id === id && entry.accepted);
  return { accepted, open: entries.filter(({ id }) => isOpen(id)) };
}

/** Passes over later runs of the suite alone, which have no entries for review. */
function latestReview(dir: string): Results {
  for (const id of runIds(dir).reverse()) {
    const results = readResults(dir, id);
    if (results.review) return results;
  }
  throw new ProctorError('no run has anything to accept.', 'Run "npx proctor generate" or "npx proctor run" first.');
}
