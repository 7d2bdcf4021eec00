// Promotes drafts: asks, reruns them, moves the green ones into the suite, and checks them there.

import { realpathSync } from 'node:fs';
import path from 'node:path';
import { openApp } from '../../app/app.js';
import { SCRIPT_FILE } from '../../change/source/syntax.js';
import type { Results } from '../../core/runs/results.js';
import { createRun, newRunId } from '../../core/runs/run-folder.js';
import { buildResults } from '../../core/runs/verdict.js';
import { redactData } from '../../core/secrets/redact.js';
import { ProctorError } from '../../core/system/errors.js';
import { isInside, readText, relativePath } from '../../core/system/files.js';
import { withLock } from '../../core/system/lock.js';
import { type Progress, silent } from '../../core/system/progress.js';
import { count } from '../../core/text/plain-text.js';
import type { FindOptions } from '../../project/find-project.js';
import { matchesProject } from '../../project/playwright-config.js';
import { loadProject, type Project } from '../../project/project.js';
import { syncLoaders } from '../loaders.js';
import { tracedInSuite } from '../origin.js';
import { selectDrafts } from '../select.js';
import { isAmongDrafts, listDrafts } from '../store.js';
import { applyMoves } from './apply.js';
import { comesWithClone } from './fresh-clone.js';
import { itemOf, type Offer, offerOf, type Promotion, promotionOf } from './items.js';
import { type MoveContext, planMove } from './plan.js';
import { PromotionRefusal } from './refusal.js';
import { type RerunContext, rerunTests } from './rerun.js';

export type { Offer };

export interface PromoteOptions extends Pick<FindOptions, 'cwd' | 'config'> {
  /** The drafts to offer; all of them by default. */
  drafts?: string[];
  /** A folder, relative to `cwd`, to use in place of the one that the suite suggests. */
  to?: string;
  /** Gives back those of the offers that the user wants. Nothing else is run or moved. */
  choose: (offers: Offer[]) => Offer[] | Promise<Offer[]>;
  /** Stores the Results in the run's folder, and returns them as stored. */
  save?: (runDir: string, results: Results) => Results;
  progress?: Progress;
}

/** One item for each draft on offer: `pass` was promoted, `fail` refused, `skipped` not chosen. */
export async function promote(options: PromoteOptions): Promise<Results> {
  const { progress = silent, save = (_, results) => redactData(results) } = options;
  const project = await loadProject(options);
  return withLock(project.dir, async () => {
    const promotions = selectDrafts(listDrafts(project.dir), options.drafts ?? []).map(promotionOf);
    const resultsOf = (run_id: string, notes: string[]): Results => {
      const items = promotions.map((promotion, index) => itemOf(project.dir, promotion, index));
      return buildResults({ run_id, command: 'promote', items, notes });
    };
    if (promotions.length === 0)
      return resultsOf(newRunId(), ['There are no drafts. "npx proctor generate" writes them.']);
    if (!project.configFile) {
      throw new ProctorError(
        'there is no Playwright config, and so no suite to join.',
        'Run "npx proctor init" first.',
      );
    }

    const entrances = syncLoaders(project);
    const planning = { project, entrances, to: targetFolder(project, options), traced: tracedInSuite(project) };
    plan(planning, promotions);
    const offers = promotions.map((promotion) => offerOf(project.dir, promotion));
    const wanted = (await options.choose(offers)).map(({ file }) => file);
    const chosen = promotions.filter(({ draft }) => wanted.includes(relativePath(project.dir, draft.file)));
    for (const other of promotions) if (!chosen.includes(other)) other.move = other.refusal = undefined;
    if (chosen.length === 0) return redactData(resultsOf(newRunId(), []));

    const run = createRun(project.dir);
    const notes = chosen.some(({ move }) => move) ? await carryOut(planning, chosen, run.dir, progress) : [];
    return save(run.dir, resultsOf(run.id, notes));
  });
}

async function carryOut(
  planning: Omit<MoveContext, 'earlier'>,
  chosen: Promotion[],
  runDir: string,
  progress: Progress,
): Promise<string[]> {
  const { project } = planning;
  const going = (): Promotion[] => chosen.filter(({ refusal }) => !refusal);
  const context: RerunContext = { project, runDir, app: await openApp(project, { baseSha: null, runDir, progress }) };
  try {
    await context.app.use('head');
    progress(`Rerunning ${count(going().length, 'draft')}`);
    const reruns = await rerunTests(
      context,
      going().map(({ draft }) => draft.file),
    );
    for (const [index, promotion] of going().entries()) {
      promotion.rerun = reruns[index];
      promotion.refusal = promotion.rerun?.fault && `it ${promotion.rerun.fault}`;
    }
    // Planned again, because only the rerun tells in which projects an edited draft holds.
    plan(planning, going());

    const moves = going().flatMap(({ move }) => move ?? []);
    if (moves.length > 0) progress(`Checking ${count(moves.length, 'test')} in the suite`);
    const inSuite = await applyMoves(context, moves, progress);
    for (const promotion of going()) {
      const { move } = promotion as Required<Promotion>;
      promotion.rerun = inSuite.get(move);
      promotion.refusal =
        promotion.rerun?.fault &&
        `it passes as a draft, but as ${relativePath(project.dir, move.file)} it ${promotion.rerun.fault}`;
    }
  } finally {
    await context.app.close();
  }
  return [...new Set([...context.app.notes, ...going().flatMap((promotion) => notesOn(project, promotion))])];
}

function plan(planning: Omit<MoveContext, 'earlier'>, promotions: Promotion[]): void {
  const earlier: MoveContext['earlier'] = [];
  for (const promotion of promotions) {
    const projects = promotion.rerun?.passed ?? [...(planning.entrances.get(promotion.draft.name)?.keys() ?? [])];
    try {
      promotion.move = planMove({ ...planning, earlier }, promotion.draft, projects);
      earlier.push(promotion.move);
    } catch (error) {
      if (!(error instanceof PromotionRefusal)) throw error;
      promotion.refusal = error.message;
    }
  }
}

function targetFolder(project: Project, { cwd, to }: PromoteOptions): string | undefined {
  if (to === undefined) return undefined;
  const folder = path.resolve(realpathSync(cwd), to);
  const testDirs = project.config.projects.filter(({ role }) => role === 'tests').map(({ testDir }) => testDir);
  const isFile = readText(folder) !== undefined && !SCRIPT_FILE.test(folder);
  if (!isFile && !isAmongDrafts(project.dir, folder) && testDirs.some((testDir) => isInside(testDir, folder)))
    return folder;
  throw new ProctorError(
    `--to ${to} is not a folder of the suite, nor a spec in it.`,
    `Name one in ${[...new Set(testDirs.map((testDir) => relativePath(realpathSync(cwd), testDir) || '.'))].join(' or ')}.`,
  );
}

function notesOn(project: Project, { move, rerun }: Promotion): string[] {
  const { projects, webServers } = project.config;
  const takers = projects.filter((testProject) => move && matchesProject(testProject, move.file));
  // Playwright takes a lone webServer's port for the baseURL. proctor's own runs always have one.
  const hasAddress = takers.some(({ use }) => use.baseURL) || (webServers.length === 1 && webServers[0]?.port);
  return [
    ...(move?.notes ?? []),
    ...(move?.related && !rerun?.fault
      ? [
          `${relativePath(project.dir, move.file)} belongs with ${relativePath(project.dir, move.related.file)}: they share ${move.related.shared.join(', ')}. You may want to move it in there.`,
        ]
      : []),
    ...(rerun?.untried ?? []).map(
      (name) => `Nothing was checked in the project "${name}": its browser is not installed.`,
    ),
    ...(hasAddress
      ? []
      : ['The Playwright config has no baseURL. Set it, or a plain "npx playwright test" cannot find the app.']),
    ...(comesWithClone(project, '@playwright/test')
      ? []
      : ['package.json does not list @playwright/test. Add it, or a fresh clone cannot run the suite.']),
  ];
}
