// Results as report.md.

import type { Finding, Results } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import { accessRows } from '../access-table.js';
import * as words from '../wording.js';
import { image, itemBlock } from './item.js';
import { behaviour, guards, missedLines, review } from './review.js';
import { blocks, bullets, code, fenced, section, table, text } from './syntax.js';

/** URL prefixes under which the run's images are published. */
export interface ImageBases {
  screenshots?: string;
  visuals?: string;
}

/** The lists beside the items keep this many entries in a report that has to be shortened. */
const SHORT_LIST = 10;

export function renderMarkdown(results: Results, bases: ImageBases = {}): string {
  return render(results, bases, false, Infinity);
}

/** For a comment or a step summary: no longer than `bytes`, with the failures the last to go. */
export function renderWithin(results: Results, bytes: number, bases: ImageBases = {}): string {
  const fitting = (most: number): string | undefined => {
    const report = render(results, bases, true, most);
    return Buffer.byteLength(report) <= bytes ? report : undefined;
  };
  let best = fitting(Infinity);
  if (best) return best;
  for (let [low, high] = [0, Math.max(results.items.length, SHORT_LIST) + 1]; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const report = fitting(middle);
    if (report) [low, best] = [middle, report];
    else high = middle;
  }
  return best ?? render(results, bases, true, 0);
}

function render(whole: Results, bases: ImageBases, isAway: boolean, mostItems: number): string {
  const most = mostItems === Infinity ? mostItems : Math.min(mostItems, SHORT_LIST);
  const first = <T>(list: T[] = []): T[] => list.slice(0, most);
  const results: Results = {
    ...whole,
    notes: first(whole.notes),
    behaviour: first(whole.behaviour).map((row) => ({ ...row, steps: first(row.steps) })),
    review: first(whole.review),
    visuals: first(whole.visuals),
    blame: first(whole.blame).map((cause) => ({ ...cause, hunks: first(cause.hunks) })),
    coverage: whole.coverage && { ...whole.coverage, missed: whole.coverage.missed.slice(0, Math.max(1, most)) },
  };
  const subject = words.subjectOf(results);
  const isPullRequest = typeof results.subject?.pr_number === 'number';
  const items = words.failuresFirst(results.items);
  const left = items.slice(mostItems);
  const failed = left.filter(({ status }) => status === 'fail').length;
  const pictures = bases.screenshots ?? (isAway ? false : undefined);
  const advice = words.recommendations(results);
  const report = blocks(
    `## PRoctor report${subject && ` — ${isPullRequest ? subject : text(subject)}`}`,
    summary(results),
    mostItems < Infinity &&
      `> This report is shortened, and leaves out ${count(left.length, 'item')}, ${failed || 'none'} of them failed. The whole is report.md in the run's folder.`,
    section('### Bugs', ...first(advice.filter(words.isBug)).map(recommendation)),
    review(results, pictures),
    behaviour(results, pictures),
    missedLines(results),
    guards(results, most),
    access(results, most),
    section('### What this run does not prove', bullets(first(results.not_proven).map((gap) => text(gap)))),
    visuals(results, bases.visuals, isAway),
    failureClasses(results),
    blame(results),
    section('### Items', ...items.slice(0, mostItems).map((item) => itemBlock(item, bases.screenshots, isAway))),
    autoFix(results, most),
    section('### Recommendations', ...first(advice.filter((one) => !words.isBug(one))).map(recommendation)),
    results.notes.length > 0 &&
      blocks(
        `<details>\n<summary>${count(results.notes.length, 'note')} on this run</summary>`,
        bullets(results.notes.map((note) => text(note))),
        '</details>',
      ),
  );
  return `${report}\n`;
}

function summary(results: Results): string {
  const { summary, verdict, ci_url, cost } = results;
  const mark = summary.fail > 0 || verdict === 'no-go' ? '❌' : summary.pass === 0 && verdict !== 'go' ? '⏭' : '✅';
  const detail = words.tallyDetail(results);
  const price = (dollars: number | null): string => (dollars === null ? '' : `$${dollars.toFixed(2)}`);
  const dearest = cost?.stages.toSorted((a, b) => (b.dollars ?? 0) - (a.dollars ?? 0) || b.tokens_in - a.tokens_in);
  const stages = dearest
    ?.slice(0, 5)
    .map(
      (stage) => `${text(stage.stage)} ${price(stage.dollars) || count(stage.tokens_in + stage.tokens_out, 'token')}`,
    );
  return blocks(
    `**Summary:** ${mark} ${words.tally(results)}`,
    `**Verdict:** ${verdict}${detail && ` (${detail})`}${results.verdict_reason ? `. ${text(results.verdict_reason)}` : ''}`,
    ci_url && `[Actions run](${encodeURI(ci_url)}) · [Artifacts](${encodeURI(ci_url)}#artifacts)`,
    `**Run:** ${code(results.run_id)}`,
    cost &&
      `**Cost:** ${[price(cost.dollars), `${count(cost.tokens_in, 'token')} in, ${cost.tokens_out.toLocaleString('en-US')} out`].filter(Boolean).join(' · ')}`,
    !!stages?.length && `**Where:** ${stages.join(' · ')}`,
  );
}

function access(results: Results, most: number): string {
  const [header = [], ...rows] = results.access
    ? accessRows(results.access).map((row) => row.map((cell) => text(cell)))
    : [];
  return section('### Who can open which page', table(header, rows.slice(0, most)));
}

function visuals(results: Results, urlBase: string | undefined, isAway: boolean): string {
  const comparisons = (results.visuals ?? []).map((visual) => {
    const where = visual.elements.length > 0 ? `, in ${text(visual.elements.join('; '))}` : '';
    const pictures = [
      image('baseline', visual.baseline_ref, urlBase),
      image('diff', visual.diff_ref, urlBase),
      image('head', visual.head_ref, urlBase),
    ];
    return blocks(
      `**${text(visual.name)}**${visual.item ? ` (${text(visual.item)})` : ''}: ${count(visual.pixels, 'differing pixel')}${where}`,
      isAway && !urlBase
        ? `See ${code(visual.diff_ref)} in the run's folder.`
        : table(['Baseline', 'Diff', 'Head'], [pictures]),
    );
  });
  return section('### Visual changes', ...comparisons);
}

function failureClasses(results: Results): string {
  if (results.summary.fail === 0) return '';
  const rows = words.classCounts(results).map(([name, amount]) => [name, String(amount)]);
  return section('### Failures by class', table(['Class', 'Count'], rows));
}

function blame(results: Results): string {
  const causes = (results.blame ?? []).map(({ items, hunks, patch }) =>
    blocks(
      `${text(words.itemList(items))} ${items.length > 1 ? 'pass' : 'passes'} once this is reverted, which ${code(patch)} in the run's folder does:`,
      ...hunks.map((hunk) => blocks(code(words.missedPlace(hunk)), fenced(hunk.diff, 'diff'))),
    ),
  );
  return section('### Blame', ...causes);
}

function autoFix(results: Results, most: number): string {
  const { heals, items, auto_fix, command, reruns } = results;
  if (auto_fix === false) return section('### Auto-fix', 'Auto-fix is off.');
  if (heals.length === 0 && !auto_fix && command !== 'heal') return '';
  const rows = heals
    .slice(0, most)
    .map((heal) =>
      [words.placeOf(heal), heal.from, heal.to, heal.why ?? '', String(heal.attempt), words.healOutcome(heal)].map(
        (cell) => text(cell),
      ),
    );
  const stillRed = items
    .filter((item) => item.status === 'fail' && !(command === 'run' && item.triage?.rule === 'healer-verified'))
    .slice(0, most)
    .map((item) => text(`${item.id} ${item.what}`));
  return section(
    '### Auto-fix',
    heals.length === 0 ? 'The healer had nothing to do.' : `${count(heals.length, 'edit')}, ${count(reruns, 'rerun')}.`,
    table(['Where', 'From', 'To', 'Why', 'Attempt', 'Outcome'], rows),
    section('To apply the patches:', fenced(words.patchCommands(results).join('\n'), 'sh')),
    section('These need a person:', bullets(stillRed)),
  );
}

function recommendation(finding: Finding, index: number): string {
  const { triage, items = [] } = finding;
  const facts = [
    triage && words.triageLine(triage),
    triage?.location && `at ${code(triage.location)}`,
    items.length > 0 && text(words.itemList(items)),
  ];
  return blocks(
    `#### ${index + 1}. ${text(finding.title, 300)} (${finding.severity})`,
    facts.filter(Boolean).join(' · '),
    text(finding.description),
    finding.suggestion && `**What to do:** ${text(finding.suggestion)}`,
    triage && items.length === 0 && blocks(fenced(triage.error), fenced(triage.snippet)),
    section('Likely source:', fenced((finding.suspects ?? []).map(words.suspectLine).join('\n'))),
    section('Bug report, ready to paste:', fenced(finding.bug_report ?? '')),
  );
}
