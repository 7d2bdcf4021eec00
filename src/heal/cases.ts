// A case: one test on its way through a heal, and the edits that its runs call for.

import path from 'node:path';
import type { TestRecord } from '../../reporters/record/record.js';
import { isGenerated, sourceOfGenerated } from '../drafts/generated.js';
import { printCalls, wordsOf } from '../page/locator-calls.js';
import type { Verified } from '../page/memory.js';
import { applyEdits, distinctEdits, type Edit } from './edits/edit.js';
import { editsForRepair } from './edits/locator-edits.js';
import { checkLock } from './edits/lock.js';
import { mendAwaits } from './edits/missing-awaits.js';
import { mendFilePath } from './edits/moved-files.js';
import { proposeValues } from './edits/outdated-values.js';
import { keyRenames, mendKeys } from './edits/renamed-keys.js';
import { mendRoutes, type RouteRename } from './edits/renamed-routes.js';
import { testAt } from './edits/test-blocks.js';
import type { Doubt, Entry, Repair, Use } from './probe/protocol.js';
import type { Session } from './session.js';

export const STILL_FAILS = 'With the edits made it still fails';

export const IS_STALE = 'is stale, and was not healed';

export interface Case {
  /** Its first run, with the line that it has on disk. */
  first: TestRecord;
  /** The run that tells most about it as it stands on disk. */
  shown: TestRecord;
  /** Its green run with the edits made. */
  healed?: TestRecord;
  /** Edits that keep every line in its place, so that a scout can run on them. */
  mechanical: Edit[];
  locators: Edit[];
  /** Why it is left as it is. */
  refusal?: string;
  /** Where the refusal is for want of certainty alone. `checks` are as for `takeMends`. */
  doubt?: Doubt & { use: Use; checks: Use[] };
  /** A scout that went on with each successor ended green. */
  passesMended?: boolean;
  /** The rerun in which its edits were last tried. */
  attempt: number;
  verified: Verified[];
  /** What its mended locators found. */
  mended: Verified[];
}

export function editsOf({ mechanical, locators }: Case): Edit[] {
  return distinctEdits([...mechanical, ...locators]);
}

/** The edits as the lock lets them pass, or its reason against them. */
export function throughLock({ suite }: Session, edits: Edit[]): Edit[] | string {
  if (edits.some(({ file }) => isGenerated(file))) return 'it is written in a generated file';
  const violation = edits.length > 0 ? checkLock(suite, applyEdits(edits, suite.read)) : undefined;
  if (violation && !violation.isAcceptable) return violation.reason;
  return edits.map((edit) => ({ ...edit, isExpectation: edit.isExpectation || violation !== undefined }));
}

/** What the errors of a run, and the test's source, say is wrong apart from its locators. */
export function mechanicalEdits(
  session: Session,
  { first }: Case,
  { errors }: TestRecord,
  renames: RouteRename[],
  mayAwait: boolean,
): Edit[] {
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

/** Takes over what a scout found. `checks` are the uses, in any test, whose locator is itself the check. */
export function takeMends(session: Session, one: Case, entries: Entry[], checks: Use[]): void {
  Object.assign(one, { locators: [], mended: [], refusal: undefined, doubt: undefined });
  for (const { use, mend } of entries) {
    if (!mend) continue;
    const locator = printCalls(use.links);
    if ('refusal' in mend) {
      one.refusal = `${locator} was not healed: ${mend.refusal}.`;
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
        one.refusal = `${locator} ${IS_STALE}: ${why}. ${printCalls(repair.rewrites[0]?.calls ?? [])} would find it.`;
        return;
      }
      one.locators.push(...written.edits);
      calls.fill([], written.rewrite.from, written.rewrite.to)[written.rewrite.from] = written.rewrite.calls;
    }
    if (mend.sighting) one.mended.push({ calls: calls.flat(), sighting: mend.sighting });
  }
}

/** The first way to write a repair that the lock lets pass, or why there is none. */
export function writeRepair(
  session: Session,
  use: Use,
  given: Repair,
  checks: Use[],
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

/** A page object from a fixture hides from the lock that a check relies on the same words. */
function changesCheck(use: Use, { rewrites: [rewrite] }: Repair, checks: Use[]): boolean {
  const keyOf = (link: Use['links'][number]): string =>
    `${link.stack[0]?.file}:${link.stack[0]?.line} ${printCalls([link])}`;
  const kept = (rewrite?.calls ?? []).flatMap(wordsOf).map(String);
  const lost = use.links
    .slice(rewrite?.from, rewrite?.to)
    .filter((link) => wordsOf(link).some((word) => !kept.includes(String(word))));
  return checks.some(({ links }) => links.some((link) => lost.map(keyOf).includes(keyOf(link))));
}
