// The second half of a heal: reruns the tests on the edits as they are written, and keeps those that end in green.

import path from 'node:path';
import { type TestRecord, titleOf } from '../../reporters/record/record.js';
import { count } from '../core/text/plain-text.js';
import { testAt } from '../suite/source/test-blocks.js';
import { editsOf, type HealCase, type HealRefusal, stillFails } from './cases.js';
import { type HealState, isGreen, MOST_RERUNS, testFiles } from './diagnose.js';
import { applyEdits, collide, distinctEdits, isAmong, keyOfEdit, type SourceEdit } from './edits/edit.js';
import { checkLock } from './edits/lock.js';
import { runWatched, type WatchedTest } from './run-watched.js';
import { otherPage, otherWrites } from './same-effect.js';
import type { HealSession } from './session.js';

/** Returns the cases whose edits held. Every other case with edits gets its refusal. */
export async function verifyEdits(
  session: HealSession,
  state: HealState,
  hasFailedBefore: (one: HealCase) => boolean,
): Promise<HealCase[]> {
  const proposed = unrefused(state).flatMap(editsOf);
  const collides = (one: HealCase): boolean =>
    editsOf(one).some((edit) => proposed.some((other) => collide(edit, other)));
  refuse(unrefused(state).filter(collides), 'Its locator needs different edits in different places.');
  refuse(
    unrefused(state).filter(hasFailedBefore),
    'The same edits failed before on this same code. Delete the memory to try them again.',
  );

  while (unrefused(state).length > 0) {
    const edits = pendingEdits(state);
    const objection = objectionToRerun(session, state, edits);
    if (objection) {
      refuse(unrefused(state), objection);
      break;
    }
    const users = new Map(edits.map((edit) => [keyOfEdit(edit), usersOf(session, state, edit)]));
    await rerunWith(session, state, edits, users);
    // A test that ran with an edit which is now dropped has not been verified without it.
    const [kept, left] = [pendingEdits(state), unrefused(state)];
    const dropped = edits.filter((edit) => !isAmong(kept, edit));
    if (!dropped.some((edit) => users.get(keyOfEdit(edit))?.cases.some((one) => left.includes(one)))) break;
  }
  return unrefused(state);
}

function unrefused({ cases }: HealState): HealCase[] {
  return cases.filter((one) => !one.refusal && editsOf(one).length > 0);
}

function pendingEdits(state: HealState): SourceEdit[] {
  return distinctEdits([...state.imports, ...unrefused(state).flatMap(editsOf)]);
}

function refuse(cases: HealCase[], reason: string | HealRefusal): void {
  const refusal: HealRefusal = typeof reason === 'string' ? { kind: 'edits-dropped', text: reason } : reason;
  for (const one of cases) Object.assign(one, { refusal, healed: undefined });
}

function objectionToRerun({ suite }: HealSession, { reruns }: HealState, edits: SourceEdit[]): string | undefined {
  const violation = checkLock(suite, applyEdits(edits, suite.read));
  if (violation && !(violation.isAcceptable && edits.some(({ isExpectation }) => isExpectation)))
    return `Together, ${violation.reason}.`;
  return reruns === MOST_RERUNS ? 'No rerun was left to verify its edits.' : undefined;
}

/** Runs every user of the edits, which `users` holds by their keys, and refuses the cases whose edits do not hold. */
async function rerunWith(
  session: HealSession,
  state: HealState,
  edits: SourceEdit[],
  users: Map<string, EditUsers>,
): Promise<void> {
  const cases = unrefused(state);
  const outside = [...new Set([...users.values()].flatMap(({ files }) => files))];
  const rerun = [...new Set([...cases, ...[...users.values()].flatMap((found) => found.cases)])];
  const more = outside.length > 0 ? ` and ${count(outside.length, 'more file')}` : '';
  session.progress(`Verifying ${count(edits.length, 'edit')} on ${count(rerun.length, 'test')}${more}`);
  const { tests } = await runWatched(session, {
    side: 'head',
    mode: 'plain',
    tests: rerun.map(({ first }) => first),
    files: outside,
    edits,
    failingFast: rerun.filter((one) => one.refusal && one.shown.outcome === 'failed').map(({ first }) => first.id),
  });
  state.reruns++;
  const records = tests.map(({ record }) => record);
  const recordOf = ({ first }: HealCase): TestRecord | undefined => records.find(({ id }) => id === first.id);
  const refuseEditsUsedBy = (isUser: (found: EditUsers) => boolean, reason: string): void => {
    const isUsed = (edit: SourceEdit): boolean => isUser(users.get(keyOfEdit(edit)) as EditUsers);
    refuse(
      unrefused(state).filter((one) => editsOf(one).some(isUsed)),
      reason,
    );
  };
  for (const one of cases)
    judgeEdited(
      state,
      one,
      tests.find(({ record }) => record.id === one.first.id),
    );
  for (const one of rerun.filter((other) => !cases.includes(other))) {
    const record = recordOf(one);
    const [title, isNowGreen] = [titleOf(one.first), record !== undefined && isGreen(record)];
    const isUser = (found: EditUsers): boolean => found.cases.includes(one);
    if (isGreen(one.shown) && !isNowGreen) refuseEditsUsedBy(isUser, `Its edit makes "${title}" fail.`);
    else if (one.shown.outcome === 'failed' && isNowGreen)
      refuseEditsUsedBy(isUser, `Its edit would turn "${title}" green, which was not healed.`);
    else if (one.first.outcome === 'did not run') one.healed = isNowGreen ? record : undefined;
  }
  for (const record of await brokenOutside(session, state, outside, records)) {
    const file = path.resolve(session.project.dir, record.file);
    refuseEditsUsedBy(({ files }) => files.includes(file), `Its edit makes "${titleOf(record)}" fail.`);
  }
}

function judgeEdited(state: HealState, one: HealCase, head: WatchedTest | undefined): void {
  Object.assign(one, { attempt: state.reruns, healed: head?.record });
  if (!head || !isGreen(head.record)) {
    refuse([one], stillFails(head?.record.errors.at(-1)?.message ?? 'it did not run'));
    return;
  }
  const reworded = editsOf(one).filter(({ rewording }) => rewording);
  const base = state.atBase.find(({ record }) => record.id === one.first.id && isGreen(record));
  if (!base || reworded.length === 0) return;
  const writes = otherWrites(base, head);
  if (writes) refuse([one], `The reworded control does not do what it did at base: ${writes}.`);
  // An address may hold a word that is new in every run, so another page only makes the edit a proposal.
  const doubt = otherPage(base, head, state.renames);
  for (const edit of doubt ? state.cases.flatMap(editsOf) : [])
    if (edit.rewording && isAmong(reworded, edit)) edit.rewording.doubt ??= doubt;
}

interface EditUsers {
  cases: HealCase[];
  /** Test files that were not among those asked for. */
  files: string[];
}

/** The tests that may run an edited line: the one that it stands in, else all that can reach its file. */
export function usersOf(session: HealSession, { cases }: HealState, edit: SourceEdit): EditUsers {
  const { suite, project } = session;
  const fileOf = ({ first }: HealCase): string => path.resolve(project.dir, first.file);
  const runnable = cases.filter(({ first }) => first.outcome !== 'skipped');
  const owners = runnable.filter((one) => {
    const test = fileOf(one) === edit.file ? testAt(suite.script(edit.file), one.first.line) : undefined;
    return test && test.node.start <= edit.start && edit.end <= test.node.end;
  });
  const waiting = owners.some(({ first }) => first.isSetUp)
    ? runnable
    : runnable.filter((one) => fileOf(one) === edit.file);
  if (owners.length > 0)
    return { cases: [...owners, ...waiting.filter(({ first }) => first.outcome === 'did not run')], files: [] };
  const reaching = testFiles(session).filter((file) => suite.reach(file).has(edit.file));
  return {
    cases: runnable.filter((one) => reaching.includes(fileOf(one)) || one.first.outcome === 'did not run'),
    files: reaching.filter((file) => !cases.some((one) => fileOf(one) === file)),
  };
}

/** Of the tests outside the selection that fail with the edits, those that pass without them. */
async function brokenOutside(
  session: HealSession,
  state: HealState,
  files: string[],
  records: TestRecord[],
): Promise<TestRecord[]> {
  const red = records.filter(
    ({ outcome, file }) => outcome === 'failed' && files.includes(path.resolve(session.project.dir, file)),
  );
  if (red.length === 0 || state.reruns === MOST_RERUNS) return red;
  const redFiles = [...new Set(red.map(({ file }) => path.resolve(session.project.dir, file)))];
  const { tests } = await runWatched(session, {
    side: 'head',
    mode: 'fail-fast',
    files: redFiles,
    edits: state.imports,
  });
  state.reruns++;
  const broken = red.filter(({ id }) => tests.some(({ record }) => record.id === id && isGreen(record)));
  if (broken.length < red.length)
    session.notes.push(
      `${count(red.length - broken.length, 'test')} outside the given files failed with and without the edits.`,
    );
  return broken;
}
