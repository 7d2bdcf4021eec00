// An item for each acceptance criterion, in its own words. A criterion is only ever read: nothing in it is run or fetched.
import { isOutsideApp } from '../../change/file-roles.js';
import { oneLine } from '../../core/text/plain-text.js';
import type { ChangedEndpoint } from '../endpoints.js';
import { categoryOf, type Subject } from '../subject.js';
import type { PlanCategory, ProposedItem } from '../test-plan.js';
import { curlFor, whyNotSent } from './requests.js';

const NUMBER = /(?<![\w.#/-])\d+(?:[,_]\d{3})*(?:\.\d+)?(?![\w/-]|\.\d)/g;
const QUANTITY =
  /(?:at (?:most|least)|up to|(?:more|less|fewer|longer|shorter|greater|larger) than|max\w*|min\w*|limit\w*|exactly|over|under|above|below|exceeds?|after|within|capped)\b[^\d.;]{0,25}$/i;
const UNIT = /^\s*(%|(?:char|item|row|result|second|minute|hour|day|digit|word|attempt|time|per)\w*\b)/i;
const LIMIT_IN_CODE = /max|min(?!u)|limit|most|least|longest|shortest|length\s*[<>]/i;
const COMMON = new Set(
  'the and for with must should than most least when that this are not can has have const let var return length max min limit maximum minimum new export from'.split(
    ' ',
  ),
);
/** The same quantity in another unit. */
const SCALES = [1, 100, 0.01, 1000, 60, 60_000, 3600, 3_600_000, 24, 86_400, 86_400_000, 1024, 1024 ** 2];

function numbersIn(text: string): { value: number; before: string; after: string }[] {
  return [...text.matchAll(NUMBER)].map(({ 0: digits, index }) => ({
    value: Number(digits.replace(/[,_]/g, '')),
    before: text.slice(0, index),
    after: text.slice(index + digits.length),
  }));
}

export function mentionsNumber(text: string, value: number): boolean {
  return numbersIn(text).some((number) => number.value === value);
}

function wordsOf(text: string): Set<string> {
  const words =
    text
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/\p{L}{3,}/gu) ?? [];
  return new Set(words.filter((word) => !COMMON.has(word)).map((word) => word.replace(/s$/, '')));
}

interface Disagreement {
  stated: number;
  coded: number;
  file: string;
  line: number;
  code: string;
}

/** A limit of the criterion that no changed line holds, beside a changed line about the same thing that holds another. */
function disagreementOf({ change }: Subject, criterion: string): Disagreement | undefined {
  const lines = change.files
    .filter(({ path }) => !isOutsideApp(path))
    .flatMap(({ path, hunks }) =>
      hunks.flatMap(({ added, after, category }) =>
        (category === 'docs' ? [] : added).map((line) => ({
          ...line,
          file: path,
          around: after.flatMap((other) => (Math.abs(other.line - line.line) <= 2 ? [other.text] : [])).join(' '),
        })),
      ),
    );
  const topic = wordsOf(criterion);
  const shared = (text: string): number => [...wordsOf(text)].filter((word) => topic.has(word)).length;
  // A line that only says `const MAX = 120` is told by its neighbours and its file.
  const nearness = ({ text, around, file }: (typeof lines)[number]): number =>
    10 * shared(text) + (LIMIT_IN_CODE.test(text) ? shared(`${around} ${file}`) : 0);
  const about = lines.filter((line) => nearness(line) > 0).sort((a, b) => nearness(b) - nearness(a));
  const all = numbersIn(criterion);
  for (const { value: stated } of all.filter(({ before, after }) => QUANTITY.test(before) || UNIT.test(after))) {
    // "< 101" says "at most 100".
    const agrees = (text: string): boolean =>
      numbersIn(text).some(
        ({ value, before }) =>
          SCALES.some((scale) => Math.abs(value - stated * scale) < 1e-9) ||
          (Math.abs(value - stated) === 1 && /[<>]=?\s*$/.test(before)),
      );
    if (lines.some(({ text }) => mentionsNumber(text, stated)) || about.some(({ text }) => agrees(text))) continue;
    for (const { file, line, text } of about) {
      const coded = numbersIn(text).find(
        ({ value, before }) =>
          value > 1 &&
          value / stated <= 10 &&
          stated / value <= 10 &&
          !all.some((other) => other.value === value) &&
          !/status\w*\W{0,3}$/i.test(before),
      );
      if (coded) return { stated, coded: coded.value, file, line, code: oneLine(text, 120) };
    }
  }
  return undefined;
}

/** "GET /api/health returns 200", where the source declares that very endpoint. */
function requestOf(
  criterion: string,
  endpoints: ChangedEndpoint[],
): (ChangedEndpoint & { status: number }) | undefined {
  const [, path, status] =
    /^`?GET (\/[^\s`]*)`? (?:must |should )?(?:return|answer|respond)s? (?:with )?(?:a |HTTP |status )*`?([1-5]\d\d)`?(?: OK)?\.?$/i.exec(
      criterion,
    ) ?? [];
  const endpoint = endpoints.find((one) => one.method === 'GET' && one.path === path);
  return endpoint && !whyNotSent(endpoint) ? { ...endpoint, status: Number(status) } : undefined;
}

export function criterionItems(
  subject: Subject,
  endpoints: ChangedEndpoint[],
  usual: PlanCategory,
  notes: string[],
): ProposedItem[] {
  const { change, noServer, targets } = subject;
  const canLook = !noServer && targets.length > 0;
  return change.map.pr_context.requirement_hints.flatMap((text): ProposedItem[] => {
    const shared = { category: usual, what: text, risk: 'medium', criterion: true, files: [] as string[] } as const;
    const clash = disagreementOf(subject, text);
    if (clash) {
      const { code, ...facts } = clash;
      const said = `The description says ${clash.stated} and the diff says ${clash.coded}, at ${clash.file}:${clash.line}`;
      notes.push(`${said}: "${text}" Both are planned.`);
      return (['description', 'diff'] as const).map((side) => ({
        ...shared,
        category: categoryOf(subject, [clash.file]),
        what: side === 'description' ? text : `The value is ${clash.coded}, as the diff has it: ${code}`,
        how: `${said}. ${canLook ? 'See which of the two the running app keeps to.' : 'Read the source; no server can be started.'}`,
        tool: canLook ? 'chrome-devtools' : 'lint-only',
        risk: 'high',
        check: { kind: 'disagreement', side, ...facts },
      }));
    }
    const request = noServer ? undefined : requestOf(text, endpoints);
    if (request) {
      const { method, path, status } = request;
      const check = { kind: 'request', method, path, status } as const;
      return [{ ...shared, category: 'api', how: curlFor(request), tool: 'curl', check }];
    }
    if (canLook) {
      const how = 'Hold it against what the browser saw at base and at head.';
      return [{ ...shared, how, tool: 'chrome-devtools', check: { kind: 'criterion', text } }];
    }
    const why = noServer ? 'No server can be started' : 'The change holds nothing that the running app could show';
    return [{ ...shared, how: `${why}, so a person must check it.`, tool: 'skip', risk: noServer ? 'high' : 'medium' }];
  });
}
