// What generate prints at its end: the answer, what is not known, and the next command.
import path from 'node:path';
import type { Generated } from '../../generators/diff/generate.js';
import { PLAN } from '../../generators/drafting/scenario-list.js';
import { firstScreenOf } from '../../reporters/first-screen.js';
import {
  bugRow,
  changeRow,
  confirmRows,
  firstRows,
  rowsText,
  type TerminalRow,
  verdictLine,
} from '../../reporters/terminal-first-screen.js';
import { coverageLine, isBug } from '../../reporters/wording.js';
import type { Finding, Results } from '../core/runs/results.js';
import { openEntries } from '../core/runs/review.js';
import { readText, relativePath } from '../core/system/files.js';
import { count, firstLine, oneLine, plain } from '../core/text/plain-text.js';
import { hasOwnChromium } from '../project/playwright-install.js';
import { colour, print } from './output.js';

const MOST_ROWS = 6;
const AUDITED = {
  access: 'opened page',
  breaking: 'breaking API change',
  a11y: 'new accessibility violation',
  mobile: 'new phone problem',
};

export function printGenerated(generated: Generated, isList: boolean): void {
  const { results, change, pages, run, blocked } = generated;
  const facts = [
    count(change.files.length, 'file'),
    pages > 0 && count(pages, 'page'),
    results.coverage && coverageLine(results.coverage),
  ];
  print(`${colour.bold(oneLine(change.label))}  ${facts.filter(Boolean).join(', ')}`);
  if (pages > 0 && !blocked) print(verdictLine(results, colour));
  print();
  if (isList) print(plain(readText(path.join(run.dir, PLAN)) ?? ''));
  const rows = isList ? confirmRows(openEntries(results)) : rowsOf(results);
  if (rows.length > 0) print(`${rowsText(rows, colour)}\n`);
  // Where there is nothing else, the notes are the answer.
  for (const note of results.notes) print(rows.length > 0 ? colour.dim(plain(note)) : plain(note));
  if (results.notes.length > 0) print();
  if (blocked) return;
  print(`${totals(results, pages)}.${pages > 0 ? ' Details: npx proctor report --open' : ''}`);
  for (const line of nextSteps(generated, isList)) print(line);
}

function totals(results: Results, pages: number): string {
  const { findings, items, behaviour, review = [] } = results;
  const bugs = findings.filter(isBug).length;
  const open = openEntries(results).length;
  const proven = items.filter(({ proof }) => proof === 'proven').length;
  const audited = Object.entries(AUDITED).map(([kind, noun]) => {
    const amount = findings.filter((one) => one.kind === kind && !isBug(one)).length;
    return amount > 0 && colour.yellow(count(amount, noun));
  });
  const found = [
    bugs > 0 && colour.red(count(bugs, 'application bug')),
    open > 0 && colour.yellow(`${open} to confirm`),
    ...audited,
    proven > 0 && `${count(proven, 'draft')} proven`,
  ].filter(Boolean);
  if (found.length > 0) return found.join(', ');
  const isSame = pages > 0 && behaviour.length + items.length + review.length === 0;
  return isSame ? 'No difference was found, so nothing was proven' : 'Nothing was proven';
}

/** A change that has a draft is told in the draft's row. */
function rowsOf(results: Results): TerminalRow[] {
  const { bugs, toConfirm, changes, missed } = firstScreenOf(results);
  const drafts = results.items.filter((item) => !bugs.some(({ test }) => test === item));
  const others = results.findings.filter((one) => !isBug(one) && !one.items?.length);
  const undrafted = changes.filter(
    ({ steps, after }) =>
      !results.items.some((item) => String(item.steps) === String(steps)) &&
      !results.findings.some(({ title }) => title.includes(after)),
  );
  return [
    ...bugs.map((bug) => bugRow(bug, results.run_id)),
    ...confirmRows(toConfirm),
    ...drafts.map(({ proof = 'kept', file = '', evidence, reason, cautions }) => ({
      label: proof,
      place: file,
      text: firstLine(evidence, 300) + (reason ? ` (${firstLine(reason)})` : ''),
      details: cautions?.map((caution) => `Caution: ${caution}`),
    })),
    ...firstRows(undrafted.map(changeRow), MOST_ROWS),
    ...others.map(findingRow),
    ...firstRows(
      missed.map(({ place, reason }) => ({ label: 'missed', place, text: reason })),
      MOST_ROWS,
    ),
  ];
}

function findingRow({ kind, severity, triage, title }: Finding): TerminalRow {
  return { label: kind ?? (severity === 'info' ? 'old' : 'unsure'), place: triage?.location ?? '', text: title };
}

function nextSteps({ results, project }: Generated, isList: boolean): string[] {
  if (results.items.length === 0) return [];
  if (isList) return [`Next: npx proctor generate --only ${results.items.map(({ id }) => id)}`];
  const folder = relativePath(process.cwd(), project.dir);
  const next = `Next${folder && `, in ${oneLine(folder)}`}:`;
  if (!project.configFile) return [`${next} npx proctor init (writes the Playwright config that runs the drafts)`];
  const namesBrowser = project.config.projects.some(({ use }) => use.channel ?? use.launchOptions?.executablePath);
  const install = namesBrowser || hasOwnChromium(project.playwright) ? '' : 'npx playwright install chromium, then ';
  return [`${next} ${install}npx playwright test --reporter=proctor`];
}
