// What to type into a field so that it is accepted, as a table that is read top to bottom.

import type { Meaning } from '../../src/core/text/word-table.js';
import { patternOf, says } from '../../src/core/text/words.js';
import { type PageNode, wordingOf } from '../../src/page/observation.js';
import { MARK, UNIQUE, UNIQUE_LENGTH } from '../../src/page/scenario.js';

const BY_TYPE: Record<string, string> = {
  email: `${UNIQUE}@example.com`,
  password: 'Example-42-example',
  tel: '2025550142',
  url: 'https://example.com/',
  date: '2040-06-15',
  'datetime-local': '2040-06-15T10:30',
  month: '2040-06',
  week: '2040-W24',
  time: '10:30',
  color: '#336699',
};

const BY_WORDING: [Meaning, string][] = [
  ['email', BY_TYPE.email as string],
  ['phone', BY_TYPE.tel as string],
  ['webAddress', BY_TYPE.url as string],
  ['cardNumber', '4242424242424242'],
  ['cardCode', '123'],
  ['cardExpiry', '12/40'],
  ['postcode', '10115'],
  ['oneTimeCode', '123456'],
  ['isbn', '9780306406157'],
  ['year', '2020'],
  ['age', '30'],
  ['birth', '1990-06-15'],
  ['date', BY_TYPE.date as string],
  ['amount', '2'],
];
/** Type "DELETE" to confirm. */
const DICTATED = new RegExp(`${patternOf('typeThis').source}\\s+["“'«]([^"”'»]+)["”'»]`, 'iu');

export function isTypedInto(node: PageNode): boolean {
  return (
    node.field !== undefined &&
    !node.field.readOnly &&
    !['checkbox', 'radio', 'select', 'file', 'range'].includes(node.field.type)
  );
}

export function isFreeText(node: PageNode): boolean {
  return isTypedInto(node) && ['text', 'search', 'textarea', 'editor', 'password'].includes(node.field?.type ?? '');
}

/** What the page and its author call the field. */
export function describeField(node: PageNode): string {
  return [node.label ?? node.name, node.field?.name, node.field?.autocomplete, node.id].filter(Boolean).join(' ');
}

export function validValue(node: PageNode): string {
  const { type = 'text', min, max, minLength = 0, maxLength = Infinity } = node.field ?? {};
  const dictated = DICTATED.exec(`${wordingOf(node)} ${node.placeholder ?? ''}`)?.[1];
  if (dictated) return dictated;
  const worded = BY_WORDING.find(([meaning]) => says(`${describeField(node)} ${node.placeholder ?? ''}`, meaning))?.[1];
  if (type === 'number')
    return String(Math.min(Math.max(Number(worded) || 2, Number(min ?? -Infinity)), Number(max ?? Infinity)));
  const typed = BY_TYPE[type];
  if (typed && /date|time|month|week/.test(type))
    return max && typed > max
      ? max
      : min && typed < min
        ? min
        : type === 'date' && worded?.startsWith('19')
          ? worded
          : typed;
  const text =
    typed ?? worded ?? (type === 'textarea' || type === 'editor' ? `A few words written by ${UNIQUE}` : UNIQUE);
  const length = text.replace(UNIQUE, 'x'.repeat(UNIQUE_LENGTH)).length;
  if (length > maxLength) return text.replace(UNIQUE, MARK).slice(0, maxLength);
  return text + 'x'.repeat(Math.max(minLength - length, 0));
}

/** Text of just this length. A password keeps its mix of characters for as long as it can. */
export function textOfLength(node: PageNode, length: number): string {
  if (node.field?.type === 'password') return 'Ab1!'.padEnd(length, 'x').slice(0, length);
  return length < UNIQUE_LENGTH
    ? MARK.padEnd(length, 'x').slice(0, length)
    : UNIQUE + 'x'.repeat(length - UNIQUE_LENGTH);
}
