// Results as report.md.

import type { Finding, Results } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import { accessRows } from '../access-table.js';
import { type FirstScreen, firstScreenOf } from '../first-screen.js';
import * as words from '../wording.js';
import { firstSections, headlines } from './first-screen.js';
import { itemBlock } from './item.js';
import { Pictures, type PublishedPictures } from './pictures.js';
import { blocks, bullets, code, fenced, section, table, text } from './syntax.js';

/** The lists beside the items keep this many entries in a report that has to be shortened. */
const SHORT_LIST = 10;

export function renderMarkdown(results: Results, published: PublishedPictures = {}): string {
  return [...markdownPieces(results, published)].join('');
}

/** In pieces, because ten thousand tests make tens of megabytes. */
export function markdownPieces(results: Results, published: PublishedPictures): Generator<string> {
  return pieces(results, new Pictures(published), Infinity);
}

/** For a comment or a step summary: no longer than `bytes`, with the failures the last to go. */
export function renderWithin(results: Results, bytes: number, published: PublishedPictures = {}): string {
  const pictures = new Pictures(published, true);
  const fitting = (most: number): string | undefined => {
    let [report, room] = ['', bytes];
    for (const piece of pieces(results, pictures, most)) {
      room -= Buffer.byteLength(piece);
      if (room < 0) return undefined;
      report += piece;
    }
    return report;
  };
  let best = fitting(Infinity);
  if (best) return best;
  for (let [low, high] = [0, Math.max(results.items.length, SHORT_LIST) + 1]; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const report = fitting(middle);
    if (report) [low, best] = [middle, report];
    else high = middle;
  }
  return best ?? [...pieces(results, pictures, 0)].join('');
}

function* pieces(results: Results, pictures: Pictures, mostItems: number): Generator<string> {
  const most = mostItems === Infinity ? mostItems : Math.min(mostItems, SHORT_LIST);
  const subject = words.subjectOf(results);
  const isPullRequest = typeof results.subject?.pr_number === 'number';
  const items = words.failuresFirst(results.items);
  const [shown, left] = [items.slice(0, mostItems), items.slice(mostItems)];
  const failed = left.filter(({ status }) => status === 'fail').length;
  const screen = firstScreenOf(results);
  yield blocks(
    `## PRoctor report${subject && ` — ${isPullRequest ? subject : text(subject)}`}`,
    summary(results, screen),
    mostItems < Infinity &&
      `> This report is shortened, and leaves out ${count(left.length, 'item')}, ${failed || 'none'} of them failed. The whole is report.md in the run's folder.`,
    firstSections(results, screen, pictures, most),
    guards(results, most),
    access(results, most),
    visuals(results, pictures, most),
    failureClasses(results),
    blame(results, most),
    shown.length > 0 && '### Items',
  );
  for (const item of shown) yield `\n\n${itemBlock(item, pictures)}`;
  const advice = words.recommendations(results).filter((one) => !words.isBug(one));
  const end = blocks(
    autoFix(results, most),
    section('### Recommendations', ...advice.slice(0, most).map(recommendation)),
    notes(results.notes.slice(0, most)),
  );
  yield end ? `\n\n${end}\n` : '\n';
}

function notes(all: string[]): string {
  if (all.length === 0) return '';
  return blocks(
    `<details>\n<summary>${count(all.length, 'note')} on this run</summary>`,
    bullets(all.map((note) => text(note))),
    '</details>',
  );
}

function summary(results: Results, screen: FirstScreen): string {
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
    headlines(screen),
    ci_url && `[Actions run](${encodeURI(ci_url)}) · [Artifacts](${encodeURI(ci_url)}#artifacts)`,
    `**Run:** ${code(results.run_id)}`,
    cost &&
      `**Cost:** ${[price(cost.dollars), `${count(cost.tokens_in, 'token')} in, ${cost.tokens_out.toLocaleString('en-US')} out`].filter(Boolean).join(' · ')}`,
    !!stages?.length && `**Where:** ${stages.join(' · ')}`,
  );
}

function guards(results: Results, most: number): string {
  const rows = words
    .guardRows(results)
    .slice(0, most)
    .map((row) => row.map((cell) => text(cell)));
  return section('### Which hunks a test guards', table(words.GUARD_HEADINGS, rows));
}

function access(results: Results, most: number): string {
  const [header = [], ...rows] = results.access
    ? accessRows(results.access).map((row) => row.map((cell) => text(cell)))
    : [];
  return section('### Who can open which page', table(header, rows.slice(0, most)));
}

function visuals(results: Results, pictures: Pictures, most: number): string {
  const comparisons = (results.visuals ?? []).slice(0, most).map((visual) => {
    const where = visual.elements.length > 0 ? `, in ${text(visual.elements.join('; '))}` : '';
    const images = (['baseline', 'diff', 'head'] as const).flatMap(
      (kind) => pictures.image(kind, visual[`${kind}_ref`], 'visuals') ?? [],
    );
    return blocks(
      `**${text(visual.name)}**${visual.item ? ` (${text(visual.item)})` : ''}: ${count(visual.pixels, 'differing pixel')}${where}`,
      images.length < 3
        ? `See ${code(visual.diff_ref)} in the run's folder.`
        : table(['Baseline', 'Diff', 'Head'], [images]),
    );
  });
  return section('### Visual changes', ...comparisons);
}

function failureClasses(results: Results): string {
  if (results.summary.fail === 0) return '';
  const rows = words.classCounts(results).map(([name, amount]) => [name, String(amount)]);
  return section('### Failures by class', table(['Class', 'Count'], rows));
}

function blame(results: Results, most: number): string {
  const causes = (results.blame ?? [])
    .slice(0, most)
    .map(({ items, hunks, patch }) =>
      blocks(
        `${text(words.itemList(items))} ${items.length > 1 ? 'pass' : 'passes'} once this is reverted, which ${code(patch)} in the run's folder does:`,
        ...hunks.slice(0, most).map((hunk) => blocks(code(words.missedPlace(hunk)), fenced(hunk.diff, 'diff'))),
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
