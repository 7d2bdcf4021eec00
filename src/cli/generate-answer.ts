// What generate prints at its end: the answer, what is not known, and the next command.
import path from 'node:path';
import type { Generated } from '../../generators/diff/generate.js';
import { PLAN } from '../../generators/drafting/scenario-list.js';
import { reviewText } from '../../reporters/terminal.js';
import { coverageLine, missedPlace } from '../../reporters/wording.js';
import type { Results } from '../core/runs/results.js';
import { readText, relativePath } from '../core/system/files.js';
import { count, firstLine, oneLine, plain } from '../core/text/plain-text.js';
import { hasOwnChromium } from '../project/playwright-install.js';
import { colour, print } from './output.js';

const MOST_MISSED = 6;
const AUDITED = {
  access: 'opened page',
  breaking: 'breaking API change',
  a11y: 'new accessibility violation',
  mobile: 'new phone problem',
};
const PAINT: Record<string, (text: string) => string> = {
  proven: colour.green,
  catches: colour.red,
  failing: colour.red,
  bug: colour.red,
  missed: colour.dim,
  old: colour.dim,
};

export function printGenerated(generated: Generated, isList: boolean): void {
  const { results, change, pages, run, blocked } = generated;
  const facts = [
    count(change.files.length, 'file'),
    pages > 0 && count(pages, 'page'),
    results.coverage && coverageLine(results.coverage),
  ];
  print(`${colour.bold(oneLine(change.label))}  ${facts.filter(Boolean).join(', ')}\n`);
  if (isList) print(plain(readText(path.join(run.dir, PLAN)) ?? ''));
  else printRows(rowsOf(results));
  const asked = reviewText(results, colour);
  if (asked) print(`${asked}\n`);
  for (const note of results.notes) print(plain(note));
  if (results.notes.length > 0) print();
  if (blocked) return;

  const bugs = results.findings.filter(({ triage }) => triage?.class === 'application-bug').length;
  const proven = results.items.filter(({ proof }) => proof === 'proven').length;
  const nothing =
    pages > 0 && results.behaviour.length + results.items.length + (results.review?.length ?? 0) === 0
      ? 'No difference was found, so nothing was proven'
      : 'Nothing was proven';
  const answer = [
    bugs > 0 && colour.red(count(bugs, 'application bug')),
    ...Object.entries(AUDITED).map(([kind, noun]) => {
      const amount = results.findings.filter(
        (one) => one.kind === kind && one.triage?.class !== 'application-bug',
      ).length;
      return amount > 0 && colour.yellow(count(amount, noun));
    }),
    proven > 0 && `${count(proven, 'draft')} proven`,
  ].filter(Boolean);
  if (pages > 0 && results.verdict !== 'no-go')
    print(
      `${(results.verdict === 'go' ? colour.green : colour.yellow).bold(results.verdict)}  ${oneLine(results.verdict_reason ?? '', 400)}`,
    );
  print(`${answer.join(', ') || nothing}.${pages > 0 ? ' Details: npx proctor report --open' : ''}`);
  for (const line of nextSteps(generated, isList)) print(line);
}

function rowsOf({ items, findings, coverage, behaviour }: Results): [string, string, string][] {
  const missed = coverage?.missed ?? [];
  const loose = findings.filter((finding) => !finding.items?.length);
  const undrafted = behaviour.filter(
    ({ after }) =>
      !items.some(({ evidence }) => evidence.includes(after) || after === 'nothing there') &&
      !loose.some(({ title }) => title.includes(after)),
  );
  return [
    ...items.map(({ proof, file = '', evidence, reason }): [string, string, string] => [
      proof ?? 'kept',
      file,
      firstLine(evidence, 300) + (reason ? ` (${firstLine(reason)})` : ''),
    ]),
    ...loose.map(({ triage, title, severity, kind }): [string, string, string] => [
      kind ?? (triage ? 'bug' : severity === 'info' ? 'old' : 'unsure'),
      triage?.location ?? '',
      title,
    ]),
    ...undrafted
      .slice(0, MOST_MISSED)
      .map(({ url, before, after }): [string, string, string] => ['changed', url, `${before} is now ${after}`]),
    ...missed.slice(0, MOST_MISSED).map((one): [string, string, string] => ['missed', missedPlace(one), one.reason]),
    ...(missed.length > MOST_MISSED
      ? [['missed', `${missed.length - MOST_MISSED} more`, 'see the report'] as [string, string, string]]
      : []),
  ];
}

function printRows(rows: [string, string, string][]): void {
  const width = Math.min(Math.max(...rows.map(([, place]) => place.length)), 48);
  for (const [label, place, text] of rows) {
    print(
      `  ${(PAINT[label] ?? colour.yellow)(label.padEnd(8))} ${place && `${oneLine(place).padEnd(width)}  `}${oneLine(text, 400)}`,
    );
  }
  if (rows.length > 0) print();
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
