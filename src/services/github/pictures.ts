// A comment can show only pictures that have an address, and GitHub has no API for attachments. So they are stored
// in the repository, in a commit of their own under a ref that is no branch: no clone fetches it and no workflow runs.
import { lstatSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { ProctorError } from '../../core/system/errors.js';
import { isInside } from '../../core/system/files.js';
import { type GitHub, GitHubError } from './client.js';
import type { Pull } from './pull-requests.js';

const MOST_PICTURES = 30;
const LARGEST_PICTURE = 2_000_000;
const PICTURE_PATH = /^[\w/-][\w./-]*\.(png|jpe?g)$/;

const ObjectSchema = z.object({ sha: z.string().regex(/^[\da-f]+$/) });

/** Gives the address of each of `refs`, which are paths in `runDir`. They replace those of the comment's last run. */
export async function uploadPictures(
  github: GitHub,
  pull: Pull,
  key: string,
  runDir: string,
  refs: string[],
): Promise<Map<string, string>> {
  const isFit = (ref: string): boolean => {
    const file = path.resolve(runDir, ref);
    if (!PICTURE_PATH.test(ref) || !isInside(runDir, file)) return false;
    const stats = lstatSync(file, { throwIfNoEntry: false });
    return stats?.isFile() === true && stats.size <= LARGEST_PICTURE;
  };
  const chosen = refs.filter(isFit).slice(0, MOST_PICTURES);
  if (chosen.length === 0) return new Map();
  try {
    const sha = await commitPictures(github, runDir, chosen, `Pictures for pull request ${pull.number}`);
    await moveRef(github, `proctor/pictures/${pull.number}${key && `-${key.replace(/\W+/g, '_').slice(0, 100)}`}`, sha);
    // In a private repository this form of address works for whoever may read it.
    const folder = `${pull.html_url.replace(/\/pull\/\d+$/, '')}/blob/${sha}`;
    return new Map(chosen.map((ref) => [ref, `${folder}/${ref}?raw=true`]));
  } catch (error) {
    if (!(error instanceof GitHubError) || ![403, 404].includes(error.status)) throw error;
    throw new ProctorError(error.message, 'In a workflow, give the job "contents: write".');
  }
}

async function commitPictures(github: GitHub, runDir: string, refs: string[], message: string): Promise<string> {
  const create = async (kind: string, body: object): Promise<string> =>
    (await github.write('POST', `git/${kind}`, body, ObjectSchema)).sha;
  const tree = [];
  // One after the other, as GitHub asks of writes.
  for (const ref of refs) {
    const sha = await create('blobs', { content: readFileSync(path.join(runDir, ref), 'base64'), encoding: 'base64' });
    tree.push({ path: ref, mode: '100644', type: 'blob', sha });
  }
  return create('commits', { message, tree: await create('trees', { tree }), parents: [] });
}

async function moveRef(github: GitHub, name: string, sha: string): Promise<void> {
  try {
    await github.write('POST', 'git/refs', { ref: `refs/${name}`, sha }, z.object({}));
  } catch (error) {
    const exists = error instanceof GitHubError && error.status === 422;
    if (!exists) throw error;
    await github.write('PATCH', `git/refs/${name}`, { sha, force: true }, z.object({}));
  }
}
