// A Scenario that a coding agent or a person hands in: walked on the live page, then written and proved like any draft.
import { z } from 'zod';
import { writeRun } from '../../reporters/write-run.js';
import { openApp } from '../../src/app/app.js';
import type { Change } from '../../src/change/change.js';
import { findPlaces } from '../../src/change/places.js';
import { readChange } from '../../src/change/read-change.js';
import { findTargets } from '../../src/change/targets.js';
import type { Results } from '../../src/core/runs/results.js';
import { createRun } from '../../src/core/runs/run-folder.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { readText } from '../../src/core/system/files.js';
import { withLock } from '../../src/core/system/lock.js';
import { type Progress, silent } from '../../src/core/system/progress.js';
import { LineCoverage } from '../../src/coverage/line-coverage.js';
import { retireDrafts } from '../../src/drafts/retire.js';
import { listDrafts, saveDraft } from '../../src/drafts/store.js';
import type { Check } from '../../src/page/scenario.js';
import { loadProject, type Project } from '../../src/project/project.js';
import { holds } from '../compare/checks.js';
import { describeVisit } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import { bugFinding, draftItem, headline, listedItem } from '../drafting/draft-items.js';
import { placeDrafts } from '../drafting/place-drafts.js';
import { problemInWords } from '../drafting/proof-runs.js';
import { type DraftProof, proveDrafts } from '../drafting/prove.js';
import { saveList } from '../drafting/scenario-list.js';
import { DiffHints } from '../paths/diff-hints.js';
import { RunningSides } from '../paths/running-sides.js';
import { trailOf } from '../paths/visit.js';
import { checkInWords } from '../spec/words.js';
import {
  type ComparisonContext,
  comparePaths,
  type ProposedPath,
  pathOf,
  replayAtBase,
  titled,
} from './compare-paths.js';
import { PathRecorder, personaFor } from './path-recorder.js';
import { OwnScenarioSchema } from './proposal.js';

const SOURCE = 'prove';

export interface ProveScenarioOptions {
  cwd: string;
  config?: string;
  base?: string;
  /** Not validated yet. */
  scenario: unknown;
  progress?: Progress;
}

export async function proveScenario(options: ProveScenarioOptions): Promise<Results> {
  const { cwd, progress = silent } = options;
  const parsed = OwnScenarioSchema.safeParse(options.scenario);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues as [z.core.$ZodIssue];
    throw new ProctorError(
      `the scenario is not valid${path.length > 0 ? ` at ${z.core.toDotPath(path)}` : ''}: ${message}.`,
      '"npx proctor prove --help" shows its form.',
    );
  }
  const change = await readChange({ cwd, base: options.base });
  const targets = await findTargets(change);
  const project = await loadProject({ cwd, config: options.config, changedFiles: targets.map(({ file }) => file) });
  return withLock(project.dir, async () => {
    const run = createRun(project.dir);
    const hints = new DiffHints(project.root, change, targets, await findPlaces(change, targets, project.root));
    const app = await openApp(project, { baseSha: change.baseSha, runDir: run.dir, progress });
    const sides = await RunningSides.open(project, app, progress);
    try {
      const context = { sides, hints, coverage: new LineCoverage(hints.watchedFiles()), runDir: run.dir, progress };
      const { discoveries, refusals } = await walk(parsed.data, context);
      saveList(run, SOURCE, change, { discoveries, findings: [], behaviour: [], coverage: null, notes: [], pages: 1 });
      const drafted = discoveries.filter(({ scenario }) => scenario.checks.length > 0);
      const isEarlier = ({ key, title }: { key: string; title: string }): boolean =>
        drafted.some(({ scenario }) => scenario.id === key || scenario.title === title);
      retireDrafts(
        project,
        listDrafts(project.dir).filter(
          ({ record, edited }) => record?.source === SOURCE && !edited && isEarlier(record),
        ),
      );
      const { placements, taken } = placeDrafts(project, drafted, () => true);
      const proofs = placements.length > 0 ? await proveDrafts(placements, { sides, run, change: '', progress }) : [];
      keepFromGenerate(project, proofs);
      const items = [
        ...proofs.flatMap((draft) => draftItem(draft, change)),
        ...taken.map(({ discovery, file, reason }) => listedItem(discovery, change, reason, file)),
      ];
      return writeRun(
        run.dir,
        buildResults({
          run_id: run.id,
          command: 'prove',
          subject: subjectOf(change),
          verdict: items.some(({ proof }) => proof === 'proven') ? 'go' : 'inconclusive',
          items,
          findings: discoveries.flatMap((discovery) => bugFinding(discovery, items)),
          behaviour: proofs
            .filter(({ proof }) => proof === 'proven' || proof === 'catches')
            .map(({ discovery }) => ({ ...discovery.behaviour, screenshot_ref: discovery.screenshot })),
          notes: [
            ...refusals.map((refusal) => `Left out: ${refusal}.`),
            ...proofs.flatMap(({ proof, discovery, problem }) =>
              proof || !problem ? [] : [`No draft for ${headline(discovery)}, because ${problemInWords(problem)}.`],
            ),
            ...(discoveries.length + refusals.length === 0
              ? ['These steps show no difference between base and head.']
              : []),
            ...app.notes,
          ],
        }),
      );
    } finally {
      await sides.close();
      await app.close();
    }
  });
}

function subjectOf({ branch, headSha, map }: Change): Results['subject'] {
  return { branch, head_sha: headSha ?? '', pr_number: map.pr.number };
}

async function walk(
  given: z.infer<typeof OwnScenarioSchema>,
  context: ComparisonContext,
): ReturnType<typeof comparePaths> {
  const { sides, hints, coverage, runDir, progress } = context;
  const session = await sides.enter('head');
  const walker = sides.walk(session, { styles: hints.styled, coverage });
  const persona = personaFor(sides.project, session, given.signed_out);
  await sides.warmUp(walker, persona, new URL(session.side.url).pathname);
  progress('Taking the steps at head');
  const recorder = new PathRecorder(walker, persona, hints, !given.signed_out);
  const { steps, met, unmet, refusal } = await recorder.take(given.steps, given.checks);
  const [path] = refusal
    ? []
    : await pathOf(recorder, runDir, { checks: met, title: given.title ?? '', mayGuard: true });
  if (!path) {
    throw new ProctorError(
      `the scenario was refused after ${steps.length} of its ${given.steps.length} steps: ${refusal}.`,
      `It had come to ${recorder.page?.url ?? 'no page'}. The MCP tools open_page and locate show what is there.`,
    );
  }
  if (unmet.length === 0) return comparePaths([path], context);
  await replayAtBase(trailOf(path.visit), context);
  return { discoveries: [asFailure(path, unmet, hints)], refusals: [] };
}

/** An expectation that the head does not meet stays as it was written. It is a regression only if the base met it. */
function asFailure(path: ProposedPath, unmet: Check[], hints: DiffHints): Discovery {
  const { base } = path.visit;
  const checks = [...path.checks, ...unmet];
  const heldAtBase = base && base.stoppedAt === undefined && checks.every((check) => holds(check, base.page));
  const found = titled(describeVisit(path.visit, { checks, anchors: [], differences: [] }, hints), path);
  const expected = unmet.map(checkInWords).join(', ');
  const summary = `it is not so that the page ${expected}`;
  return {
    ...found,
    behaviour: { ...found.behaviour, before: expected, after: summary },
    noBase: heldAtBase ? undefined : (found.noBase ?? 'the base does not meet it either'),
    bug: {
      summary,
      triage: {
        class: heldAtBase ? 'application-bug' : 'inconclusive',
        confidence: 'medium',
        symptom: 'assertion',
        owner: 'unknown',
        location: found.hunk,
        error: summary,
        snippet: '',
        reasoning: `The scenario expects it, and the head does not meet it${heldAtBase ? ', while the base does' : ''}.`,
        action: 'Mend the app, or the scenario if it expects the wrong thing.',
        rule: 'unmet-scenario',
      },
    },
  };
}

/** A later search would retire a draft that it did not find itself. */
function keepFromGenerate({ dir }: Project, proofs: DraftProof[]): void {
  for (const { name, file, record } of listDrafts(dir)) {
    if (record && proofs.some((draft) => draft.name === name))
      saveDraft(dir, name, readText(file) ?? '', { ...record, source: SOURCE });
  }
}
