// Carries out a `bash` item: the repository's own tests. Its words go to the program as they are, through no shell.

import path from 'node:path';
import type { Side } from '../../app/app.js';
import { inUsersFolder } from '../../app/copy/places.js';
import { isTestFile } from '../../change/file-roles.js';
import type { Triage } from '../../core/runs/results.js';
import { redact } from '../../core/secrets/redact.js';
import { writeWhole } from '../../core/system/files.js';
import { runProcess, tailOf } from '../../core/system/processes.js';
import { excerpt, firstLine, plain } from '../../core/text/plain-text.js';
import { RUNNERS } from '../../plan/runners.js';
import { type ItemAnswer, type PipelineJob, type PlanItemOf, skipped } from '../plan-answers.js';

const DEFAULT_TIMEOUT_SECONDS = 600;
const TALLY = /^.*\b\d+ (passed|passing|failed|failing|errors?)\b.*$|^[#ℹ] (pass|fail) [1-9].*$/gm;
const NOT_INSTALLED = /command not found|: not found$|ENOENT$|^ModuleNotFoundError: No module named '(?!\.)/m;

export interface CommandRun {
  /** Undefined where it took too long. */
  code: number | undefined;
  output: string;
  hasTested: boolean;
  duration_ms: number;
}

function timeoutOf({ project }: PipelineJob): number {
  return project.settings.per_test_timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS;
}

export async function runCommand(
  { check }: PlanItemOf<'command'>,
  job: PipelineJob,
  { name, root, seal }: Side,
): Promise<CommandRun> {
  const { config, settings } = job.project;
  // Runners neither watch nor write snapshots under CI.
  const env = { ...config.env, CI: '1', PYTHONDONTWRITEBYTECODE: '1' };
  const started = Date.now();
  const { code, output } = await runProcess(check.argv as [string, string, ...string[]], {
    cwd: path.join(root, check.cwd),
    env: seal?.forTests(env) ?? { ...env, ...settings[`${name}_env`] },
    timeoutMs: timeoutOf(job) * 1000,
  });
  const hasTested = RUNNERS.find(({ name }) => name === check.runner)?.ran?.test(output) ?? true;
  return { code, output: redact(plain(inUsersFolder(output))), hasTested, duration_ms: Date.now() - started };
}

/** pytest ends with 5 where it found no test. */
export function hasFailed({ check }: PlanItemOf<'command'>, { code }: CommandRun): boolean {
  return code !== 0 && !(check.runner === 'pytest' && code === 5);
}

export function commandAnswer(item: PlanItemOf<'command'>, job: PipelineJob, head: CommandRun): ItemAnswer {
  const logs_ref = `logs/${item.id}.log`;
  writeWhole(path.join(job.runDir, logs_ref), `$ ${item.how}\n${head.output}`);
  const shown = {
    command: item.how,
    logs_ref,
    duration_ms: head.duration_ms,
    output_excerpt: excerpt(head.output) || undefined,
  };
  const tally = firstLine(head.output.match(TALLY)?.at(-1) ?? '').replace(/^[=#ℹ\s]+|[=\s]+$/g, '');
  if (!hasFailed(item, head)) {
    if (!head.hasTested) return { ...skipped(`${item.check.runner} found no test that runs these files.`), ...shown };
    return { status: 'pass', evidence: `It exited with code 0${tally && `: ${tally}`}.`, ...shown };
  }
  const evidence =
    head.code === undefined
      ? `It was stopped after ${timeoutOf(job)} s.`
      : `It exited with code ${head.code}${tally && `: ${tally}`}.`;
  return { status: 'fail', evidence, ...shown, triage: commandTriage(item, job, head) };
}

export function commandTriage(
  item: PlanItemOf<'command'>,
  { change }: PipelineJob,
  head: CommandRun,
  base?: CommandRun,
): Triage {
  const shared = {
    symptom: 'assertion',
    location: '',
    error: tailOf(head.output, 20),
    snippet: '',
    rule: 'own-tests',
  } as const;
  const open = (reasoning: string, action: string): Triage => ({
    ...shared,
    ...{ class: 'inconclusive', confidence: 'low', owner: 'unknown' },
    reasoning,
    action,
  });
  const passesAtBase = base?.code === 0 && base.hasTested;
  if (head.code === undefined && !passesAtBase)
    return {
      ...open('It did not end in time.', 'Run it yourself, or raise per_test_timeout_seconds.'),
      symptom: 'timing',
    };
  if (!passesAtBase && (head.code === 127 || NOT_INSTALLED.test(head.output))) {
    const action = 'Install it, or put the command that does under "setup" in .pr-test.yml.';
    return {
      ...open('A program or package that the tests need is missing.', action),
      class: 'environment-issue',
      confidence: 'medium',
      owner: 'infrastructure',
    };
  }
  if (change.files.some((file) => isTestFile(file.path) && head.output.includes(path.posix.basename(file.path))))
    return open('The change edits the tests as well, so either side may be wrong.', "Read the command's output.");
  if (!passesAtBase)
    return open(
      base ? 'The same command does not pass at base either.' : 'It was not run at base.',
      "Read the command's output.",
    );
  return {
    ...shared,
    class: 'application-bug',
    confidence: 'medium',
    owner: item.category === 'frontend' ? 'frontend' : 'backend',
    reasoning: 'The same tests pass at base.',
    action: 'Restore the behaviour. If the change was meant, change the tests for it.',
  };
}
