// The Results of a heal: each test as it now stands on disk, and what became of each edit.
import path from 'node:path';
import { finishRun } from '../../reporters/finish/finish-run.js';
import type { TestRecord } from '../../reporters/record/record.js';
import { writeRun } from '../../reporters/write-run.js';
import type { Heal, Item, Results, Triage } from '../core/runs/results.js';
import { buildResults } from '../core/runs/verdict.js';
import { relativePath } from '../core/system/files.js';
import { type EditOutcome, PATCH } from './apply-edits.js';
import { editsOf, type HealCase, type HealRefusal } from './cases.js';
import type { HealState } from './diagnose.js';
import { isAmong, keyOfEdit, needsConsent, type SourceEdit, shiftLine } from './edits/edit.js';
import type { HealSession } from './session.js';

export async function report(session: HealSession, state: HealState, outcome: EditOutcome): Promise<Results> {
  const { applied } = outcome;
  const { project, suite, run, change, progress } = session;
  const isLoaded = state.imports.length > 0 && state.imports.every((edit) => isAmong(applied, edit));
  const hasAllEdits = (one: HealCase): boolean => editsOf(one).every((edit) => isAmong(applied, edit));
  // A test without edits of its own may have waited for a set-up, or for the test before it.
  const isWritten = (one: HealCase): boolean =>
    editsOf(one).length > 0
      ? hasAllEdits(one)
      : state.cases.filter(({ first }) => first.isSetUp || first.file === one.first.file).every(hasAllEdits);
  const recordOf = (one: HealCase): TestRecord => {
    const isBroken = editsOf(one).length > 0 && !isWritten(one) && one.shown.outcome === 'passed';
    const standing = isBroken
      ? { ...one.shown, outcome: 'failed' as const, errors: state.errors, phase: 'load' as const }
      : one.shown;
    const line = shiftLine(path.resolve(project.dir, one.first.file), one.first.line, applied, suite.read);
    return { ...(one.healed && isWritten(one) ? one.healed : standing), line };
  };
  const tests = state.cases.map(recordOf);
  const errors = isLoaded ? [] : state.errors;
  const status = errors.length > 0 || tests.some(({ outcome }) => outcome === 'failed') ? 'failed' : 'passed';
  const notes = [...session.notes, ...session.app.notes];
  const { results } = await finishRun(
    { projectDir: project.dir, status, tests, errors, secret_marks: [] },
    { run, change, reruns: { base: state.atBase.map(({ record }) => record), head: [] }, notes, warn: progress },
  );
  const items = results.items.map((item, at) => explain(item, state.cases[at] as HealCase, isWritten));
  const findings = results.findings.map((finding) => {
    const at = items.findIndex(({ id }) => id === finding.items?.[0]);
    const triage = finding.triage && items[at]?.triage;
    const isRevised = triage !== results.items[at]?.triage;
    return triage && isRevised
      ? { ...finding, triage, description: triage.reasoning, suggestion: triage.action }
      : finding;
  });
  const heals = state.cases.flatMap((one) => editsOf(one).map((edit) => healOf(session, one, edit, outcome)));
  const logged = new Map(heals.map((heal) => [JSON.stringify([heal.file, heal.line, heal.from, heal.to]), heal]));
  const { summary: _, format: __, ...rest } = results;
  return writeRun(
    run.dir,
    buildResults({
      ...rest,
      command: 'heal',
      items,
      findings,
      behaviour: rewordingsOf([...applied, ...outcome.patched]),
      heals: [...logged.values()],
      reruns: state.reruns,
      auto_fix: true,
    }),
  );
}

/** A green test must not hide that users now read something else. */
function rewordingsOf(edits: SourceEdit[]): Results['behaviour'] {
  const all = edits.flatMap(({ rewording }) => rewording ?? []);
  const distinct = new Map(all.map((one) => [`${one.before}\n${one.after}`, one]));
  return [...distinct.values()].map(({ url, before, after }) => ({
    url,
    steps: [],
    before: `"${before}"`,
    after: `"${after}"`,
  }));
}

function explain(item: Item, one: HealCase, isWritten: (one: HealCase) => boolean): Item {
  const whys = [...new Set(editsOf(one).map(({ why }) => why))].join(' ');
  const revised = (changes: Partial<Triage>): Triage | undefined => item.triage && { ...item.triage, ...changes };
  if (one.refusal) return { ...item, reason: one.refusal.text, triage: triageOfRefused(item.triage, one.refusal, one) };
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

/** Triage had less to go on than the healer, which has looked at the live page. */
function triageOfRefused(triage: Triage | undefined, { kind, text }: HealRefusal, one: HealCase): Triage | undefined {
  if (!triage) return undefined;
  if (kind === 'not-editable' && one.passesMended) {
    const stale = { class: 'test-code-error', confidence: 'high', owner: 'test', rule: 'healer-found' } as const;
    return { ...triage, ...stale, reasoning: text, action: 'Edit the locator by hand.' };
  }
  const claimsSuccessor = triage.rule === 'stale-locator' || triage.rule === 'similar-element';
  const isOverruled = claimsSuccessor
    ? kind !== 'not-editable'
    : triage.class === 'application-bug' && kind === 'unnamed';
  if (!isOverruled) return triage;
  return {
    ...triage,
    class: 'inconclusive',
    confidence: 'medium',
    owner: 'unknown',
    rule: 'healer-refused',
    reasoning: text,
    action: 'Check whether the change was meant. If it was, edit the test by hand.',
  };
}

function healOf(
  { project }: HealSession,
  one: HealCase,
  edit: SourceEdit,
  { applied, patched, isUnstaged }: EditOutcome,
): Heal {
  const { line, from, to, why } = edit;
  const heal = { file: relativePath(project.dir, edit.file), line, from, to, why, attempt: one.attempt };
  if (isAmong(applied, edit)) return { ...heal, applied: true, outcome: 'healed' };
  const patch = patched.find((other) => keyOfEdit(other) === keyOfEdit(edit));
  if (!patch) return { ...heal, applied: false, outcome: `undone: ${one.refusal?.text}` };
  const waits = patch.isExpectation ? 'it changes an expectation' : (patch.rewording?.doubt ?? "it is Claude's guess");
  const outcome = needsConsent(patch) ? `proposed: ${waits}` : 'verified, and left as a patch';
  return { ...heal, applied: false, patch: PATCH, outcome, ...(isUnstaged && { unstaged: true }) };
}
