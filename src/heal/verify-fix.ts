// Reruns an earlier run's failures, and says of each whether it is really fixed.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { itemOf } from '../../reporters/finish/items.js';
import { type TestRecord, titleOf } from '../../reporters/record/record.js';
import { writeRun } from '../../reporters/write-run.js';
import type { Finding, Item, Results } from '../core/runs/results.js';
import { findRun, readResults, runIds } from '../core/runs/run-folder.js';
import { buildResults } from '../core/runs/verdict.js';
import { ProctorError } from '../core/system/errors.js';
import { count, firstLine } from '../core/text/plain-text.js';
import { readMemory } from '../page/memory.js';
import { findProject } from '../project/find-project.js';
import { compareShapes, type FixJudgement } from '../suite/source/compare-shapes.js';
import { isSerial } from '../suite/source/run-order.js';
import { readShapes, shapeAt } from '../suite/source/shapes-file.js';
import type { TestShape } from '../suite/source/test-shape.js';
import { differingMiddle, swapOf } from '../triage/replacements.js';
import { diagnose } from '../triage/triage.js';
import { renamedUrl, routeRenames } from './edits/renamed-routes.js';
import { runWatched, type WatchedRun } from './run-watched.js';
import { type HealSession, type HealSessionOptions, withSession } from './session.js';

export interface VerifyOptions extends HealSessionOptions {
  /** A run's id, or the start of it. By default the latest run with a failure. */
  run?: string;
}

export async function verifyFix(options: VerifyOptions): Promise<Results> {
  const { dir } = findProject(options);
  const earlier = earlierRun(dir, options.run);
  const failures = earlier.items.filter(({ status }) => status === 'fail');
  const undrafted = undraftedBugs(earlier);
  if (failures.length + undrafted.length === 0)
    throw new ProctorError(`run ${earlier.run_id} has no failed test.`, 'Name a run that has one.');
  const shapes = readShapes(findRun(dir, earlier.run_id).dir);
  return withSession(options, async (session) => {
    const present = failures.filter(({ file }) => file && existsSync(path.resolve(dir, file)));
    const first = await rerun(session, present);
    const judged = failures.map((item) => {
      const record = recordOf(first, item);
      return { item, record, ...judge(session, item, record, first, shapes[item.id]) };
    });
    // One pass may be luck.
    const hopeful = judged.filter(({ verdict }) => verdict === 'fixed_verified');
    const second = await rerun(
      session,
      hopeful.map(({ item }) => item),
    );
    for (const one of hopeful.filter(({ item }) => recordOf(second, item)?.outcome !== 'passed')) {
      Object.assign(one, { verdict: 'inconclusive', reason: 'It passed once and then failed, so it is flaky.' });
    }
    const items = judged.map(({ item, record, verdict, reason }): Item => {
      const { id, what, category, file, line, project } = item;
      const now = record ? itemOf(record, id, undefined) : { id, what, category, file, line, project };
      return { ...now, status: verdict === 'fixed_verified' ? 'pass' : 'fail', evidence: reason, reason, verdict };
    });
    if (undrafted.length > 0) items.push(...(await withoutTests(session, undrafted)));
    const notes = [...session.app.notes];
    return writeRun(
      session.run.dir,
      buildResults({ run_id: session.run.id, command: 'verify-fix', verifies: earlier.run_id, items, notes }),
    );
  });
}

/** The bugs that a search saw, and could write no test for. */
function undraftedBugs({ findings, command }: Results): Finding[] {
  const isSearch = command !== 'test' && command !== 'heal';
  return findings.filter(({ triage, items }) => isSearch && triage?.class === 'application-bug' && items?.length === 0);
}

async function withoutTests(session: HealSession, bugs: Finding[]): Promise<Item[]> {
  const { recheckBugs } = await import('../../generators/diff/recheck-bugs.js');
  return (await recheckBugs(bugs, session)).map(({ verdict, reason }, at) => ({
    id: `b-${at + 1}`,
    what: bugs[at]?.title ?? '',
    category: bugs[at]?.triage?.owner === 'backend' ? 'api' : 'frontend',
    status: verdict === 'fixed_verified' ? 'pass' : 'fail',
    evidence: reason,
    reason,
    verdict,
  }));
}

/** Never another verify-fix: compared with that, a test that it called weakened would count as unchanged. */
function earlierRun(projectDir: string, id: string | undefined): Results {
  const results = readResults(projectDir, id ?? runIds(projectDir).findLast((one) => hasFailure(projectDir, one)));
  return results.verifies ? readResults(projectDir, results.verifies) : results;
}

function hasFailure(projectDir: string, id: string): boolean {
  try {
    const results = readResults(projectDir, id);
    return results.summary.fail + undraftedBugs(results).length > 0 && !results.verifies;
  } catch {
    return false;
  }
}

/** By title and not by line, because a fix moves lines. */
async function rerun(session: HealSession, items: Item[]): Promise<WatchedRun> {
  if (items.length === 0) return { tests: [], errors: [] };
  const { project, suite, progress } = session;
  const files = [...new Set(items.map(({ file = '' }) => path.resolve(project.dir, file)))];
  const titles = items.map(({ what }) =>
    (what.split(' › ').at(-1) ?? '').replace(/ \(repeat \d+\)$|…$|\[hidden\].*/, ''),
  );
  const grep = `--grep=${titles.map((title) => title.replace(/[^\p{L}\d ]/gu, '.')).join('|')}`;
  try {
    await session.app.use('head');
    progress(`Rerunning ${count(items.length, 'test')}`);
    const filters = files.some((file) => isSerial(suite.read(file))) ? [] : [grep];
    return await runWatched(session, { side: 'head', mode: 'plain', files, filters });
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    return { tests: [], errors: [{ message: error.message, stack: '', unsetVariables: [] }] };
  }
}

function recordOf({ tests }: WatchedRun, { test_id, what, file, project }: Item): TestRecord | undefined {
  const records = tests
    .map(({ record }) => record)
    .filter((one) => one.file === file && (!project || one.project === project));
  return (
    records.find(({ id }) => id === test_id) ??
    records.find((one) => titleOf(one) === what.replace(/ \(repeat \d+\)$/, ''))
  );
}

function judge(
  session: HealSession,
  item: Item,
  record: TestRecord | undefined,
  { errors }: WatchedRun,
  before: TestShape | undefined,
): FixJudgement {
  const file = path.resolve(session.project.dir, item.file ?? '');
  if (!item.file) return { verdict: 'unable_to_rerun', reason: 'It was not a Playwright test.' };
  if (!record && existsSync(file) && errors[0])
    return { verdict: 'unable_to_rerun', reason: `The tests could not run: ${firstLine(errors[0].message)}` };
  if (!record) return { verdict: 'scope_shrunk', reason: 'The test was deleted, renamed or left out.' };
  if (record.outcome === 'skipped') return { verdict: 'scope_shrunk', reason: 'The test is now skipped.' };
  if (record.outcome === 'did not run')
    return { verdict: 'unable_to_rerun', reason: 'An earlier failure kept it from running.' };
  if (record.outcome === 'failed') {
    const { triage, title } = diagnose({
      errors: record.errors,
      phase: record.phase,
      evidence: record.evidence,
      baseUrl: record.baseUrl,
    });
    return triage.class === 'environment-issue' && triage.confidence === 'high'
      ? { verdict: 'unable_to_rerun', reason: title }
      : { verdict: 'still_failing', reason: firstLine(record.errors.at(-1)?.message ?? title) };
  }
  if (record.isMeantToFail) return { verdict: 'scope_shrunk', reason: 'The test is now marked as meant to fail.' };
  const after = shapeAt(session.suite, file, record.line, session.project.dir);
  if (!before || !after)
    return {
      verdict: 'inconclusive',
      reason: 'It passes, but the test as it was cannot be compared with the test as it is.',
    };
  return (
    compareShapes({
      before,
      after,
      mayReconfigure: item.triage?.class === 'environment-issue',
      isRenaming: (from, to) => isRenaming(session, from, to),
    }) ?? {
      verdict: 'fixed_verified',
      reason: 'It passes twice, and asks what it asked before.',
    }
  );
}

function isRenaming({ project, suite, change, hunks }: HealSession, from: string, to: string): boolean {
  const heals = readMemory(project.dir).heals.filter(({ worked }) => worked);
  if (heals.reduce((text, heal) => text.replace(heal.from, () => heal.to), from) === to) return true;
  if (from.startsWith('/')) return renamedUrl(from, routeRenames(suite, change?.files ?? [], hunks))?.url === to;
  const [gone, come] = differingMiddle(from, to);
  return swapOf(hunks, gone, come) !== undefined;
}
