// Looks for checks that notice some hunks of a change. The head is compared with itself without those hunks, so every
// difference is theirs, and none is hidden behind what the rest of the change does.
import { openApp } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { findTargets } from '../../src/change/targets.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import type { Progress } from '../../src/core/system/progress.js';
import { listDrafts } from '../../src/drafts/store.js';
import type { Project } from '../../src/project/project.js';
import type { Discovery } from '../compare/discovery.js';
import { Budget } from '../paths/budget.js';
import { RunningSides } from '../paths/running-sides.js';
import { hintsFor, searchNeeds } from './hints.js';
import { searchDiff } from './search-diff.js';

const MOST_DRAFTS = 4;

export interface HunkSearch {
  project: Project;
  /** The change, with just these hunks. */
  change: Change;
  /** The files of the head, with these hunks taken back. */
  without: Map<string, string | null>;
  budgetMs: number;
  run: Run;
  progress: Progress;
}

/** Starts sides of its own, so no others may be up. What it finds has yet to be proved against the real base. */
export async function searchHunks({
  project,
  change,
  without,
  budgetMs,
  run,
  progress,
}: HunkSearch): Promise<Discovery[]> {
  const hints = await hintsFor(project, change, await findTargets(change));
  if (hints.targets.length === 0) return [];
  const app = await openApp(project, {
    baseSha: change.baseSha,
    baseTexts: without,
    runDir: run.dir,
    progress,
    ...searchNeeds(hints),
  });
  const sides = await RunningSides.open(project, app, progress);
  try {
    const { discoveries } = await sides.unlessBrowserEnds(
      searchDiff({ sides, hints, budget: new Budget(budgetMs), mock: 'auto', runDir: run.dir, progress }),
    );
    const titles = listDrafts(project.dir).map(({ record }) => record?.title);
    // Half a change may well be faulty, so what looks like a bug against it says nothing about the head.
    return (
      discoveries
        .filter(({ bug, withheld, noBase, scenario }) => !bug && !withheld && !noBase && scenario.checks.length > 0)
        .filter(({ scenario }) => !titles.includes(scenario.title))
        .slice(0, MOST_DRAFTS)
        // A draft with the same steps and other checks would have the same id.
        .map((one) => ({ ...one, scenario: { ...one.scenario, id: `${one.scenario.id}g` } }))
    );
  } finally {
    await sides.close();
    await app.close();
  }
}
