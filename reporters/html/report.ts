// Results as report.html: one file that needs no network.

import type { Finding, Results, Visual } from '../../src/core/runs/results.js';
import { count, oneLine } from '../../src/core/text/plain-text.js';
import { accessRows } from '../access-table.js';
import * as words from '../wording.js';
import { firstSections } from './first-screen.js';
import { enhance } from './interaction.js';
import { classBadge, itemView } from './item.js';
import { type HtmlContent, html, Markup } from './markup.js';
import { badge, diff, figure, type ImageSource, itemLinks, list, page, pre, prose, section, table } from './parts.js';

const ITEMS_GO_HERE = new Markup('<!--items-->');

/** In pieces, because ten thousand tests make tens of megabytes. */
export function* renderHtml(results: Results, imageSource: ImageSource): Generator<string> {
  const { items, notes, visuals = [] } = results;
  const findings = words.recommendations(results).filter((one) => !words.isBug(one));
  const guards = words.guardRows(results);
  const body = html`${header(results)}<main>
${firstSections(results, imageSource)}
${section('Which hunks a test guards', guards.length > 0, table(words.GUARD_HEADINGS, guards))}
${section('Findings', findings.length > 0, findings.map(findingView))}
${access(results)}
${section(
  'Visual changes',
  visuals.length > 0,
  visuals.map((visual) => visualView(visual, imageSource)),
)}
${blame(results)}
${heals(results)}
${section('Tests', items.length > 0, [toolbar(results), ITEMS_GO_HERE])}
${notes.length > 0 && html`<details class="note"><summary>${count(notes.length, 'note')} on this run</summary>${list(notes.map(prose))}</details>`}
</main>`;
  const whole = page(`proctor: ${results.verdict}, ${words.tally(results)}`, body, `(${enhance})()`);
  const [before = '', after = ''] = whole.split(ITEMS_GO_HERE.source);
  yield before;
  for (const item of words.failuresFirst(items)) yield itemView(item, imageSource).source;
  yield after;
}

function header(results: Results): Markup {
  const facts = [words.subjectOf(results), `proctor ${results.command}`, `run ${results.run_id}`].filter(Boolean);
  const { verdict, verdict_reason: reason } = results;
  return html`<header><div><h1>${badge(verdict, `verdict ${verdict}`)} ${reason ? prose(reason) : words.tally(results)}</h1>
<p class="quiet">${[reason && results.summary.total > 0 && words.tally(results), words.tallyDetail(results), ...facts].filter(Boolean).join(' · ')}
${results.ci_url?.startsWith('http') && html` · <a href="${results.ci_url}">Actions run</a>`}</p></div>
<button type="button" id="theme" aria-pressed="false">Dark mode</button></header>`;
}

function findingView(finding: Finding): Markup {
  const { triage, items = [] } = finding;
  return html`<article class="card ${triage?.class}">
<h3>${oneLine(finding.title)}</h3>
<p class="quiet">${classBadge(triage) ?? badge(finding.severity)}
${triage && [`${triage.confidence} confidence`, `owner: ${triage.owner}`, triage.location].filter(Boolean).join(' · ')}
${items.length > 0 && html`${triage && '· '}${count(items.length, 'test')}:${itemLinks(items)}`}</p>
<p>${prose(finding.description)}</p>
${finding.suggestion && html`<p><b>What to do:</b> ${prose(finding.suggestion)}</p>`}
${triage && items.length === 0 && [pre('Error', triage.error), pre('Code', triage.snippet)]}
${pre('Likely source', finding.suspects?.map(words.suspectLine).join('\n'))}
${pre('Bug report, ready to paste', finding.bug_report)}</article>`;
}

function access(results: Results): HtmlContent {
  const [header = [], ...rows] = results.access ? accessRows(results.access) : [];
  return section('Who can open which page', rows.length > 0, table(header, rows));
}

function visualView(visual: Visual, imageSource: ImageSource): Markup {
  return html`<article class="card visual"><h3>${oneLine(visual.name)}</h3>
<p>${count(visual.pixels, 'differing pixel')}${visual.elements.length > 0 && `, in ${prose(visual.elements.join('; '))}`}
${visual.item && html` · <a href="#${visual.item}">${visual.item}</a>`}</p>
<div class="three">${figure('Baseline', imageSource(visual.baseline_ref))}${figure('Diff', imageSource(visual.diff_ref))}${figure('Head', imageSource(visual.head_ref))}</div>
<label class="slide">Baseline <input type="range" aria-label="Reveal the baseline of ${oneLine(visual.name)}" value="50"> Head</label>
<div class="slider"></div></article>`;
}

function blame({ blame: causes = [] }: Results): HtmlContent {
  const cards = causes.map(
    ({ items, hunks, patch }) => html`<article class="card">
<p>Reverting this mends${itemLinks(items)}. <code>${patch}</code> in the run's folder does that.</p>
${hunks.map((hunk) => diff(words.missedPlace(hunk), hunk.diff))}</article>`,
  );
  return section('Blame', cards.length > 0, cards);
}

function heals(results: Results): HtmlContent {
  const rows = results.heals.map((heal) => [
    words.placeOf(heal),
    html`<code>${prose(heal.from)}</code>`,
    html`<code>${prose(heal.to)}</code>`,
    prose(heal.why ?? ''),
    heal.attempt,
    words.healOutcome(heal),
  ]);
  return section('Auto-fix', rows.length > 0, [
    table(['Where', 'From', 'To', 'Why', 'Attempt', 'Outcome'], rows),
    pre('To apply the patches', words.patchCommands(results).join('\n')),
  ]);
}

function toolbar(results: Results): Markup {
  const { items } = results;
  const states = words.failuresFirst(items).map(words.stateOf);
  const filters: [filter: string, label: string, amount: number][] = [
    ['', 'All', items.length],
    ...[...new Set(states)].map((state): [string, string, number] => [
      state,
      state.replace(/^./, (letter) => letter.toUpperCase()),
      states.filter((other) => other === state).length,
    ]),
    ...words.classCounts(results).map(([name, n]): [string, string, number] => [name, words.CLASS_NAMES[name], n]),
    ['caution', 'Caution', items.filter((item) => item.cautions?.length).length],
  ];
  const buttons = filters
    .filter(([, , amount]) => amount > 0)
    .map(
      ([filter, label, amount]) =>
        html`<button type="button" data-filter="${filter}" aria-pressed="${String(filter === '')}">${label} <b>${amount}</b></button>`,
    );
  return html`<div class="toolbar"><input type="search" aria-label="Search the tests" placeholder="Search">${buttons}</div>
<p class="quiet"><span role="status"></span> <kbd>/</kbd> search, <kbd>j</kbd> <kbd>k</kbd> next and previous, <kbd>Enter</kbd> open or close</p>`;
}
