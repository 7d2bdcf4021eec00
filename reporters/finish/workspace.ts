// What triage needs to know of the project on disk: its commit, its change and its source files.
import path from 'node:path';
import type { Change, ChangedFile } from '../../src/change/change.js';
import { isOutsideApp } from '../../src/change/file-roles.js';
import { gitRoot, tryGit } from '../../src/change/git.js';
import type { Results } from '../../src/runs/results.js';
import { readText, relativePath } from '../../src/system/files.js';
import type { AppHunk } from '../../src/triage/failure.js';

export class Workspace {
  private readonly texts = new Map<string, string | undefined>();
  private readonly splitTexts = new Map<string, string[]>();

  /** The git root, inside a repository. */
  readonly root: string | undefined;

  constructor(readonly dir: string) {
    this.root = gitRoot(dir);
  }

  read(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, readText(path.resolve(this.dir, file)));
    return this.texts.get(file);
  }

  lines(file: string): string[] {
    const lines = this.splitTexts.get(file) ?? this.read(file)?.split('\n') ?? [];
    this.splitTexts.set(file, lines);
    return lines;
  }

  subject(): Results['subject'] {
    const [head_sha, name] = tryGit(this.dir, ['rev-parse', 'HEAD', '--abbrev-ref', 'HEAD'])?.split('\n') ?? [];
    if (!head_sha || !name) return undefined;
    const pullRequest = /^refs\/pull\/(\d+)\//.exec(process.env.GITHUB_REF ?? '')?.[1];
    return {
      branch: process.env.GITHUB_HEAD_REF || name,
      head_sha,
      pr_number: pullRequest ? Number(pullRequest) : null,
    };
  }

  declaredPackages(): string[] {
    try {
      const { dependencies, devDependencies } = JSON.parse(this.read('package.json') ?? '{}');
      return Object.keys({ ...dependencies, ...devDependencies });
    } catch {
      return [];
    }
  }

  /** Since the commit at which the red tests last passed, else since the default branch. Triage can do without. */
  async change(lastGreenSha: string | undefined): Promise<Change | undefined> {
    if (!this.root) return undefined;
    const { readChange } = await import('../../src/change/read-change.js');
    const since = (base?: string): Promise<Change | undefined> =>
      readChange({ cwd: this.dir, base }).catch(() => undefined);
    return (lastGreenSha ? await since(lastGreenSha) : undefined) ?? since();
  }
}

/** A change with its paths relative to the project, and the app's hunks apart from the tests'. */
export interface ChangeView {
  hunks: AppHunk[];
  hunksByFile: Map<string, AppHunk[]>;
  removedFiles: string[];
}

export function viewOf(change: Change | undefined, projectDir: string, testFiles: Set<string>): ChangeView {
  const local = (file: string): string => relativePath(projectDir, path.join(change?.root ?? projectDir, file));
  const files = change?.files ?? [];
  // A picture or a renamed file has no hunk, and is a change all the same.
  const hunksOf = ({ path: file, hunks }: ChangedFile): AppHunk[] =>
    (hunks.length > 0 ? hunks : [{ added: [], removed: [] }]).map(({ added, removed }) => ({
      file: local(file),
      added,
      removed,
    }));
  return {
    hunks: files.filter((file) => !isOutsideApp(file.path) && !testFiles.has(local(file.path))).flatMap(hunksOf),
    hunksByFile: new Map(files.map((file) => [local(file.path), hunksOf(file)])),
    removedFiles: files.flatMap((file) =>
      file.status === 'deleted' || file.status === 'renamed' ? [local(file.oldPath ?? file.path)] : [],
    ),
  };
}
