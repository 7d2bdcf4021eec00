// The formats of headings and lists: workflows, cases, `FLOW:` files, plans, and tables of cases.

import type { Flow, FlowFormat, NumberedText } from '../flow.js';
import { isAction } from '../sentences/intent.js';
import { readSentence } from '../sentences/sentence.js';
import { letters } from '../walk/wording.js';
import { type MarkedLine, sectionOf } from './marked-line.js';
import { markedLinesOf } from './marked-lines.js';
import { ASIDE, flowOf, LABEL } from './sections.js';
import { csvTable, rowsOfTable } from './tables.js';

const WORKFLOW = /^(?:\w+ )?workflow(?: ?#?[\w.-]*\d[\w.]*)? ?[:.–—-] ?(.+)$/i;
const CASE = /^(?:test ?)?case(?: ?#?[\w-]*\d[\w.]*(?: ?[:.)–—-] ?| |$)| ?: ?)(.*)$/i;
/** `TC-001: Title`, `AUTH-01 Title`, `Test 3: Title`, `Scenario: Title`. */
const NUMBERED =
  /^(?:[\d.]+ )?(?:(?:[Tt]est|TEST|[Ss]cenario|SCENARIO)(?: ?#?[\w-]*\d[\w.]*(?: ?[:.)–—-] ?| |$)| ?: ?)|\[?(?:[Tt][Cc][-_ ]?|[A-Z][A-Z\d]*[-_])(?:[A-Z][A-Z\d]*[-_])*\d[\w.]*\]?(?: ?[:.)–—-] ?| |$))(.*)$/;
const FLOW = /^FLOW(?: ?#?[\w.-]*\d[\w.]*)? ?: ?(.+)$/i;

type TitleOf = (row: MarkedLine, body: MarkedLine[]) => string | undefined;

/**
 * Each row that `titleOf` accepts begins a flow, which ends at the next such row or at a heading of its own rank.
 * `isProse` says whether each line of a body is a step.
 */
function readHeaded(
  text: string,
  titleOf: TitleOf,
  isProse: (body: MarkedLine[]) => boolean,
  rows = markedLinesOf(text),
): Flow[] {
  const lines = text.split('\n');
  const starts = rows.flatMap((row, index) => {
    const end = rows.findIndex(
      (other, at) =>
        at > index && ((other.mark === 'heading' && !sectionOf(other.text)) || numberedTitle(other, []) !== undefined),
    );
    const own = rows.slice(index + 1, end < 0 ? undefined : end);
    // A heading above a table of cases is no case itself.
    const isGroup = rows[end]?.kind === 'case' && row.kind !== 'case' && own.every(({ mark }) => mark !== 'number');
    const title =
      row.kind === 'case' ? row.text : /heading|none/.test(row.mark) && !isGroup ? titleOf(row, own) : undefined;
    return title === undefined ? [] : [{ row, index, title }];
  });
  const isShared = ({ mark, text: words }: MarkedLine): boolean => mark === 'comment' || /url\W{0,2}:/i.test(words);
  const shared = flowOf('', 0, rows.slice(0, starts[0]?.index).filter(isShared), false);
  let outside = 0;
  return starts.map(({ row, index, title }, number) => {
    // A seed may stand above a group of flows.
    shared.seed =
      flowOf(
        '',
        0,
        rows.slice(outside, index).filter(({ text: words }) => /^\W*seed/i.test(words)),
        false,
      ).seed ?? shared.seed;
    const next = starts[number + 1]?.index ?? rows.length;
    const end = rows.findIndex(
      ({ mark, level, text: words }, at) =>
        at > index &&
        at < next &&
        mark === 'heading' &&
        (row.kind === 'case' || (level <= row.level && row.kind !== 'tight')) &&
        !sectionOf(words),
    );
    outside = end < 0 ? next : end;
    const body = rows.slice(index + 1, outside).filter((one) => row.kind !== 'case' || one.section);
    const flow = flowOf(title || row.text, row.line, body, isProse(body), shared);
    if (!flow.skipped && flow.steps.every(({ assumed }) => assumed)) flow.skipped = 'it has no steps';
    const last = row.kind === 'case' ? row.line : (rows[outside]?.line ?? lines.length + 1) - 1;
    return { ...flow, notes: notesOf(flow, lines, last) };
  });
}

/** The lines after its title, up to `last`, that no step holds. */
function notesOf({ steps, line: first }: Flow, lines: string[], last: number): NumberedText[] {
  const isHeld = ({ text, line }: NumberedText): boolean => {
    const step = steps.findLast((one) => one.line <= line);
    return steps.some((one) => one.line === line) || letters(step?.text ?? '').includes(letters(text));
  };
  return lines
    .slice(first, last)
    .map((text, at) => ({ text: text.trim(), line: first + at + 1 }))
    .filter((one) => /[\p{L}\d]/u.test(one.text) && !isHeld(one));
}

const never = (): boolean => false;
const hasNoList = (body: MarkedLine[]): boolean => body.every(({ mark }) => mark !== 'number' && mark !== 'bullet');
const workflowTitle: TitleOf = ({ mark, text }) => (mark === 'heading' ? WORKFLOW.exec(text)?.[1] : undefined);
const flowTitle: TitleOf = ({ text }) => FLOW.exec(text.replaceAll('**', ''))?.[1];
const numberedTitle: TitleOf = ({ mark, text }) =>
  mark === 'heading' || (mark === 'none' && /^\W*TC[-_ ]?\w/.test(text))
    ? NUMBERED.exec(text.replaceAll('**', ''))?.[1]
    : undefined;
const caseTitle: TitleOf = ({ text, kind }) =>
  (CASE.exec(text.replaceAll('**', '')) ??
    (kind === 'tight' ? (/^(?:test|scenario)(?: ?\d+)?\b ?:? ?(.*)$/i.exec(text) ?? undefined) : undefined))?.[1];

const planTitle: TitleOf = (row, body) => {
  const { mark, text } = row;
  if (mark !== 'heading' || sectionOf(text)) return numberedTitle(row, body);
  const isLabelled = body.some((one) => sectionOf(LABEL.exec(one.text)?.[1] ?? one.text) === 'steps');
  const hasSteps = body.some((one) => one.mark === 'number');
  const expects = body.some((one) => one.section === 'after' || /^\W*(expect|verif|assert)/i.test(one.text));
  const acts = !ASIDE.test(text) && body.some((one) => one.mark === 'number' && readSentence(one.text)?.some(isAction));
  const numbered = body.length > 0 ? numberedTitle(row, body) : undefined;
  return (
    numbered ?? (isLabelled || acts || (hasSteps && expects) ? text.replace(/^\d+(?:\.\d+)*\.?\s+/, '') : undefined)
  );
};

export const workflows: FlowFormat = {
  name: 'workflow markdown ("## Workflow: Name")',
  fits: (text) => markedLinesOf(text).some((row) => workflowTitle(row, [])),
  read: (text) => readHeaded(text, workflowTitle, never),
};

export const cases: FlowFormat = {
  name: 'cases ("#Case 1: title", "#Test", "#Scenario")',
  fits: (text, file) =>
    !/\.feature$/i.test(file) &&
    markedLinesOf(text).some(
      (row) => /heading|none/.test(row.mark) && !row.section && row.kind !== 'case' && caseTitle(row, []) !== undefined,
    ),
  read: (text) =>
    readHeaded(
      text,
      (row, body) => caseTitle(row, body) ?? numberedTitle(row, body),
      (body) => body.every(({ mark }) => mark !== 'number'),
    ),
};

export const arrows: FlowFormat = {
  name: '"FLOW: title" with steps after → and checks after ✓',
  fits: (text) => /^\W*FLOW\b.{0,8}:/im.test(text) && /^\s*(→|->)/m.test(text),
  // They are often quoted as code.
  read: (text) => readHeaded(text.replace(/^\s*(```|~~~).*/gm, ''), flowTitle, never),
};

export const csv: FlowFormat = {
  name: 'CSV with columns for steps and expected results',
  fits: (text, file) =>
    /\.[ct]sv$/i.test(file) || (!/\.(md|feature)$/i.test(file) && /^.*\bsteps?\b.*[,;\t].*\bexpected\b/i.test(text)),
  read(text, file) {
    const rows = rowsOfTable(csvTable(text)) ?? [];
    if (rows.length === 0) return [];
    return rows[0]?.kind === 'case'
      ? readHeaded(text, () => undefined, never, rows)
      : [flowOf(nameOf(file), 1, rows, false)];
  },
};

export const plan: FlowFormat = {
  name: 'plans and tables (a heading such as "### TC-001: title", steps, and what to expect)',
  fits: (text) =>
    (/^\s*(?:\d+[.)]|\W*steps)/im.test(text) && /^[^\w\n]*(?:\d+[.)] )?(expect|verif|assert)/im.test(text)) ||
    markedLinesOf(text).some((row) => row.section || numberedTitle(row, []) !== undefined),
  read(text, file) {
    const headed = readHeaded(text, planTitle, hasNoList);
    if (headed.length > 0) return headed;
    const flow = flowOf(nameOf(file), 1, markedLinesOf(text), false);
    return [{ ...flow, notes: notesOf(flow, text.split('\n'), Infinity) }];
  },
};

function nameOf(file: string): string {
  return file.replace(/^.*\/|\.\w+$/g, '');
}
