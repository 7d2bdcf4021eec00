// The change that a run is of: the checkout's, with the description and the base of its pull request where it has one.

import path from 'node:path';
import { commitOf, gitRoot } from '../change/git.js';
import { isAncestor } from '../change/input/base.js';
import type { PullRequest } from '../change/input/pull-request.js';
import { type Change, type ChangeOptions, readChange } from '../change/read-change.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { ProctorError } from '../core/system/errors.js';
import { writeJson } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { GitHub } from '../services/github/client.js';
import { findPull, listedPull, type Pull, readEvent, readPull } from '../services/github/pull-requests.js';
import { parsePullRequestName, repositoryOf } from '../services/github/repository.js';

export interface WorkOptions extends Omit<ChangeOptions, 'diff'> {
  /** A number or a URL. */
  pr?: string;
}

/** GitHub is asked only where a pull request is named, or where `mayLookUp` says that the run will go there anyway. */
export async function readWork(options: WorkOptions, mayLookUp: boolean, progress: Progress): Promise<Change> {
  const { cwd, pr, prJson } = options;
  if (pr !== undefined && prJson !== undefined)
    throw new ProctorError('both an argument and --pr-json name the pull request.', 'Pass one of them.');
  const named = pr === undefined ? undefined : parsePullRequestName(pr);
  const root = gitRoot(cwd);
  const head = root && commitOf(root, 'HEAD');
  const event = readEvent();
  if (!root || !head || prJson !== undefined) return readChange({ cwd, base: options.base, prJson });

  let pull =
    (named?.number ?? event.pull_request?.number) === event.pull_request?.number ? event.pull_request : undefined;
  if (named && !pull) pull = await readPull(new GitHub(repositoryOf(cwd, named.repository), progress), named.number);
  else if (!pull && !event.merge_group && (mayLookUp || process.env.GITHUB_EVENT_NAME === 'deployment_status'))
    pull = listedPull(head) ?? (await pullOfCommit(cwd, head, progress));
  if (!pull) return readChange({ cwd, base: options.base ?? event.merge_group?.base_sha });

  if (!commitOf(root, pull.head.sha) || !isAncestor(root, pull.head.sha, head)) {
    throw new ProctorError(
      `the head of pull request #${pull.number}, ${pull.head.sha.slice(0, 7)}, is not checked out, or this clone is too shallow to tell.`,
      `Run "gh pr checkout ${pull.number}", or "git fetch origin pull/${pull.number}/head && git switch --detach FETCH_HEAD". On actions/checkout, set "fetch-depth: 0".`,
    );
  }
  // A workflow checks out a merge of the pull request, and its first parent is fresher than the event's base.
  const isMerge = commitOf(root, 'HEAD^2') === pull.head.sha;
  const change = await withDescription(pull, { cwd, base: options.base ?? (isMerge ? 'HEAD^1' : undefined) });
  const head_sha = isMerge ? pull.head.sha : head;
  return { ...change, map: { ...change.map, pr: { ...change.map.pr, head_sha, base_sha: change.baseSha } } };
}

/** The run does without; publishing will say what is wrong. */
async function pullOfCommit(cwd: string, sha: string, progress: Progress): Promise<Pull | undefined> {
  try {
    const github = new GitHub(repositoryOf(cwd), progress);
    return github.token ? await findPull(github, sha) : undefined;
  } catch (error) {
    if (error instanceof ProctorError) return undefined;
    throw error;
  }
}

async function withDescription(pull: Pull, options: ChangeOptions): Promise<Change> {
  const { number, html_url: url, title, body, head, base } = pull;
  const ends = { headRefOid: head.sha, headRefName: head.ref, baseRefOid: base.sha, baseRefName: base.ref };
  const [folder, remove] = temporaryFolder();
  try {
    const prJson = path.join(folder, 'pr.json');
    const described: PullRequest = { number, url, title, body: body?.replaceAll('\uFFFD', '?'), ...ends };
    writeJson(prJson, { ...described, title: title.replaceAll('\uFFFD', '?') });
    return await readChange({ ...options, prJson });
  } finally {
    await remove();
  }
}
