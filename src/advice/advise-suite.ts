// Claude's advice on a run of the project's own suite, which is finished and saved before Claude is asked.
import { writeRun } from '../../reporters/write-run.js';
import { readChange } from '../change/read-change.js';
import type { Results } from '../core/runs/results.js';
import { findRun } from '../core/runs/run-folder.js';
import { ProctorError } from '../core/system/errors.js';
import { withLock } from '../core/system/lock.js';
import { silent } from '../core/system/progress.js';
import { findProject, type ProjectPlace, settingsFolder } from '../project/find-project.js';
import { loadProject } from '../project/project.js';
import { readSettings, type Settings } from '../project/settings.js';
import { type AiOptions, openClaude } from '../services/anthropic/claude.js';
import { advise } from './advise.js';

interface AdviserOptions extends AiOptions {
  cwd: string;
  config?: string;
  base?: string;
}

/** Call it before the tests run: it throws where Claude is on and has no key. Undefined where Claude is off. */
export function adviserFor(options: AdviserOptions): ((results: Results) => Promise<Results>) | undefined {
  const { cwd, base, progress = silent } = options;
  const place = findProject(options);
  const claude = openClaude({ ...place, settings: settingsOf(place, options.ai) }, options);
  if (!claude) return undefined;
  return async (results) => {
    const run = findRun(place.dir, results.run_id);
    if (results.summary.fail === 0) return writeRun(run.dir, claude.account(results, run.dir));
    const change = await readChange({ cwd, base }).catch(() => undefined);
    const project = await loadProject(options);
    return withLock(project.dir, async () =>
      writeRun(run.dir, await advise(results, { claude, project, run, change, progress })),
    );
  };
}

/** The suite runs in spite of faulty settings, and warns of them itself. */
function settingsOf(place: ProjectPlace, isAsked: boolean | undefined): Partial<Settings> {
  try {
    return readSettings(settingsFolder(place));
  } catch (error) {
    if (isAsked || !(error instanceof ProctorError)) throw error;
    return {};
  }
}
