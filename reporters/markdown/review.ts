// The parts of report.md that a reviewer reads first: what to confirm, what changed, and what nothing checked.
import type { Behaviour, Results, ReviewEntry } from '../../src/core/runs/results.js';
import * as words from '../wording.js';
import { image } from './item.js';
import { blocks, bullets, code, section, table, text } from './syntax.js';

/** The prefix under which pictures are published, or false where the reader could not load any. */
export type Pictures = string | undefined | false;

function sideOf(row: Partial<Behaviour>, side: 'before' | 'after', pictures: Pictures): string {
  const ref = row[`${side}_ref`];
  return [text(row[side] ?? ''), ref && pictures !== false && image(side, ref, pictures)].filter(Boolean).join('<br>');
}

export function review({ review: entries = [] }: Results, pictures: Pictures): string {
  const open = entries.filter(({ accepted }) => !accepted);
  const done = entries.filter(({ accepted }) => accepted).map(({ id }) => code(id));
  const ids = open.map(({ id }) => id).join(' ');
  return section(
    '### To confirm',
    ...open.map((entry) => entryBlock(entry, pictures)),
    ids &&
      `If ${open.length > 1 ? 'these are' : 'this is'} right, run ${code(`npx proctor accept ${ids}`)}, or put ${code(`<!-- proctor:accept ${ids} -->`)} in the description.`,
    done.length > 0 && `Confirmed: ${done.join(', ')}.`,
  );
}

function entryBlock(entry: ReviewEntry, pictures: Pictures): string {
  const { id, kind, what, file, steps = [], rows = [], before, after } = entry;
  const marked = (value: string, differs: boolean): string => (differs ? `**${text(value)}**` : text(value));
  const isOnPage = before !== undefined && (rows.length === 0 || entry.before_ref !== undefined);
  return blocks(
    `**${words.REVIEW_KINDS[kind]}** ${code(id)}${file ? ` at ${code(words.placeOf(entry))}` : ''}: ${text(what)}`,
    steps.length > 1 && `Steps: ${text(steps.join('; '))}.`,
    isOnPage && table(['Before', 'After'], [[sideOf(entry, 'before', pictures), sideOf(entry, 'after', pictures)]]),
    before === undefined && after && text(after),
    table(
      [text(rows[0]?.where ?? ''), 'Before', 'After'],
      rows.map((row) => [text(row.field), marked(row.before, row.differs), marked(row.after, row.differs)]),
    ),
  );
}

export function behaviour(results: Results, pictures: Pictures): string {
  const rows = results.behaviour.map((row) => [
    text(row.url),
    row.steps.map((step) => text(step)).join('<br>') || 'Open the page',
    sideOf(row, 'before', pictures),
    sideOf(row, 'after', pictures),
  ]);
  return section('### What changed for users', table(['Page', 'Steps', 'Before', 'After'], rows));
}

export function missedLines({ coverage }: Results): string {
  if (!coverage?.changed_lines) return '';
  if (coverage.missed.length === 0) return `${words.coverageLine(coverage)}.`;
  return section(
    '### Changed lines that nothing exercised',
    `${words.coverageLine(coverage)}.`,
    bullets(coverage.missed.map((missed) => `${code(words.missedPlace(missed))}: ${text(missed.reason)}`)),
  );
}

export function guards(results: Results, most: number): string {
  const rows = words.guardRows(results).slice(0, most);
  return section(
    '### Which hunks a test guards',
    table(
      ['Hunk', 'State', 'By, or why not'],
      rows.map((row) => row.map((cell) => text(cell))),
    ),
  );
}
