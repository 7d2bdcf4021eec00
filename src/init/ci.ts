// init --ci: GitHub workflows for pull requests and merge queues, forks and preview deployments, or a GitLab job.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { migratorOf } from '../app/data/migrations.js';
import { gitRoot, tryGit } from '../change/git.js';
import { ProctorError } from '../core/system/errors.js';
import { readText, relativePath } from '../core/system/files.js';
import { NewFiles } from '../core/system/new-files.js';
import { findProject } from '../project/find-project.js';
import { declaredPackage, foldersUpTo, LOCKFILES } from '../project/package-json.js';
import { gitlabPipeline } from './gitlab-pipeline.js';
import type { Initialized, InitOptions } from './init.js';
import { servicesOf } from './services.js';
import { type CiProject, workflowTexts } from './workflows.js';

export async function initCi(options: InitOptions & { provider?: 'github' | 'gitlab' }): Promise<Initialized> {
  const { dir, root } = findProject(options);
  if (!gitRoot(dir))
    throw new ProctorError(`${dir} is not in a git repository.`, "Run it inside your project's checkout.");
  const folders = foldersUpTo(dir, root);
  const nearest = (names: string[]): string | undefined =>
    folders.flatMap((folder) => names.map((name) => path.join(folder, name))).find((file) => existsSync(file));
  const fromRoot = (place: string): string => relativePath(root, place) || '.';
  const lockfile = nearest(Object.keys(LOCKFILES));
  const nodeFile = nearest(['.nvmrc', '.node-version']);
  const installed = nearest(['node_modules/proctor']);
  const declared = declaredPackage(dir, root, 'proctor');
  const remoteHead = tryGit(root, ['symbolic-ref', '--short', 'refs/remotes/origin/HEAD'])?.replace(/^origin\//, '');
  const host =
    /^(?:\w+:\/\/)?(?:[^@/]+@)?([\w-]+(?:\.[\w-]+)+)[:/]/.exec(
      tryGit(root, ['remote', 'get-url', 'origin']) ?? '',
    )?.[1] ?? '';
  const hasPipeline = existsSync(path.join(root, '.gitlab-ci.yml'));
  const isGitLab = options.provider
    ? options.provider === 'gitlab'
    : /gitlab/i.test(host) || (hasPipeline && !/github/i.test(host));
  const services = servicesOf(folders);
  const migrator = services.length > 0 ? migratorOf([dir], dir, [], {}) : undefined;
  const project: CiProject = {
    hasLfs: Boolean(tryGit(root, ['grep', '-l', 'filter=lfs', '--', '*.gitattributes'])),
    hasSubmodules: existsSync(path.join(root, '.gitmodules')),
    isEnterprise: host !== '' && !/(^|\.)(github|ghe)\.com/i.test(host),
    services,
    dataCommands: [migrator?.migrate, migrator?.seed].flatMap((step) => step?.command ?? []),
    projectFolder: fromRoot(dir),
    installFolder: fromRoot(lockfile ? path.dirname(lockfile) : (declared?.folder ?? dir)),
    packageFolder: fromRoot(installed ? path.resolve(installed, '../..') : (declared?.folder ?? dir)),
    manager: LOCKFILES[path.basename(lockfile ?? '')] ?? 'npm',
    hasLockfile: lockfile !== undefined,
    nodeFile: nodeFile && fromRoot(nodeFile),
    defaultBranch:
      remoteHead ??
      ['main', 'master'].find((name) => tryGit(root, ['rev-parse', '--verify', '-q', `refs/heads/${name}`])) ??
      'main',
  };
  const ownFile =
    hasPipeline && !readText(path.join(root, '.gitlab-ci.yml'))?.includes('\nproctor:')
      ? '.gitlab/proctor.yml'
      : '.gitlab-ci.yml';
  const texts = isGitLab ? { [ownFile]: gitlabPipeline(project) } : workflowTexts(project);

  const shown = (file: string): string => relativePath(options.cwd, file);
  const files = Object.entries(texts).map(([name, text]) => ({
    file: path.join(root, isGitLab ? '' : '.github/workflows', name),
    text,
  }));
  const fresh = files.filter(({ file }) => !existsSync(file));
  const notes = files
    .filter((one) => !fresh.includes(one))
    .map(
      ({ file, text }) =>
        `${shown(file)} is there already${readText(file) === text ? '' : ' and differs'}, so it was left as it is.`,
    );
  const written = fresh.map(({ file }) => shown(file));
  if (written.length > 0 && !(await (options.confirm?.(written) ?? true)))
    return { format: 1, written: [], notes: ['Nothing was written.'], next: null };
  const created = new NewFiles();
  try {
    for (const { file, text } of fresh) created.add(file, text);
    created.keep(fresh.map(({ file }) => file));
  } finally {
    await created.undo();
  }
  if (isGitLab && ownFile !== '.gitlab-ci.yml') notes.push(`Add "include: ${ownFile}" to .gitlab-ci.yml.`);
  if (isGitLab && services.some(({ debian }) => !debian))
    notes.push('The job starts no MongoDB. Add one that answers on localhost.');
  if (nearest(['.pnp.cjs']))
    notes.push('The jobs need a node_modules folder. Set YARN_NODE_LINKER to node-modules in their environment.');
  if (!declared || /^(git\+)?(file|link):(\/|\.\.)/.test(declared.version))
    notes.push(
      'The workflows install proctor from package.json. Commit its tarball to this repository, and install it from there.',
    );
  return { format: 1, written, notes, next: null };
}
