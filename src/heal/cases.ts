// One test on its way through a heal, and the edits that its runs call for.

import path from 'node:path';
import type { TestRecord } from '../../reporters/record/record.js';
import { firstLine } from '../core/text/plain-text.js';
import { isGenerated, sourceOfGenerated } from '../drafts/generated.js';
import { printCalls, wordsOf } from '../page/locator-calls.js';
import type { VerifiedLocator } from '../page/memory.js';
import { testAt } from '../suite/source/test-blocks.js';
import { applyEdits, distinctEdits, type SourceEdit } from './edits/edit.js';
import { editsForRepair } from './edits/locator-edits.js';
import { checkLock } from './edits/lock.js';
import { mendAwaits } from './edits/missing-awaits.js';
import { mendFilePath } from './edits/moved-files.js';
import { proposeValues } from './edits/outdated-values.js';
import { keyRenames, mendKeys } from './edits/renamed-keys.js';
import { mendRoutes, type RouteRename } from './edits/renamed-routes.js';
import type { HealSession } from './session.js';
import type { LocatorDoubt, LocatorUse, LogEntry, Repair } from './worker/protocol.js';

/** Why a test is left as it is. */
export interface HealRefusal {
  kind:
    | 'not-for-healing'
    | 'no-successor'
    /** Its element is there, and no locator finds it alone. */
    | 'unnamed'
    /** A locator that works is known, and cannot be written into the source. */
    | 'not-editable'
    | 'unexplained'
    | 'flaky'
    | 'still-fails'
    /** Its edits break a rule or another test, or could not be verified. */
    | 'edits-dropped';
  text: string;
}

export function stillFails(error: string): HealRefusal {
  return { kind: 'still-fails', text: `With the edits made it still fails: ${firstLine(error)}` };
}

export interface HealCase {
  /** Its first run, with the line that it has on disk. */
  first: TestRecord;
  /** The run that tells most about it as it stands on disk. */
  shown: TestRecord;
  /** Its green run with the edits made. */
  healed?: TestRecord;
  /** Edits that keep every line in its place, so that stale locators can be looked for with them made. */
  mechanical: SourceEdit[];
  locators: SourceEdit[];
  refusal?: HealRefusal;
  /** Set where the healer refused only because it was unsure. `checks` are as for `takeMends`. */
  doubt?: LocatorDoubt & { use: LocatorUse; checks: LocatorUse[] };
  /** The run that went on with each successor ended green. */
  passesMended?: boolean;
  /** The rerun in which its edits were last tried. */
  attempt: number;
  verified: VerifiedLocator[];
  /** What its mended locators found. */
  mended: VerifiedLocator[];
}

export function editsOf({ mechanical, locators }: HealCase): SourceEdit[] {
  return distinctEdits([...mechanical, ...locators]);
}

/** The edits as the lock lets them pass, or its reason against them. */
export function throughLock({ suite }: HealSession, edits: SourceEdit[]): SourceEdit[] | string {
  if (edits.some(({ file }) => isGenerated(file))) return 'it is written in a generated file';
  const violation = edits.length > 0 ? checkLock(suite, applyEdits(edits, suite.read)) : undefined;
  if (violation && !violation.isAcceptable) return violation.reason;
  return edits.map((edit) => ({ ...edit, isExpectation: edit.isExpectation || violation !== undefined }));
}

/** What the errors of a run, and the test's source, say is wrong apart from its locators. */
export function mechanicalEdits(
  session: HealSession,
  { first }: HealCase,
  { errors }: TestRecord,
  renames: RouteRename[],
  mayAwait: boolean,
): SourceEdit[] {
  const { suite, project, change, hunks } = session;
  const file = path.resolve(project.dir, first.file);
  const test = testAt(suite.script(file), first.line);
  const found = [
    ...(test ? mendRoutes(suite, test, renames) : []),
    ...(test ? mendKeys(suite, test, keyRenames(hunks)) : []),
    ...(test && mayAwait ? mendAwaits(suite, test) : []),
    ...errors.flatMap(({ message }) => mendFilePath(suite, change?.files ?? [], project.dir, file, message)),
    ...errors.flatMap(({ message, file: at, line }) =>
      at && line ? proposeValues(suite, hunks, { message, file: path.resolve(project.dir, at), line }) : [],
    ),
  ];
  return found
    .map((edit) => throughLock(session, [edit]))
    .flatMap((passed) => (typeof passed === 'string' ? [] : passed));
}

/** Turns the successors that a run found into edits. `checks` are the uses, in any test, whose locator is itself the check. */
export function takeMends(session: HealSession, one: HealCase, entries: LogEntry[], checks: LocatorUse[]): void {
  Object.assign(one, { locators: [], mended: [], refusal: undefined, doubt: undefined });
  for (const { use, mend } of entries) {
    if (!mend) continue;
    const locator = printCalls(use.links);
    if ('refusal' in mend) {
      one.refusal = {
        kind: mend.isUnnamed ? 'unnamed' : 'no-successor',
        text: `${locator} was not healed: ${mend.refusal}.`,
      };
      one.doubt = mend.doubt && { ...mend.doubt, use, checks };
      continue;
    }
    // An earlier refusal was for an element that the test can do without.
    Object.assign(one, { refusal: undefined, doubt: undefined });
    const calls = use.links.map((link) => [{ method: link.method, args: link.args }]);
    for (const repair of mend.repairs) {
      const written = writeRepair(session, use, repair, checks);
      if (typeof written === 'string') {
        const { dir } = session.project;
        const words = use.links.flatMap(wordsOf).map(String);
        const source = sourceOfGenerated(dir, path.resolve(dir, one.first.file), one.first.titles.at(-1) ?? '', words);
        const why = source ? `its spec is generated, so edit ${source}` : written;
        const working = printCalls(repair.rewrites[0]?.calls ?? []);
        one.refusal = {
          kind: 'not-editable',
          text: `${locator} is stale, and was not healed: ${why}. ${working} would find it.`,
        };
        return;
      }
      one.locators.push(...written.edits);
      calls.fill([], written.rewrite.from, written.rewrite.to)[written.rewrite.from] = written.rewrite.calls;
    }
    if (mend.match) one.mended.push({ calls: calls.flat(), match: mend.match });
  }
}

/** The first way to write a repair that the lock lets pass, or why there is none. */
export function writeRepair(
  session: HealSession,
  use: LocatorUse,
  given: Repair,
  checks: LocatorUse[],
): ReturnType<typeof editsForRepair>[number] | string {
  const repair = { ...given, isExpectation: given.isExpectation || changesCheck(use, given, checks) };
  let reason = 'it is built at run time';
  for (const { edits, rewrite } of editsForRepair(session.suite, use.links, repair)) {
    const passed = throughLock(session, edits);
    if (typeof passed !== 'string') return { edits: passed, rewrite };
    reason = passed;
  }
  return reason;
}

/** The lock cannot follow a page object that comes from a fixture, so the runs tell whether a check uses the same words. */
function changesCheck(use: LocatorUse, { rewrites: [rewrite] }: Repair, checks: LocatorUse[]): boolean {
  const keyOf = (link: LocatorUse['links'][number]): string =>
    `${link.stack[0]?.file}:${link.stack[0]?.line} ${printCalls([link])}`;
  const kept = (rewrite?.calls ?? []).flatMap(wordsOf).map(String);
  const lost = use.links
    .slice(rewrite?.from, rewrite?.to)
    .filter((link) => wordsOf(link).some((word) => !kept.includes(String(word))));
  return checks.some(({ links }) => links.some((link) => lost.map(keyOf).includes(keyOf(link))));
}
