// The rows of one flow, sorted into its settings, preconditions, data, steps and expectations.

import { BrokenFile, type Flow, type NumberedText } from '../flow.js';
import { readSentence } from '../sentences/sentence.js';
import { type FlowSection, type MarkedLine, sectionOf } from './marked-line.js';
import { NUMBER } from './marked-lines.js';
import { addPrecondition, authOf, stepsOfGroup } from './steps.js';
import { supplyData } from './test-data.js';

export const LABEL = /^(?:\*\*|__)?([a-z][a-z -]{1,30}?)(?::(?:\*\*|__)?|(?:\*\*|__):)\s*(.*)$/i;
const ABOUT_THE_FLOW =
  /^(objective|purpose|goal|priority|severity|type|status|category|test (id|type)|screenshots?( reference)?|description|notes?|tags?|id|author|actual( results?| outcome)?)$/i;
export const ASIDE =
  /^(notes?|known|screenshots?|edge|related|clean|tear|failure|actual|description|objective|purpose)/i;
const ASKS_TO_CHECK = /^\W*(then|verify|expect|assert|check that|ensure|confirm that)\b/i;
const SPEC_FILE = /[\w./@-]+\.[cm]?[jt]sx?\b/;

interface StepGroup {
  head: MarkedLine;
  bullets: MarkedLine[];
  section: FlowSection;
}

/** Takes in `URL: /cart`, `auth: required` and their like. False for any other key. */
function takeSetting(flow: Flow, key: string, given: string, line: number): boolean {
  const value = given.replaceAll('**', '').trim();
  const word = value.toLowerCase();
  if (/^((base|start|starting|page) )?url$/i.test(key)) {
    const url = /\]\((\S+?)\)/.exec(value)?.[1] ?? /(?:https?:\/\/|localhost|\/)[^\s`>"']*/.exec(value)?.[0];
    if (url) flow.url = url;
  } else if (/^auth(entication)?$/i.test(key)) {
    flow.auth = /^(required|yes|true)\b/.test(word)
      ? 'required'
      : /^(no|none|false|not required|guest|public)\b/.test(word)
        ? 'none'
        : authOf(value);
    if (!flow.auth && /^\w+$/.test(word) && word !== 'optional')
      throw new BrokenFile(line, `auth is "required" or "none", not "${value}"`);
  } else if (/^priority$/i.test(key)) flow.tags = [...(flow.tags ?? []), ...(/^[\w-]+/.exec(word) ?? [])];
  else if (/^deprecated$/i.test(key)) flow.skipped = /^(false|no)\b/.test(word) ? undefined : 'deprecated';
  else if (/^seed( file| test)?$/i.test(key) && SPEC_FILE.test(value))
    flow.seed = { text: SPEC_FILE.exec(value)?.[0] ?? '', line };
  else if (/^file$/i.test(key) && SPEC_FILE.test(value)) flow.file = SPEC_FILE.exec(value)?.[0];
  else return false;
  return true;
}

/** `isProse` takes every line for a step, with or without a bullet. */
export function flowOf(
  title: string,
  line: number,
  rows: MarkedLine[],
  isProse: boolean,
  shared: Partial<Flow> = {},
): Flow {
  const flow: Flow = {
    url: shared.url,
    auth: shared.auth,
    seed: shared.seed,
    title: title.replace(/\s*[[(]deprecated[\])]/i, ''),
    line,
    steps: [],
  };
  if (flow.title !== title) flow.skipped = 'deprecated';
  for (const step of groupsOf(flow, rows, isProse)) add(flow, step);
  supplyData(flow);
  return flow;
}

/** It gives `flow` the settings among the rows. */
function groupsOf(flow: Flow, rows: MarkedLine[], isProse: boolean): StepGroup[] {
  const groups: StepGroup[] = [];
  const hasNumbers = rows.some(({ mark }) => mark === 'number');
  let section: FlowSection = 'steps';
  let isLabelled = false;
  let closed = 0;
  for (const row of rows) {
    const last = groups.at(-1);
    if (row.section) {
      groups.push({ head: row, bullets: [], section: row.section });
      [section, closed] = ['steps', groups.length];
      continue;
    }
    const hasBegun = groups.some((one) => one.section === 'steps');
    const open = last?.section === section && groups.length > closed ? last : undefined;
    const [, key = '', value = ''] =
      LABEL.exec(
        row.mark === 'comment' && !row.text.includes(':') ? `${row.text}: true` : row.text.replace(/^> ?/, ''),
      ) ?? [];
    const isInside = open !== undefined && row.indent > open.head.indent;
    if (
      (row.mark === 'none' || row.mark === 'comment' || groups.length === 0) &&
      !isInside &&
      takeSetting(flow, key, value, row.line)
    )
      continue;
    if (row.mark === 'comment' || (row.mark === 'none' && /^(>|\/\/)/.test(row.text))) continue;
    const isStepHeading = row.mark === 'heading' && NUMBER.test(row.text);
    // Some plans give every label a bullet: `- Priority: High`, `- Steps:`.
    const isLabelBullet =
      row.mark === 'bullet' && !isInside && (open?.head.mark !== 'number' || row.indent < open.head.indent);
    if (isLabelBullet && ABOUT_THE_FLOW.test(key) && value) continue;
    const named = sectionNamedBy(row, key, isLabelBullet);
    if (isStepHeading) {
      section = 'steps';
      groups.push({ head: { ...row, indent: -1, text: row.text.replace(NUMBER, '') }, bullets: [], section });
    } else if (named && !isInside) {
      // A label with words after it speaks of those words alone.
      if (named === 'steps' || !value) [section, isLabelled] = [named, true];
      // What is indented beneath a label belongs to no step above it.
      closed = groups.length;
      if (value) groups.push({ head: { ...row, text: value }, bullets: [], section: named });
    } else if (row.mark === 'heading') {
      section = ASIDE.test(row.text) ? 'other' : 'steps';
    } else if (
      row.mark === 'none' &&
      key &&
      !isInside &&
      !ASKS_TO_CHECK.test(key) &&
      (ABOUT_THE_FLOW.test(key) ||
        ASIDE.test(key) ||
        (!isProse && section !== 'data' && (!hasBegun || section === 'other')))
    ) {
      if (!value) section = 'other';
    } else if (row.mark === 'none' && isInside && !isProse && !key && !/^\p{Lu}/u.test(row.text)) {
      (open.bullets.at(-1) ?? open.head).text += ` ${row.text}`;
    } else if (
      row.mark === 'none' &&
      !isProse &&
      !isInside &&
      !(isLabelled && section !== 'other') &&
      (hasNumbers || groups.length === 0) &&
      !/^(click|type|navigate|enter|select|press) /i.test(row.text) &&
      !ASKS_TO_CHECK.test(row.text) &&
      !(hasBegun && section !== 'other' && (key || readSentence(row.text)?.length))
    ) {
      // A description.
    } else if (isInside || (open && row.mark === 'bullet' && open.head.mark === 'number')) open.bullets.push(row);
    else {
      if (beginsTheSteps(row, section, open, groups)) section = 'steps';
      groups.push({ head: row, bullets: [], section });
    }
  }
  return groups;
}

/** Where no label says so. `open` is the latest group of the section. */
function beginsTheSteps(
  row: MarkedLine,
  section: FlowSection,
  open: StepGroup | undefined,
  groups: StepGroup[],
): boolean {
  const [last, hasBegun] = [groups.at(-1), groups.some((one) => one.section === 'steps')];
  if (section === 'before' || section === 'data') {
    // The list ends where another kind of line begins, or prose after an empty line.
    const isApart = open && row.mark === 'none' && row.line > (open.bullets.at(-1) ?? open.head).line + 1;
    return Boolean(isApart || (open && row.mark !== open.head.mark) || ASKS_TO_CHECK.test(row.text));
  }
  if (row.mark !== 'number') return false;
  return section === 'other' ? !hasBegun : hasBegun && last?.section === 'after' && last.head.mark === 'bullet';
}

function add(flow: Flow, { head, bullets, section }: StepGroup): void {
  const lines = [head, ...bullets].map(bare);
  if (section === 'before') for (const line of lines) addPrecondition(flow, line);
  else if (section === 'data') flow.steps.push(...lines.map((line) => ({ ...line, intents: [], isData: true })));
  else if (section === 'steps' && authOf(head.text) && flow.steps.length === 0 && bullets.length === 0)
    addPrecondition(flow, bare(head));
  else if (section !== 'other') flow.steps.push(...stepsOfGroup(bare(head), lines.slice(1), section === 'after'));
}

function bare({ text, line }: MarkedLine): NumberedText {
  return { text, line };
}

function sectionNamedBy(row: MarkedLine, key: string, isLabelBullet: boolean): FlowSection | undefined {
  const isLabel = isLabelBullet && key !== '' && !/^(expect|verify|action|result)$/i.test(key);
  if (row.mark !== 'heading' && row.mark !== 'none' && !isLabel) return undefined;
  return sectionOf(key || row.text.replaceAll('**', ''));
}
