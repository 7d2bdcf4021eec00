// The parts of report.html that a reviewer reads first: what to confirm, what changed, and what nothing checked.

import type { Behaviour, Results, ReviewEntry } from '../../src/core/runs/results.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import * as words from '../wording.js';
import { type Content, html, type Markup } from './markup.js';
import { badge, type ImageSource, list, prose, section, table } from './parts.js';

function pair(row: Partial<Behaviour>, imageSource: ImageSource): Markup {
  const sides = (['before', 'after'] as const).map((side) => {
    const [caption, ref] = [side === 'before' ? 'Before' : 'After', row[`${side}_ref`]];
    return html`<div><h4>${caption}</h4><p>${prose(row[side] ?? '')}</p>${ref && html`<img alt="${caption}" src="${imageSource(ref)}">`}</div>`;
  });
  return html`<div class="pair">${sides}</div>`;
}

export function review({ review: entries = [] }: Results, imageSource: ImageSource): Content {
  return section(
    'To confirm',
    entries.length > 0,
    entries.map((entry) => entryView(entry, imageSource)),
  );
}

function entryView(entry: ReviewEntry, imageSource: ImageSource): Markup {
  const { id, kind, what, file, steps = [], rows = [], before, after, accepted } = entry;
  const marked = (value: string, differs: boolean): Content => (differs ? html`<b>${prose(value)}</b>` : prose(value));
  const isOnPage = before !== undefined && (rows.length === 0 || entry.before_ref !== undefined);
  return html`<article class="card ${accepted ? 'passed' : 'to-confirm'}"><h3>${oneLine(what)}</h3>
<p class="quiet">${badge(accepted ? 'Confirmed' : words.REVIEW_KINDS[kind])} ${file && words.placeOf(entry)}</p>
${steps.length > 1 && list(steps.map(prose), 'ol')}${isOnPage && pair(entry, imageSource)}
${before === undefined && after && html`<p>${prose(after)}</p>`}
${table(
  [rows[0]?.where ?? '', 'Before', 'After'],
  rows.map((row) => [prose(row.field), marked(row.before, row.differs), marked(row.after, row.differs)]),
)}
${!accepted && html`<p>If this is right: <code>npx proctor accept ${id}</code></p>`}</article>`;
}

export function behaviour(results: Results, imageSource: ImageSource): Content {
  const { behaviour: rows, coverage } = results;
  const cards = rows.map(
    (row) =>
      html`<article class="card"><h3><code>${oneLine(row.url)}</code></h3>${row.steps.length > 1 && list(row.steps.map(prose), 'ol')}${pair(row, imageSource)}</article>`,
  );
  const missed = coverage?.missed.map((lines) => html`<code>${words.missedPlace(lines)}</code> ${prose(lines.reason)}`);
  const guards = words.guardRows(results);
  return [
    section('What changed for users', rows.length > 0, cards),
    coverage &&
      section('Changed lines', coverage.changed_lines > 0, [
        html`<p>${words.coverageLine(coverage)}.${!!missed?.length && ' Nothing exercised these:'}</p>`,
        list(missed ?? []),
      ]),
    section('Which hunks a test guards', guards.length > 0, table(['Hunk', 'State', 'By, or why not'], guards)),
  ];
}
