// The first half of a heal: runs the tests, learns from the base, and scouts the red ones for the edits they need.
import path from 'node:path';
import fastGlob from 'fast-glob';
import type { RunRecord, TestRecord } from '../../reporters/record/record.js';
import { BaseUnavailable } from '../app/app.js';
import { count, firstLine } from '../core/text/plain-text.js';
import { listDrafts } from '../drafts/store.js';
import { printCalls } from '../page/locator-calls.js';
import { matchesProject } from '../project/playwright-config.js';
import { diagnose } from '../triage/triage.js';
import { type Case, mechanicalEdits, STILL_FAILS, takeMends, throughLock } from './cases.js';
import { applyEdits, collide, distinctEdits, type Edit, keyOfEdit } from './edits/edit.js';
import { mendImports } from './edits/moved-files.js';
import { routeRenames } from './edits/renamed-routes.js';
import { GAVE_UP, type Use } from './probe/protocol.js';
import { type Probed, runProbed, type Session, type Tested } from './session.js';

export const MOST_RERUNS = 5;

export interface Docket {
  cases: Case[];
  /** Errors outside any test, as the files stand on disk. */
  errors: RunRecord['errors'];
  /** Every run needs these, because one file that does not load stops all. */
  imports: Edit[];
  atBase: TestRecord[];
  reruns: number;
}

export function isGreen({ outcome }: TestRecord): boolean {
  return outcome === 'passed';
}

export function testFiles({ project }: Session): string[] {
  const files = project.config.projects.flatMap((one) =>
    fastGlob
      .sync('**/*.{,c,m}{j,t}s{,x}', { cwd: one.testDir, ignore: ['**/node_modules/**'], suppressErrors: true })
      .map((file) => path.join(one.testDir, file))
      .filter((file) => matchesProject(one, file)),
  );
  return [...new Set([...files, ...listDrafts(project.dir).map(({ file }) => file)])];
}

export async function diagnoseTests(session: Session, filters: string[]): Promise<Docket> {
  const { progress, suite, change } = session;
  await session.app.use('head');
  progress('Running the tests');
  let run = await runProbed(session, { side: 'head', mode: 'hurry', filters });
  const docket: Docket = { cases: [], errors: run.errors, imports: [], atBase: [], reruns: 0 };
  const imports =
    run.errors.length > 0 ? throughLock(session, mendImports(suite, change?.files ?? [], testFiles(session))) : [];
  if (typeof imports !== 'string' && imports.length > 0) {
    progress(`Rerunning with ${count(imports.length, 'import')} mended`);
    run = await runProbed(session, { side: 'head', mode: 'hurry', filters, edits: imports });
    Object.assign(docket, { imports, reruns: 1 });
  }
  docket.cases = run.tests.map((tested) => caseOf(session, docket, tested));
  const open = docket.cases.filter(({ first, refusal }) => /^(failed|did not run)$/.test(first.outcome) && !refusal);
  if (!open.some(({ first }) => first.outcome === 'failed')) return docket;

  const renames = routeRenames(suite, change?.files ?? [], session.hunks);
  for (const one of open)
    one.mechanical.push(...mechanicalEdits(session, one, one.first, renames, !wasCutShort(one.first)));
  const atBase = await learnFromBase(session, docket, open);
  docket.atBase = atBase.map(({ record }) => record);
  const checks = checksIn([...run.tests, ...atBase]);
  // Two reruns are kept for the edits as they are written: one for all, and one for those that remain.
  for (let pending = open; pending.length > 0 && docket.reruns < MOST_RERUNS - 2; ) {
    progress(`Looking for stale locators in ${count(pending.length, 'test')}`);
    // A set-up that is being healed must get through for the others to run.
    const all = [
      ...docket.imports,
      ...docket.cases.flatMap((one) => (pending.includes(one) || one.first.isSetUp ? one.mechanical : [])),
    ];
    const edits = distinctEdits(all).filter(
      (edit, at, some) => !some.slice(0, at).some((other) => collide(edit, other)),
    );
    const scouted = await runProbed(session, {
      side: 'head',
      mode: 'scout',
      tests: pending.map(({ first }) => first),
      edits,
    });
    docket.reruns++;
    checks.push(...checksIn(scouted.tests));
    pending = pending.filter((one) => {
      const tested = scouted.tests.find(({ record }) => record.id === one.first.id);
      if (!tested) return false;
      one.attempt = docket.reruns;
      one.passesMended = isGreen(tested.record);
      takeMends(session, one, tested.entries, checks);
      if (
        isGreen(tested.record) &&
        one.locators.length + one.mechanical.length === 0 &&
        !tested.entries.some(({ mend }) => mend && 'repairs' in mend)
      )
        return passedUnaided(one, tested.record, edits.length > docket.imports.length);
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
  return docket;
}

function caseOf(session: Session, { imports }: Docket, { record, entries }: Tested): Case {
  const file = path.resolve(session.project.dir, record.file);
  // A file that could not load imports what has moved, or is behind one that does.
  const reach =
    imports.length > 0 ? session.suite.with(applyEdits(imports, session.suite.read)).reach(file) : new Set();
  const sightings = isGreen(record)
    ? entries.flatMap(({ use }) => (use.sighting ? [{ calls: use.links, sighting: use.sighting }] : []))
    : [];
  return {
    first: record,
    shown: record,
    mechanical: imports.filter((edit) => reach.has(edit.file)),
    locators: [],
    refusal: record.outcome === 'failed' ? notForHealing(session, record, file) : undefined,
    attempt: imports.length > 0 ? 1 : 0,
    verified: sightings,
    mended: [],
  };
}

function wasCutShort({ errors }: TestRecord): boolean {
  return errors.some(({ message }) => message.includes(GAVE_UP));
}

function notForHealing({ project }: Session, record: TestRecord, file: string): string | undefined {
  const draft = listDrafts(project.dir).find((one) => one.file === file && !one.edited);
  if (draft?.record?.proof === 'catches') return 'This draft shows a regression, so it is meant to be red.';
  if (record.isMeantToFail) return 'It is marked with test.fail().';
  const { errors, phase, evidence, baseUrl } = record;
  const { triage, title } = diagnose({ errors, phase, evidence, baseUrl });
  const isMachine =
    triage.class === 'environment-issue' && triage.confidence === 'high' && triage.rule !== 'missing-file';
  return isMachine && !wasCutShort(record) ? `The fault is not in the test: ${title.replace(/\.$/, '')}.` : undefined;
}

function checksIn(tests: Tested[]): Use[] {
  return tests.flatMap(({ entries }) => entries.map(({ use }) => use)).filter(({ purpose }) => purpose === 'presence');
}

/** Returns false: there is nothing more to try. */
function passedUnaided(one: Case, record: TestRecord, hadOthersEdits: boolean): false {
  const { first } = one;
  one.refusal = undefined;
  if (first.outcome === 'did not run') one.healed = record;
  else if (wasCutShort(first) && !hadOthersEdits) one.shown = record;
  else {
    one.shown = wasCutShort(first) ? record : { ...first, outcome: 'flaky', attempts: 2 };
    if (!wasCutShort(first)) one.refusal = 'It passed on a rerun with no edit, so it is flaky and was left alone.';
  }
  return false;
}

/** A step that does not wait, such as `count()`, gets no successor from the scout, so only the real edit can tell. */
function stillRed(one: Case, { record, entries }: Tested): string | undefined {
  const mended = new Set(entries.flatMap(({ use, mend }) => (mend ? [printCalls(use.links)] : [])));
  if (entries.some(({ use, mend }) => !mend && use.purpose !== 'absence' && mended.has(printCalls(use.links))))
    return undefined;
  const error = firstLine(record.errors.at(-1)?.message ?? '');
  return one.locators.length + one.mechanical.length > 0
    ? `${STILL_FAILS}: ${error}`
    : 'No stale locator or other mechanical fault explains the failure.';
}

async function learnFromBase(session: Session, { imports }: Docket, open: Case[]): Promise<Probed['tests']> {
  const { change, progress, notes } = session;
  if (!change?.baseSha || change.files.length === 0) return [];
  const tests = open.map(({ first }) => first);
  const run = (): Promise<Probed> => runProbed(session, { side: 'base', mode: 'learn', tests, edits: imports });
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
