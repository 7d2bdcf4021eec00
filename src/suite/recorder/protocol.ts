// What proctor tells the recorder in a test worker, and what the recorder writes back. Both travel as files in one folder.
import type { Observation } from '../../page/observation.js';
import type { Step } from '../../page/scenario.js';

export const RECORDER_VARIABLE = 'PROCTOR_RECORDER';
export const INPUT_FILE = 'input.json';
export const EVENTS_FILE = 'events.jsonl';
/** The marks of the secrets that the tests met, one list a line. The server's log may hold those secrets. */
export const SECRETS_FILE = 'secrets.jsonl';
/** Appears when a held test has reached its statement. The test goes on to its teardown once it is deleted. */
export const STATE_FILE = 'state.json';
/** The global function that is called before each statement of a test's body, and after the last. */
export const MARKER = '__proctorStatement';
/** The `statement` of what fixtures and hooks do. */
export const BEFORE_THE_BODY = -1;

export interface RecorderInput {
  /** The path of the project's `@playwright/test`. */
  playwright: string;
  /** The test files with their markers, by absolute path. */
  overlay: Record<string, string>;
  testIdAttribute: string;
  /** No statement begins after this time. */
  deadline: number;
  /** Stops before this statement, and hands over the storage of the page that `page` evaluates to. */
  hold?: { statement: number; page: string; seed: string };
}

/** How a test's variables stand before one of its statements. */
export interface StatementMark {
  kind: 'statement';
  /** The index of the test among those that were asked for. */
  test: number;
  /** Each open page that a variable leads to: `page`, `admin`, `cart.page`. */
  pages: { tab: number; code: string; url: string; asksForPassword: boolean }[];
  /** The texts in its variables, by their path: `user.email`. */
  values: Record<string, string>;
}

export type TestEvent =
  | StatementMark
  /** A page opened, in a context that began with this storage. */
  | { kind: 'tab'; tab: number; storage: string }
  | { kind: 'goto'; tab: number; url: string }
  /** `node` is in `page`, or -1 where the element was not seen. The step lacks its target. */
  | { kind: 'action'; tab: number; url: string; page?: Observation; node: number; step?: object }
  /** A step that needs no element. */
  | { kind: 'step'; tab: number; url: string; step: Step }
  /** A password or token was typed, or sent in a request. */
  | { kind: 'secret'; tab?: number; value: string }
  /** An assertion or a read. */
  | { kind: 'look' }
  /** Something that no user can do: a request of the test's own, a cookie, a script, a route. */
  | { kind: 'arrange'; values: Record<string, string> }
  /** The page sent a change. */
  | { kind: 'write' }
  | { kind: 'mock'; tab: number; step: Extract<Step, { do: 'mock' }> };

/** `run` tells one test's events from another's. */
export type RecordedEvent = TestEvent & { run: string; statement: number };

interface Storage {
  cookies: { name: string; value: string }[];
  origins: { localStorage: { name: string; value: string }[] }[];
}

/** Equal for two storage states that sign in the same session, and empty for one that holds nothing. */
export function storageKeyOf({ cookies, origins }: Storage): string {
  return [...cookies, ...origins.flatMap(({ localStorage }) => localStorage)]
    .map(({ name, value }) => `${name}=${value}`)
    .sort()
    .join('\n');
}
