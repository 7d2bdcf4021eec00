// Gives a side a git repository of its own, which reads the user's objects and can change nothing of theirs.
import fs from 'node:fs';
import path from 'node:path';
import { git, tryGit } from '../../change/git.js';
import { writeWhole } from '../../core/system/files.js';
import { remove } from './mirror.js';

/** Build tools ask git for the branch, the commit and what is ignored. Both sides get the user's answers. */
export function imitateRepository(source: string, root: string): void {
  const asked = tryGit(source, ['rev-parse', '--git-common-dir', '--git-path', 'index', '--show-object-format']);
  if (!asked) return;
  const [common = '', index = '', format] = asked.split('\n');
  const own = (file: string): string => path.join(root, '.git', file);
  const branch = tryGit(source, ['symbolic-ref', '-q', 'HEAD']);
  const sha = tryGit(source, ['rev-parse', '-q', '--verify', 'HEAD']);
  remove(own(''));
  git(root, ['init', '-q', '--template=', `--object-format=${format}`]);
  writeWhole(own('objects/info/alternates'), `${path.resolve(source, common, 'objects')}\n`);
  for (const [from, to] of [
    [index, 'index'],
    ...['shallow', 'info/exclude'].map((file) => [`${common}/${file}`, file]),
  ])
    if (fs.existsSync(path.resolve(source, from as string)))
      writeWhole(own(to as string), fs.readFileSync(path.resolve(source, from as string)));
  if (branch && sha) writeWhole(own(branch), `${sha}\n`);
  if (branch ?? sha) writeWhole(own('HEAD'), `${branch ? `ref: ${branch}` : sha}\n`);
}
