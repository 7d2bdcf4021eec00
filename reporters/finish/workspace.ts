// What triage needs to know of the project on disk: its commit and its source files.
import path from 'node:path';
import { gitRoot, tryGit } from '../../src/change/git.js';
import type { Results } from '../../src/core/runs/results.js';
import { readText } from '../../src/core/system/files.js';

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
}
