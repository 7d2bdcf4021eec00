// Runs the project's Playwright tests that the change can reach, and has the stale ones healed into a patch.

import type { Regression } from '../blame/blame.js';
import { escapeRegExp } from '../change/source/text.js';
import type { Item, Results } from '../core/runs/results.js';
import { ProctorError } from '../core/system/errors.js';
import { type HealOptions, heal } from '../heal/heal.js';
import { runSuite } from '../test-run/run-suite.js';
import { absorb, renamed } from './absorb.js';
import { notRun, type PipelineJob, type PlanItemOf, skipped } from './plan-answers.js';
import type { SharedSides } from './shared-sides.js';

export async function enterSuite(
  job: PipelineJob,
  shared: SharedSides,
  item: PlanItemOf<'suite'>,
  affected: boolean,
): Promise<Regression[]> {
  const { project, change, answers, runDir, progress } = job;
  const { app } = await shared.openForSuite();
  const ran = await runSuite({ cwd: project.dir, args: [], affected, hosted: { project, change, app }, progress });
  const results = absorb(ran.results as Results, 'test', project.dir, runDir);
  const entered = new Map(results.items.map((test) => [test.id, answers.enter(item, test)]));
  const { findings, visuals } = renamed(results, new Map([...entered].map(([id, one]) => [id, one.id])));
  // A file that does not load, or a global set-up that fails, belongs to no test.
  const outside = findings.find(({ severity, items }) => severity === 'critical' && !items);
  if (outside)
    outside.items = [answers.enter(item, { status: 'fail', evidence: outside.title, triage: outside.triage }).id];
  else if (entered.size === 0)
    answers.enter(
      item,
      ran.exitCode === 0 ? skipped('No test can reach the change.') : notRun(results.notes.join(' ')),
    );
  answers.findings.push(...findings);
  answers.visuals.push(...visuals);
  answers.notes.push(...results.notes);
  return (ran.regressions ?? []).map((one) => ({ ...one, item: entered.get(one.item.id) as Item }));
}

/** Undefined where no failure may be the test's own. The items' triage is revised by what the healer saw. */
export async function healSuite(
  job: PipelineJob,
  shared: SharedSides,
  tests: Item[],
  options: Partial<HealOptions>,
): Promise<Results | undefined> {
  const { project, change, answers, runDir, progress } = job;
  const doubtful = tests.filter(
    ({ status, triage }) => status === 'fail' && ['test-code-error', 'inconclusive'].includes(triage?.class ?? ''),
  );
  if (doubtful.length === 0) return undefined;
  // A file that did not load, or a test that waited for a failed set-up, cannot be selected, so the whole suite is healed.
  const isWhole = doubtful.some(({ file }) => !file) || tests.some(({ did_not_run }) => did_not_run);
  const files = isWhole ? [] : [...new Set(doubtful.map(({ file = '' }) => `${escapeRegExp(file)}$`))];
  await shared.close();
  let healed: Results;
  try {
    const where = { cwd: project.dir, config: project.configFile, base: change.baseSha ?? undefined };
    healed = absorb(await heal({ ...options, ...where, files, dryRun: true, progress }), 'heal', project.dir, runDir);
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    answers.notes.push(`The healer could not run: ${error.message}`);
    return undefined;
  }
  for (const item of tests.filter(({ status }) => status === 'fail')) {
    const seen = healed.items.find(
      ({ file, what, project: name }) => file === item.file && what === item.what && name === item.project,
    );
    item.reason = seen?.reason ?? item.reason;
    const triage = seen?.triage;
    if (!triage?.rule?.startsWith('healer')) continue;
    item.triage = triage;
    for (const finding of answers.findings.filter((one) => one.triage && one.items?.[0] === item.id))
      Object.assign(finding, { triage, description: triage.reasoning, suggestion: triage.action });
  }
  return healed;
}
