// Runs the drafts of a proof on one side, in as few starts of Playwright as their projects and their writes allow.
import { availableParallelism } from 'node:os';
import { END_AT_REST } from '../../src/core/runs/end-at-rest.js';
import { draftFile, draftLimits, type FileRun, runDrafts } from '../../src/drafts/run-drafts.js';
import { checksOf, type Scenario, usesMail } from '../../src/page/scenario.js';
import type { Project } from '../../src/project/project.js';
import type { SideSession } from '../paths/running-sides.js';
import type { Placement } from './place-drafts.js';

const MOST_WORKERS = 4;
/** Fewer drafts than this do not repay a start of Playwright for themselves. */
const WORTH_A_START = 3;
/** While a draft takes one of these, it waits for the page and for nothing else. */
const PAGE_STEPS = 'goto reload back click hover check uncheck fill select press mock expect comment'.split(' ');

export interface SideRunOptions {
  project: Project;
  outputDir: string;
  /** The cores that this side may keep busy. */
  cores: number;
  /** The projects in which a draft of a change runs at head, to learn where it holds. */
  everyProject: string[];
  /** Whether a run at base may end as soon as its page is at rest. */
  endsAtRest?: boolean;
}

export function coresFor(sidesAtOnce: number): number {
  return Math.max(1, Math.floor(availableParallelism() / sidesAtOnce));
}

export function ownProject({ discovery }: Placement): string {
  return discovery.scenario.projects[0] ?? '';
}

export function waitsOnlyForThePage(scenario: Scenario): boolean {
  const { steps, cleanUp = [], putBack } = scenario;
  return (
    !putBack &&
    [...steps, ...cleanUp].every((step) => PAGE_STEPS.includes(step.do) && !usesMail(step)) &&
    checksOf(scenario).every(({ is }) => is !== 'matcher')
  );
}

/** Drafts that only read go first and side by side. Those that write follow one at a time. */
export function inBatches<T extends Placement>(drafts: T[], cores: number): { drafts: T[]; workers: number }[] {
  const readers = drafts.filter(({ discovery }) => discovery.readsOnly);
  const writers = drafts.filter((draft) => !readers.includes(draft));
  const workers = Math.min(cores, MOST_WORKERS);
  if (writers.length === 0) return [{ drafts, workers }];
  if (workers === 1 || readers.length < WORTH_A_START) return [{ drafts, workers: 1 }];
  return [
    { drafts: readers, workers },
    { drafts: writers, workers: 1 },
  ];
}

/** The drafts must have been saved. Gives each one's run by its name. */
export async function runOnSide(
  { side, states }: SideSession,
  drafts: Placement[],
  { project, outputDir, cores, everyProject, endsAtRest }: SideRunOptions,
): Promise<Map<string, FileRun>> {
  const isHead = side.name === 'head';
  const isChangeAtHead = ({ discovery }: Placement): boolean => isHead && !discovery.bug;
  const inOwnProject = drafts.filter((draft) => !isChangeAtHead(draft));
  const groups = [
    ...[...new Set(inOwnProject.map(ownProject))].map((name) => ({
      members: inOwnProject.filter((draft) => ownProject(draft) === name),
      projects: [name],
    })),
    { members: drafts.filter(isChangeAtHead), projects: everyProject },
  ];
  const runs = new Map<string, FileRun>();
  for (const { members, projects } of groups.filter((group) => group.members.length > 0)) {
    for (const batch of inBatches(members, cores)) {
      const files = batch.drafts.map(({ name }) => draftFile(project, name));
      const hurried = batch.drafts.filter(({ discovery }) => !discovery.bug && waitsOnlyForThePage(discovery.scenario));
      const run = await runDrafts(project, side, files, {
        outputDir,
        projects,
        states,
        workers: batch.workers,
        limits: draftLimits(project),
        readsOnly: batch.drafts.every(({ discovery }) => discovery.readsOnly),
        // The second run meets the data that the first has left.
        twiceIn: batch.drafts.filter(isChangeAtHead).map(ownProject),
        args: isHead && batch.drafts.some(({ discovery }) => discovery.bug) ? ['--trace=on'] : [],
        env: endsAtRest ? { [END_AT_REST]: JSON.stringify(hurried.map(({ name }) => name)) } : {},
      });
      for (const { name } of batch.drafts) runs.set(name, run.of(draftFile(project, name)));
    }
  }
  return runs;
}
