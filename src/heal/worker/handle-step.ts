// What the healer does each time a test uses a locator.

import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { TestInfo } from '@playwright/test';
import { readText } from '../../core/system/files.js';
import type { LocatorMatch } from '../../page/fingerprint.js';
import { isOptions, type LocatorCall } from '../../page/locator-calls.js';
import { INSTANT_READS, LOCATOR_MATCHERS } from '../../page/locator-methods.js';
import { recall } from '../../page/memory.js';
import type { LocatorStep, StepHandler } from '../../playwright-internals/intercept-steps.js';
import { build, pageOf } from '../../playwright-internals/locator-chains.js';
import { isSerial } from '../../suite/source/run-order.js';
import { type InnerLocator, innerLocators } from './inner-locators.js';
import { type KnownMatch, mend } from './mend.js';
import { awaitElement, type PageView, recordMatch, viewOf } from './page-view.js';
import {
  encode,
  gaveUpOn,
  type LocatorUse,
  type LogEntry,
  logFile,
  pagesFile,
  readLog,
  type WorkerInput,
  type WorkerMode,
} from './protocol.js';
import { logVisitedPages } from './visited-pages.js';

/** How long an element may stay away from a page that looks settled. */
const GRACE_MS = { 'fail-fast': 1000, learn: 8000, substitute: 600, plain: 0 };
/** Where the diff does not show that the old element has gone, it may only be late. */
const UNCONFIRMED_MS = 4000;
const LONGEST_WAIT_MS = 60_000;
/** At base, how long an element that is attached gets to become visible. */
const SHOWING_MS = 1500;

interface RunningTest {
  info: TestInfo;
  mode: WorkerMode;
  logFile: string;
  log(entry: LogEntry): void;
  /** No other test waits for it to pass. */
  standsAlone: boolean;
  /** What its locators found at base, in order, by where they are written. Each is taken once. */
  atBase: Map<string, LocatorUse[]>;
}

export function createStepHandler(folder: string, input: WorkerInput, currentTest: () => TestInfo): StepHandler {
  const tests = new WeakMap<TestInfo, RunningTest>();
  return (step) => {
    let info: TestInfo;
    try {
      info = currentTest();
    } catch {
      return {};
    }
    const test = tests.get(info) ?? begin(info, folder, input);
    tests.set(info, test);
    logVisitedPages(pageOf(step.chain), pagesFile(test.logFile));
    const use: LocatorUse = { links: step.chain.links, purpose: step.purpose };
    if (test.mode === 'plain' || step.purpose === 'absence' || INSTANT_READS.has(step.method)) {
      test.log({ use });
      return {};
    }
    if (test.mode === 'substitute') return { before: substituteAll(test, step, use, input) };
    if (!LOCATOR_MATCHERS.has(step.method)) return { before: failIfMissing(test, step, use) };
    // An assertion keeps its own timing, so its element is recorded only after it has passed.
    test.log({ use });
    const start = Date.now();
    return { after: () => logMatch(test, step, use, start) };
  };
}

function begin(info: TestInfo, folder: string, input: WorkerInput): RunningTest {
  const file = logFile(folder, input.mode === 'learn' ? 'base' : 'run', info.testId);
  mkdirSync(path.dirname(file), { recursive: true });
  const log = (entry: LogEntry): void => appendFileSync(file, `${encode(entry)}\n`);
  const atBase = new Map<string, LocatorUse[]>();
  for (const { use } of input.mode === 'substitute' ? readLog(logFile(folder, 'base', info.testId)) : []) {
    if (use.match) atBase.set(placeOf(use), [...(atBase.get(placeOf(use)) ?? []), use]);
  }
  const mode = input.failingFast.includes(info.testId) ? 'fail-fast' : input.mode;
  // The base's development server is cold.
  if (mode === 'learn') extend(info, info.timeout * 2);
  const standsAlone = !input.setUpProjects.includes(info.project.name) && !isSerial(readText(info.file) ?? '');
  return { info, mode, logFile: file, log, standsAlone, atBase };
}

/** By place and not by text, because a locator may hold a word that is new in every run. */
function placeOf({ links, purpose }: LocatorUse): string {
  // The locator inside `has` may stand on the same line as the one around it.
  const holds = ({ args }: LocatorCall): boolean => args.some((arg) => isOptions(arg) && 'has' in arg);
  const places = links.map(
    (link) => `${link.method} ${holds(link)} ${path.basename(link.stack[0]?.file ?? '')}:${link.stack[0]?.line}`,
  );
  return [purpose, ...places].join();
}

/** The time that the healer takes must not count against the test's timeout. */
function extend(info: TestInfo, ms: number): void {
  if (info.timeout > 0) info.setTimeout(info.timeout + ms);
}

function timeoutOf({ info }: RunningTest, { args, method }: LocatorStep): number {
  const own = args.findLast(isOptions)?.timeout as number | undefined;
  return own || (LOCATOR_MATCHERS.has(method) ? 5000 : info.project.use.actionTimeout) || LONGEST_WAIT_MS;
}

function testIdAttribute({ info }: RunningTest): string {
  return info.project.use.testIdAttribute ?? 'data-testid';
}

async function logMatch(test: RunningTest, { chain }: LocatorStep, use: LocatorUse, start: number): Promise<void> {
  const found = Date.now();
  let view: PageView | undefined;
  const take = async (): Promise<LocatorMatch | undefined> => {
    view = await viewOf(chain, testIdAttribute(test));
    return recordMatch(chain, chain.links, view, found - start);
  };
  let match = await take().catch(() => undefined);
  if (!match && test.mode === 'learn') {
    const shown = build(chain.root, chain.links).first().waitFor({ timeout: SHOWING_MS });
    match = await shown.then(take).catch(() => undefined);
  }
  if (match) test.log({ use: { ...use, match } });
  for (const { links } of match ? innerLocators(chain) : []) {
    const inner = await recordMatch(chain, links, view as PageView, found - start).catch(() => undefined);
    if (inner) test.log({ use: { links, purpose: use.purpose, match: inner } });
  }
  extend(test.info, Date.now() - found);
}

/** Marking the failure as expected saves time: after any other, Playwright starts a new worker and a new browser. */
function giveUp({ info, log, standsAlone }: RunningTest, use: LocatorUse): Error {
  if (standsAlone && info.expectedStatus === 'passed') {
    info.fail();
    log({ use, isMarkedToFail: true });
  }
  return new Error(gaveUpOn(use));
}

async function failIfMissing(test: RunningTest, step: LocatorStep, use: LocatorUse): Promise<undefined> {
  const { chain } = step;
  const start = Date.now();
  test.log({ use });
  const limits = { atLeastMs: GRACE_MS[test.mode], atMostMs: timeoutOf(test, step) };
  // If the locator is invalid or the page is closed, the step itself gives the better error.
  const state = await awaitElement(chain, build(chain.root, chain.links), limits).catch(() => undefined);
  if (state === 'found') await logMatch(test, step, use, start);
  if (state === 'missing' && Date.now() - start < limits.atMostMs) throw giveUp(test, use);
  return undefined;
}

/** A stale locator inside `filter({ has })` is mended first, as a locator of its own. */
async function substituteAll(
  test: RunningTest,
  step: LocatorStep,
  use: LocatorUse,
  input: WorkerInput,
): Promise<LocatorCall[] | undefined> {
  let { chain } = step;
  const limits = { atLeastMs: GRACE_MS.substitute, atMostMs: Math.max(timeoutOf(test, step), UNCONFIRMED_MS) };
  const isThere = async (calls: LocatorCall[]): Promise<boolean> => (await build(chain.root, calls).count()) > 0;
  for (let at = 0; at < innerLocators(chain).length; at++) {
    const { outer, links, replaced } = innerLocators(chain)[at] as InnerLocator;
    const start = Date.now();
    const state = await awaitElement(chain, build(chain.root, chain.links), limits).catch(() => undefined);
    extend(test.info, Date.now() - start);
    if (state !== 'missing' || !(await isThere(outer)) || (await isThere(links))) continue;
    const inner = { links, purpose: use.purpose };
    const kind = test.atBase.get(placeOf(inner))?.[0]?.match?.spans.at(-1)?.print.kind;
    // Other words may pick out another record, so words that name a record or its state count as a check.
    const purpose = kind === undefined || kind === 'content' ? 'presence' : step.purpose;
    const calls = await substitute(test, { ...step, purpose, chain: { ...chain, links } }, inner, input);
    if (!calls || outer.some((call, index) => call !== calls[index])) return undefined;
    chain = replaced(calls.slice(outer.length));
  }
  const calls = await substitute(test, { ...step, chain }, { ...use, links: chain.links }, input);
  return calls ?? (chain === step.chain ? undefined : chain.links);
}

async function substitute(
  test: RunningTest,
  step: LocatorStep,
  use: LocatorUse,
  input: WorkerInput,
): Promise<LocatorCall[] | undefined> {
  const { chain } = step;
  const start = Date.now();
  const matches = test.atBase.get(placeOf(use)) ?? [];
  const fromBase = (matches.length > 1 ? matches.shift() : matches[0])?.match;
  const locator = build(chain.root, chain.links);
  const atMostMs = Math.max(timeoutOf(test, step), UNCONFIRMED_MS);
  const attempt = async (atLeastMs: number): ReturnType<typeof mend> => {
    const state = await awaitElement(chain, locator, { atLeastMs, atMostMs });
    if (state === 'unsettled') return { mend: { refusal: 'the page was still loading' } };
    const takesMany = step.method === 'toHaveCount' || Array.isArray(step.args[0]) || chain.links[0]?.via;
    if (state === 'found' && (takesMany || (await locator.count()) === 1)) return undefined;
    const remembered = fromBase ? undefined : recall(input.projectDir, pageOf(chain).url(), chain.links);
    const match = fromBase ?? remembered;
    const known: KnownMatch | undefined = match && { match, source: fromBase ? 'base' : 'memory' };
    return mend({ ...step, known, hunks: input.hunks, view: await viewOf(chain, testIdAttribute(test)) });
  };
  // The step must not run out of time while the healer looks for its element.
  extend(test.info, 2 * atMostMs);
  let result = await attempt(GRACE_MS.substitute + 2 * (fromBase?.waitedMs ?? 0)).catch(() => undefined);
  if (result && !result.isConfirmed) {
    result = await attempt(UNCONFIRMED_MS - (Date.now() - start)).catch(() => undefined);
  }
  extend(test.info, (result?.calls ? Date.now() - start : 0) - 2 * atMostMs);
  test.log({ use, mend: result?.mend });
  // The step has had all of its own time, and need not wait for it a second time.
  const isOverdue = result && !result.calls && step.purpose === 'action' && Date.now() - start >= timeoutOf(test, step);
  if (isOverdue && (await locator.count()) === 0) throw giveUp(test, use);
  return result?.calls;
}
