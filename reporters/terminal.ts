// Results as text for a terminal: each cause once, then the answer and the next command.
import type { ChalkInstance } from 'chalk';
import type { Finding, Item, Results } from '../src/core/runs/results.js';
import { clip, count, oneLine, plain } from '../src/core/text/plain-text.js';
import * as words from './wording.js';

const LIMITS = { findings: 25, tests: 5, errorLines: 14, cautions: 10, reasons: 12 };

export function renderTerminal(results: Results, colour: ChalkInstance, isSaved = true): string {
  const items = new Map(results.items.map((item) => [item.id, item]));
  const findings = words.recommendations(results);
  const cautions = results.items.flatMap((item) =>
    (item.cautions ?? [])
      .filter((caution) => !caution.startsWith('Along the way'))
      .map((caution) => `${testLine(item)}: ${caution}`),
  );
  const tone = { go: colour.green, 'no-go': colour.red, inconclusive: colour.yellow }[results.verdict];
  const classes = words
    .classCounts(results)
    .filter(([, amount]) => amount > 0)
    .map(([name, amount]) =>
      name === 'inconclusive' ? `${amount} inconclusive` : count(amount, words.CLASS_NAMES[name].toLowerCase()),
    );
  const detail = [words.tallyDetail(results), ...classes].filter(Boolean).join(' · ');
  return [
    chosenText(results.items, colour),
    ...findings.slice(0, LIMITS.findings).map((finding) => findingText(finding, items, colour)),
    findings.length > LIMITS.findings &&
      `… and ${count(findings.length - LIMITS.findings, 'more finding')} in the report.`,
    reviewText(results, colour),
    firstOf(cautions, LIMITS.cautions)
      .map((line) => `${colour.yellow('caution')}  ${line}`)
      .join('\n'),
    results.notes.map((note) => oneLine(note, 600)).join('\n'),
    results.not_proven?.length &&
      ['This run does not prove:', ...results.not_proven.map((gap) => `  - ${oneLine(gap, 400)}`)].join('\n'),
    [
      `${tone.bold(results.verdict)}  ${words.tally(results)}${detail && colour.dim(`  (${detail})`)}`,
      ...(results.verdict_reason && results.verdict !== 'no-go' ? [oneLine(results.verdict_reason, 400)] : []),
      ...(isSaved ? ['Details: npx proctor report --open'] : []),
    ].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** For `run`: a line for each item of the plan, before the causes and the answer. */
export function renderRun(results: Results, colour: ChalkInstance): string {
  const marks = { pass: colour.green('pass   '), fail: colour.red('fail   '), skipped: colour.yellow('skipped') };
  const tests = results.items.filter(({ test_id }) => test_id);
  const green = tests.filter(({ status }) => status === 'pass').length;
  const lines = results.items
    .filter(({ test_id, status }) => !test_id || status === 'fail')
    .flatMap(({ status, id, what, proof, file, evidence }) => [
      `  ${marks[status]}  ${id}  ${oneLine(what, 140)}`,
      ...(status === 'skipped'
        ? []
        : [colour.dim(`           ${oneLine(proof ? `${proof}: ${file}` : evidence, 200)}`)]),
    ]);
  if (green > 0) lines.push(`  ${marks.pass}  ${count(green, 'Playwright test')}`);
  const heals = results.heals
    .filter(({ patch }) => patch)
    .map((heal) => `  ${colour.yellow('stale  ')}  ${oneLine(`${words.placeOf(heal)}  ${heal.from} → ${heal.to}`)}`);
  const unguarded = (results.hunks ?? [])
    .filter(({ state, reason }) => state === 'ran' && reason)
    .map((hunk) => `  ${colour.dim('no test')}  ${oneLine(`${words.placeOf(hunk)}  ${hunk.reason}`)}`);
  lines.push(...firstOf(unguarded, LIMITS.tests));
  const patches = words.patchCommands(results).map((command) => `To mend the stale tests: ${command}`);
  const rest = { ...results, items: results.items.map((item) => ({ ...item, chosen: undefined })) };
  return [[...lines, ...heals, ...patches].join('\n'), renderTerminal(rest, colour)].filter(Boolean).join('\n\n');
}

/** The open entries, each with what differs. */
export function reviewText({ review = [] }: Results, colour: ChalkInstance): string {
  const open = review.filter(({ accepted }) => !accepted);
  const entries = open.slice(0, LIMITS.reasons).flatMap((entry) => {
    const { id, what, before, after, file } = entry;
    const lines = [
      before && `Before: ${before}`,
      after && `${before ? 'After:  ' : ''}${after}`,
      file && `At:     ${words.placeOf(entry)}`,
    ];
    return [
      `${colour.yellow.bold('confirm')}  ${id}  ${oneLine(what)}`,
      ...lines.flatMap((line) => (line ? `    ${clip(plain(line).replaceAll('\n', ' '), 300)}` : [])),
    ];
  });
  const more = open.length > LIMITS.reasons ? [`… and ${open.length - LIMITS.reasons} more in the report`] : [];
  return open.length > 0 ? [...entries, ...more, 'If you meant it: npx proctor accept ID, or --all'].join('\n') : '';
}

/** Each reason of `--affected` once, with its tests. */
function chosenText(items: Item[], colour: ChalkInstance): string {
  const reasons = [...new Set(items.flatMap(({ chosen }) => (chosen && !chosen.startsWith('Every') ? [chosen] : [])))];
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
