// Runs some of the project's tests on one side with the recorder in their worker.
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import MagicString from 'magic-string';
import type { Side } from '../../app/app.js';
import { movePaths } from '../../app/copy/places.js';
import { rememberMark, type SecretMark } from '../../core/secrets/known-secrets.js';
import { temporaryFolder } from '../../core/system/after-kill-tasks.js';
import { readText, writeJson } from '../../core/system/files.js';
import type { TestProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import { runTests, type TestRun } from '../run-tests.js';
import { failureOf, signingIn } from '../sign-in.js';
import {
  EVENTS_FILE,
  INPUT_FILE,
  MARKER,
  RECORDER_VARIABLE,
  type RecordedEvent,
  type RecorderInput,
  SECRETS_FILE,
  STATE_FILE,
} from './protocol.js';

const PRELOAD = fileURLToPath(new URL('./preload.cjs', import.meta.url));
/** The recorder looks at the page before each action, and a development server may still be compiling. */
const LIMITS = { timeout: 60_000, action: 15_000 };

export interface TestToRecord {
  /** Absolute. */
  file: string;
  text: string;
  line: number;
  project: TestProject;
  /** The offset of each statement of its body and of the body's end, with the variables that exist there. */
  marks: { offset: number; variables: string[] }[];
}

export interface RecordingOptions {
  project: Project;
  side: Side;
  states: Record<string, string>;
}

export interface HeldTest {
  /** The storage state of its page. The file lasts as long as the side. */
  stateFile: string;
  events: RecordedEvent[];
  /** Lets the test go on to its teardown. */
  release(): Promise<void>;
}

/** The events of each test, in the order given. One that did not reach its body has none. */
export async function recordTests(
  tests: TestToRecord[],
  options: RecordingOptions,
  deadline: number,
): Promise<{ events: RecordedEvent[][]; run: TestRun }> {
  const [folder, remove] = temporaryFolder();
  try {
    const run = await start(tests, options, folder, { deadline });
    const all = eventsIn(folder);
    return { run, events: tests.map((_, index) => eventsOf(all, index)) };
  } finally {
    await remove();
  }
}

/** Runs a test up to a statement, and keeps it there with all its fixtures. A string says why it did not get there. */
export async function holdTest(
  test: TestToRecord,
  options: RecordingOptions,
  hold: NonNullable<RecorderInput['hold']>,
): Promise<HeldTest | string> {
  const { project, side } = options;
  const [folder, remove] = temporaryFolder();
  const [signal, stateFile] = [path.join(folder, STATE_FILE), path.join(folder, 'lent.json')];
  const running = start([test], options, folder, { deadline: 0, hold });
  const release = async (): Promise<void> => {
    rmSync(signal, { force: true });
    await running;
  };
  side.beforeLeaving(() => release().finally(remove));
  const ended = await signingIn(side, async () => {
    while (!existsSync(signal)) {
      const run = await Promise.race([running, sleep(30)]);
      if (run) return run;
    }
    return undefined;
  });
  const events = eventsOf(eventsIn(folder), 0);
  if (ended) return failureOf(project, ended) ?? 'it ended before its page was ready';
  writeJson(stateFile, JSON.parse(readText(signal) as string));
  return { stateFile, events, release };
}

function start(
  tests: TestToRecord[],
  { project, side, states }: RecordingOptions,
  folder: string,
  given: Pick<RecorderInput, 'deadline' | 'hold'>,
): Promise<TestRun> {
  const onSide = (file: string): string => movePaths(file, project.root, side.root);
  const files = [...new Set(tests.map(({ file }) => file))];
  const input: RecorderInput = {
    ...given,
    playwright: createRequire(path.join(onSide(project.dir), 'index.js')).resolve('@playwright/test'),
    overlay: Object.fromEntries(files.map((file) => [onSide(file), withMarkers(tests, file)])),
    testIdAttribute: tests[0]?.project.use.testIdAttribute ?? 'data-testid',
  };
  writeJson(path.join(folder, INPUT_FILE), input);
  return runTests(project, side, {
    outputDir: folder,
    files: tests.map(({ file, line }) => ({ file, line })),
    projects: [...new Set(tests.map((test) => test.project.name))],
    states,
    limits: LIMITS,
    isSetUp: given.hold !== undefined,
    args: ['--workers=1', '--repeat-each=1', '--ignore-snapshots', '--pass-with-no-tests'],
    env: {
      [RECORDER_VARIABLE]: folder,
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(PRELOAD)}`,
    },
  });
}

/** Each marker stands on its statement's own line, so the tests keep their places. No file is written. */
function withMarkers(tests: TestToRecord[], file: string): string {
  const out = new MagicString(tests.find((test) => test.file === file)?.text ?? '');
  for (const [index, test] of tests.entries()) {
    for (const [statement, { offset, variables }] of test.file === file ? test.marks.entries() : [])
      out.appendRight(offset, `;await globalThis.${MARKER}(${index}, ${statement}, { ${variables.join(', ')} });`);
  }
  return out.toString();
}

/** It also learns the secrets that the tests met. */
function eventsIn(folder: string): RecordedEvent[] {
  linesIn<SecretMark[]>(path.join(folder, SECRETS_FILE)).flat().forEach(rememberMark);
  return linesIn(path.join(folder, EVENTS_FILE));
}

function linesIn<T>(file: string): T[] {
  // The last line is empty, or is still being written.
  const lines = (readText(file) ?? '').split('\n').slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

/** A test that is declared in a loop, or runs in several projects, counts with its first run. */
function eventsOf(all: RecordedEvent[], index: number): RecordedEvent[] {
  const run = all.find((event) => event.kind === 'statement' && event.test === index)?.run;
  return all.filter((event) => event.run === run);
}
