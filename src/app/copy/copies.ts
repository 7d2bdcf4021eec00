// The two copies of the repository that the sides run in. They are kept between runs and brought up to date in place,
// so that build caches stay warm. The user's folder is only read.
import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../core/system/digest.js';
import { ProctorError, systemFault } from '../../core/system/errors.js';
import { isInside, readText, relativePath, writeWhole } from '../../core/system/files.js';
import type { Progress } from '../../core/system/progress.js';
import type { Project } from '../../project/project.js';
import type { SideName } from '../side.js';
import { type FileVersion, filesAt } from './base-files.js';
import { link, listFiles, type MirrorRules, mirror, remove, stampOf } from './mirror.js';
import { providePackages, shareTestTools } from './packages.js';
import { type CopiesFolder, cacheFolder, claimCopiesFolder } from './places.js';
import { imitateRepository } from './repository.js';
import { suiteTest } from './suite-files.js';
import { isApart, isOutput, surveyUnversioned, type Unversioned } from './unversioned.js';

export interface CopyOptions {
  /** The base commit. */
  base: string | null;
  /** Texts that the head has in place of the user's. `null` deletes the file. */
  replaced?: Map<string, string | null>;
  /** Makes the base the head with these texts in place, and not the base commit. */
  baseTexts?: Map<string, string | null>;
  /** The text of all that starts the app. */
  commands: string;
  notes: Set<string>;
  progress: Progress;
  /** The sides are no longer needed. */
  signal?: AbortSignal;
}

export class Copies {
  readonly unversioned: Unversioned;
  /** The app's files in which the base differs. */
  readonly differing = new Map<string, FileVersion>();
  private readonly place: CopiesFolder;
  private readonly owners = new Set<string>();
  private readonly caches: string;
  private readonly ready = new Map<SideName, Promise<string>>();
  private readonly followed = new Map<SideName, Map<string, fs.Stats>>();
  private baseFault: ProctorError | undefined;

  /** Both are taken at one moment, so that what the user saves meanwhile is no difference. */
  constructor(
    private readonly project: Project,
    private readonly options: CopyOptions,
  ) {
    this.caches = relativePath(project.root, path.dirname(cacheFolder('sides')));
    this.unversioned = surveyUnversioned(project.root);
    for (const note of this.unversioned.notes) options.notes.add(note);
    this.place = claimCopiesFolder(project);
    const files = listFiles(project.root, (file) => this.isLeftOut(file));
    this.followed.set('head', files).set('base', files);
    try {
      this.lay('head', project.root, 'head', versionsOf(project.root, options.replaced));
    } catch (error) {
      this.release();
      throw cannotCopy(error);
    }
    try {
      if (options.base) this.layBase(options.base);
      else this.baseFault = new ProctorError('there is no base commit');
    } catch (error) {
      if (!(error instanceof ProctorError)) {
        this.release();
        throw cannotCopy(error);
      }
      this.baseFault = error;
    }
  }

  rootOf(name: SideName): string {
    return this.place.rootOf(name);
  }

  /** The side's root, with its packages in place. */
  async prepare(name: SideName): Promise<string> {
    if (name === 'base' && this.baseFault) throw this.baseFault;
    const { project, options } = this;
    const root = this.rootOf(name);
    const differing = name === 'base' ? this.differing : new Map();
    const { environments } = this.unversioned;
    const provide = (): Promise<void> =>
      providePackages({ ...options, project, root, owners: [...this.owners], environments, differing });
    if (!this.ready.has(name))
      this.ready.set(
        name,
        provide().then(
          () => root,
          (error) => Promise.reject(cannotCopy(error)),
        ),
      );
    return this.ready.get(name) as Promise<string>;
  }

  /** Brings over what the user, or proctor, has saved since: the suite's files, or at head perhaps all. Gives them. */
  follow(name: SideName, what: 'suite' | 'all'): string[] {
    const { project, options } = this;
    const before = this.followed.get(name) as Map<string, fs.Stats>;
    const now = listFiles(project.root, (file) => this.isLeftOut(file));
    const isOfSuite = suiteTest(project, options.commands);
    const isIgnored = (file: string): boolean => this.unversioned.ignored.some((one) => isInside(one, file));
    const edited = [...new Set([...before.keys(), ...now.keys()])].filter(
      (file) =>
        stampOf(before.get(file)) !== stampOf(now.get(file)) &&
        (isOfSuite(file, !before.has(file)) || (what === 'all' && !isIgnored(file))),
    );
    const after = new Map(before);
    for (const file of edited) {
      const stats = now.get(file);
      if (stats) after.set(file, stats);
      else after.delete(file);
      fs.mkdirSync(path.dirname(path.join(this.rootOf(name), file)), { recursive: true });
      mirror(file, this.rules(project.root, name));
    }
    this.followed.set(name, after);
    shareTestTools(project.root, this.rootOf(name), [...this.owners]);
    return edited;
  }

  release(): void {
    this.place.release();
  }

  private isLeftOut(file: string): boolean {
    return isApart(file) || this.unversioned.leftOut.has(file) || file === this.caches;
  }

  private isPackages(file: string): boolean {
    return isApart(file) || this.unversioned.environments.includes(file);
  }

  private rules(from: string, name: SideName): MirrorRules {
    return {
      roots: { from, to: this.rootOf(name) },
      skips: (file) => {
        if (/(^|\/)(node_modules|\.pnp\.cjs)$/.test(file)) this.owners.add(path.posix.dirname(file));
        return this.isLeftOut(file);
      },
      keeps: (file) => this.isPackages(file) || isOutput(file),
      follows: () => true,
      onUnreadable: (file) => this.options.notes.add(`The sides run without ${file}, which you may not read.`),
    };
  }

  /** `key` names the sources. Where it has changed since the last run, build output and caches are deleted. */
  private lay(name: SideName, from: string, key: string, own = new Map<string, FileVersion>()): void {
    const root = this.rootOf(name);
    const stateFile = path.join(root, '..', 'state');
    const [lastKey, ...replaced] = readText(stateFile)?.split('\0') ?? [];
    // The last run's own versions have the time of the user's file and may have its size, so they would pass for it.
    for (const file of replaced) if (!own.has(file) && isPlainPath(root, file)) remove(path.join(root, file));
    writeWhole(stateFile, [key, ...own.keys()].join('\0'));
    const rules = this.rules(from, name);
    mirror('', {
      ...rules,
      skips: (file) => rules.skips(file) || own.has(file),
      keeps: (file) => (lastKey === key ? rules.keeps(file) : this.isPackages(file)),
    });
    for (const [file, version] of own) {
      if (version) writeVersion(root, file, version, path.join(from, file), name === 'base');
      if (version?.isLink) this.keepLinkInside(file, name);
    }
    for (const file of own.keys()) if (!own.get(file)) removeEmptyFolders(root, path.dirname(file));
    for (const owner of lastKey === key ? [] : this.owners)
      if (isPlainPath(root, `${owner}/node_modules/.cache`)) remove(path.join(root, owner, 'node_modules/.cache'));
    imitateRepository(this.project.root, root);
  }

  /** A link that only the base has may lead to the user's files, and a write would go through it. */
  private keepLinkInside(file: string, name: SideName): void {
    const [users, target] = [this.project.root, path.join(this.rootOf(name), file)];
    const leadsTo = path.resolve(users, path.dirname(file), fs.readlinkSync(target));
    if (isInside(users, leadsTo)) link(path.join(this.rootOf(name), path.relative(users, leadsTo)), target);
    else {
      remove(target);
      if (fs.existsSync(leadsTo) && !isInside(leadsTo, users))
        mirror(file, this.rules(users, name), fs.realpathSync(leadsTo));
    }
  }

  private layBase(sha: string): void {
    const { root } = this.project;
    const { baseTexts, commands } = this.options;
    const isOfSuite = suiteTest(this.project, commands);
    for (const [file, version] of baseTexts ? versionsOf(root, baseTexts) : filesAt(root, sha))
      if (!isOfSuite(file, version === null) && !this.isLeftOut(file)) this.differing.set(file, version);
    // The base's files have the head's times, so a build cache could take other texts for the ones it knows.
    this.lay('base', this.rootOf('head'), baseTexts ? digest(JSON.stringify([...baseTexts])) : sha, this.differing);
  }
}

function cannotCopy(error: unknown): unknown {
  const [cause] = systemFault(error) ?? [];
  if (!cause) return error;
  return new ProctorError(
    `cannot copy the project to ${cacheFolder('sides')}: ${cause}.`,
    'Your own files are as they were. Make room there, or set PROCTOR_CACHE_DIR to a folder that has some. The copies in it may be deleted.',
  );
}

function versionsOf(root: string, texts = new Map<string, string | null>()): Map<string, FileVersion> {
  const inside = [...texts].filter(([file]) => isInside(root, path.resolve(root, file)));
  return new Map(inside.map(([file, text]) => [file, text === null ? null : { content: Buffer.from(text) }]));
}

/** Whether no link lies on the way to it, through which a write could leave the copy. */
function isPlainPath(root: string, file: string): boolean {
  const folder = path.dirname(path.join(root, file));
  return fs.existsSync(folder) && fs.realpathSync(folder) === folder && fs.statSync(folder).isDirectory();
}

function writeVersion(
  root: string,
  file: string,
  version: NonNullable<FileVersion>,
  atHead: string,
  keepsTime: boolean,
): void {
  const target = path.join(root, file);
  for (let folder = path.dirname(target); folder !== root; folder = path.dirname(folder))
    if (fs.existsSync(folder) && !fs.lstatSync(folder).isDirectory()) remove(folder);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  remove(target);
  if (version.isLink) {
    fs.symlinkSync(version.content.toString(), target);
    return;
  }
  const stats = fs.existsSync(atHead) ? fs.statSync(atHead) : undefined;
  const isExecutable = version.isExecutable ?? ((stats?.mode ?? 0) & 0o100) > 0;
  fs.writeFileSync(target, version.content, { mode: isExecutable ? 0o755 : 0o644 });
  if (stats && keepsTime) fs.utimesSync(target, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

/** A folder that only the head has may be a route by its mere name. */
function removeEmptyFolders(root: string, folder: string): void {
  const full = path.join(root, folder);
  if (folder === '.' || !isPlainPath(root, `${folder}/any`) || fs.readdirSync(full).length > 0) return;
  remove(full);
  removeEmptyFolders(root, path.dirname(folder));
}
