// Cases and steps in tables, from markdown or from a CSV export, as the rows that a list of them would have.

import { parse } from 'csv-parse/sync';
import { messageOf } from '../../../src/core/system/errors.js';
import { BrokenFile } from '../flow.js';
import { straighten } from '../sentences/quotes.js';
import type { FlowSection, MarkedLine } from './marked-line.js';

/** Its first row names the columns. */
export type TextTable = { cells: string[]; line: number }[];

type ColumnMeaning = 'id' | 'title' | Exclude<FlowSection, 'other'>;

/** Where several fit one meaning, the earlier pattern wins. */
const COLUMNS: [ColumnMeaning, RegExp][] = [
  ['steps', /^(test )?(step )?actions?( step)?$|^step (description|details?)$|^steps? \(step\)$|^test script.* step$/],
  ['steps', /^(test |execution |detailed )?(case )?(steps?|procedure|instructions?)( to \w+)?$/],
  [
    'after',
    /^((step|test) )?expect(ed|ations?)\b|\(expected result\)$|^test script.* expected result$|^(verification|assertion)s?$/,
  ],
  ['before', /^pre-? ?(conditions?|requisites?)/],
  ['data', /^(test |input |step )?data$|^inputs?$|^test script.* test data$/],
  ['title', /^(test ?)?(case |scenario )?(title|name|summary)$/],
  ['title', /^(test ?)?(case |scenario )?description$/],
  ['title', /^(test ?)?(scenario|case)s?$|^test$/],
  ['id', /^(tc|test|test ?case|case)? ?(id|key|no\.?|#)$|^tc$/],
];
const NOTHING = /^([-–—]*|n\/?a|none)$/i;
const ITEM_NUMBER = /^(?:step )?(\d+)[.):]\s*(?=\D)/i;

function columnsOf([header, ...rows]: TextTable): Partial<Record<ColumnMeaning, number>> | undefined {
  const names = (header?.cells ?? []).map((cell) =>
    cell
      .toLowerCase()
      .replace(/[*:`]/g, '')
      .replace(/[_\s]+/g, ' ')
      .trim(),
  );
  // "Step" may head the numbers, with the words beside it under "Description".
  const isOfNumbers = (at: number): boolean =>
    rows.length > 0 && rows.every(({ cells }) => /^[\d.]*$/.test(cells[at] ?? ''));
  const columns: Partial<Record<ColumnMeaning, number>> = {};
  for (const [column, pattern] of COLUMNS) {
    const at = names.findIndex((name, index) => pattern.test(name) && (column === 'id' || !isOfNumbers(index)));
    if (at >= 0) columns[column] ??= at;
  }
  if (columns.steps === undefined && columns.after !== undefined && names.some((name) => /^step\b/.test(name)))
    return columns.title === undefined ? undefined : { ...columns, steps: columns.title, title: undefined };
  if (columns.title === undefined && columns.id !== undefined && !isOfNumbers(columns.id)) columns.title = columns.id;
  return columns.steps !== undefined && columns.after !== undefined ? columns : undefined;
}

/** The entries of one cell, each with its number if it has one. */
function entriesOf(cell = ''): { text: string; number?: string }[] {
  return straighten(cell)
    .split(/\n|<br\s*\/?>/i)
    .flatMap((line) => (/^\s*1[.)] /.test(line) ? line.split(/\s+(?=\d+[.)] \D)/) : line))
    .map((text) => text.trim().replace(/^[-*•]\s+/, ''))
    .filter((text) => !NOTHING.test(text))
    .map((text) => ({ text: text.replace(ITEM_NUMBER, ''), number: ITEM_NUMBER.exec(text)?.[1] }));
}

/** Undefined for a table of anything else. */
export function rowsOfTable(table: TextTable): MarkedLine[] | undefined {
  const columns = columnsOf(table);
  if (!columns) return undefined;
  let current = '';
  return table.slice(1).flatMap(({ cells, line }): MarkedLine[] => {
    const cell = (column: ColumnMeaning): string => (cells[columns[column] ?? -1] ?? '').replaceAll('**', '').trim();
    const [steps, expected] = [entriesOf(cell('steps')), entriesOf(cell('after'))];
    const row = (section: FlowSection, { text }: { text: string }): MarkedLine => ({
      text,
      line,
      indent: 0,
      level: 0,
      mark: 'number',
      section,
    });
    const title = columns.title === undefined ? '' : cell('title').replace(/\s+/g, ' ');
    const key = /^\d*$/.test(cell('id')) ? title : `${cell('id')} ${title}`;
    const isNew = title !== '' && key !== current;
    if (isNew) current = key;
    // Results that are numbered as the steps are belong each to its step.
    const isPaired =
      steps.length > 1 &&
      steps.length === expected.length &&
      steps.every(({ number }, at) => number && number === expected[at]?.number);
    return [
      ...(isNew ? [{ text: title, line, indent: 0, level: 7, mark: 'heading', kind: 'case' } as const] : []),
      ...(isNew || columns.title === undefined ? entriesOf(cell('before')).map((one) => row('before', one)) : []),
      ...entriesOf(cell('data')).map((one) => row('data', one)),
      ...steps.flatMap((step, at) => [row('steps', step), ...(isPaired ? [row('after', expected[at] ?? step)] : [])]),
      ...(isPaired ? [] : expected.map((one) => row('after', one))),
    ];
  });
}

/** The table whose header is `lines[index]`. */
export function markdownTableAt(lines: string[], index: number): TextTable | undefined {
  if (!lines[index]?.includes('|') || !/^[\s|:]*-[\s|:-]*\|[\s|:-]*$/.test(lines[index + 1] ?? '')) return undefined;
  const end = lines.findIndex((line, at) => at > index && !line.includes('|'));
  return lines
    .slice(index, end < 0 ? undefined : end)
    .map((line, at) => ({
      cells: line
        .trim()
        .replace(/^\||\|$/g, '')
        .split(/(?<!\\)\|/)
        .map((cell) => cell.trim().replaceAll('\\|', '|')),
      line: index + at + 1,
    }))
    .toSpliced(1, 1);
}

/** The table in a CSV file, whatever its separator and whatever stands above it. */
export function csvTable(text: string): TextTable {
  let fault: BrokenFile | undefined;
  for (const delimiter of [',', ';', '\t', '|']) {
    const records: TextTable = [];
    let line = 1;
    try {
      parse(text, {
        delimiter,
        relax_column_count: true,
        relax_quotes: true,
        on_record(cells: string[], { lines }) {
          if (cells.some((cell) => cell.trim())) records.push({ cells: cells.map((cell) => cell.trim()), line });
          line = lines + 1;
          return null;
        },
      });
    } catch (error) {
      fault ??= new BrokenFile(
        line,
        /quote/i.test(messageOf(error)) ? 'a quote that opens here is never closed' : 'this is not CSV',
      );
      continue;
    }
    const start = records.slice(0, 40).findIndex((_, at) => columnsOf(records.slice(at)));
    if (start >= 0) return records.slice(start);
  }
  throw (
    fault ??
    new BrokenFile(
      1,
      'no row names a column of steps and one of expected results, such as "Steps" and "Expected result"',
    )
  );
}
