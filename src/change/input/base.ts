// Chooses the commit that a change is measured from.
import { ProctorError } from '../../core/system/errors.js';
import { commitOf, git, tryGit } from '../git.js';

export interface Base {
  name: string;
  sha: string;
}

const USUAL_NAMES = ['main', 'master', 'trunk', 'develop'];

export function currentBranch(root: string): string | undefined {
  return tryGit(root, ['symbolic-ref', '--quiet', 'HEAD'])?.replace(/^refs\/heads\//, '');
}

export function isAncestor(root: string, older: string, newer: string): boolean {
  return tryGit(root, ['merge-base', '--is-ancestor', older, newer]) !== undefined;
}

function listed(root: string, args: string[]): string[] {
  return git(root, args).split('\n').filter(Boolean);
}

/** `origin` first, since its HEAD is the one that a clone records. */
function remotesOf(root: string): string[] {
  return listed(root, ['remote']).sort((a, b) => Number(b === 'origin') - Number(a === 'origin'));
}

function refuseIfShallow(root: string, name: string): void {
  if (git(root, ['rev-parse', '--is-shallow-repository']) !== 'true') return;
  throw new ProctorError(
    `cannot compare with ${name}: this clone is shallow and lacks the merge base.`,
    'Run "git fetch --unshallow" and fetch the base branch, or set "fetch-depth: 0" on actions/checkout.',
  );
}

/** Of several copies of one branch, the one that HEAD left last: a stale copy would add other people's commits. */
function nearestBase(root: string, refs: string[]): Base {
  let nearest: Base | undefined;
  const names = refs.map((ref) => ref.replace(/^refs\/(heads|remotes)\//, ''));
  for (const [index, ref] of refs.entries()) {
    const sha = tryGit(root, ['merge-base', commitOf(root, ref) ?? ref, 'HEAD']);
    if (sha && (!nearest || (sha !== nearest.sha && isAncestor(root, nearest.sha, sha)))) {
      nearest = { name: names[index] ?? ref, sha };
    }
  }
  if (nearest) return nearest;
  refuseIfShallow(root, names[0] ?? '');
  throw new ProctorError(`${names[0]} and HEAD share no history.`, 'Name another base with --base.');
}

function remoteCopies(root: string, branch: string): string[] {
  return remotesOf(root)
    .map((remote) => `refs/remotes/${remote}/${branch}`)
    .filter((ref) => commitOf(root, ref));
}

/** The merge base with a branch, local or remote; undefined where this clone has no such branch. */
export function branchBase(root: string, branch: string): Base | undefined {
  const remote = remoteCopies(root, branch);
  const local = [`refs/heads/${branch}`].filter((ref) => commitOf(root, ref));
  // On the branch itself, the commits that are not pushed yet are the change.
  const refs = branch === currentBranch(root) && remote.length > 0 ? remote : [...local, ...remote];
  return refs.length > 0 ? nearestBase(root, refs) : undefined;
}

export function namedBase(root: string, ref: string): Base {
  const refs = commitOf(root, ref) ? [ref] : remoteCopies(root, ref);
  if (refs.length > 0) return nearestBase(root, refs);
  refuseIfShallow(root, ref);
  throw new ProctorError(
    `unknown base "${ref}": this repository has no such branch, tag or commit.`,
    'Check the name with "git branch --all", or run "git fetch".',
  );
}

/** In a repository with one line of work, or one besides the current branch, there is nothing to choose. */
function onlyBranch(root: string): string | undefined {
  const narrowed = remotesOf(root).some(
    (remote) => !tryGit(root, ['config', '--get-all', `remote.${remote}.fetch`])?.includes('*'),
  );
  if (narrowed) return undefined;
  const current = currentBranch(root);
  const refs = listed(root, ['for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/remotes']);
  const names = new Set(refs.map((ref) => ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, '')));
  const others = [...names].filter((name) => name !== current && name !== 'HEAD');
  return others.length > 1 ? undefined : (others[0] ?? current);
}

export function defaultBase(root: string): Base {
  const declared = remotesOf(root).map((remote) =>
    tryGit(root, ['symbolic-ref', '--quiet', `refs/remotes/${remote}/HEAD`])?.slice(`refs/remotes/${remote}/`.length),
  );
  for (const branch of [...declared, ...USUAL_NAMES, tryGit(root, ['config', 'init.defaultBranch'])]) {
    const base = branch && branchBase(root, branch);
    if (base) return base;
  }
  refuseIfShallow(root, 'the default branch');
  const only = onlyBranch(root);
  const base = only && branchBase(root, only);
  if (base) return base;
  throw new ProctorError(
    `cannot tell which branch is the default: there is no origin/HEAD and none of ${USUAL_NAMES.join(', ')}.`,
    'Name the base with --base, or run "git remote set-head origin --auto".',
  );
}

/** A shallow clone of one feature branch records that branch as the default, and would then seem to change nothing. */
export function refuseIfOwnBase(root: string, base: Base): void {
  const branch = currentBranch(root);
  if (branch && !USUAL_NAMES.includes(branch) && base.name.endsWith(`/${branch}`))
    refuseIfShallow(root, 'the default branch');
}
