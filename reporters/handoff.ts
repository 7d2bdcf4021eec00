// Results as a guide for a tester or a product owner: what changed, how to try it, pictures, and no code.

import type { Behaviour, Item, Results } from '../src/core/runs/results.js';
import { oneLine } from '../src/core/text/plain-text.js';
import { type HtmlContent, html } from './html/markup.js';
import { figure, type ImageSource, list, page, prose, section } from './html/parts.js';
import { Pictures } from './markdown/pictures.js';
import * as md from './markdown/syntax.js';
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

function partsOf({ behaviour, visuals = [], items, findings }: Results) {
  const failed = items.filter(({ status }) => status === 'fail');
  const passed = items.filter(({ status }) => status === 'pass');
  const unchecked = items.filter(({ status }) => status === 'skipped');
  const bugs = findings.filter((one) => one.triage?.class === 'application-bug' && !one.items?.length);
  return { behaviour, visuals, failed, passed, unchecked, bugs };
}

/** The search's steps open their page. Those of the healer do not. */
function stepsFromTheStart({ url, steps }: Pick<Behaviour, 'url' | 'steps'>): string[] {
  const opening = `Open ${url}`;
  return steps.includes(opening) ? steps : [opening, ...steps];
}

export function renderHandoff(results: Results, imageSource: ImageSource): string {
  const { behaviour, visuals, failed, passed, unchecked, bugs } = partsOf(results);
  const howToTry = (steps: string[]): HtmlContent => {
    const sentences = steps.flatMap((step) => inPlainWords(step) ?? []);
    return sentences.length > 0 && html`<h4>How to try it</h4>${list(sentences, 'ol')}`;
  };
  const picture = (caption: string, ref: string | undefined): HtmlContent => ref && figure(caption, imageSource(ref));

  const changes = behaviour.map(
    (row) => html`<article class="card"><h3>On ${oneLine(row.url)}</h3>${howToTry(stepsFromTheStart(row))}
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
  const titles = (some: Item[]): HtmlContent => list([...new Set(some.map(({ what }) => oneLine(what)))]);
  const body = html`<h1>What to try${results.subject && ` in ${subjectOf(results)}`}</h1><p>${VERDICTS[results.verdict]}</p>
${section('What changed', changes.length > 0, changes)}
${section('What looks different', looks.length > 0, looks)}
${section('What needs a look', problems.length + bugs.length > 0, [list(bugs.map(({ title }) => withoutLocators(title))), problems])}
${section('What was not checked', unchecked.length > 0, titles(unchecked))}
${section('What was checked and works', passed.length > 0, titles(passed))}`;
  return page('What to try', body);
}

/** Its pictures are named from the run's folder. */
export function renderHandoffMarkdown(results: Results): string {
  const { behaviour, visuals, failed, passed, unchecked, bugs } = partsOf(results);
  const pictures = new Pictures();
  const howToTry = (steps: string[]): string =>
    md.section(
      '**How to try it**',
      md.numbered(steps.flatMap((step) => inPlainWords(step) ?? []).map((one) => md.text(one))),
    );
  const titles = (some: Item[]): string => md.bullets([...new Set(some.map(({ what }) => md.text(what)))]);
  const changes = behaviour.map(({ url, steps, before, after, screenshot_ref: ref }) =>
    md.blocks(
      `### On ${md.text(url)}`,
      howToTry(stepsFromTheStart({ url, steps })),
      `**Before:** ${md.text(before)}`,
      `**Now:** ${md.text(after)}`,
      pictures.image('Now', ref),
    ),
  );
  const looks = visuals.map(({ name, elements, baseline_ref: before, head_ref: now }) =>
    md.blocks(
      `### ${md.text(name)}`,
      elements.length > 0 && `Look at: ${md.text(elements.join('; '))}`,
      pictures.image('Before', before),
      pictures.image('Now', now),
    ),
  );
  const problems = failed.map(({ what, triage, steps = [], screenshot_ref: ref }) =>
    md.blocks(
      `### ${md.text(what)}`,
      STAND[triage?.class ?? 'inconclusive'],
      howToTry(steps),
      pictures.image('Where the check stopped', ref),
    ),
  );
  return `${md.blocks(
    `# What to try${results.subject ? ` in ${md.text(subjectOf(results) ?? '')}` : ''}`,
    VERDICTS[results.verdict],
    md.section('## What changed', ...changes),
    md.section('## What looks different', ...looks),
    md.section(
      '## What needs a look',
      md.bullets(bugs.map(({ title }) => md.text(withoutLocators(title)))),
      ...problems,
    ),
    md.section('## What was not checked', titles(unchecked)),
    md.section('## What was checked and works', titles(passed)),
  )}\n`;
}
