// Runs tests against a copy of the working tree in which some files are replaced. The user's own files are only read.

import path from 'node:path';
import { openApp } from '../app/app.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { isInterrupted } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { silent } from '../core/system/progress.js';
import { deployedUrl } from '../project/deployments.js';
import type { Project } from '../project/project.js';
import { type RunOptions, runTests, type TestRun } from '../suite/run-tests.js';

/** Texts by path from the git root. `null` deletes the file. */
export type Replacements = Map<string, string | null>;

/** Where the app does not start with these files, the run has no outcomes and its error says why. */
export type TryOut = (replacements: Replacements, tests: Omit<RunOptions, 'outputDir'>) => Promise<TestRun>;

export async function withScratchCopy<T>(
  project: Project,
  runDir: string,
  work: (tryOut: TryOut) => Promise<T>,
): Promise<T> {
  if (deployedUrl('head') || deployedUrl('base')) throw new ProctorError('a deployed app cannot be changed.');
  const [outputDir, remove] = temporaryFolder();
  try {
    return await work(async (replaced, tests) => {
      const app = await openApp(project, {
        baseSha: null,
        runDir: path.join(runDir, 'copy'),
        progress: silent,
        replaced,
      });
      try {
        const side = await app.use('head');
        if (!side.seal) throw new ProctorError('proctor does not start this app, so it cannot change it');
        return await runTests(project, side, { ...tests, outputDir });
      } catch (error) {
        if (!(error instanceof ProctorError) || isInterrupted()) throw error;
        return { outcomes: [], errors: [{ message: error.message, location: undefined }] };
      } finally {
        await app.close();
      }
    });
  } finally {
    await remove();
  }
}
