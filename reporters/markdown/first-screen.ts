// The parts of report.md that a reviewer reads first: bugs, what to confirm, what changed, and what nothing checked.
import type { Behaviour, Results, ReviewEntry } from '../../src/core/runs/results.js';
import {
  differsOnPage,
  type FirstScreen,
  headlinesOf,
  type MissedCode,
  type ReportedBug,
  readingOf,
  rowGroupsOf,
  traceCommand,
} from '../first-screen.js';
import * as words from '../wording.js';
import type { Pictures } from './pictures.js';
import { blocks, bullets, code, fenced, numbered, section, table, text } from './syntax.js';

const MARKS: Record<keyof FirstScreen, string> = { bugs: '❌', toConfirm: '❓', changes: '🔄', missed: '⬜' };
const MOST_STEPS = 20;

export function headlines(screen: FirstScreen): string {
  return bullets(headlinesOf(screen).map((one) => `${MARKS[one.section]} **${one.label}:** ${text(one.text, 200)}`));
}

/** Each list keeps `most` entries. */
export function firstSections(results: Results, screen: FirstScreen, pictures: Pictures, most: number): string {
  const bugs = screen.bugs.slice(0, most).map((bug, index) => bugBlock(bug, index, results.run_id, pictures));
  const changes = screen.changes
    .slice(0, most)
    .map((change) => blocks(`**${text(change.url)}**`, stepList(change), beforeAndAfter(change, pictures)));
  const pictured = [...results.behaviour, ...screen.toConfirm].flatMap(({ after_ref }) => after_ref ?? []);
  const showsNone = pictured.length > 0 && !pictured.some((ref) => pictures.image('', ref));
  return blocks(
    section('### Bugs', ...bugs),
    toConfirm(results, screen.toConfirm.slice(0, most), pictures),
    section('### What changed for users', ...changes),
    showsNone &&
      `Pictures of before and after are in report.html. On GitHub, ${code('publish --post-pictures')} shows them here.`,
    missedLines(results, screen.missed.slice(0, Math.max(most, 1))),
    section(
      '### What this run does not prove',
      bullets((results.not_proven ?? []).slice(0, most).map((gap) => text(gap))),
    ),
  );
}

/** A single step only opens the page, which is named already. */
function stepList({ steps = [] }: Partial<Behaviour>): string {
  return steps.length > 1 ? numbered(steps.slice(0, MOST_STEPS).map((step) => text(step, 300))) : '';
}

/** What is new at head has no picture at base. */
function beforeAndAfter(change: Partial<Behaviour>, pictures: Pictures): string {
  const { before = '', after = '', before_ref, after_ref = change.screenshot_ref } = change;
  const images = [pictures.image('before', before_ref) ?? '', pictures.image('after', after_ref) ?? ''];
  if (!images.some(Boolean)) return table(['Before', 'After'], [[text(before), text(after)]]);
  // In the table, the longer text would widen its column, and the two pictures would differ in scale.
  return blocks(`**Before:** ${text(before)}<br>**After:** ${text(after)}`, table(['Before', 'After'], [images]));
}

function bugBlock({ finding, test }: ReportedBug, index: number, runId: string, pictures: Pictures): string {
  const { triage, behaviour, items = [] } = finding;
  const facts = [
    triage && [words.ownerLine(triage), triage.location && `at ${code(triage.location)}`].filter(Boolean).join(', '),
    triage && `${triage.confidence} confidence`,
    test?.file && `fails ${code(words.placeOf(test))}${items.length > 1 ? ` and ${items.length - 1} more` : ''}`,
  ];
  return blocks(
    `#### ${index + 1}. ${text(finding.title, 300)} (${finding.severity})`,
    facts.filter(Boolean).join(' · '),
    behaviour && stepList(behaviour),
    behaviour?.before_ref
      ? beforeAndAfter(behaviour, pictures)
      : pictures.image('screenshot', behaviour?.screenshot_ref),
    text(finding.description),
    triage && items.length === 0 && !finding.title.includes(triage.error) && fenced(triage.error),
    triage && (behaviour || items.length === 0) && fenced(triage.snippet),
    finding.suggestion && `**What to do:** ${text(finding.suggestion)}`,
    test?.trace_ref && traceLine(traceCommand(runId, test.trace_ref), pictures.isAway),
    section('Likely source:', fenced((finding.suspects ?? []).map(words.suspectLine).join('\n'))),
    section('Bug report, ready to paste:', fenced(finding.bug_report ?? '')),
  );
}

function traceLine(command: string, isAway: boolean): string {
  return isAway
    ? '**Trace:** it holds cookies and passwords, so it stays where the run was made. A run on your machine records it again.'
    : `**Trace:** ${code(command)}`;
}

function toConfirm({ review = [] }: Results, open: ReviewEntry[], pictures: Pictures): string {
  const done = review.filter(({ accepted }) => accepted).map(({ id }) => code(id));
  const ids = open.map(({ id }) => id).join(' ');
  return section(
    '### To confirm',
    ...open.map((entry) => entryBlock(entry, pictures)),
    ids &&
      `If ${open.length > 1 ? 'these are' : 'this is'} right, run ${code(`npx proctor accept ${ids}`)}, or put ${code(`<!-- proctor:accept ${ids} -->`)} in the description.`,
    done.length > 0 && `Confirmed: ${done.join(', ')}.`,
  );
}

function entryBlock(entry: ReviewEntry, pictures: Pictures): string {
  const { id, kind, what, file, before, after } = entry;
  const marked = (value: string, differs: boolean): string => (differs ? `**${text(value)}**` : text(value));
  const tables = rowGroupsOf(entry).map(([where, rows]) =>
    table(
      [text(where), 'Before', 'After'],
      rows.map((row) => [text(row.field), marked(row.before, row.differs), marked(row.after, row.differs)]),
    ),
  );
  return blocks(
    `#### ${words.REVIEW_KINDS[kind]} ${text(what, 300)}`,
    `${code(id)}${file ? ` · at ${code(words.placeOf(entry))}` : ''}`,
    stepList(entry),
    differsOnPage(entry) && beforeAndAfter(entry, pictures),
    before === undefined && after && text(after),
    ...tables,
    fenced(entry.diff ?? '', 'diff'),
    text(readingOf(entry) ?? ''),
  );
}

function missedLines({ coverage }: Results, missed: MissedCode[]): string {
  const exercised = coverage?.changed_lines ? `${words.coverageLine(coverage)}.` : '';
  if (missed.length === 0) return exercised;
  return section(
    '### Changed lines that nothing exercised',
    exercised,
    bullets(missed.map(({ place, reason }) => `${code(place)}: ${text(reason)}`)),
  );
}
