// From the record of a Playwright run to its Results, written to the run's folder and added to the history.

import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Change } from '../../src/change/change.js';
import { isDraftFile } from '../../src/core/runs/base-pictures.js';
import { readHistory, writeHistory } from '../../src/core/runs/history.js';
import type { Proof, Results, Visual } from '../../src/core/runs/results.js';
import { createRun, newRunId, type Run } from '../../src/core/runs/run-folder.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { rememberMark } from '../../src/core/secrets/known-secrets.js';
import { redactData } from '../../src/core/secrets/redact.js';
import { messageOf } from '../../src/core/system/errors.js';
import { relativePath } from '../../src/core/system/files.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import { foldersUpTo } from '../../src/project/package-json.js';
import type { Settings } from '../../src/project/settings.js';
import { withoutNoise } from '../../src/triage/signs.js';
import { isRed, type RunRecord, type TestRecord } from '../record/record.js';
import { writeRun } from '../write-run.js';
import { keepArtifacts, outputExcerpt } from './artifacts.js';
import { cautionsOf, faultCautionsOf } from './cautions.js';
import { changesSince } from './changes.js';
import { diagnoser, type Reruns } from './diagnoses.js';
import { type DiagnosedTest, failureFindings, findingOf, passingFindings } from './findings.js';
import { itemOf } from './items.js';
import { Quarantine } from './quarantine.js';
import { keepReach } from './reach.js';
import { SourceSearch } from './suspects.js';
import { filesOf, TestHistory } from './test-history.js';
import { Workspace } from './workspace.js';

export interface FinishOptions {
  /** A run that the caller has already made. */
  run?: Run;
  change?: Change;
  reruns?: Reruns;
  notes?: string[];
  warn(message: string): void;
}

/** Errors by which Playwright says how the run ended, and that have no cause to look for. */
const RUN_REMARK =
  /^(Error: )?(No tests found|Testing stopped early|Timed out waiting \S+ for the (test suite|teardown for test suite))/;

/** `runDir` is undefined where the folder could not be written. */
export async function finishRun(
  record: RunRecord,
  options: FinishOptions,
): Promise<{ results: Results; runDir?: string }> {
  const { projectDir } = record;
  const notes = [...(options.notes ?? [])];
  record.secret_marks.forEach(rememberMark);
  const workspace = new Workspace(projectDir);
  const history = new TestHistory(readHistory(projectDir, options.warn), workspace);
  const { ignore_noise: noise = [], quarantine: entries = [] } = (await settingsOf(workspace, options.warn)) ?? {};
  const quarantine = new Quarantine(entries);
  const tests = record.tests.map((test) => ({
    ...test,
    evidence: test.evidence && withoutNoise(test.evidence, noise),
  }));

  const errors = record.errors.filter(({ message }) => !RUN_REMARK.test(message));
  const red = tests.filter(isRed);
  const lastGreenSha = (test: TestRecord): string | undefined => history.entryOf(test)?.green?.sha;
  const changeSince = await changesSince(
    [...red.map(lastGreenSha), ...errors.map(() => undefined)],
    workspace,
    new Set(red.flatMap(filesOf)),
    options.change,
  );
  const diagnose = diagnoser(
    tests,
    workspace,
    history,
    (test) => changeSince(test && lastGreenSha(test)),
    options.reruns,
  );
  const search = new SourceSearch(
    workspace,
    [...new Set(red.map((test) => changeSince(lastGreenSha(test))))].flatMap(({ hunks }) => hunks),
  );
  const proofOf = await draftProofs(tests, projectDir);

  const diagnosed = tests.map((test, index): DiagnosedTest => {
    const proof = proofOf(test);
    const diagnosis = isRed(test) ? diagnose.ofTest(test, proof) : undefined;
    if (diagnosis) diagnosis.triage.location = search.localise(diagnosis.triage.location);
    const item = {
      ...itemOf(test, `t-${String(index + 1).padStart(3, '0')}`, diagnosis),
      proof,
      quarantined: isRed(test) ? quarantine.until(test) : undefined,
      history: history.labelOf(test),
      reason: test.outcome === 'did not run' ? (test.reason ?? whyNotRun(record)) : test.reason,
      cautions: unlessEmpty(cautionsOf(test, workspace)),
      cautions_in_findings: unlessEmpty(faultCautionsOf(test)),
      suspects: diagnosis && unlessEmpty(search.suspectsFor(diagnosis)),
      output_excerpt: outputExcerpt(test),
    };
    return { test, item, diagnosis };
  });

  const failed = tests.filter(({ outcome }) => outcome === 'failed');
  const isOnlyQuarantined =
    record.status === 'failed' && failed.length > 0 && failed.every((test) => quarantine.until(test));
  const wasFlaky = (test: TestRecord): boolean =>
    history.entryOf(test)?.last === 'flaky' || history.entryOf(test)?.green?.wasFlaky === true;
  const run_id = options.run?.id ?? newRunId();
  const subject = workspace.subject();
  const outside = new Map(errors.map((error) => [error.message, findingOf(diagnose.ofError(error), 'critical')]));
  const build = (visuals: Visual[]): Results =>
    buildResults({
      run_id,
      command: 'test',
      subject,
      verdict: verdictLimit(isOnlyQuarantined ? { ...record, status: 'passed' } : record, errors.length),
      items: diagnosed.map(({ item }) => item),
      findings: [...outside.values(), ...failureFindings(diagnosed), ...passingFindings(diagnosed, search)],
      visuals: unlessEmpty(visuals),
      notes: [...notes, ...notesOn(record), ...quarantine.notesOn(tests, wasFlaky)],
    });
  try {
    const { dir } = options.run ?? createRun(projectDir, run_id);
    const visuals = diagnosed.flatMap(({ test, item, diagnosis }) => keepArtifacts(dir, test, item, diagnosis));
    const results = writeRun(dir, build(visuals));
    writeHistory(projectDir, history.after(tests, subject?.head_sha));
    await keepReach(tests, workspace).catch((error) => options.warn(`No coverage map was saved: ${messageOf(error)}`));
    return { results, runDir: dir };
  } catch (error) {
    options.warn(`The report could not be saved: ${messageOf(error)}`);
    return { results: redactData(build([])) };
  }
}

function unlessEmpty<T>(values: T[]): T[] | undefined {
  return values.length > 0 ? values : undefined;
}

function verdictLimit({ status, tests }: RunRecord, errors: number): Results['verdict'] {
  if (errors > 0 || (status === 'failed' && tests.length > 0)) return 'no-go';
  const hasChecked = tests.some(({ outcome, isSetUp }) => !isSetUp && (outcome === 'passed' || outcome === 'flaky'));
  return status === 'passed' && hasChecked ? 'go' : 'inconclusive';
}

function whyNotRun({ status }: RunRecord): string {
  if (status === 'interrupted') return 'The run was interrupted.';
  return status === 'timedout' ? 'The run reached its global timeout.' : 'An earlier failure kept it from running.';
}

function notesOn({ errors, status, shard, tests }: RunRecord): string[] {
  const lacksEvidence = tests.some((test) => test.outcome === 'failed' && !test.evidence && test.phase !== 'hook');
  return [
    ...errors
      .filter(({ message }) => RUN_REMARK.test(message))
      .map(({ message }) => firstLine(message).replace(/^Error: /, '')),
    status === 'interrupted' && 'The run was interrupted.',
    shard && `This is shard ${shard} alone.`,
    lacksEvidence &&
      'Some failures have no console or network evidence. "npx proctor test" records both, with no change to the tests.',
  ].filter((note) => typeof note === 'string');
}

async function settingsOf(
  { dir: projectDir, root }: Workspace,
  warn: FinishOptions['warn'],
): Promise<Settings | undefined> {
  const home = foldersUpTo(projectDir, root ?? projectDir).find((folder) =>
    existsSync(path.join(folder, '.pr-test.yml')),
  );
  if (!home) return undefined;
  try {
    return (await import('../../src/project/settings.js')).readSettings(home);
  } catch (error) {
    warn(messageOf(error));
    return undefined;
  }
}

/** A draft keeps its proof while it is unedited, and ends as the proof says that it does at head. */
async function draftProofs(tests: TestRecord[], projectDir: string): Promise<(test: TestRecord) => Proof | undefined> {
  if (!tests.some(({ file }) => isDraftFile(file))) return () => undefined;
  const { listDrafts } = await import('../../src/drafts/store.js');
  const drafts = listDrafts(projectDir).filter(({ edited }) => !edited);
  const proofs = new Map(drafts.map(({ file, record }) => [relativePath(projectDir, file), record?.proof]));
  return ({ file, outcome }) => {
    const proof = proofs.get(file);
    return outcome === (proof === 'catches' || proof === 'failing' ? 'failed' : 'passed') ? proof : undefined;
  };
}
