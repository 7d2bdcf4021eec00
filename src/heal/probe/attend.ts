// What the probe does each time a test uses a locator.
import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { TestInfo } from '@playwright/test';
import { readText } from '../../core/system/files.js';
import type { Sighting } from '../../page/fingerprint.js';
import { type Call, isOptions } from '../../page/locator-calls.js';
import { GLANCES, LOCATOR_MATCHERS, type Purpose, SERIAL } from '../../page/locator-methods.js';
import { recall } from '../../page/memory.js';
import { build, type Chain, pageOf } from './chains.js';
import { type Inner, innerLocators } from './inner.js';
import { awaitElement, type Look, lookAt, sight } from './look.js';
import { type Known, mend } from './mend.js';
import { type Brief, type Entry, encode, gaveUpOn, logFile, type Mode, readLog, type Use } from './protocol.js';

export interface Visit {
  chain: Chain;
  method: string;
  args: unknown[];
  purpose: Purpose;
}

/** `before` gives the calls to go on with, where they are not the test's own. `after` follows a step that passed. */
export type Attendant = (visit: Visit) => { before?: Promise<Call[] | undefined>; after?: () => Promise<void> };

/** How long an element may stay away from a page that looks settled. */
const PATIENCE_MS = { hurry: 1000, learn: 8000, scout: 600, plain: 0 };
/** Where the diff does not show that the old element has gone, it may only be late. */
const UNCONFIRMED_MS = 4000;
const LONGEST_WAIT_MS = 60_000;
const SHOWING_MS = 1500;

interface Test {
  info: TestInfo;
  mode: Mode;
  log(entry: Entry): void;
  /** No other test waits for it to pass. */
  standsAlone: boolean;
  /** What its locators found at base, in order, by where they are written. Each is taken once. */
  atBase: Map<string, Use[]>;
}

export function createAttendant(folder: string, brief: Brief, currentTest: () => TestInfo): Attendant {
  const tests = new WeakMap<TestInfo, Test>();
  return (visit) => {
    let info: TestInfo;
    try {
      info = currentTest();
    } catch {
      return {};
    }
    const test = tests.get(info) ?? begin(info, folder, brief);
    tests.set(info, test);
    const use: Use = { links: visit.chain.links, purpose: visit.purpose };
    if (test.mode === 'plain' || visit.purpose === 'absence' || GLANCES.has(visit.method)) {
      test.log({ use });
      return {};
    }
    if (test.mode === 'scout') return { before: scoutWhole(test, visit, use, brief) };
    if (!LOCATOR_MATCHERS.has(visit.method)) return { before: watch(test, visit, use) };
    // An assertion keeps its own timing, and is looked at once it has passed.
    test.log({ use });
    const start = Date.now();
    return { after: () => note(test, visit, use, start) };
  };
}

function begin(info: TestInfo, folder: string, brief: Brief): Test {
  const file = logFile(folder, brief.mode === 'learn' ? 'base' : 'run', info.testId);
  mkdirSync(path.dirname(file), { recursive: true });
  const log = (entry: Entry): void => appendFileSync(file, `${encode(entry)}\n`);
  const atBase = new Map<string, Use[]>();
  for (const { use } of brief.mode === 'scout' ? readLog(logFile(folder, 'base', info.testId)) : []) {
    if (use.sighting) atBase.set(placeOf(use), [...(atBase.get(placeOf(use)) ?? []), use]);
  }
  const mode = brief.hurried.includes(info.testId) ? 'hurry' : brief.mode;
  // The base's development server is cold.
  if (mode === 'learn') extend(info, info.timeout * 2);
  const standsAlone = !brief.setUpProjects.includes(info.project.name) && !SERIAL.test(readText(info.file) ?? '');
  return { info, mode, log, standsAlone, atBase };
}

/** By place and not by text, because a locator may hold a word that is new in every run. */
function placeOf({ links, purpose }: Use): string {
  // The locator inside `has` may stand on the same line as the one around it.
  const holds = ({ args }: Call): boolean => args.some((arg) => isOptions(arg) && 'has' in arg);
  const places = links.map(
    (link) => `${link.method} ${holds(link)} ${path.basename(link.stack[0]?.file ?? '')}:${link.stack[0]?.line}`,
  );
  return [purpose, ...places].join();
}

/** The probe's own time is not the test's. */
function extend(info: TestInfo, ms: number): void {
  if (info.timeout > 0) info.setTimeout(info.timeout + ms);
}

function timeoutOf({ info }: Test, { args, method }: Visit): number {
  const own = args.findLast(isOptions)?.timeout as number | undefined;
  return own || (LOCATOR_MATCHERS.has(method) ? 5000 : info.project.use.actionTimeout) || LONGEST_WAIT_MS;
}

function testIdAttribute({ info }: Test): string {
  return info.project.use.testIdAttribute ?? 'data-testid';
}

async function note(test: Test, { chain }: Visit, use: Use, start: number): Promise<void> {
  const found = Date.now();
  let look: Look | undefined;
  const take = async (): Promise<Sighting | undefined> => {
    look = await lookAt(chain, testIdAttribute(test));
    return sight(chain, chain.links, look, found - start);
  };
  let sighting = await take().catch(() => undefined);
  if (!sighting && test.mode === 'learn') {
    const shown = build(chain.root, chain.links).first().waitFor({ timeout: SHOWING_MS });
    sighting = await shown.then(take).catch(() => undefined);
  }
  if (sighting) test.log({ use: { ...use, sighting } });
  for (const { links } of sighting ? innerLocators(chain) : []) {
    const inner = await sight(chain, links, look as Look, found - start).catch(() => undefined);
    if (inner) test.log({ use: { links, purpose: use.purpose, sighting: inner } });
  }
  extend(test.info, Date.now() - found);
}

/** Playwright replaces worker and browser after each failure but an expected one, and a missing element spoils neither. */
function giveUp({ info, log, standsAlone }: Test, use: Use): Error {
  if (standsAlone && info.expectedStatus === 'passed') {
    info.expectedStatus = 'failed';
    log({ use, isDisguised: true });
  }
  return new Error(gaveUpOn(use));
}

async function watch(test: Test, visit: Visit, use: Use): Promise<undefined> {
  const { chain } = visit;
  const start = Date.now();
  test.log({ use });
  const patience = { atLeastMs: PATIENCE_MS[test.mode], atMostMs: timeoutOf(test, visit) };
  // Whatever is wrong with the locator or the page, the step itself says it best.
  const state = await awaitElement(chain, build(chain.root, chain.links), patience).catch(() => undefined);
  if (state === 'found') await note(test, visit, use, start);
  if (state === 'missing' && Date.now() - start < patience.atMostMs) throw giveUp(test, use);
  return undefined;
}

/** A stale locator inside `filter({ has })` is mended first, as a locator of its own. */
async function scoutWhole(test: Test, visit: Visit, use: Use, brief: Brief): Promise<Call[] | undefined> {
  let { chain } = visit;
  const patience = { atLeastMs: PATIENCE_MS.scout, atMostMs: Math.max(timeoutOf(test, visit), UNCONFIRMED_MS) };
  const isThere = async (calls: Call[]): Promise<boolean> => (await build(chain.root, calls).count()) > 0;
  for (let at = 0; at < innerLocators(chain).length; at++) {
    const { outer, links, replaced } = innerLocators(chain)[at] as Inner;
    const start = Date.now();
    const state = await awaitElement(chain, build(chain.root, chain.links), patience).catch(() => undefined);
    extend(test.info, Date.now() - start);
    if (state !== 'missing' || !(await isThere(outer)) || (await isThere(links))) continue;
    const inner = { links, purpose: use.purpose };
    const kind = test.atBase.get(placeOf(inner))?.[0]?.sighting?.spans.at(-1)?.print.kind;
    // Words that pick out a record, or its state, are as good as a check: other words may pick another record.
    const purpose = kind === undefined || kind === 'content' ? 'presence' : visit.purpose;
    const calls = await scout(test, { ...visit, purpose, chain: { ...chain, links } }, inner, brief);
    if (!calls || outer.some((call, index) => call !== calls[index])) return undefined;
    chain = replaced(calls.slice(outer.length));
  }
  const calls = await scout(test, { ...visit, chain }, { ...use, links: chain.links }, brief);
  return calls ?? (chain === visit.chain ? undefined : chain.links);
}

async function scout(test: Test, visit: Visit, use: Use, brief: Brief): Promise<Call[] | undefined> {
  const { chain } = visit;
  const start = Date.now();
  const sightings = test.atBase.get(placeOf(use)) ?? [];
  const fromBase = (sightings.length > 1 ? sightings.shift() : sightings[0])?.sighting;
  const locator = build(chain.root, chain.links);
  const atMostMs = Math.max(timeoutOf(test, visit), UNCONFIRMED_MS);
  const attempt = async (atLeastMs: number): ReturnType<typeof mend> => {
    const state = await awaitElement(chain, locator, { atLeastMs, atMostMs });
    if (state === 'unsettled') return { mend: { refusal: 'the page was still loading' } };
    const takesMany = visit.method === 'toHaveCount' || Array.isArray(visit.args[0]) || chain.links[0]?.via;
    if (state === 'found' && (takesMany || (await locator.count()) === 1)) return undefined;
    const remembered = fromBase ? undefined : recall(brief.projectDir, pageOf(chain).url(), chain.links);
    const sighting = fromBase ?? remembered;
    const known: Known | undefined = sighting && { sighting, source: fromBase ? 'base' : 'memory' };
    return mend({ ...visit, known, hunks: brief.hunks, look: await lookAt(chain, testIdAttribute(test)) });
  };
  // The step must not run out of time while the probe thinks.
  extend(test.info, 2 * atMostMs);
  let result = await attempt(PATIENCE_MS.scout + 2 * (fromBase?.waitedMs ?? 0)).catch(() => undefined);
  if (result && !result.isConfirmed) {
    result = await attempt(UNCONFIRMED_MS - (Date.now() - start)).catch(() => undefined);
  }
  extend(test.info, (result?.calls ? Date.now() - start : 0) - 2 * atMostMs);
  test.log({ use, mend: result?.mend });
  // The step has had all of its own time, and need not wait for it a second time.
  const isOverdue =
    result && !result.calls && visit.purpose === 'action' && Date.now() - start >= timeoutOf(test, visit);
  if (isOverdue && (await locator.count()) === 0) throw giveUp(test, use);
  return result?.calls;
}
