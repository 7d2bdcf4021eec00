// One item of the HTML report, with its triage, pictures and timeline.

import type { Item, Moment, Triage } from '../../src/core/runs/results.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import * as words from '../wording.js';
import { type HtmlContent, html, type Markup } from './markup.js';
import { badge, figure, type ImageSource, list, pre, prose } from './parts.js';

export function classBadge(triage: Triage | undefined): HtmlContent {
  return triage && badge(words.CLASS_NAMES[triage.class], triage.class);
}

export function itemView(item: Item, imageSource: ImageSource): Markup {
  const state = words.stateOf(item);
  const cautions = item.cautions ?? [];
  const filters = [state, item.status === 'fail' && item.triage?.class, cautions.length > 0 && 'caution'];
  const link = (label: string, ref?: string): HtmlContent =>
    ref && html` · <a href="${words.refAddress(ref)}">${label}</a>`;
  return html`<details class="item" id="${item.id}" data-filters="${filters.filter(Boolean).join('|')}"${item.status === 'fail' && html` open`}>
<summary>${badge(state, `state ${state.replaceAll(' ', '-')}`)}<span class="what">${oneLine(item.what)}</span>
${classBadge(item.triage)}${badge(item.proof, item.proof)}${cautions.length > 0 && badge('caution', 'flaky')}${badge(item.history)}${badge(item.project)}
<span class="quiet">${item.id}${item.duration_ms !== undefined && ` · ${words.duration(item.duration_ms)}`}</span></summary>
<div class="body">
<p class="quiet">${[words.placeOf(item), item.category].filter(Boolean).join(' · ')}${link('Log', item.logs_ref)}${link('Trace', item.trace_ref)}</p>
<p class="lines">${prose(item.evidence)}</p>
${item.proof && html`<p><b>Proof:</b> it ${words.PROOF_MEANINGS[item.proof]}.</p>`}
${item.reason && html`<p><b>Reason:</b> ${prose(item.reason)}</p>`}
${cautions.map((caution) => html`<p class="note">${prose(caution)}</p>`)}
<div class="columns"><div>
${item.triage && triageView(item.triage)}
${pre('Likely source', item.suspects?.map(words.suspectLine).join('\n'))}
</div>${item.screenshot_ref && figure(item.screenshot_focus ?? 'Screenshot', imageSource(item.screenshot_ref))}</div>
${item.timeline?.length ? timeline(item.timeline) : !!item.steps?.length && html`<h4>What it did</h4>${list(item.steps.map(prose), 'ol')}`}
${pre('Command', item.command)}${pre('Output', item.output_excerpt)}
</div></details>`;
}

function triageView(triage: Triage): Markup {
  return html`<p class="quiet">${words.triageLine(triage)}</p>
<p><b>Why:</b> ${prose(triage.reasoning)}</p><p><b>What to do:</b> ${prose(triage.action)}</p>
${pre('Error', triage.error)}${pre(triage.location || 'Code', triage.snippet)}`;
}

function timeline(moments: Moment[]): Markup {
  const start = Math.min(...moments.map((moment) => moment.start_ms));
  const span = Math.max(1, ...moments.map((moment) => moment.start_ms + moment.duration_ms - start));
  const percent = (ms: number): string => `${((100 * ms) / span).toFixed(1)}%`;
  const rows = moments.map(
    (moment) =>
      html`<li class="${moment.kind}${moment.failed && ' bad'}"><span>${moment.failed && '✘ '}${oneLine(moment.text)}</span><span class="track"><i style="left:${percent(moment.start_ms - start)};width:${percent(moment.duration_ms)}"></i></span><span class="quiet">${moment.duration_ms > 0 && words.duration(moment.duration_ms)}</span></li>`,
  );
  return html`<h4>Timeline</h4><ol class="timeline" aria-label="Timeline">${rows}</ol>`;
}
