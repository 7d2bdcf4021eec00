// The first half of a heal: runs the tests, learns from the base, and finds the edits that the red ones need.
import path from 'node:path';
import fastGlob from 'fast-glob';
import type { RunRecord, TestRecord } from '../../reporters/record/record.js';
import { BaseUnavailable } from '../app/app.js';
import { count } from '../core/text/plain-text.js';
import { listDrafts } from '../drafts/store.js';
import { printCalls } from '../page/locator-calls.js';
import { matchesProject } from '../project/playwright-config.js';
import { diagnose } from '../triage/triage.js';
import {
  editsOf,
  type HealCase,
  type HealRefusal,
  mechanicalEdits,
  stillFails,
  takeMends,
  throughLock,
} from './cases.js';
import { applyEdits, collide, distinctEdits, isAmong, type SourceEdit } from './edits/edit.js';
import { mendImports } from './edits/moved-files.js';
import { type RouteRename, routeRenames } from './edits/renamed-routes.js';
import { runWatched, type WatchedRun, type WatchedTest } from './run-watched.js';
import type { HealSession } from './session.js';
import { GAVE_UP, type LocatorUse } from './worker/protocol.js';

export const MOST_RERUNS = 5;

export interface HealState {
  cases: HealCase[];
  /** Errors outside any test, as the files stand on disk. */
  errors: RunRecord['errors'];
  /** Every run needs these, because one file that does not load stops all. */
  imports: SourceEdit[];
  atBase: WatchedTest[];
  /** The routes that the diff renames. */
  renames: RouteRename[];
  reruns: number;
}

export function isGreen({ outcome }: TestRecord): boolean {
  return outcome === 'passed';
}

export function testFiles({ project }: HealSession): string[] {
  const files = project.config.projects.flatMap((one) =>
    fastGlob
      .sync('**/*.{,c,m}{j,t}s{,x}', { cwd: one.testDir, ignore: ['**/node_modules/**'], suppressErrors: true })
      .map((file) => path.join(one.testDir, file))
      .filter((file) => matchesProject(one, file)),
  );
  return [...new Set([...files, ...listDrafts(project.dir).map(({ file }) => file)])];
}

export async function diagnoseTests(session: HealSession, filters: string[]): Promise<HealState> {
  const { suite, change } = session;
  const { state, tests } = await runFirst(session, filters);
  const open = state.cases.filter(
    ({ first, refusal }) => ['failed', 'did not run'].includes(first.outcome) && !refusal,
  );
  if (!open.some(({ first }) => first.outcome === 'failed')) return state;

  state.renames = routeRenames(suite, change?.files ?? [], session.hunks);
  for (const one of open)
    one.mechanical.push(...mechanicalEdits(session, one, one.first, state.renames, !wasCutShort(one.first)));
  state.atBase = await learnFromBase(session, state, open);
  const checks = checksIn([...tests, ...state.atBase]);
  // Two reruns are kept for the edits as they are written: one for all, and one for those that remain.
  for (let pending = open; pending.length > 0 && state.reruns < MOST_RERUNS - 2; )
    pending = await runSubstituting(session, state, pending, checks);
  return state;
}

/** Where a file does not load because an import has moved, it runs again with that import mended. */
async function runFirst(session: HealSession, filters: string[]): Promise<{ state: HealState; tests: WatchedTest[] }> {
  const { progress, suite, change } = session;
  await session.app.use('head');
  progress('Running the tests');
  let run = await runWatched(session, { side: 'head', mode: 'fail-fast', filters });
  const state: HealState = { cases: [], errors: run.errors, imports: [], atBase: [], renames: [], reruns: 0 };
  const imports =
    run.errors.length > 0 ? throughLock(session, mendImports(suite, change?.files ?? [], testFiles(session))) : [];
  if (typeof imports !== 'string' && imports.length > 0) {
    progress(`Rerunning with ${count(imports.length, 'import')} mended`);
    run = await runWatched(session, { side: 'head', mode: 'fail-fast', filters, edits: imports });
    Object.assign(state, { imports, reruns: 1 });
  }
  state.cases = run.tests.map((tested) => caseOf(session, state, tested));
  return { state, tests: run.tests };
}

/** Reruns the tests with a successor for each stale locator. Returns those that got new edits, and need another run. */
async function runSubstituting(
  session: HealSession,
  state: HealState,
  pending: HealCase[],
  checks: LocatorUse[],
): Promise<HealCase[]> {
  session.progress(`Looking for stale locators in ${count(pending.length, 'test')}`);
  // A set-up that is being healed must get through for the others to run.
  const needed = state.cases.filter((one) => pending.includes(one) || one.first.isSetUp);
  const edits = distinctEdits([...state.imports, ...needed.flatMap(({ mechanical }) => mechanical)]).filter(
    (edit, at, all) => !all.slice(0, at).some((other) => collide(edit, other)),
  );
  const { tests } = await runWatched(session, {
    side: 'head',
    mode: 'substitute',
    tests: pending.map(({ first }) => first),
    edits,
  });
  state.reruns++;
  checks.push(...checksIn(tests));
  const again: HealCase[] = [];
  for (const one of pending) {
    const tested = tests.find(({ record }) => record.id === one.first.id);
    if (!tested) continue;
    one.attempt = state.reruns;
    one.passesMended = isGreen(tested.record);
    takeMends(session, one, tested.entries, checks);
    const hadHelp = editsOf(one).length > 0 || tested.entries.some(({ mend }) => mend && 'repairs' in mend);
    if (one.passesMended && !hadHelp) notePassedUnaided(one, tested.record);
    if (tested.record.outcome !== 'failed') continue;
    one.shown = tested.record;
    const more = mechanicalEdits(session, one, tested.record, state.renames, true).filter(
      (edit) => !isAmong(one.mechanical, edit),
    );
    one.mechanical.push(...more);
    if (more.length > 0) again.push(one);
    else one.refusal ??= stillRed(one, tested);
  }
  return again;
}

function caseOf(session: HealSession, { imports }: HealState, { record, entries }: WatchedTest): HealCase {
  const file = path.resolve(session.project.dir, record.file);
  // A file that could not load imports what has moved, or is behind one that does.
  const reach =
    imports.length > 0 ? session.suite.with(applyEdits(imports, session.suite.read)).reach(file) : new Set();
  const matches = isGreen(record)
    ? entries.flatMap(({ use }) => (use.match ? [{ calls: use.links, match: use.match }] : []))
    : [];
  return {
    first: record,
    shown: record,
    mechanical: imports.filter((edit) => reach.has(edit.file)),
    locators: [],
    refusal: record.outcome === 'failed' ? notForHealing(session, record, file) : undefined,
    attempt: imports.length > 0 ? 1 : 0,
    verified: matches,
    mended: [],
  };
}

function wasCutShort({ errors }: TestRecord): boolean {
  return errors.some(({ message }) => message.includes(GAVE_UP));
}

function notForHealing({ project }: HealSession, record: TestRecord, file: string): HealRefusal | undefined {
  const because = (text: string): HealRefusal => ({ kind: 'not-for-healing', text });
  const draft = listDrafts(project.dir).find((one) => one.file === file && !one.edited);
  if (draft?.record?.proof === 'catches') return because('This draft shows a regression, so it is meant to be red.');
  if (record.isMeantToFail) return because('It is marked with test.fail().');
  const { errors, phase, evidence, baseUrl } = record;
  const { triage, title } = diagnose({ errors, phase, evidence, baseUrl });
  const isMachine =
    triage.class === 'environment-issue' && triage.confidence === 'high' && triage.rule !== 'missing-file';
  return isMachine && !wasCutShort(record)
    ? because(`The fault is not in the test: ${title.replace(/\.$/, '')}.`)
    : undefined;
}

function checksIn(tests: WatchedTest[]): LocatorUse[] {
  return tests.flatMap(({ entries }) => entries.map(({ use }) => use)).filter(({ purpose }) => purpose === 'presence');
}

function notePassedUnaided(one: HealCase, record: TestRecord): void {
  const { first } = one;
  one.refusal = undefined;
  if (first.outcome === 'did not run') one.healed = record;
  // Its element was only late.
  else if (wasCutShort(first)) one.shown = record;
  else {
    one.shown = { ...first, outcome: 'flaky', attempts: 2 };
    one.refusal = { kind: 'flaky', text: 'It passed on a rerun with no edit, so it is flaky and was left alone.' };
  }
}

/** A step that does not wait, such as `count()`, is given no successor while it runs, so only the real edit can tell. */
function stillRed(one: HealCase, { record, entries }: WatchedTest): HealRefusal | undefined {
  const mended = new Set(entries.flatMap(({ use, mend }) => (mend ? [printCalls(use.links)] : [])));
  if (entries.some(({ use, mend }) => !mend && use.purpose !== 'absence' && mended.has(printCalls(use.links))))
    return undefined;

  return one.locators.length + one.mechanical.length > 0
    ? stillFails(record.errors.at(-1)?.message ?? '')
    : { kind: 'unexplained', text: 'No stale locator or other mechanical fault explains the failure.' };
}

async function learnFromBase(
  session: HealSession,
  { imports }: HealState,
  open: HealCase[],
): Promise<WatchedRun['tests']> {
  const { change, progress, notes } = session;
  if (!change?.baseSha || change.files.length === 0) return [];
  const tests = open.map(({ first }) => first);
  const run = (): Promise<WatchedRun> => runWatched(session, { side: 'base', mode: 'learn', tests, edits: imports });
  try {
    await session.app.use('base');
    progress(`Learning what ${count(tests.length, 'test')} meant at base`);
    return (await run()).tests;
  } catch (error) {
    if (!(error instanceof BaseUnavailable)) throw error;
    notes.push(`Only the memory and the diff were used, because ${error.message}`);
    return [];
  }
}
