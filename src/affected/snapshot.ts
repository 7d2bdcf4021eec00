// The repository's files as they were when tests ran: a commit, and what was not committed. Nothing is written to .git.

import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { kindOf } from '../change/file-roles.js';
import { commitOf, git, tryGit, untrackedFiles } from '../change/git.js';
import { digest } from '../core/system/digest.js';
import { decodeText } from '../core/system/files.js';
import { foldersUpTo } from '../project/package-json.js';

const LARGEST_KEPT = 300_000;
/** Stands for a file that was saved while the tests ran, and equals no digest. */
const IN_FLUX = '?';

export const TreeSnapshotSchema = z.object({
  sha: z.string().regex(/^[0-9a-f]{40,64}$/),
  /** By path from the git root. A deleted file has no digest, and only source keeps its text. */
  edits: z.record(z.string(), z.object({ digest: z.string().optional(), text: z.string().optional() })),
  /** A digest of the .env files, which git does not see. */
  env: z.string(),
});
export type TreeSnapshot = z.infer<typeof TreeSnapshotSchema>;

/** `null` is a file that does not exist, and `undefined` one whose text is not known. */
export type FileText = string | null | undefined;

function bytesOf(file: string): Buffer | undefined {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
}

function digestOf(bytes: Buffer | undefined): string | undefined {
  return bytes && digest(bytes);
}

function plain(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r+\n/g, '\n');
}

export function differingFrom(root: string, sha: string): string[] {
  const args = ['diff', '--name-only', '-z', '--no-renames', '--no-relative', '--ignore-submodules=dirty', sha, '--'];
  const tracked = git(root, ['-c', 'diff.autoRefreshIndex=true', ...args]).split('\0');
  return [...new Set([...tracked, ...untrackedFiles(root)])].filter(Boolean);
}

export function envDigest(projectDir: string, root: string): string {
  const files = foldersUpTo(projectDir, root).flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^\.env(\.(?!example|sample).+)?$/.test(name))
      .map((name) => bytesOf(path.join(folder, name)) ?? Buffer.alloc(0)),
  );
  return digestOf(Buffer.concat(files)) ?? '';
}

export function takeSnapshot(root: string, projectDir: string, testsBegan: number): TreeSnapshot | undefined {
  const sha = commitOf(root, 'HEAD');
  if (!sha) return undefined;
  const edits = differingFrom(root, sha).map((name) => {
    const file = path.join(root, name);
    const bytes = bytesOf(file);
    const isSource = ['code', 'template'].includes(kindOf(name));
    if (bytes && isSource && lstatSync(file).mtimeMs > testsBegan) return [name, { digest: IN_FLUX }];
    const text = bytes && isSource && bytes.length < LARGEST_KEPT ? plain(decodeText(bytes)) : undefined;
    return [name, { digest: digestOf(bytes), text }];
  });
  return { sha, edits: Object.fromEntries(edits), env: envDigest(projectDir, root) };
}

/** The files that differ from the snapshot now. Undefined where this clone lacks its commit. */
export function changedSince(root: string, { sha, edits }: TreeSnapshot): string[] | undefined {
  if (!commitOf(root, sha)) return undefined;
  return [...new Set([...differingFrom(root, sha), ...Object.keys(edits)])].filter(
    (file) => !Object.hasOwn(edits, file) || edits[file]?.digest !== digestOf(bytesOf(path.join(root, file))),
  );
}

export function textAtCommit(root: string, sha: string, file: string): FileText {
  const text = tryGit(root, ['cat-file', 'blob', `${sha}:${file}`]);
  return text === undefined ? null : plain(`${text}\n`);
}

export function textInSnapshot(root: string, { sha, edits }: TreeSnapshot, file: string): FileText {
  if (!Object.hasOwn(edits, file)) return textAtCommit(root, sha, file);
  return edits[file]?.digest === undefined ? null : edits[file]?.text;
}

export function textOnDisk(root: string, file: string): FileText {
  const bytes = bytesOf(path.join(root, file));
  return bytes ? plain(decodeText(bytes)) : null;
}
