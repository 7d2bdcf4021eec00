// The first screen of `generate` and `run` in a terminal: the verdict and why, then one row for each thing to know.
import type { ChalkInstance } from 'chalk';
import type { Behaviour, Results, ReviewEntry } from '../src/core/runs/results.js';
import { oneLine } from '../src/core/text/plain-text.js';
import { differsOnPage, type ReportedBug, readingOf, traceCommand } from './first-screen.js';
import { placeOf } from './wording.js';

const MOST_ENTRIES = 12;
const MOST_FIELDS = 4;
const WIDEST_PLACE = 48;
const TONES: Record<string, 'green' | 'red' | 'cyan' | 'dim'> = {
  proven: 'green',
  catches: 'red',
  failing: 'red',
  bug: 'red',
  changed: 'cyan',
  missed: 'dim',
  old: 'dim',
};

export interface TerminalRow {
  label: string;
  place: string;
  text: string;
  details?: (string | false | undefined)[];
}

export function paintedVerdict({ verdict }: Results, colour: ChalkInstance): string {
  return { go: colour.green, 'no-go': colour.red, inconclusive: colour.yellow }[verdict].bold(verdict);
}

export function verdictLine(results: Results, colour: ChalkInstance): string {
  return `${paintedVerdict(results, colour)}  ${oneLine(results.verdict_reason ?? '', 400)}`.trimEnd();
}

export function rowsText(rows: TerminalRow[], colour: ChalkInstance): string {
  const width = Math.min(Math.max(...rows.map(({ place }) => place.length)), WIDEST_PLACE);
  return rows
    .flatMap(({ label, place, text, details = [] }) => [
      `  ${colour[TONES[label] ?? 'yellow'](label.padEnd(8))} ${place && `${oneLine(place).padEnd(width)}  `}${oneLine(text, 400)}`,
      ...details.flatMap((detail) => (detail ? `${' '.repeat(11)}${oneLine(detail, 400)}` : [])),
    ])
    .join('\n');
}

/** The first `most`, and a row that counts the others. */
export function firstRows(rows: TerminalRow[], most: number): TerminalRow[] {
  const label = rows[0]?.label ?? '';
  const more = { label, place: `${rows.length - most} more`, text: 'see the report' };
  return rows.length > most ? [...rows.slice(0, most), more] : rows;
}

function stepsLine({ steps = [] }: Partial<Behaviour>): string | false {
  return steps.length > 1 && `Steps: ${steps.join('; ')}`;
}

export function bugRow({ finding, test }: ReportedBug, runId: string): TerminalRow {
  const { title, triage, behaviour = {}, review_id } = finding;
  return {
    label: test?.proof ?? 'bug',
    place: test?.file ?? triage?.location ?? '',
    text: test?.file && triage?.location ? `${title} (${triage.location})` : title,
    details: [
      stepsLine(behaviour),
      test?.reason,
      test?.trace_ref && `Trace: ${traceCommand(runId, test.trace_ref)}`,
      review_id && `If you meant it: npx proctor accept ${review_id}`,
    ],
  };
}

export function confirmRows(entries: ReviewEntry[]): TerminalRow[] {
  const rows = entries.map((entry): TerminalRow => {
    const { id, what, before, after, rows: fields = [] } = entry;
    const values = fields
      .filter(({ differs }) => differs)
      .slice(0, MOST_FIELDS)
      .map((row) => `${row.field} (${row.where}): ${oneLine(row.before, 150)} → ${oneLine(row.after, 150)}`);
    const onPage = differsOnPage(entry) ? [`Before: ${before}`, `After: ${after}`] : [before === undefined && after];
    return {
      label: 'confirm',
      place: placeOf(entry),
      text: what,
      details: [stepsLine(entry), ...onPage, ...values, readingOf(entry), `If you meant it: npx proctor accept ${id}`],
    };
  });
  return firstRows(rows, MOST_ENTRIES);
}

export function changeRow({ url, before, after }: Behaviour): TerminalRow {
  return { label: 'changed', place: url, text: `${before} → ${after}` };
}
