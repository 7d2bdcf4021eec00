// Results as a guide for a tester or a product owner: what changed, how to try it, pictures, and no code.
import { oneLine } from '../src/runs/plain-text.js';
import type { Item, Results } from '../src/runs/results.js';
import { type Content, html } from './html/markup.js';
import { figure, type ImageSource, list, page, prose, section } from './html/parts.js';
import { inPlainWords, withoutLocators } from './plain-words.js';
import { subjectOf } from './wording.js';

const VERDICTS: Record<Results['verdict'], string> = {
  go: 'The automatic checks found nothing wrong.',
  'no-go': 'The automatic checks found something that needs attention.',
  inconclusive: 'The automatic checks could not say whether all is well.',
};

const STAND: Record<NonNullable<Item['triage']>['class'], string> = {
  'application-bug': 'This looks like a fault in the app.',
  'test-code-error': 'The automatic check is at fault here, so the feature itself went unchecked.',
  'environment-issue': 'The test machine was at fault here, so the feature itself went unchecked.',
  inconclusive: 'It is not known whether the app or the automatic check is wrong.',
};

export function renderHandoff(results: Results, imageSource: ImageSource): string {
  const { behaviour, visuals = [], items } = results;
  const failed = items.filter(({ status }) => status === 'fail');
  const passed = items.filter(({ status }) => status === 'pass');
  const unchecked = items.filter(({ status }) => status === 'skipped');
  const bugs = results.findings.filter(({ triage, items }) => triage?.class === 'application-bug' && !items);
  const howToTry = (steps: string[]): Content => {
    const sentences = steps.flatMap((step) => inPlainWords(step) ?? []);
    return sentences.length > 0 && html`<h4>How to try it</h4>${list(sentences, 'ol')}`;
  };
  const picture = (caption: string, ref: string | undefined): Content => ref && figure(caption, imageSource(ref));

  const changes = behaviour.map(
    (row) => html`<article class="card"><h3>On ${oneLine(row.url)}</h3>${howToTry([`Open ${row.url}`, ...row.steps])}
<p><b>Before:</b> ${prose(row.before)}</p><p><b>Now:</b> ${prose(row.after)}</p>${picture('Now', row.screenshot_ref)}</article>`,
  );
  const looks = visuals.map(
    (visual) => html`<article class="card"><h3>${oneLine(visual.name)}</h3>
${visual.elements.length > 0 && html`<p>Look at: ${prose(visual.elements.join('; '))}</p>`}${picture('Close up', visual.closeup_ref)}
<div class="columns">${picture('Before', visual.baseline_ref)}${picture('Now', visual.head_ref)}</div></article>`,
  );
  const problems = failed.map(
    (item) => html`<article class="card ${item.triage?.class}"><h3>${oneLine(item.what)}</h3>
<p>${STAND[item.triage?.class ?? 'inconclusive']}</p>
<div class="columns"><div>${howToTry(item.steps ?? [])}</div>${picture('Where the check stopped', item.screenshot_ref)}</div></article>`,
  );
  const titles = (some: Item[]): Content => list([...new Set(some.map(({ what }) => oneLine(what)))]);
  const body = html`<h1>What to try${results.subject && ` in ${subjectOf(results)}`}</h1><p>${VERDICTS[results.verdict]}</p>
${section('What changed', changes.length > 0, changes)}
${section('What looks different', looks.length > 0, looks)}
${section('What needs a look', problems.length + bugs.length > 0, [list(bugs.map(({ title }) => withoutLocators(title))), problems])}
${section('What was not checked', unchecked.length > 0, titles(unchecked))}
${section('What was checked and works', passed.length > 0, titles(passed))}`;
  return page('What to try', body);
}
