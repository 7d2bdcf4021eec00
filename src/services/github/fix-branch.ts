// Puts patches on a new branch and opens a pull request for it. No local branch, index or file changes, and no push is forced.
import path from 'node:path';
import { z } from 'zod';
import { git, tryGit } from '../../change/git.js';
import { temporaryFolder } from '../../core/system/after-kill-tasks.js';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { firstLine } from '../../core/text/plain-text.js';
import type { GitHub } from './client.js';

const OpenedSchema = z.object({ number: z.number(), html_url: z.string(), head: z.object({ ref: z.string() }) });

export interface Fix {
  root: string;
  /** The commit that the patches go on top of. */
  parent: string;
  patches: string[];
  branch: string;
  target: string;
  title: string;
  body: string;
}

/** Undefined where the patches edit only drafts, which are not in git. */
async function commitPatches({ root, parent, patches, title }: Fix): Promise<string | undefined> {
  const [folder, remove] = temporaryFolder();
  const isKnown = ['user.name', 'user.email'].every((key) => tryGit(root, ['config', key]));
  const identity = isKnown ? [] : ['-c', 'user.name=proctor', '-c', 'user.email=proctor@localhost'];
  const env = { GIT_INDEX_FILE: path.join(folder, 'index') };
  try {
    git(root, ['read-tree', parent], { env });
    for (const patch of patches) git(root, ['apply', '--cached', '--exclude=*.draft/*', patch], { env });
    const tree = git(root, ['write-tree'], { env });
    if (tree === git(root, ['rev-parse', `${parent}^{tree}`])) return undefined;
    return git(root, [...identity, 'commit-tree', tree, '-p', parent, '-m', title]);
  } catch (error) {
    throw new ProctorError(
      `the patch does not fit the pull request's head: ${firstLine(messageOf(error))}.`,
      'Commit and push your changes, and run it again.',
    );
  } finally {
    await remove();
  }
}

function push({ token, repository }: GitHub, { root, branch }: Fix, commit: string): void {
  const setting = `http.https://${repository.host}/.extraheader`;
  // A checkout that kept no credentials gets the token for this one command, and for GitHub's own host only.
  const lent = !tryGit(root, ['config', '--get', setting]) &&
    process.env.GITHUB_ACTIONS && {
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: setting,
      GIT_CONFIG_VALUE_0: `AUTHORIZATION: basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`,
    };
  const env = { GIT_TERMINAL_PROMPT: '0', ...lent };
  try {
    if (git(root, ['ls-remote', 'origin', `refs/heads/${branch}`], { env })) return;
    git(root, ['push', '--quiet', '--no-verify', 'origin', `${commit}:refs/heads/${branch}`], { env });
  } catch (error) {
    throw new ProctorError(firstLine(messageOf(error)), 'In a workflow, give the job "contents: write".');
  }
}

/** Gives the pull request's URL, if there was anything to push. A second call for the same branch finds the first one's. */
export async function openFix(github: GitHub, fix: Fix): Promise<string | undefined> {
  github.requireToken();
  const { branch, target, title, body } = fix;
  const query = `pulls?state=open&head=${encodeURIComponent(`${github.repository.owner}:${branch}`)}`;
  const opened = async (): Promise<z.infer<typeof OpenedSchema> | undefined> =>
    (await github.list(query, OpenedSchema)).find(({ head }) => head.ref === branch);
  const earlier = await opened();
  if (earlier) return earlier.html_url;
  const commit = await commitPatches(fix);
  if (!commit) return undefined;
  push(github, fix, commit);
  return (await github.write('POST', 'pulls', { title, body, head: branch, base: target }, OpenedSchema, opened))
    .html_url;
}
