// Runs drafts, or the tests made from them, and says of each whether it may be promoted.
import path from 'node:path';
import type { App } from '../../app/app.js';
import { redact } from '../../core/secrets/redact.js';
import { isInterrupted } from '../../core/system/cleanup.js';
import { ProctorError } from '../../core/system/errors.js';
import { firstLine } from '../../core/text/plain-text.js';
import type { Project } from '../../project/project.js';
import type { Outcome, OutcomeError } from '../../suite/outcomes.js';
import { runTests, type TestRun } from '../../suite/run-tests.js';
import { failureOf } from '../../suite/sign-in.js';

const NO_BROWSER = /Executable doesn't exist|distribution '.+' is not found|missing dependencies to run browsers/;
const NO_TESTS = /^(Error: )?No tests found/;

export interface Bench {
  project: Project;
  app: App;
  runDir: string;
}

export interface Subject {
  /** The file in which the tests are written. */
  file: string;
  /** The loaders through which Playwright reaches it, if any. */
  loaders?: string[];
}

export interface Trial {
  /** The projects in which it passed. */
  passed: string[];
  /** The projects whose browser is not installed here. */
  untried: string[];
  /** What is wrong, to follow the word "it". */
  fault: string | undefined;
  errors: OutcomeError[];
  outcomes: Outcome[];
}

/** One trial for each subject, in their order. */
export async function tryTests(bench: Bench, subjects: Subject[], args: string[] = []): Promise<Trial[]> {
  if (subjects.length === 0) return [];
  const run = await runWithSetUp(bench, subjects, args);
  if (run.outcomes.length > 0 || subjects.length === 1) return subjects.map((subject) => judge(subject, run));
  // One file that does not load keeps Playwright from running any.
  const trials: Trial[] = [];
  for (const subject of subjects) trials.push(...(await tryTests(bench, [subject], args)));
  return trials;
}

async function runWithSetUp({ project, app, runDir }: Bench, subjects: Subject[], args: string[]): Promise<TestRun> {
  const files = subjects.flatMap(({ file, loaders = [] }) => [file, ...loaders]);
  const setUps = project.config.projects.filter(({ role }) => role === 'setup').map(({ name }) => name);
  const isAboutSubject = ({ message, location }: OutcomeError): boolean =>
    NO_TESTS.test(message) || files.some((file) => location?.file === file || message.includes(path.basename(file)));
  let failure: string | undefined;
  // The first visit to a cold development server often outlasts the set-up's timeout.
  for (let attempt = 0; attempt < 2; attempt++) {
    const side = await app.use('head');
    const run = await runTests(project, side, {
      outputDir: path.join(runDir, 'tests'),
      files: files.map((file) => ({ file })),
      // Drafts were proven one at a time, and may share the app's data.
      args: ['--workers=1', ...args],
    });
    if (isInterrupted()) throw new ProctorError('interrupted.');
    const ended = side.failure();
    if (ended) throw new ProctorError(`the app ended while the tests ran: ${ended}`, 'Nothing was promoted.');
    failure = failureOf(project, {
      outcomes: run.outcomes.filter((outcome) => setUps.includes(outcome.project) && !files.includes(outcome.file)),
      errors: run.outcomes.length > 0 || run.errors.some(isAboutSubject) ? [] : run.errors,
    });
    if (!failure) return run;
  }
  throw new ProctorError(`the project's set-up fails: ${failure}`, 'Nothing was promoted. Mend it, and promote again.');
}

function judge({ file }: Subject, run: TestRun): Trial {
  const all = run.outcomes.filter((outcome) => outcome.file === file);
  const lacksBrowser = ({ errors }: Outcome): boolean => errors.some(({ message }) => NO_BROWSER.test(message));
  const outcomes = all.filter((outcome) => !lacksBrowser(outcome));
  const projectsOf = (some: Outcome[]): string[] => [...new Set(some.map(({ project }) => project))];
  const failed = outcomes.find(({ status }) => status === 'failed');
  const passed = projectsOf(outcomes.filter(({ status }) => status === 'passed'));
  const untried = projectsOf(all.filter(lacksBrowser));
  if (untried.length > 0 && !failed && passed.length === 0) {
    throw new ProctorError(`no browser is installed for the project "${untried[0]}".`, 'Run "npx playwright install".');
  }
  const errors =
    failed?.errors ?? (all.length === 0 ? run.errors.filter(({ message }) => !NO_TESTS.test(message)) : []);
  const cause = firstLine(redact(errors.at(-1)?.message ?? '').replace(/^Error: /, ''));
  const faults: [unknown, string][] = [
    [failed, `fails${failed?.project ? ` in the project "${failed.project}"` : ''}: ${cause}`],
    [errors.length, `does not load: ${cause}`],
    [all.length === 0, 'holds no test that Playwright runs'],
    [passed.length === 0, 'was only skipped, which shows nothing'],
  ];
  return { passed, untried, fault: faults.find(([applies]) => applies)?.[1], errors, outcomes };
}
