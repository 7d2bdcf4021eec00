// Runs the project's own suite as `playwright test` would, with our fixtures and our reporter.

import path from 'node:path';
import type { Reruns } from '../../reporters/finish/diagnoses.js';
import { finishRun } from '../../reporters/finish/finish-run.js';
import { keyOf, type RunRecord, type TestRecord } from '../../reporters/record/record.js';
import { writeRun } from '../../reporters/write-run.js';
import type { Selection } from '../affected/select.js';
import type { App } from '../app/app.js';
import type { Regression } from '../blame/blame.js';
import { type Change, readChange } from '../change/read-change.js';
import type { Results } from '../core/runs/results.js';
import { createRun } from '../core/runs/run-folder.js';
import { RECORD_MAP } from '../core/runs/test-reach.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { relativePath, writeWhole } from '../core/system/files.js';
import { refuseIfLocked, withLock } from '../core/system/lock.js';
import type { Progress } from '../core/system/progress.js';
import { evidenceTsconfig } from '../playwright-internals/evidence-tsconfig.js';
import { findProject, type ProjectPlace } from '../project/find-project.js';
import { findPlaywright } from '../project/playwright-install.js';
import { loadProject, type Project } from '../project/project.js';
import { type BaseWork, renderDraftsAtBase, rerunRedTests, runAtHead } from './at-base.js';
import { optionIn, runInView } from './in-view.js';
import { recorded } from './recorded.js';

export interface SuiteOptions {
  cwd: string;
  config?: string;
  base?: string;
  /** Run only the tests that the change can reach. */
  affected?: boolean;
  /** Find the hunk behind each test that passes at base and fails at head. */
  blame?: boolean;
  /** Whether to record the coverage map; true by default. */
  map?: boolean;
  /** For `playwright test`. */
  args: string[];
  /** For `run`: proctor starts the app itself, and leaves out the drafts, which have been run already. */
  hosted?: { project: Project; change: Change; app?: App };
  progress: Progress;
}

export interface SuiteRun {
  /** Absent after `--list`. */
  results?: Results;
  isSaved?: boolean;
  exitCode: 0 | 1 | 2;
  /** The red tests that pass at base, where that was tried. */
  regressions?: Regression[];
}

export async function runSuite(options: SuiteOptions): Promise<SuiteRun> {
  const { cwd, config, base, affected, blame, args, hosted } = options;
  const place = hosted?.project ?? findProject({ cwd, config });
  findPlaywright(place.dir);
  // Before any test runs, so that a mistyped base costs no time.
  const needsChange = base !== undefined || affected || blame;
  const change = hosted?.change ?? (needsChange ? await readChange({ cwd: place.dir, base }) : undefined);
  if (affected && optionIn(args, '--test-list-invert') !== undefined)
    throw new ProctorError('--affected and --test-list-invert both name tests to leave out.', 'Pass one of them.');
  const usesBase = change !== undefined && !args.includes('--list') && (base !== undefined || blame || hosted);
  const [scratch, remove] = temporaryFolder();
  try {
    const job = { ...options, place, change, scratch };
    if (usesBase) return await withLock(place.dir, () => carryOut(job, true));
    if (!args.includes('--list')) refuseIfLocked(place.dir);
    return await carryOut(job, false);
  } finally {
    await remove();
  }
}

interface SuiteJob extends SuiteOptions {
  place: ProjectPlace;
  change: Change | undefined;
  scratch: string;
}

async function carryOut(job: SuiteJob, usesBase: boolean): Promise<SuiteRun> {
  const { cwd, place, change, hosted, scratch, progress } = job;
  const ownTsconfig = optionIn(job.args, '--tsconfig');
  const tsconfig = tsconfigFor(place, ownTsconfig && path.resolve(cwd, ownTsconfig), progress);
  const notes = hosted ? [] : [...(change?.notes ?? [])];
  const run = usesBase ? createRun(place.dir) : undefined;
  const timeout = optionIn(job.args, '--timeout');
  const work: BaseWork | undefined = run && {
    projectDir: place.dir,
    configFile: place.configFile,
    project: hosted?.project,
    app: hosted?.app,
    baseSha: change?.baseSha ?? null,
    runDir: run.dir,
    tsconfig,
    args: timeout ? [`--timeout=${timeout}`] : [],
    progress,
    notes,
  };
  if (work && !hosted) await renderDraftsAtBase(work);

  const args = [...job.args];
  const selection = change && job.affected ? await select(job, change, args, notes) : undefined;
  const env = { [RECORD_MAP]: job.map === false ? '' : '1' };
  let code = 0;
  const record =
    work && hosted
      ? await runAtHead(hosted.project, { ...work, args }, scratch, env)
      : await recorded(async (own) => {
          const all = [...args, ...(tsconfig ? [`--tsconfig=${tsconfig}`] : [])];
          code = await runInView(place, findPlaywright(place.dir), all, { ...env, ...own });
        });
  if (args.includes('--list')) return { exitCode: code === 0 ? 0 : 2 };
  if (!record) throw new ProctorError('Playwright did not run the tests.', 'Its own message, above, says why.');
  if (hosted) code = record.status === 'passed' ? 0 : 1;
  for (const test of selection ? record.tests : []) {
    const file = relativePath(place.root, path.resolve(place.dir, test.file));
    test.chosen = selection?.reasonFor({ ...test, file }, test.isSetUp);
  }

  const red = record.tests.filter(({ outcome }) => outcome === 'failed');
  const reruns = work && red.length > 0 ? await rerunRedTests(red, work) : undefined;
  const finished = await finishRun(record, { run, change, reruns, notes, warn: progress });
  let { results } = finished;
  const regressions = reruns ? regressionsOf(record, results, reruns, place.dir) : [];
  if (job.blame && change && work && finished.runDir) {
    const { withBlame } = await import('../blame/blame.js');
    if (red.length > 0 && regressions.length === 0)
      results.notes.push('No hunk is blamed: no red test was seen to pass at base and to fail again at head.');
    const project = await loadProject({ cwd: place.dir, config: place.configFile });
    results = writeRun(work.runDir, await withBlame(results, regressions, { ...work, project, change }));
  }
  const couldNotTest = code !== 0 && results.summary.total === 0;
  const exitCode = couldNotTest ? 2 : code === 0 ? 0 : 1;
  return { results, isSaved: finished.runDir !== undefined, exitCode, regressions };
}

/** Adds to `args` what leaves the other tests out. */
async function select(job: SuiteJob, change: Change, args: string[], notes: string[]): Promise<Selection> {
  const { selectAffected } = await import('../affected/select.js');
  const selection = selectAffected(job.place, change);
  job.progress(selection.summary);
  if (args.includes('--list')) for (const line of selection.explanation) job.progress(line);
  notes.push(selection.summary);
  if (selection.leftOut.length > 0) {
    const list = path.join(job.scratch, 'left-out.txt');
    writeWhole(list, `${selection.leftOut.join('\n')}\n`);
    args.push(`--test-list-invert=${list}`, '--pass-with-no-tests');
  }
  return selection;
}

function regressionsOf({ tests }: RunRecord, { items }: Results, reruns: Reruns, projectDir: string): Regression[] {
  const ended = (among: TestRecord[], test: TestRecord, outcome: string): TestRecord | undefined =>
    among.find((other) => keyOf(other) === keyOf(test) && other.outcome === outcome);
  return tests.flatMap((test, index) => {
    const [item, green] = [items[index], ended(reruns.base, test, 'passed')];
    if (!item || !green || test.outcome !== 'failed' || !ended(reruns.head, test, 'failed')) return [];
    const loaders = test.entrance === test.file ? [] : [path.resolve(projectDir, test.entrance)];
    return [{ item, titles: test.titles, loaders, greenMs: green.duration_ms }];
  });
}

function tsconfigFor(place: ProjectPlace, own: string | undefined, warn: Progress): string | undefined {
  try {
    return evidenceTsconfig(place, own);
  } catch (error) {
    warn(`The tests run without console and network evidence: ${messageOf(error)}`);
    return own;
  }
}
