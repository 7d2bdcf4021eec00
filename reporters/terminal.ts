// Results as text for a terminal: each cause once, then the answer and the next command.
import type { ChalkInstance } from 'chalk';
import type { Finding, Item, Results } from '../src/core/runs/results.js';
import { openEntries } from '../src/core/runs/review.js';
import { count, oneLine, plain } from '../src/core/text/plain-text.js';
import { firstScreenOf } from './first-screen.js';
import {
  bugRow,
  changeRow,
  confirmRows,
  firstRows,
  paintedVerdict,
  rowsText,
  verdictLine,
} from './terminal-first-screen.js';
import * as words from './wording.js';

const LIMITS = { findings: 25, tests: 5, errorLines: 14, cautions: 10, reasons: 12, rows: 6 };
const DETAILS = 'Details: npx proctor report --open';

/** For a run of tests. The answer comes last, beneath the lines of the tests themselves. */
export function renderTerminal(results: Results, colour: ChalkInstance, isSaved = true): string {
  const { verdict, verdict_reason: reason } = results;
  return paragraphs(
    chosenText(results, colour),
    findingsText(words.recommendations(results), results, colour),
    rowsText(confirmRows(openEntries(results)), colour),
    cautionsText(results, colour),
    notesText(results),
    gapsText(results),
    [
      tallyLine(results, colour),
      ...(reason && verdict !== 'no-go' ? [oneLine(reason, 400)] : []),
      ...(isSaved ? [DETAILS] : []),
    ].join('\n'),
  );
}

/** For `run`: the reviewer's first screen, then a line for each item of the plan. */
export function renderRun(results: Results, colour: ChalkInstance): string {
  const { bugs, toConfirm, changes, missed } = firstScreenOf(results);
  const missedRows = missed.map(({ place, reason }) => ({ label: 'missed', place, text: reason }));
  const rows = [
    ...firstRows(
      bugs.map((bug) => bugRow(bug, results.run_id)),
      LIMITS.findings,
    ),
    ...confirmRows(toConfirm),
    ...firstRows(changes.map(changeRow), LIMITS.rows),
    ...firstRows(missedRows, LIMITS.rows),
  ];
  // The row of a bug that the comparison found says it all. One of the suite has an error and a likely source to show.
  const findings = words.recommendations(results).filter(({ behaviour }) => !behaviour);
  return paragraphs(
    verdictLine(results, colour),
    rowsText(rows, colour),
    gapsText(results),
    planText(results, colour),
    findingsText(findings, results, colour),
    cautionsText(results, colour),
    colour.dim(notesText(results)),
    `${tallyLine(results, colour)}\n${DETAILS}`,
  );
}

function paragraphs(...texts: string[]): string {
  return texts.filter(Boolean).join('\n\n');
}

function tallyLine(results: Results, colour: ChalkInstance): string {
  const classes = words
    .classCounts(results)
    .filter(([, amount]) => amount > 0)
    .map(([name, amount]) =>
      name === 'inconclusive' ? `${amount} inconclusive` : count(amount, words.CLASS_NAMES[name].toLowerCase()),
    );
  const detail = [words.tallyDetail(results), ...classes].filter(Boolean).join(' · ');
  return `${paintedVerdict(results, colour)}  ${words.tally(results)}${detail && colour.dim(`  (${detail})`)}`;
}

function planText(results: Results, colour: ChalkInstance): string {
  const marks = { pass: colour.green('pass   '), fail: colour.red('fail   '), skipped: colour.yellow('skipped') };
  const green = results.items.filter(({ test_id, status }) => test_id && status === 'pass').length;
  const lines = results.items
    .filter(({ test_id, status }) => !test_id || status === 'fail')
    .flatMap(({ status, id, what, proof, file, evidence }) => [
      `  ${marks[status]}  ${id}  ${oneLine(what, 140)}`,
      ...(status === 'skipped'
        ? []
        : [colour.dim(`           ${oneLine(proof ? `${proof}: ${file}` : evidence, 200)}`)]),
    ]);
  if (green > 0) lines.push(`  ${marks.pass}  ${count(green, 'Playwright test')}`);
  const unguarded = (results.hunks ?? [])
    .filter(({ state, reason }) => state === 'ran' && reason)
    .map((hunk) => `  ${colour.dim('no test')}  ${oneLine(`${words.placeOf(hunk)}  ${hunk.reason}`)}`);
  const heals = results.heals
    .filter(({ patch }) => patch)
    .map((heal) => `  ${colour.yellow('stale  ')}  ${oneLine(`${words.placeOf(heal)}  ${heal.from} → ${heal.to}`)}`);
  const patches = words.patchCommands(results).map((command) => `To mend the stale tests: ${command}`);
  return [...lines, ...firstOf(unguarded, LIMITS.tests), ...heals, ...patches].join('\n');
}

function findingsText(findings: Finding[], results: Results, colour: ChalkInstance): string {
  const items = new Map(results.items.map((item) => [item.id, item]));
  const left = findings.length - LIMITS.findings;
  return paragraphs(
    ...findings.slice(0, LIMITS.findings).map((finding) => findingText(finding, items, colour)),
    left > 0 ? `… and ${count(left, 'more finding')} in the report.` : '',
  );
}

function cautionsText({ items }: Results, colour: ChalkInstance): string {
  const cautions = items.flatMap((item) =>
    (item.cautions ?? [])
      .filter((caution) => !item.cautions_in_findings?.includes(caution))
      .map((caution) => `${testLine(item)}: ${caution}`),
  );
  return firstOf(cautions, LIMITS.cautions)
    .map((line) => `${colour.yellow('caution')}  ${line}`)
    .join('\n');
}

function notesText({ notes }: Results): string {
  return notes.map((note) => oneLine(note, 600)).join('\n');
}

function gapsText({ not_proven: gaps = [] }: Results): string {
  return gaps.length > 0
    ? ['This run does not prove:', ...gaps.map((gap) => `  - ${oneLine(gap, 400)}`)].join('\n')
    : '';
}

/** Each reason of `--affected` once, with its tests, unless a note gives it for the whole run. */
function chosenText({ items, notes }: Results, colour: ChalkInstance): string {
  const reasons = [...new Set(items.flatMap(({ chosen }) => (chosen && !notes.includes(chosen) ? [chosen] : [])))];
  const groups = reasons.map((reason) => {
    const tests = firstOf(items.filter(({ chosen }) => chosen === reason).map(testLine), LIMITS.tests);
    return [`${colour.cyan('chosen')}  ${oneLine(reason)}`, ...tests.map((line) => `    ${line}`)].join('\n');
  });
  return firstOf(groups, LIMITS.reasons).join('\n');
}

function testLine(item: Item): string {
  if (!item.file) return oneLine(`${item.id} ${item.what}`);
  return oneLine(`${item.project ? `[${item.project}] ` : ''}${words.placeOf(item)} ${item.what}`);
}

function firstOf(lines: string[], limit: number): string[] {
  return lines.length > limit ? [...lines.slice(0, limit), `… and ${lines.length - limit} more`] : lines;
}

function findingText(finding: Finding, items: Map<string, Item>, colour: ChalkInstance): string {
  const { triage } = finding;
  const tone = triage?.class === 'application-bug' ? colour.red : colour.yellow;
  const label = triage ? `${triage.class} (${triage.confidence})` : finding.severity === 'high' ? 'look' : 'note';
  const tests = (finding.items ?? []).flatMap((id) => items.get(id) ?? []).map(testLine);
  const quoted = (text = ''): string[] =>
    firstOf(
      plain(text)
        .split('\n')
        .filter((line) => line.trim()),
      LIMITS.errorLines,
    ).map((line) => colour.dim(`│ ${line.slice(0, 200)}`));
  const lines = [
    ...firstOf(tests, LIMITS.tests),
    ...quoted(triage?.error),
    `Why:  ${oneLine(finding.description, 600)}`,
    triage?.location && `At:   ${oneLine(triage.location)}`,
    ...quoted(triage?.snippet),
    ...(finding.suspects ?? [])
      .filter((suspect) => words.placeOf(suspect) !== triage?.location)
      .slice(0, 2)
      .map((suspect) => `See:  ${oneLine(words.suspectLine(suspect), 160)}`),
    `Do:   ${oneLine(finding.suggestion, 600)}`,
  ];
  return [
    `${tone.bold(label)}  ${colour.bold(oneLine(finding.title))}`,
    ...lines.filter(Boolean).map((line) => `    ${line}`),
  ].join('\n');
}
