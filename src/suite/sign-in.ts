// Signs in on one side as the project's tests do: a setup project, a global setup, or a stored state.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Side } from '../app/app.js';
import { movePaths } from '../app/copy/places.js';
import { stoppedNote } from '../app/network/policy.js';
import { redact } from '../core/secrets/redact.js';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { readText, relativePath, writeWhole } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { isAboutTheApp } from '../project/app-address.js';
import type { Project } from '../project/project.js';
import { HOLD_VARIABLE } from './hold.js';
import { type RunOptions, runTests, type TestRun } from './run-tests.js';
import { keepingStates, stateFiles } from './stored-states.js';

const NO_TESTS = ['--grep=(?!)', '--pass-with-no-tests'];

export interface SignIn {
  /** From each state file's own path to a private copy that is valid on this side. */
  states: Record<string, string>;
  /** Why signing in failed, if it did. */
  failure: string | undefined;
}

type SetUpRunner = (options: Partial<RunOptions>) => Promise<TestRun>;

/** The copies last until the side is left; the project's teardown runs then too. */
export async function signIn(project: Project, side: Side, progress: Progress): Promise<SignIn> {
  const { hasGlobalSetup, hasGlobalTeardown } = project.config;
  // Sessions are secrets, so they stay out of the run's folder, which people share.
  const [folder, removeCopies] = temporaryFolder();
  const run: SetUpRunner = (options) =>
    runTests(project, side, { outputDir: folder, isSetUp: true, args: ['--pass-with-no-tests'], ...options });
  const { setUps, teardowns } = projectsAround(project);
  const states: Record<string, string> = {};
  let release = async (): Promise<unknown> =>
    hasGlobalTeardown && run({ args: NO_TESTS, skip: ['globalSetup', 'dependencies', 'teardown'] });
  side.beforeLeaving(async () => {
    if (teardowns.length > 0) await run({ projects: teardowns, states });
    await release();
    await removeCopies();
  });

  const setUp = async (): Promise<string | undefined> => {
    if (hasGlobalSetup) {
      const held = await holdGlobalSetup(run, side, path.join(folder, 'environment.json'));
      if (typeof held !== 'function') return failureOf(project, held) ?? 'the global setup ended the run';
      release = held;
    }
    const skip: RunOptions['skip'] = ['globalSetup', 'globalTeardown', 'teardown'];
    return setUps.length > 0 ? failureOf(project, await run({ projects: setUps, skip })) : undefined;
  };
  return keepingStates(project, side, async () => {
    let failure: string | undefined;
    if (setUps.length > 0 || hasGlobalSetup) {
      progress(`Running the project's set-up at ${side.name}`);
      const known = side.seal?.stopped.length;
      failure = await signingIn(side, setUp);
      // The first visit to a cold development server often outlasts a test's timeout.
      if (failure && /timeout|timed out|expect\(/i.test(failure) && !side.failure()) {
        await release();
        failure = await signingIn(side, setUp);
      }
      failure &&= side.failure() ?? [failure, ...stoppedNote(side.seal?.stopped.slice(known) ?? [])].join(' ');
    }
    for (const [index, file] of stateFiles(project, side).entries()) {
      const copy = path.join(folder, `state-${index}.json`);
      const [from, to] = [side.headUrl, side.url].map((url) => JSON.stringify(new URL(url).origin));
      writeWhole(copy, (readText(file) ?? '').replaceAll(from as string, to as string));
      states[movePaths(file, side.root, project.root)] = copy;
    }
    return { states, failure };
  });
}

/** Does work in which the credentials that the user gave may go wherever the app sends them. */
export async function signingIn<T>({ seal }: Side, work: () => Promise<T>): Promise<T> {
  if (!seal) return work();
  const { phase } = seal.policy;
  seal.policy.phase = 'sign-in';
  return work().finally(() => Object.assign(seal.policy, { phase }));
}

/** Runs the global setup and leaves it waiting. Gives a function that lets its teardown run, or else the failed run. */
async function holdGlobalSetup(
  run: SetUpRunner,
  side: Side,
  file: string,
): Promise<TestRun | (() => Promise<unknown>)> {
  const running = run({
    args: NO_TESTS,
    skip: ['dependencies', 'teardown'],
    isHeld: true,
    env: { [HOLD_VARIABLE]: file },
  });
  while (!readText(file)) {
    const ended = await Promise.race([running, sleep(30)]);
    if (ended) return ended;
  }
  Object.assign(side.env, JSON.parse(readText(file) as string));
  return () => {
    rmSync(file, { force: true });
    return running;
  };
}

/** The setup and teardown projects that the app's own projects need. Those of a project for another site would sign in there. */
function projectsAround(project: Project): { setUps: string[]; teardowns: string[] } {
  const { projects } = project.config;
  const needed = new Set(projects.filter((one) => one.role === 'tests' && isAboutTheApp(project, one)));
  for (const { dependencies, teardown } of needed)
    for (const one of projects) if (dependencies.includes(one.name) || teardown === one.name) needed.add(one);
  const named = (role: string): string[] =>
    projects.filter((one) => needed.has(one) && one.role === role).map(({ name }) => name);
  return { setUps: named('setup'), teardowns: named('teardown') };
}

/** The first error of a run, in one line with its place. */
export function failureOf(project: Project, run: TestRun): string | undefined {
  const failed = run.outcomes.find(({ status }) => status === 'failed');
  const error = failed?.errors.at(-1) ?? run.errors[0];
  if (!error) return undefined;
  const place = error.location ? `${relativePath(project.dir, error.location.file)}:${error.location.line}: ` : '';
  return redact(`${place}${error.message.split('\n')[0]}`);
}
