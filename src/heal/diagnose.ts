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
import { type HealCase, type HealRefusal, mechanicalEdits, stillFails, takeMends, throughLock } from './cases.js';
import { applyEdits, collide, distinctEdits, keyOfEdit, type SourceEdit } from './edits/edit.js';
import { mendImports } from './edits/moved-files.js';
import { routeRenames } from './edits/renamed-routes.js';
import { type HealSession, runWatched, type WatchedRun, type WatchedTest } from './session.js';
import { GAVE_UP, type LocatorUse } from './worker/protocol.js';

export const MOST_RERUNS = 5;

export interface HealState {
  cases: HealCase[];
  /** Errors outside any test, as the files stand on disk. */
  errors: RunRecord['errors'];
  /** Every run needs these, because one file that does not load stops all. */
  imports: SourceEdit[];
  atBase: TestRecord[];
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
  const { progress, suite, change } = session;
  await session.app.use('head');
  progress('Running the tests');
  let run = await runWatched(session, { side: 'head', mode: 'fail-fast', filters });
  const state: HealState = { cases: [], errors: run.errors, imports: [], atBase: [], reruns: 0 };
  const imports =
    run.errors.length > 0 ? throughLock(session, mendImports(suite, change?.files ?? [], testFiles(session))) : [];
  if (typeof imports !== 'string' && imports.length > 0) {
    progress(`Rerunning with ${count(imports.length, 'import')} mended`);
    run = await runWatched(session, { side: 'head', mode: 'fail-fast', filters, edits: imports });
    Object.assign(state, { imports, reruns: 1 });
  }
  state.cases = run.tests.map((tested) => caseOf(session, state, tested));
  const open = state.cases.filter(({ first, refusal }) => /^(failed|did not run)$/.test(first.outcome) && !refusal);
  if (!open.some(({ first }) => first.outcome === 'failed')) return state;

  const renames = routeRenames(suite, change?.files ?? [], session.hunks);
  for (const one of open)
    one.mechanical.push(...mechanicalEdits(session, one, one.first, renames, !wasCutShort(one.first)));
  const atBase = await learnFromBase(session, state, open);
  state.atBase = atBase.map(({ record }) => record);
  const checks = checksIn([...run.tests, ...atBase]);
  // Two reruns are kept for the edits as they are written: one for all, and one for those that remain.
  for (let pending = open; pending.length > 0 && state.reruns < MOST_RERUNS - 2; ) {
    progress(`Looking for stale locators in ${count(pending.length, 'test')}`);
    // A set-up that is being healed must get through for the others to run.
    const all = [
      ...state.imports,
      ...state.cases.flatMap((one) => (pending.includes(one) || one.first.isSetUp ? one.mechanical : [])),
    ];
    const edits = distinctEdits(all).filter(
      (edit, at, some) => !some.slice(0, at).some((other) => collide(edit, other)),
    );
    const substituted = await runWatched(session, {
      side: 'head',
      mode: 'substitute',
      tests: pending.map(({ first }) => first),
      edits,
    });
    state.reruns++;
    checks.push(...checksIn(substituted.tests));
    pending = pending.filter((one) => {
      const tested = substituted.tests.find(({ record }) => record.id === one.first.id);
      if (!tested) return false;
      one.attempt = state.reruns;
      one.passesMended = isGreen(tested.record);
      takeMends(session, one, tested.entries, checks);
      if (
        isGreen(tested.record) &&
        one.locators.length + one.mechanical.length === 0 &&
        !tested.entries.some(({ mend }) => mend && 'repairs' in mend)
      )
        return passedUnaided(one, tested.record, edits.length > state.imports.length);
      if (tested.record.outcome !== 'failed') return false;
      one.shown = tested.record;
      const known = one.mechanical.map(keyOfEdit);
      const more = mechanicalEdits(session, one, tested.record, renames, true).filter(
        (edit) => !known.includes(keyOfEdit(edit)),
      );
      one.mechanical.push(...more);
      if (more.length === 0) one.refusal ??= stillRed(one, tested);
      return more.length > 0;
    });
  }
  return state;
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

/** Returns false: there is nothing more to try. */
function passedUnaided(one: HealCase, record: TestRecord, hadOthersEdits: boolean): false {
  const { first } = one;
  one.refusal = undefined;
  if (first.outcome === 'did not run') one.healed = record;
  else if (wasCutShort(first) && !hadOthersEdits) one.shown = record;
  else {
    one.shown = wasCutShort(first) ? record : { ...first, outcome: 'flaky', attempts: 2 };
    if (!wasCutShort(first))
      one.refusal = { kind: 'flaky', text: 'It passed on a rerun with no edit, so it is flaky and was left alone.' };
  }
  return false;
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
