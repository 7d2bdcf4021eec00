// Carries planned moves out: writes the new files, checks the tests there, and only then lets the drafts go.
import { readFileSync } from 'node:fs';
import { movePaths } from '../../app/copy/places.js';
import { undoOnInterrupt } from '../../core/system/cleanup.js';
import { readText, removeWithEmptyFolders, writeWhole } from '../../core/system/files.js';
import { NewFiles } from '../../core/system/new-files.js';
import type { Progress } from '../../core/system/progress.js';
import { matchesProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import { baselinesOf } from '../baselines.js';
import { retireDrafts } from '../retire.js';
import { type Draft, listDrafts } from '../store.js';
import { needsOf } from './companions.js';
import { VISUAL_MATCHER } from './fresh-clone.js';
import type { PlannedMove } from './plan.js';
import { type Rerun, type RerunContext, rerunTests } from './rerun.js';

const NO_BASELINE = new RegExp(`${VISUAL_MATCHER}.*snapshot doesn't exist`, 's');

/** How each moved test did in its new place. One with a fault has left nothing behind. */
export async function applyMoves(
  context: RerunContext,
  moves: PlannedMove[],
  progress: Progress,
): Promise<Map<PlannedMove, Rerun>> {
  const { project } = context;
  const reruns = new Map<PlannedMove, Rerun>();
  const check = async (some: PlannedMove[]): Promise<void> => {
    for (const [index, rerun] of (await rerunTests(context, filesOf(some))).entries()) {
      const move = some[index] as PlannedMove;
      const lost = move.projects.find((name) => !rerun.passed.includes(name));
      reruns.set(move, { ...rerun, fault: rerun.fault ?? (lost && `no longer runs in the project "${lost}"`) });
    }
  };
  const planned = new Map(moves.map((move) => [move, readText(move.draft.file)]));
  const baselinesNow = (some: PlannedMove[]): string[] => some.flatMap(({ file }) => baselinesAt(project, file));
  const baselinesBefore = baselinesNow(moves);
  const created = new NewFiles(() => baselinesNow(moves).filter((file) => !baselinesBefore.includes(file)));
  let good: PlannedMove[] = [];
  const restore = undoOnInterrupt(() => {
    for (const { file, replaces } of moves.filter((move) => !good.includes(move)))
      if (replaces) writeWhole(file, replaces.before);
  });
  try {
    for (const { file, writes, replaces } of moves) if (replaces) writeWhole(file, writes.get(file) as Buffer);
    for (const move of moves) for (const [file, content] of move.writes) created.add(file, content);
    await check(moves);

    // As a draft it was compared with the base commit. In the suite it needs a stored picture.
    const unrecorded = moves.filter((move) =>
      reruns.get(move)?.errors.some(({ message }) => NO_BASELINE.test(message)),
    );
    if (unrecorded.length > 0) {
      progress('Recording baselines');
      await rerunTests(context, filesOf(unrecorded), ['--update-snapshots=changed']);
      await fetchBaselines(context, unrecorded);
      await check(unrecorded);
    }

    // The rerun of the draft may have left data behind that fails the same test now.
    const red = moves.filter((move) => reruns.get(move)?.outcomes.some(({ status }) => status === 'failed'));
    if (red.length > 0) {
      await context.app.close();
      await check(red);
      for (const move of red)
        move.notes.push(
          `${move.draft.name} failed once in the suite, and passed on a second try. It may depend on data that it changes.`,
        );
    }

    for (const move of moves.filter((one) => readText(one.draft.file) !== planned.get(one)))
      reruns.set(move, {
        ...(reruns.get(move) as Rerun),
        fault: 'would lack an edit that you saved meanwhile. Promote it again',
      });
    good = moves.filter((move) => !reruns.get(move)?.fault);
    created.keep([...good.flatMap(({ writes }) => [...writes.keys()]), ...baselinesNow(good)]);
    letGo(
      project,
      good.map(({ draft }) => draft),
    );
    return reruns;
  } finally {
    await restore();
    await created.undo();
  }
}

function filesOf(moves: PlannedMove[]): string[] {
  return moves.map(({ file }) => file);
}

function baselinesAt(project: Project, file: string): string[] {
  return project.config.projects
    .filter((testProject) => matchesProject(testProject, file))
    .flatMap((testProject) => baselinesOf(project, testProject, file, readText(file) ?? ''))
    .map((baseline) => baseline.file);
}

/** A companion that a remaining draft needs stays in .draft/ too. */
function letGo(project: Project, drafts: Draft[]): void {
  const companionsOf = (some: Draft[]): string[] => some.flatMap(({ file }) => needsOf(file, project.dir).companions);
  const moved = companionsOf(drafts);
  retireDrafts(project, drafts);
  const left = listDrafts(project.dir);
  const needed = [...left.map(({ file }) => file), ...companionsOf(left)];
  for (const file of moved) if (!needed.includes(file)) removeWithEmptyFolders(file, project.dir);
}

/** The tests ran in the head's copy, and recorded there. */
async function fetchBaselines({ project, app }: RerunContext, moves: PlannedMove[]): Promise<void> {
  const { root } = await app.use('head');
  const here = (file: string): string => movePaths(file, project.root, root);
  const projects = project.config.projects.map((one) => ({
    ...one,
    testDir: here(one.testDir),
    snapshotDir: here(one.snapshotDir),
    snapshotTemplates: one.snapshotTemplates.map(here),
  }));
  const copy = { ...project, root, dir: here(project.dir), config: { ...project.config, projects } };
  for (const file of moves.flatMap((move) => baselinesAt(copy, here(move.file))))
    writeWhole(movePaths(file, root, project.root), readFileSync(file));
}
