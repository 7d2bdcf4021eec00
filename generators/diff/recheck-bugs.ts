// For verify-fix: takes again the steps of a bug that has no draft, because the base lacks a control that they use.
import path from 'node:path';
import { z } from 'zod';
import type { App } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { findPlaces } from '../../src/change/places.js';
import { findTargets } from '../../src/change/targets.js';
import type { Finding } from '../../src/core/runs/results.js';
import { runIds, runsFolder } from '../../src/core/runs/run-folder.js';
import { redact } from '../../src/core/secrets/redact.js';
import { messageOf } from '../../src/core/system/errors.js';
import { readText } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import type { Project } from '../../src/project/project.js';
import type { FixJudgement } from '../../src/suite/source/compare-shapes.js';
import { type Discovery, DiscoverySchema } from '../compare/discovery.js';
import { FAULT_RULES } from '../compare/fault-rules.js';
import { harmIn } from '../compare/harm.js';
import { within } from '../paths/budget.js';
import { DiffHints } from '../paths/diff-hints.js';
import { personasOf } from '../paths/personas.js';
import { RunningSides } from '../paths/running-sides.js';
import { startOf } from '../paths/visit.js';
import { takeSteps } from '../paths/walker.js';
import { stepInWords } from '../spec/words.js';

const PATH_MS = 80_000;

interface RecheckOptions {
  project: Project;
  app: App;
  change: Change | undefined;
  progress: Progress;
}

export async function recheckBugs(
  bugs: Finding[],
  { project, app, change, progress }: RecheckOptions,
): Promise<FixJudgement[]> {
  let sides: RunningSides | undefined;
  try {
    if (!change) throw new Error('there is no base');
    const targets = await findTargets(change);
    const hints = new DiffHints(project.root, change, targets, await findPlaces(change, targets, project.root));
    sides = await RunningSides.open(project, app, progress);
    const judged: FixJudgement[] = [];
    for (const bug of bugs) {
      const found = discoveryOf(project.dir, bug);
      // A set-up of the suite's runs only in a search. A guest in its place would see no harm, mended or not.
      if (!found || found.scenario.use.setUp || !((found.bug?.triage.rule ?? '') in FAULT_RULES)) {
        judged.push({ verdict: 'unable_to_rerun', reason: 'No test shows it. Run "npx proctor generate" again.' });
        continue;
      }
      progress(`Taking again the steps of ${found.path}`);
      const once = await takeAgain(sides, found, hints);
      // One clean look may be luck.
      judged.push(once.verdict === 'fixed_verified' ? await takeAgain(sides, found, hints) : once);
    }
    return judged;
  } catch (error) {
    return bugs.map(() => ({ verdict: 'unable_to_rerun', reason: firstLine(messageOf(error)) }));
  } finally {
    await sides?.close();
  }
}

function discoveryOf(projectDir: string, { triage }: Finding): Discovery | undefined {
  const schema = z.object({ discoveries: z.array(DiscoverySchema) });
  for (const id of runIds(projectDir).reverse()) {
    try {
      const { discoveries } = schema.parse(
        JSON.parse(readText(path.join(runsFolder(projectDir), id, 'scenarios.json')) ?? ''),
      );
      const found = discoveries.find(
        ({ bug }) => bug?.triage.rule === triage?.rule && redact(bug?.triage.reasoning ?? '') === triage?.reasoning,
      );
      if (found) return found;
    } catch {
      // Not every run has a list.
    }
  }
  return undefined;
}

async function takeAgain(sides: RunningSides, { scenario, bug }: Discovery, hints: DiffHints): Promise<FixJudgement> {
  const { steps, use, projects } = scenario;
  const session = await sides.enterClean('head');
  const all = personasOf(sides.project, Object.keys(session.states), false);
  const own = all.find(({ project }) => project.name === projects[0]) ?? (all[0] as (typeof all)[number]);
  const persona = { ...own, use };
  const walker = sides.walk(session, { styles: false });
  await sides.warmUp(walker, persona, startOf(steps));
  walker.deadline = Date.now() + PATH_MS;
  const tab = await walker.goTo(persona, undefined);
  if (!tab) throw new Error('no page could be opened');
  const candidate = { persona, from: undefined, moves: [], score: 0, key: '', label: '' };
  walker.permit(tab, candidate, true);
  walker.hasWritten = true;

  const harms: string[] = [];
  for (const [at, step] of steps.entries()) {
    const isTaken = (await within(walker.deadline, takeSteps(tab, [step]))) === undefined;
    if (tab.gate.refused && step.do !== 'goto')
      return { verdict: 'unable_to_rerun', reason: `"${stepInWords(step)}" was held back (${tab.gate.refused}).` };
    if (!isTaken) return { verdict: 'scope_shrunk', reason: `"${stepInWords(step)}" can no longer be done.` };
    if (step.do === 'mock') continue;
    const head = await within(walker.deadline, tab.look());
    const visit = {
      candidate,
      steps: steps.slice(0, at + 1),
      head,
      newPoints: [],
      newTexts: [],
      wrote: false,
      isLinked: true,
    };
    for (const { summary, rule } of harmIn('head', visit, head, hints)) {
      if (bug?.summary.includes(summary)) return { verdict: 'still_failing', reason: summary };
      if (at === steps.length - 1 && (rule !== 'console error' || rule === bug?.triage.rule)) harms.push(summary);
    }
  }
  return harms.length > 0
    ? { verdict: 'still_failing', reason: `The same steps now end otherwise: ${harms[0]}` }
    : { verdict: 'fixed_verified', reason: 'Its steps were taken twice, and show no sign of harm.' };
}
