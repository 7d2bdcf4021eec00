// Decides what becomes of a heal's edits, carries that out, and reports it.
import path from 'node:path';
import { finishRun } from '../../reporters/finish/finish-run.js';
import type { TestRecord } from '../../reporters/record/record.js';
import { writeRun } from '../../reporters/write-run.js';
import type { Heal, Item, Results, Triage } from '../core/runs/results.js';
import { buildResults } from '../core/runs/verdict.js';
import { relativePath } from '../core/system/files.js';
import { type Case, editsOf, IS_STALE } from './cases.js';
import type { Docket } from './diagnose.js';
import { distinctEdits, type Edit, keyOfEdit, needsConsent, shiftLine } from './edits/edit.js';
import { writeEdits, writePatch } from './edits/write.js';
import { UNNAMED } from './probe/protocol.js';
import type { Session } from './session.js';
import { usersOf } from './trial.js';

const PATCH = 'patches/heal.patch';

export interface Fate {
  applied: Edit[];
  /** Verified, and left in the patch. */
  patched: Edit[];
  /** A file of the patch is a draft, or has edits that are not staged. */
  isUnstaged: boolean;
}

export interface Consent {
  dryRun?: boolean;
  acceptChanges?: boolean;
}

export function carryOut(session: Session, docket: Docket, held: Case[], { dryRun, acceptChanges }: Consent): Fate {
  const { suite, run, notes, project } = session;
  const all = distinctEdits(held.flatMap(editsOf));
  const proposals = acceptChanges ? [] : all.filter(needsConsent);
  // A test that is green only with a proposal is not healed, and its other edits wait with that proposal.
  const waiting = new Set(
    proposals.flatMap((edit) => held.filter((one) => editsOf(one).some((own) => keyOfEdit(own) === keyOfEdit(edit)))),
  );
  for (const edit of proposals)
    for (const one of usersOf(session, docket, edit).cases) if (one.first.outcome === 'did not run') waiting.add(one);
  let applied = dryRun ? [] : distinctEdits(held.filter((one) => !waiting.has(one)).flatMap(editsOf));
  const changed = writeEdits(suite, applied);
  if (changed) {
    notes.push(`${relativePath(project.dir, changed)} changed while the tests ran, so nothing was written.`);
    applied = [];
  }
  const patched = all.filter((edit) => !applied.some((one) => keyOfEdit(one) === keyOfEdit(edit)));
  const isUnstaged = patched.length > 0 && writePatch(suite, path.join(run.dir, PATCH), applied, patched);
  return { applied, patched, isUnstaged };
}

export function isAmong(edits: Edit[], edit: Edit): boolean {
  return edits.some((one) => keyOfEdit(one) === keyOfEdit(edit));
}

/** The Results describe the files as they now stand on disk. */
export async function report(session: Session, docket: Docket, fate: Fate): Promise<Results> {
  const { applied } = fate;
  const { project, suite, run, change, progress } = session;
  const isLoaded = docket.imports.length > 0 && docket.imports.every((edit) => isAmong(applied, edit));
  const hasAllEdits = (one: Case): boolean => editsOf(one).every((edit) => isAmong(applied, edit));
  // A test without edits of its own may have waited for a set-up, or for the test before it.
  const isWritten = (one: Case): boolean =>
    editsOf(one).length > 0
      ? hasAllEdits(one)
      : docket.cases.filter(({ first }) => first.isSetUp || first.file === one.first.file).every(hasAllEdits);
  const recordOf = (one: Case): TestRecord => {
    const isBroken = editsOf(one).length > 0 && !isWritten(one) && one.shown.outcome === 'passed';
    const standing = isBroken
      ? { ...one.shown, outcome: 'failed' as const, errors: docket.errors, phase: 'load' as const }
      : one.shown;
    const line = shiftLine(path.resolve(project.dir, one.first.file), one.first.line, applied, suite.read);
    return { ...(one.healed && isWritten(one) ? one.healed : standing), line };
  };
  const tests = docket.cases.map(recordOf);
  const errors = isLoaded ? [] : docket.errors;
  const status = errors.length > 0 || tests.some(({ outcome }) => outcome === 'failed') ? 'failed' : 'passed';
  const notes = [...session.notes, ...session.app.notes];
  const { results } = await finishRun(
    { projectDir: project.dir, status, tests, errors, secret_marks: [] },
    { run, change, reruns: { base: docket.atBase, head: [] }, notes, warn: progress },
  );
  const items = results.items.map((item, at) => explain(item, docket.cases[at] as Case, isWritten));
  const findings = results.findings.map((finding) => {
    const triage = finding.triage && items.find(({ id }) => id === finding.items?.[0])?.triage;
    const isRevised = triage?.rule?.startsWith('healer');
    return triage && isRevised
      ? { ...finding, triage, description: triage.reasoning, suggestion: triage.action }
      : finding;
  });
  const heals = docket.cases.flatMap((one) => editsOf(one).map((edit) => healOf(session, one, edit, fate)));
  const logged = new Map(heals.map((heal) => [JSON.stringify([heal.file, heal.line, heal.from, heal.to]), heal]));
  const { summary: _, format: __, ...rest } = results;
  return writeRun(
    run.dir,
    buildResults({
      ...rest,
      command: 'heal',
      items,
      findings,
      behaviour: rewordingsOf([...applied, ...fate.patched]),
      heals: [...logged.values()],
      reruns: docket.reruns,
      auto_fix: true,
    }),
  );
}

/** A green test must not hide that users now read something else. */
function rewordingsOf(edits: Edit[]): Results['behaviour'] {
  const all = edits.flatMap(({ rewording }) => rewording ?? []);
  const distinct = new Map(all.map((one) => [`${one.before}\n${one.after}`, one]));
  return [...distinct.values()].map(({ url, before, after }) => ({
    url,
    steps: [],
    before: `"${before}"`,
    after: `"${after}"`,
  }));
}

function explain(item: Item, one: Case, isWritten: (one: Case) => boolean): Item {
  const whys = [...new Set(editsOf(one).map(({ why }) => why))].join(' ');
  const revised = (changes: Partial<Triage>): Triage | undefined => item.triage && { ...item.triage, ...changes };
  if (one.refusal?.includes(IS_STALE) && one.passesMended) {
    const stale = { class: 'test-code-error', confidence: 'high', owner: 'test', rule: 'healer-found' } as const;
    return {
      ...item,
      reason: one.refusal,
      triage: revised({ ...stale, reasoning: one.refusal, action: 'Edit the locator by hand.' }),
    };
  }
  if (one.refusal) {
    // Triage had less to go on than the healer, which looked and was not convinced.
    const isOverruled =
      item.triage?.class === 'test-code-error'
        ? /stale-locator|similar-element/.test(item.triage.rule ?? '') && !one.refusal.includes(' is stale')
        : item.triage?.class === 'application-bug' && one.refusal.includes(UNNAMED);
    const doubt = {
      class: 'inconclusive',
      confidence: 'medium',
      owner: 'unknown',
      rule: 'healer-refused',
      reasoning: one.refusal,
      action: 'Check whether the change was meant. If it was, edit the test by hand.',
    } as const;
    return { ...item, reason: one.refusal, triage: isOverruled ? revised(doubt) : item.triage };
  }
  if (!whys) return item;
  if (isWritten(one)) return { ...item, reason: `Healed. ${whys}` };
  if (editsOf(one).some(({ claude }) => claude === 'guessed')) {
    const reason = 'It passes with a locator that Claude proposed. If that finds the right element, apply the patch.';
    return { ...item, reason };
  }
  const isProposed = editsOf(one).some(needsConsent);
  const action = isProposed
    ? 'If the change was meant, run "npx proctor heal --accept-changes".'
    : 'Apply the patch, or run "npx proctor heal".';
  return {
    ...item,
    reason: isProposed
      ? `It passes with a new ${editsOf(one).some(({ isExpectation }) => isExpectation) ? 'expectation' : 'wording'}, which only you can accept.`
      : 'It passes with the patch.',
    triage: revised({
      class: 'test-code-error',
      confidence: editsOf(one).some(({ claude }) => claude) ? 'medium' : 'high',
      owner: 'test',
      rule: 'healer-verified',
      reasoning: whys,
      action,
    }),
  };
}

function healOf({ project }: Session, one: Case, edit: Edit, { applied, patched, isUnstaged }: Fate): Heal {
  const { line, from, to, why } = edit;
  const heal = { file: relativePath(project.dir, edit.file), line, from, to, why, attempt: one.attempt };
  if (isAmong(applied, edit)) return { ...heal, applied: true, outcome: 'healed' };
  const patch = patched.find((other) => keyOfEdit(other) === keyOfEdit(edit));
  if (!patch) return { ...heal, applied: false, outcome: `undone: ${one.refusal}` };
  const waits = patch.isExpectation ? 'it changes an expectation' : (patch.rewording?.doubt ?? "it is Claude's guess");
  const outcome = needsConsent(patch) ? `proposed: ${waits}` : 'verified, and left as a patch';
  return { ...heal, applied: false, patch: PATCH, outcome, ...(isUnstaged && { unstaged: true }) };
}
