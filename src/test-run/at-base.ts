// The suite on an app that proctor starts: at head for `run`; at base for the drafts' pictures and the red tests.

import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Reruns } from '../../reporters/finish/diagnoses.js';
import { keyOf, type RunRecord, type TestRecord } from '../../reporters/record/record.js';
import { type App, openApp, type Side } from '../app/app.js';
import { isLocal } from '../app/ports.js';
import { basePicturesFolder, RECORD_BASE_PICTURES } from '../core/runs/base-pictures.js';
import { ProctorError } from '../core/system/errors.js';
import { readText } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { count, firstLine } from '../core/text/plain-text.js';
import { withLoaders } from '../drafts/run-drafts.js';
import { listDrafts } from '../drafts/store.js';
import { deployedUrl } from '../project/deployments.js';
import { loadProject, type Project } from '../project/project.js';
import { type RunOptions, runTests } from '../suite/run-tests.js';
import { REPORTER, recorded } from './recorded.js';

export interface BaseWork {
  projectDir: string;
  configFile: string | undefined;
  /** Where the caller has loaded it. */
  project?: Project;
  /** Sides that the caller has opened and will close. */
  app?: App;
  baseSha: string | null;
  runDir: string;
  tsconfig: string | undefined;
  /** Those of the user's Playwright arguments that change how a test runs. */
  args: string[];
  progress: Progress;
  /** Gets what could not be done, one sentence each. */
  notes: string[];
}

type RunOn = (side: Side['name'], options: Partial<RunOptions>) => Promise<TestRecord[]>;

async function withSides<T>(project: Project, work: BaseWork, use: (app: App) => Promise<T>): Promise<T> {
  if (work.app) return use(work.app);
  const app = await openApp(project, work);
  try {
    return await use(app);
  } finally {
    await app.close();
    work.notes.push(...app.notes);
  }
}

/** Where the base will not run, a note says so and the report is written without it. */
async function withApp<T>(work: BaseWork, use: (runOn: RunOn, project: Project) => Promise<T>): Promise<T | undefined> {
  try {
    const project = work.project ?? (await loadProject({ cwd: work.projectDir, config: work.configFile }));
    const deployed = deployedUrl('base');
    if (deployed && !isLocal(deployed) && !project.settings.allow_remote_writes)
      throw new ProctorError(
        'the tests may change data at the deployed base. "allow_remote_writes: true" allows that.',
      );
    return await withSides(project, work, (app) =>
      use(async (side, options) => {
        // The caller has used these servers, and a rerun must meet a fresh one.
        await work.app?.close(side);
        return runRecorded(project, await app.use(side), work, options);
      }, project),
    );
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    work.notes.push(`Nothing was compared with the base: ${error.message}`);
    return undefined;
  }
}

async function runRecorded(
  project: Project,
  side: Side,
  work: BaseWork,
  options: Partial<RunOptions>,
): Promise<TestRecord[]> {
  const { tsconfig, args } = work;
  const record = await recorded((env, outputDir) =>
    runTests(project, side, {
      ...options,
      outputDir,
      tsconfig,
      args,
      reporters: [REPORTER],
      env: { ...options.env, ...env },
    }),
  );
  const [error] = record?.errors ?? [];
  if (!record || error)
    work.notes.push(`Tests could not run at ${side.name}: ${firstLine(error?.message ?? 'no result')}`);
  return record?.tests ?? [];
}

/** The suite without its drafts, on an app that proctor starts. Attachments last as long as `outputDir`. */
export function runAtHead(
  project: Project,
  work: BaseWork,
  outputDir: string,
  env: NodeJS.ProcessEnv,
): Promise<RunRecord | undefined> {
  return withSides(project, work, async (app) => {
    const side = await app.use('head');
    work.progress('Running the Playwright tests');
    const timeout = (project.settings.per_test_timeout_seconds ?? 0) * 1000 || undefined;
    return recorded((own) =>
      runTests(project, side, {
        outputDir,
        tsconfig: work.tsconfig,
        limits: { timeout },
        keepsRetries: true,
        // A filter is a pattern for paths, and this one passes all but those of drafts and their loaders.
        args: ['^(?!.*[\\\\/]\\.draft(-loaders)?[\\\\/])', ...work.args, '--pass-with-no-tests'],
        reporters: [REPORTER],
        env: { ...env, ...own },
      }),
    );
  });
}

export async function renderDraftsAtBase(work: BaseWork): Promise<void> {
  const drafts = listDrafts(work.projectDir).filter(({ file }) => readText(file)?.includes('toMatchBaseline'));
  if (drafts.length === 0) return;
  rmSync(basePicturesFolder(work.projectDir), { recursive: true, force: true });
  work.progress(`Rendering ${count(drafts.length, 'draft')} at base`);
  await withApp(work, (runOn, project) => {
    const files = withLoaders(
      project,
      drafts.map(({ file }) => file),
    );
    return runOn('base', { files: files.map((file) => ({ file })), env: { [RECORD_BASE_PICTURES]: '1' } });
  });
}

export function rerunRedTests(red: TestRecord[], work: BaseWork): Promise<Reruns | undefined> {
  const only = (tests: TestRecord[]): Partial<RunOptions> => ({
    files: tests.map(({ file, line, entrance }) => ({
      file: path.resolve(work.projectDir, entrance),
      line: file === entrance ? line : undefined,
    })),
    projects: [...new Set(tests.map(({ project }) => project))],
  });
  return withApp(work, async (runOn) => {
    work.progress(`Rerunning ${count(red.length, 'red test')} at base`);
    const base = await runOn('base', only(red));
    // They ran at base alone and on a fresh app. Unless they fail at head in just that way, the two cannot be compared.
    const green = new Set(base.filter(({ outcome }) => outcome === 'passed').map(keyOf));
    const suspects = red.filter((test) => green.has(keyOf(test)));
    if (suspects.length > 0) work.progress(`Confirming ${count(suspects.length, 'failure')} at head`);
    return { base, head: suspects.length > 0 ? await runOn('head', only(suspects)) : [] };
  });
}
