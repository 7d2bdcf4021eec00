// From git, or from a saved diff and pull request, to a Change and its ChangeMap.
import { ProctorError } from '../core/system/errors.js';
import type { Change } from './change.js';
import { CategorySchema, type ChangeMap } from './change-map.js';
import { sourcesOf } from './graph/sources.js';
import { fromRepository, fromSavedDiff } from './input/diff-source.js';
import { readPullRequest } from './input/pull-request.js';
import { classify } from './map/classify.js';
import { readContext } from './map/context.js';

export type { Change, ChangedFile, DiffLine, Hunk } from './change.js';

export interface ChangeOptions {
  cwd: string;
  base?: string;
  /** A file, or `-` for stdin. */
  diff?: string;
  prJson?: string;
}

export async function readChange({ cwd, base, diff, prJson }: ChangeOptions): Promise<Change> {
  if (diff !== undefined && base !== undefined) {
    throw new ProctorError('--base and --diff both name the change.', 'Pass one of them.');
  }
  if (diff === '-' && prJson === '-') {
    throw new ProctorError('--diff and --pr-json cannot both read stdin.', 'Save one of them to a file.');
  }
  const pr = prJson === undefined ? undefined : await readPullRequest(cwd, prJson);
  const { patch, description, ...source } =
    diff === undefined ? fromRepository(cwd, base, pr) : await fromSavedDiff(cwd, diff);
  const context = readContext(pr ? { title: pr.title ?? '', body: pr.body ?? '' } : description);
  const { files, hunks } = classify(patch, sourcesOf(source.root, patch), context.directives);
  const present = new Set(hunks.map((hunk) => hunk.category));
  const map: ChangeMap = {
    format: 1,
    pr: {
      number: pr?.number ?? null,
      head_sha: pr?.headRefOid ?? source.headSha,
      base_sha: pr?.baseRefOid ?? source.baseSha,
      url: pr?.url ?? null,
    },
    pr_context: context,
    hunks,
    categories_present: CategorySchema.options.filter((category) => present.has(category)),
  };
  if (files.length < patch.length)
    source.notes.push(`Directives left out ${patch.length - files.length} of ${patch.length} files.`);
  return { ...source, branch: pr?.headRefName ?? source.branch, files, map };
}
