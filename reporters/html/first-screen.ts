// The parts of report.html that a reviewer reads first: bugs, what to confirm, what changed, and what nothing checked.
import type { Behaviour, Results, ReviewEntry } from '../../src/core/runs/results.js';
import { count, oneLine } from '../../src/core/text/plain-text.js';
import {
  differsOnPage,
  type FirstScreen,
  firstScreenOf,
  headlinesOf,
  type ReportedBug,
  readingOf,
  rowGroupsOf,
  traceCommand,
} from '../first-screen.js';
import * as words from '../wording.js';
import { type HtmlContent, html, type Markup } from './markup.js';
import { badge, diff, figure, type ImageSource, itemLinks, list, pre, prose, section, table } from './parts.js';

const TONES: Record<keyof FirstScreen, string> = {
  bugs: 'application-bug',
  toConfirm: 'to-confirm',
  changes: 'changed',
  missed: '',
};

export function firstSections(results: Results, imageSource: ImageSource): HtmlContent {
  const screen = firstScreenOf(results);
  const { coverage, review = [], not_proven: gaps = [] } = results;
  const headlines = headlinesOf(screen).map(
    ({ section: id, label, text }) =>
      html`<a href="#${id}">${badge(label, TONES[id])}<span>${oneLine(text, 200)}</span></a>`,
  );
  const bugs = screen.bugs.map((bug) => bugView(bug, results.run_id, imageSource));
  const entries = [...screen.toConfirm, ...review.filter(({ accepted }) => accepted)].map((entry) =>
    entryView(entry, imageSource),
  );
  const changes = screen.changes.map(
    (change) =>
      html`<article class="card changed"><h3>${oneLine(change.url)}</h3>${stepList(change)}${beforeAndAfter(change, imageSource)}</article>`,
  );
  const missed = screen.missed.map(({ place, reason }) => html`<code>${place}</code>: ${prose(reason)}`);
  const exercised = !!coverage?.changed_lines && html`<p>${words.coverageLine(coverage)}.</p>`;
  return [
    headlines.length > 0 && html`<nav aria-label="In short">${headlines}</nav>`,
    section('Bugs', bugs.length > 0, bugs, 'bugs'),
    section('To confirm', entries.length > 0, entries, 'toConfirm'),
    section('What changed for users', changes.length > 0, changes, 'changes'),
    section('Changed lines that nothing exercised', missed.length > 0, [exercised, list(missed)], 'missed') ||
      exercised,
    section('What this run does not prove', gaps.length > 0, list(gaps.map(prose))),
  ];
}

/** A single step only opens the page, which is named already. */
function stepList({ steps = [] }: Partial<Behaviour>): HtmlContent {
  return steps.length > 1 && list(steps.map(prose), 'ol');
}

function beforeAndAfter(change: Partial<Behaviour>, imageSource: ImageSource): Markup {
  const side = (caption: string, text = '', ref?: string): Markup =>
    html`<div><h4>${caption}</h4><p>${prose(text)}</p>${ref && html`<img alt="${caption}" src="${imageSource(ref)}">`}</div>`;
  // What is new at head has no picture at base.
  const { before, after, before_ref, after_ref = change.screenshot_ref } = change;
  const sides = [side('Before', before, before_ref), side('After', after, after_ref)];
  return html`<div class="pair">${sides}</div>`;
}

function bugView({ finding, test }: ReportedBug, runId: string, imageSource: ImageSource): Markup {
  const { triage, behaviour, items = [] } = finding;
  const facts = triage && [words.ownerLine(triage), `${triage.confidence} confidence`].filter(Boolean).join(' · ');
  const picture = behaviour?.before_ref
    ? beforeAndAfter(behaviour, imageSource)
    : behaviour?.screenshot_ref && figure('The page at head', imageSource(behaviour.screenshot_ref));
  const tests = items.length === 1 && test?.file ? words.placeOf(test) : count(items.length, 'test');
  const showsCode = triage?.snippet && (behaviour || items.length === 0);
  return html`<article class="card application-bug"><h3>${oneLine(finding.title)}</h3>
<p class="quiet">${facts}${!showsCode && triage?.location && ` · at ${triage.location}`}${items.length > 0 && html` · fails ${tests}:${itemLinks(items)}`}</p>
${behaviour && stepList(behaviour)}${picture}
<p>${prose(finding.description)}</p>
${triage && items.length === 0 && !finding.title.includes(triage.error) && pre('Error', triage.error)}
${showsCode && pre(triage.location || 'Code', triage.snippet)}
${finding.suggestion && html`<p><b>What to do:</b> ${prose(finding.suggestion)}</p>`}
${test?.trace_ref && html`<p><b>Trace:</b> <code>${traceCommand(runId, test.trace_ref)}</code></p>`}
${pre('Likely source', finding.suspects?.map(words.suspectLine).join('\n'))}
${pre('Bug report, ready to paste', finding.bug_report)}</article>`;
}

function entryView(entry: ReviewEntry, imageSource: ImageSource): Markup {
  const { id, kind, what, file, before, after, accepted } = entry;
  const marked = (value: string, differs: boolean): HtmlContent =>
    differs ? html`<mark>${prose(value)}</mark>` : prose(value);
  const tables = rowGroupsOf(entry).map(([where, rows]) =>
    table(
      [where, 'Before', 'After'],
      rows.map((row) => [prose(row.field), marked(row.before, row.differs), marked(row.after, row.differs)]),
    ),
  );
  const reading = readingOf(entry);
  return html`<article class="card ${accepted ? 'passed' : 'to-confirm'}"><h3>${oneLine(what)}</h3>
<p class="quiet">${badge(accepted ? 'Confirmed' : words.REVIEW_KINDS[kind].replace(/:$/, ''))} ${id}${file && !entry.diff && ` · at ${words.placeOf(entry)}`}</p>
${stepList(entry)}${differsOnPage(entry) && beforeAndAfter(entry, imageSource)}
${before === undefined && after && html`<p>${prose(after)}</p>`}
${tables}${diff(words.placeOf(entry), entry.diff)}
${reading && html`<p>${prose(reading)}</p>`}
${!accepted && html`<p><b>If this is right:</b> <code>npx proctor accept ${id}</code></p>`}</article>`;
}
