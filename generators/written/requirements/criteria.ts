// Finds the acceptance criteria in a ticket's text, and rates each.

import type { Requirements } from '../../../src/core/runs/results.js';
import type { Flow } from '../flow.js';
import type { MarkedLine } from '../formats/marked-line.js';
import { markedLinesOf } from '../formats/marked-lines.js';
import { flowOf } from '../formats/sections.js';
import { isAction } from '../sentences/intent.js';
import { inActiveVoice } from '../sentences/passive.js';
import { Quotes } from '../sentences/quotes.js';

type Rated = Pick<Requirements['criteria'][number], 'rating' | 'why'> & {
  question?: string;
  /** No steps could test it: a browser cannot see it, or it is a matter of taste. */
  isBeyondSteps?: boolean;
};

export interface Criterion {
  text: string;
  line: number;
  /** Its sentences. */
  rows: MarkedLine[];
}

const CRITERIA =
  /^\W*(acceptance(?: criteria| tests?)?|a\.?cs?\.?|requirements|success criteria|expected (?:behaviou?r|results?)|test (?:cases|scenarios)|scenarios|done when)\W*$/i;
const KEYWORD = /^(given|when|then|and|but)\b/i;
const BEYOND_A_BROWSER =
  /\b((?:e-?mail|sms|text message|push notification|invoice)s? (?:is|are|gets?|should be|must be) (?:sent|delivered)|(?:sends?|receives?) (?:an? )?(?:\w+ )?(?:e-?mail|sms)|database|\bdb\b|audit (?:log|trail)|(?:is|are|be) logged(?! (?:in|out))|server logs?|(?:unit|integration) tests?|code (?:coverage|review)|documentation|refactor\w*|migration|cron|nightly|background job|deploy\w*|encrypted|hashed|concurrent users|uptime|analytics|p9[59]|signs? off|approved by|backups?)\b/i;
const A_MATTER_OF_TASTE =
  /\b(fast(?:er)?|quick(?:ly)?|snappy|smooth(?:ly)?|intuitive|easy|easily|user-friendly|friendly|nice(?:ly)?|modern|clean|good|better|well|proper(?:ly)?|appropriate(?:ly)?|correctly|as expected|seamless(?:ly)?|reasonable|relevant|helpful|performant|robust|graceful(?:ly)?|etc|and so on)\b/i;
const GROUPS: [RegExp, Requirements['criteria'][number]['group']][] = [
  [
    /\b(invalid|wrong|incorrect|error|refus\w+|reject\w*|cannot|can't|denied|unauthori[sz]ed|forbidden|fail\w*|not allowed|must not|expired|missing|without|blocked)\b/i,
    'negative',
  ],
  [
    /\b(empty|blank|no (?:\w+ )?(?:results?|items?|match\w*|found)|nothing|zero|max(?:imum)?|min(?:imum)?|limit|at (?:most|least)|more than|exceed\w*|boundary|long|duplicate|twice|special|offline|timeout|sold out|out of stock)\b/i,
    'edge',
  ],
];

/** Under a heading that says so; else the task list and Given/When/Then; else what says "must" or "should". */
export function criteriaIn(text: string, isAllCriteria: boolean): Criterion[] {
  const rows = markedLinesOf(
    text.replace(/^\s*(```|~~~).*$/gm, '').replace(/\*\*(given|when|then|and|but)\*\*/gi, '$1'),
  ).filter(({ mark }) => mark !== 'comment');
  const isScenario = ({ text: words }: MarkedLine): boolean => /^\W*(scenario|ac ?\d+)\b/i.test(words);
  const isLabel = (row: MarkedLine): boolean =>
    !isScenario(row) &&
    (row.mark === 'heading' || (row.mark === 'none' && /^(\*\*[^*]+\*\*:?|[\w ]{2,30}:)$/.test(row.text)));
  const start = rows.findIndex((row) => row.mark !== 'bullet' && CRITERIA.test(row.text));
  const end = rows.findIndex((row, index) => index > start && isLabel(row));
  const listed = start >= 0 ? rows.slice(start + 1, end < 0 ? undefined : end) : isAllCriteria ? rows : undefined;
  const lines = text.split('\n');
  const pool =
    listed ??
    rows.filter(
      (row) =>
        /^\s*[-*] \[[ xX]\]/.test(lines[row.line - 1] ?? '') ||
        KEYWORD.test(row.text) ||
        isScenario(row) ||
        /\b(must|should|shall)\b/i.test(row.text),
    );

  const criteria: (Criterion & { indent: number; isTitled: boolean })[] = [];
  for (const row of pool.filter((one) => !isLabel(one) && !/\?$|^\W*(base |start )?url\W*:/i.test(one.text))) {
    const last = criteria.at(-1);
    const words = row.text.replace(/^\W*(?:ac ?-?\d+|scenario(?: \d+)?)\W*?[:.)–-]\**\s*/i, '');
    const hasOutcome = last?.rows.some((one) => /^then\b|\bthen\b/i.test(one.text));
    const goesOn =
      last &&
      !isScenario(row) &&
      (row.indent > last.indent ||
        (KEYWORD.test(words) &&
          ((last.isTitled && last.rows.length === 0) ||
            /^(and|but|then)\b/i.test(words) ||
            (/^when/i.test(words) && !hasOutcome && /^given/i.test(last.rows[0]?.text ?? '')))));
    if (last && goesOn) {
      // What stands above a list of steps is its title.
      if (
        last.rows.length === 1 &&
        last.rows[0]?.line === last.line &&
        (/^given/i.test(words) || /:$/.test(last.text)) &&
        !KEYWORD.test(last.text)
      )
        Object.assign(last, { rows: [], isTitled: true });
      last.rows.push({ ...row, text: words });
      if (!last.isTitled) last.text += ` ${words}`;
    } else {
      const isTitled = /^\W*scenario/i.test(row.text);
      criteria.push({
        text: words,
        line: row.line,
        indent: row.indent,
        isTitled,
        rows: isTitled ? [] : [{ ...row, text: words }],
      });
    }
  }
  return criteria.filter((one) => one.text || one.rows.length > 0);
}

/** One sentence, or one clause of Given/When/Then, for each row. */
export function sentencesOf(text: string): string[] {
  const quotes = new Quotes();
  const breaks = /^given\b/i.test(text)
    ? /(?<=[.!?]) +(?=\p{Lu})|,? +(?=(?:when|then) )/giu
    : /(?<=[.!?]) +(?=[\p{Lu}\ue100-\ue1ff])/gu;
  return quotes
    .mask(text)
    .split(breaks)
    .map((part) => quotes.restore(part));
}

export function flowOfCriterion(title: string, { line, rows }: Criterion, shared: Partial<Flow>): Flow {
  const sentences = rows.flatMap((row) =>
    sentencesOf(row.text).flatMap((text): MarkedLine[] => {
      const own = { ...row, indent: 0, mark: 'none' as const };
      const [, userEvent] = /^(?:given\b|when\b(?!.*,)):? *(.*)$/i.exec(text) ?? [];
      if (userEvent !== undefined && inActiveVoice(userEvent) !== userEvent)
        return [{ ...own, text: inActiveVoice(userEvent) }];
      return [{ ...own, text: text.replace(/^given\b:? */i, '') }];
    }),
  );
  return flowOf(title, line, sentences, true, shared);
}

export function rate(text: string, flow: Flow): Rated {
  const intents = flow.steps.flatMap((step) => step.intents ?? []);
  const quotes = new Quotes();
  const words = quotes.mask(text);
  const isRead = flow.steps.every((step) => step.intents) && intents.some((one) => !isAction(one));
  const [beyond, taste] = [BEYOND_A_BROWSER.exec(words)?.[0], A_MATTER_OF_TASTE.exec(words)?.[0]];
  const isConcrete = /[\ue100-\ue1ff]|(^| )\/\w/.test(
    quotes.mask([text, ...flow.steps.map((step) => step.text)].join(' ')),
  );
  if (beyond && !(isRead && isConcrete))
    return { rating: 'untestable', why: `a browser cannot see "${beyond}"`, isBeyondSteps: true };
  if (taste && !(isRead && isConcrete))
    return {
      rating: 'vague',
      why: `"${taste}" names nothing to see or measure`,
      question: `What would show that it is "${taste}"?`,
      isBeyondSteps: true,
    };
  if (isRead) return { rating: 'testable', why: 'it says what to do and what to expect' };
  if (isConcrete && flow.steps.some((step) => !step.intents))
    return {
      rating: 'testable',
      why: 'it names what to expect, though not all of it reads as steps',
      question: 'By which steps does a user get there?',
    };
  return {
    rating: 'vague',
    why: 'it names no text, control or address to expect',
    question: 'What exactly does the user do, and what does the page then say?',
  };
}

export function groupOf(text: string): Requirements['criteria'][number]['group'] {
  return GROUPS.find(([pattern]) => pattern.test(text))?.[1] ?? 'happy path';
}

/** What the author left open. */
export function questionsIn(text: string): string[] {
  return markedLinesOf(text)
    .filter((row) => row.mark !== 'heading' && /\?$|\b(TBD|TBC|TODO|to be (decided|confirmed))\b/.test(row.text))
    .map((row) => row.text);
}
