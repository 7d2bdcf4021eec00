// Gets the diff and its description from git or from a saved file.
import path from 'node:path';
import { ProctorError } from '../../core/system/errors.js';
import type { Change, PatchFile } from '../change.js';
import { commitOf, git, gitRoot } from '../git.js';
import { type Base, branchBase, currentBranch, defaultBase, isAncestor, namedBase, refuseIfOwnBase } from './base.js';
import { type Description, describeCommits, describePatch } from './messages.js';
import { readPatch } from './patch.js';
import type { PullRequest } from './pull-request.js';
import { nameOfInput, readSavedText } from './saved-text.js';
import { workingDiff } from './working-diff.js';

export interface DiffSource extends Omit<Change, 'files' | 'map'> {
  patch: PatchFile[];
  description: Description;
}

export async function fromSavedDiff(cwd: string, file: string): Promise<DiffSource> {
  const text = await readSavedText(cwd, file);
  const name = nameOfInput(file);
  const patch = readPatch(text, name);
  // `diff -r` without -N names such a file and gives none of its lines.
  const notes = [...text.matchAll(/^Only in (.+): (.+)$/gm)].map(
    ([, folder, entry]) => `${folder}/${entry} is on one side only and the diff lacks its lines; use "diff -ruN".`,
  );
  if (text.includes('\uFFFD'))
    notes.push(`${name} is not all UTF-8: summaries show "\uFFFD" where a character is unknown.`);
  if (new Set(patch.map((entry) => entry.path)).size < patch.length) {
    notes.push(`${name} changes a file more than once: each patch's hunks are listed, and not their sum.`);
  }
  const label = path.basename(name);
  const root = gitRoot(cwd) ?? null;
  return { root, baseSha: null, headSha: null, branch: label, label, notes, patch, description: describePatch(text) };
}

function requireRoot(cwd: string): string {
  try {
    return path.resolve(git(cwd, ['rev-parse', '--show-toplevel']));
  } catch (error) {
    // Other refusals, such as an untrusted owner, carry git's own remedy.
    if (!(error instanceof Error && /not a git repository|must be run in a work tree/.test(error.message))) throw error;
    throw new ProctorError(`${cwd} is not in a git repository.`, "Run proctor inside your project's checkout.");
  }
}

function pullRequestBase(root: string, pr: PullRequest | undefined): Base | undefined {
  const byName = pr?.baseRefName ? branchBase(root, pr.baseRefName) : undefined;
  // A merged pull request is part of its base branch by now, so only the recorded commit still shows it.
  if (pr?.baseRefOid && commitOf(root, pr.baseRefOid)) {
    return { ...namedBase(root, pr.baseRefOid), name: pr.baseRefName ?? pr.baseRefOid.slice(0, 7) };
  }
  return byName ?? (pr?.baseRefName ? namedBase(root, pr.baseRefName) : undefined);
}

export function fromRepository(cwd: string, ref: string | undefined, pr: PullRequest | undefined): DiffSource {
  const root = requireRoot(cwd);
  const headSha = commitOf(root, 'HEAD');
  if (!headSha) {
    throw new ProctorError('this branch has no commits, so there is no base to compare with.', 'Make a first commit.');
  }
  const base = ref === undefined ? (pullRequestBase(root, pr) ?? defaultBase(root)) : namedBase(root, ref);
  const patch = readPatch(workingDiff(root, base.sha));
  if (patch.length === 0 && ref === undefined) refuseIfOwnBase(root, base);
  const prHead = pr?.headRefOid && (commitOf(root, pr.headRefOid) ?? null);
  const elsewhere = prHead === null || (prHead && !isAncestor(root, prHead, headSha));
  return {
    root,
    baseSha: base.sha,
    headSha,
    branch: currentBranch(root) ?? headSha.slice(0, 7),
    label: `${base.name}...HEAD`,
    notes: elsewhere ? ["The pull request's head is not checked out: the hunks are those of this checkout."] : [],
    patch,
    description: describeCommits(root, base.sha),
  };
}
