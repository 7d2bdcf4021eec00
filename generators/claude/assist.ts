// What Claude adds to an exploration of a diff: paths to what the search missed, better words, and contradictions.

import path from 'node:path';
import type { Change } from '../../src/change/change.js';
import type { Coverage, HunkState } from '../../src/core/runs/results.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { redactData } from '../../src/core/secrets/redact.js';
import { writeJson } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { type CoveragePoint, LineCoverage, placeOf } from '../../src/coverage/line-coverage.js';
import type { Claude } from '../../src/services/anthropic/claude.js';
import { showsFile } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import type { SearchResult } from '../compare/search-result.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { RunningSides } from '../paths/running-sides.js';
import { comparePaths } from './compare-paths.js';
import { PathRecorder, personaFor } from './path-recorder.js';
import { propose } from './propose.js';
import { review } from './review.js';

export interface AssistOptions {
  claude: Claude | undefined;
  change: Change;
  hints: DiffHints;
  run: Run;
  progress: Progress;
}

/** Without Claude, the exploration as it is. */
export async function withClaude(
  found: SearchResult,
  options: AssistOptions,
  sides: RunningSides,
): Promise<SearchResult> {
  const { claude, change, run } = options;
  if (!claude?.isOn || found.pages === 0) return found;
  const isOpen = Boolean(found.coverage?.missed.length) || change.map.pr_context.requirement_hints.length > 0;
  const { unmet, ...further } = isOpen
    ? await reachFurther(found, { ...options, claude }, sides)
    : { ...found, unmet: [] };
  const { discoveries, findings, hunks } = await review(claude, change, further.discoveries, unmet);
  writeJson(path.join(run.dir, 'change-map.json'), redactData({ ...change.map, hunks }));
  return { ...further, discoveries, findings: [...further.findings, ...findings] };
}

async function reachFurther(
  found: SearchResult,
  { claude, change, hints, run, progress }: AssistOptions & { claude: Claude },
  sides: RunningSides,
): Promise<SearchResult & { unmet: string[] }> {
  const coverage = new LineCoverage(hints.watchedFiles());
  const context = { sides, hints, coverage, runDir: run.dir, progress };
  const session = await sides.enterClean('head');
  const walker = sides.walk(session, { styles: hints.styled, coverage });
  const persona = personaFor(sides.project, session);
  const start = startFor(found, hints) ?? new URL(session.side.url).pathname;
  await sides.warmUp(walker, persona, start);
  progress('Asking Claude for a way to what is left');
  const recorder = new PathRecorder(walker, persona, hints);
  const proposed = await propose({ ...context, claude, change, found, recorder, start });
  const compared = await comparePaths(proposed.paths, context);
  const added = compared.discoveries.filter((one) => !found.discoveries.some((other) => isSame(one, other)));
  const refusals = [...new Set([...proposed.refusals, ...compared.refusals])];
  const now = found.coverage && reached(found.coverage, coverage.known, recorder, added, hints);
  const missedIn = (some: Coverage | null, file: string): boolean =>
    some?.missed.some((one) => one.file === file) === true;
  const isReached = ({ file, state }: HunkState): boolean =>
    state === 'missed' && missedIn(found.coverage, file) && !missedIn(now, file);
  return {
    ...found,
    // The cap on drafts cuts from the end, and these reach what nothing else does.
    discoveries: [...added, ...found.discoveries],
    coverage: now,
    hunks: found.hunks?.map((hunk) => (isReached(hunk) ? { file: hunk.file, line: hunk.line, state: 'ran' } : hunk)),
    blocked: added.length > 0 ? undefined : found.blocked,
    notes: [
      ...found.notes,
      ...(added.length > 0 ? [`Claude proposed the way to ${added.map((one) => one.path).join('; ')}.`] : []),
      ...refusals.slice(0, 5).map((refusal) => `Refused of what Claude proposed: ${refusal}.`),
      ...proposed.notes,
    ],
    unmet: proposed.unmet,
  };
}

/** The nearest page to an unreached line, of those whose address needs no id. */
function startFor({ coverage }: SearchResult, hints: DiffHints): string | undefined {
  const leadsThere = (targets: string[]): number => Number(coverage?.missed.some(({ file }) => targets.includes(file)));
  return hints.reach.places
    .filter((place) => place.distance < Infinity && !/[:*]/.test(place.path))
    .sort((a, b) => leadsThere(b.targets) - leadsThere(a.targets) || a.distance - b.distance)[0]?.path;
}

function isSame(a: Discovery, b: Discovery): boolean {
  if (a.bug || b.bug) return a.bug?.summary === b.bug?.summary;
  const known = b.scenario.checks.map((check) => JSON.stringify(check));
  return (
    a.scenario.id === b.scenario.id ||
    a.scenario.checks.every((check) => known.includes(JSON.stringify(check))) ||
    (a.behaviour.before === b.behaviour.before && a.behaviour.after === b.behaviour.after)
  );
}

/** The search's coverage, less the missed lines that the proposed steps ran or showed. */
function reached(
  before: Coverage,
  known: Set<CoveragePoint>,
  recorder: PathRecorder,
  added: Discovery[],
  hints: DiffHints,
): Coverage | null {
  const after: Coverage = { ...before, missed: [] };
  const shown = recorder.visits.flatMap(({ newTexts }) => newTexts).filter((text) => text.length > 3);
  for (const range of before.missed) {
    const target = hints.targets.find(({ file }) => file === range.file);
    const lines = (target?.lines ?? []).filter((line) => range.line <= line && line <= range.end_line);
    const points = [...known].filter((point) => placeOf(point).file === range.file);
    if (points.length === 0 && target?.side !== 'browser' && showsFile(added, range.file, hints)) {
      after.unmeasured_lines = (after.unmeasured_lines ?? 0) + lines.length;
      continue;
    }
    const source = hints.read(range.file).split('\n');
    const left = lines.filter((line) => {
      const away = (point: CoveragePoint): number => Math.abs(placeOf(point).line - line);
      const least = Math.min(...points.map(away));
      const nearest = points.filter((point) => away(point) === least);
      const hasRun = nearest.filter((point) => recorder.ran.has(point)).length * 2 > nearest.length;
      return !hasRun && !(least > 0 && shown.some((text) => source[line - 1]?.includes(text)));
    });
    after.exercised_lines += lines.length - left.length;
    if (left.length > 0) after.missed.push({ ...range, line: Math.min(...left), end_line: Math.max(...left) });
  }
  return after.changed_lines > 0 ? after : null;
}
