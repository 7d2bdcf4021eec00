// Runs drafts, or the tests made from them, and says of each whether it may be promoted.
import path from 'node:path';
import type { App } from '../../app/app.js';
import { redact } from '../../core/secrets/redact.js';
import { ProctorError } from '../../core/system/errors.js';
import { firstLine } from '../../core/text/plain-text.js';
import type { Project } from '../../project/project.js';
import type { Outcome, OutcomeError } from '../../suite/outcomes.js';
import { failureOf } from '../../suite/sign-in.js';
import { type DraftsRun, type FileRun, runDrafts } from '../run-drafts.js';

const NO_BROWSER = /Executable doesn't exist|distribution '.+' is not found|missing dependencies to run browsers/;

export interface RerunContext {
  project: Project;
  app: App;
  runDir: string;
}

export interface Rerun {
  /** The projects in which it passed. */
  passed: string[];
  /** The projects whose browser is not installed here. */
  untried: string[];
  /** What is wrong, to follow the word "it". */
  fault: string | undefined;
  errors: OutcomeError[];
  outcomes: Outcome[];
}

/** One result for each file, in their order. They run as the suite will: after its set-up, and within its limits. */
export async function rerunTests(context: RerunContext, files: string[], args: string[] = []): Promise<Rerun[]> {
  if (files.length === 0) return [];
  const run = await runWithSetUp(context, files, args);
  return files.map((file) => judge(run.of(file)));
}

async function runWithSetUp(
  { project, app, runDir }: RerunContext,
  files: string[],
  args: string[],
): Promise<DraftsRun> {
  const setUps = project.config.projects.filter(({ role }) => role === 'setup').map(({ name }) => name);
  let failure: string | undefined;
  // The first visit to a cold development server often outlasts the set-up's timeout.
  for (let attempt = 0; attempt < 2; attempt++) {
    const side = await app.use('head');
    const run = await runDrafts(project, side, files, { outputDir: path.join(runDir, 'tests'), args });
    const ended = side.failure();
    if (ended) throw new ProctorError(`the app ended while the tests ran: ${ended}`, 'Nothing was promoted.');
    const { outcomes, errors } = run.others;
    failure = failureOf(project, { outcomes: outcomes.filter((one) => setUps.includes(one.project)), errors });
    if (!failure) return run;
  }
  throw new ProctorError(`the project's set-up fails: ${failure}`, 'Nothing was promoted. Mend it, and promote again.');
}

function judge({ outcomes: all, errors: loadErrors }: FileRun): Rerun {
  const lacksBrowser = ({ errors }: Outcome): boolean => errors.some(({ message }) => NO_BROWSER.test(message));
  const outcomes = all.filter((outcome) => !lacksBrowser(outcome));
  const projectsOf = (some: Outcome[]): string[] => [...new Set(some.map(({ project }) => project))];
  const failed = outcomes.find(({ status }) => status === 'failed');
  const passed = projectsOf(outcomes.filter(({ status }) => status === 'passed'));
  const untried = projectsOf(all.filter(lacksBrowser));
  if (untried.length > 0 && !failed && passed.length === 0) {
    throw new ProctorError(`no browser is installed for the project "${untried[0]}".`, 'Run "npx playwright install".');
  }
  const errors = failed?.errors ?? loadErrors;
  const cause = firstLine(redact(errors.at(-1)?.message ?? '').replace(/^Error: /, ''));
  const faults: [unknown, string][] = [
    [failed, `fails${failed?.project ? ` in the project "${failed.project}"` : ''}: ${cause}`],
    [errors.length, `does not load: ${cause}`],
    [all.length === 0, 'holds no test that Playwright runs'],
    [passed.length === 0, 'was only skipped, which shows nothing'],
  ];
  return { passed, untried, fault: faults.find(([applies]) => applies)?.[1], errors, outcomes };
}
