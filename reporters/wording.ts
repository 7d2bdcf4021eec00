// The words and the order that all reports share.

import type {
  Coverage,
  Finding,
  Heal,
  Item,
  Proof,
  Results,
  ReviewEntry,
  Suspect,
  Triage,
} from '../src/core/runs/results.js';
import { count, listed } from '../src/core/text/plain-text.js';

export const CLASS_NAMES: Record<Triage['class'], string> = {
  'application-bug': 'Application bug',
  'test-code-error': 'Test-code error',
  'environment-issue': 'Environment issue',
  inconclusive: 'Inconclusive',
};

export const PROOF_MEANINGS: Record<Proof, string> = {
  proven: 'fails at base and passes at head, so it tests this change',
  catches: 'passes at base and fails at head, so it shows a regression',
  guard: 'passes at base and at head: it runs changed code whose behaviour stayed the same',
  unproven: 'passes at head, and there was no base to run',
  failing: 'expects something that the app does not do',
};

export const REVIEW_KINDS: Record<ReviewEntry['kind'], string> = {
  'unexplained-change': 'Was this meant?',
  'weakened-test': 'A test was weakened:',
  'unchecked-criterion': 'Not checked:',
};

const SEVERITIES: Finding['severity'][] = ['critical', 'high', 'medium', 'low', 'info'];
const STATES = ['failed', 'flaky', 'did not run', 'passed', 'skipped'] as const;
export type ItemState = (typeof STATES)[number];

export function stateOf(item: Item): ItemState {
  if (item.status === 'fail') return 'failed';
  if (item.status === 'pass') return item.flaky ? 'flaky' : 'passed';
  return item.did_not_run ? 'did not run' : 'skipped';
}

export function failuresFirst(items: Item[]): Item[] {
  return items.toSorted((a, b) => STATES.indexOf(stateOf(a)) - STATES.indexOf(stateOf(b)));
}

function urgentFirst(findings: Finding[]): Finding[] {
  return findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/** The findings, and a line for each failure that no finding speaks of. */
export function recommendations({ findings, items }: Results): Finding[] {
  const covered = new Set(findings.flatMap((finding) => finding.items ?? []));
  const uncovered = items.flatMap(({ id, what, status, triage }): Finding[] => {
    if (status !== 'fail' || !triage || covered.has(id)) return [];
    if (findings.some((finding) => finding.triage?.error === triage.error)) return [];
    const severity = triage.class === 'application-bug' ? 'high' : 'medium';
    return [{ severity, title: what, description: triage.reasoning, suggestion: triage.action, triage, items: [id] }];
  });
  return urgentFirst([...findings, ...uncovered]);
}

export function subjectOf({ subject }: Results): string {
  if (!subject) return '';
  const name = subject.pr_number === null ? subject.branch : `PR #${subject.pr_number}`;
  return [name, subject.head_sha.slice(0, 7)].filter(Boolean).join(' @ ');
}

export function tally({ summary }: Results): string {
  return `${summary.pass}/${summary.total} passed · ${summary.fail} failed · ${summary.skipped} skipped`;
}

/** What the tally hides. */
export function tallyDetail({ summary }: Results): string {
  const parts = [
    summary.flaky > 0 && `${summary.flaky} of the passed ${summary.flaky === 1 ? 'is' : 'are'} flaky`,
    summary.did_not_run > 0 && `${summary.did_not_run} of the skipped did not run`,
  ];
  return parts.filter(Boolean).join(' · ');
}

export function classCounts({ items }: Results): [Triage['class'], number][] {
  const classes = items.filter((item) => item.status === 'fail').map((item) => item.triage?.class ?? 'inconclusive');
  return (Object.keys(CLASS_NAMES) as Triage['class'][]).map((name) => [
    name,
    classes.filter((other) => other === name).length,
  ]);
}

export function triageLine(triage: Triage): string {
  return `${triage.class} · ${triage.confidence} confidence · symptom: ${triage.symptom} · owner: ${triage.owner}`;
}

/** Empty where it is not known. */
export function ownerLine({ owner }: Triage): string {
  return owner === 'unknown' ? '' : `In the ${owner}`;
}

export function placeOf({ file = '', line }: { file?: string; line?: number }): string {
  return line ? `${file}:${line}` : file;
}

export function suspectLine(suspect: Suspect): string {
  return `${placeOf(suspect)}${suspect.changed ? ' (changed)' : ''}  ${suspect.text}`;
}

export function missedPlace(missed: Omit<Coverage['missed'][number], 'reason'>): string {
  return placeOf(missed) + (missed.end_line > missed.line ? `-${missed.end_line}` : '');
}

export function coverageLine(coverage: Coverage): string {
  const { exercised_lines, changed_lines, unmeasured_lines } = coverage;
  const inferred = unmeasured_lines ? `, and ${unmeasured_lines} inferred from the pages they serve` : '';
  return `${exercised_lines} of ${count(changed_lines, 'changed line')} exercised${inferred}`;
}

export const GUARD_HEADINGS = ['Hunk', 'State', 'By, or why not'];

/** Only `run` takes hunks back. Those without a guard come first. */
export function guardRows({ command, hunks = [] }: Results): string[][] {
  return (command === 'run' ? hunks : [])
    .toSorted((a, b) => Number(a.state === 'guarded') - Number(b.state === 'guarded'))
    .map((hunk) => [placeOf(hunk), hunk.state, hunk.by ? listed(hunk.by) : (hunk.reason ?? '')]);
}

export function isBug({ triage }: Finding): boolean {
  return triage?.class === 'application-bug';
}

export function healOutcome(heal: Heal): string {
  return heal.outcome ?? (heal.applied ? 'applied' : 'not applied');
}

/** The commands that apply the patches which the healer left. */
export function patchCommands({ heals, run_id }: Results): string[] {
  const patches = heals.flatMap((heal) => (heal.patch && !heal.applied ? [heal.patch] : []));
  const flag = heals.some((heal) => 'unstaged' in heal && heal.unstaged) ? '' : ' --3way';
  return [...new Set(patches)].map((patch) => `git apply${flag} .proctor/runs/${run_id}/${patch}`);
}

export function itemList(ids: string[]): string {
  return listed(ids, 8);
}

export function duration(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

/** A path inside the run folder as a relative address, which can never be read as a scheme or another host. */
export function refAddress(ref: string): string {
  const encode = (part: string): string =>
    encodeURIComponent(Buffer.from(part).toString()).replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return ref.split('/').filter(Boolean).map(encode).join('/');
}
