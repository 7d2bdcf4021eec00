// A second run with nothing changed gives the first one's results, without starting the app.

import { createHash } from 'node:crypto';
import { cpSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { listFiles, stampOf as sizeAndTime } from '../../src/app/copy/mirror.js';
import { isApart } from '../../src/app/copy/unversioned.js';
import { git, untrackedFiles } from '../../src/change/git.js';
import type { Results } from '../../src/core/runs/results.js';
import { type Run, readResults, runIds, runsFolder } from '../../src/core/runs/run-folder.js';
import { readText, writeJson } from '../../src/core/system/files.js';
import { syncLoaders } from '../../src/drafts/loaders.js';
import { listDrafts } from '../../src/drafts/store.js';
import type { Project } from '../../src/project/project.js';

const INPUTS = 'inputs.json';
const InputsSchema = z.object({ format: z.literal(1), stamp: z.string(), pages: z.number() });
const OUTPUT = /(^|\/)(\.proctor|\.draft[^/]*|test-results|playwright-report|blob-report)(\/|$)|\.log$/;
/** These differ from one shell, or one call, to the next. */
const PASSING_VARIABLE = /^(_|SHLVL|(OLD)?PWD|INIT_CWD|COLUMNS|LINES|(FORCE_|NO_)?COLOR|(TERM|TMUX|SSH|PW|npm)_?\w*)$/;
const LARGEST_HASHED = 1_000_000;

const hashOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

function stampOf(file: string): string {
  const stat = statSync(file, { throwIfNoEntry: false });
  if (stat?.isDirectory() && !isApart(file.replace(/[\\/]$/, '').replaceAll('\\', '/')))
    return hashOf([...listFiles(file, isApart)].map(([name, one]) => [name, sizeAndTime(one)]));
  return stat?.isFile() && stat.size <= LARGEST_HASHED
    ? createHash('sha256').update(readFileSync(file)).digest('hex')
    : `${stat?.size} ${stat?.mtimeMs}`;
}

/** What each file that differs from `baseSha` holds now, by its path from the git root. */
export function stampsOfEdits(root: string, baseSha: string | null): Map<string, string> {
  const tracked = baseSha ? git(root, ['diff', '--name-only', '--no-renames', '-z', baseSha, '--']).split('\0') : [];
  const files = [...tracked, ...untrackedFiles(root)].filter(Boolean);
  return new Map(files.map((file) => [file, stampOf(path.join(root, file))]));
}

/** All that a run's outcome depends on, as far as it lies on this machine's disk. */
export class RunInputs {
  private readonly atStart: string;

  constructor(
    private readonly project: Project,
    baseSha: string | null,
    asked: unknown,
  ) {
    const variables = Object.entries(project.config.env).filter(([name]) => !PASSING_VARIABLE.test(name));
    const ownBuild = statSync(fileURLToPath(import.meta.url)).mtimeMs;
    const edits = [...stampsOfEdits(project.root, baseSha)];
    this.atStart = hashOf([baseSha, edits, asked, variables.sort(), project.playwright.version, ownBuild]);
  }

  remember(run: Run, pages: number): void {
    writeJson(path.join(run.dir, INPUTS), { format: 1, stamp: this.stamp(), pages });
  }

  /** The results of an earlier run with these inputs. Its files are copied into `run`. */
  recall(run: Run): { results: Results; pages: number } | undefined {
    const { dir } = this.project;
    const stamp = this.stamp();
    for (const id of runIds(dir).reverse()) {
      const folder = path.join(runsFolder(dir), id);
      const text = readText(path.join(folder, INPUTS));
      if (!text?.includes(stamp)) continue;
      try {
        const { pages } = InputsSchema.parse(JSON.parse(text));
        const results = readResults(dir, id);
        cpSync(folder, run.dir, { recursive: true, filter: (file) => !/(inputs|results)\.json$/.test(file) });
        syncLoaders(this.project);
        const note = `Nothing has changed since run ${id}, so these are its results. --fresh runs the app again.`;
        return { results: { ...results, run_id: run.id, notes: [note, ...results.notes] }, pages };
      } catch {
        return undefined;
      }
    }
    return undefined;
  }

  /** A run itself leaves drafts, so these count as they are at its end. */
  private stamp(): string {
    const { root, dir } = this.project;
    const ignored = git(root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'])
      .split('\0')
      .filter((file) => file && !OUTPUT.test(file));
    const drafts = listDrafts(dir).map(({ name, file, record }) => [name, stampOf(file), record?.proof]);
    return hashOf([this.atStart, ignored.map((file) => [file, stampOf(path.join(root, file))]), drafts]);
  }
}
