// Input that tests a rule: each side of the diff's numbers, its codes, and words from the page.

import { holdsSecret } from '../../src/core/secrets/redact.js';
import { count } from '../../src/core/text/plain-text.js';
import { patternOf } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isFreeText, textOfLength, validValue } from '../paths/field-values.js';
import { isLasting } from '../paths/lasting.js';
import { isChrome } from '../paths/same-control.js';
import { quoted } from '../spec/words.js';
import { isSearchField } from './find-forms.js';

const EXAMPLE = new RegExp(`^${patternOf('example').source}:? ["“„]?([^"”“,]+)`, 'iu');

const MOST_OTHER_OPTIONS = 6;

export interface TestValue {
  value: string;
  words: string;
  /** The number itself, or the length of the text. */
  size?: number;
  /** A condition on the changed lines compares this very value. */
  meetsCondition?: boolean;
}

/** Values that could meet a changed rule, the likeliest first. */
export function valuesToTry(page: Observation, node: PageNode, hints: DiffHints): TestValue[] {
  const all = [
    ...comparedValues(node, hints).map((one) => ({ ...one, meetsCondition: true })),
    ...otherValues(page, node, hints),
  ];
  return all.filter(({ value }, index) => all.findIndex((one) => one.value === value) === index);
}

/** The number, or for a text field a text of that length. Undefined where the field cannot take it. */
export function amountFor(node: PageNode, size: number): TestValue | undefined {
  if (takesNumbers(node)) return { value: String(size), words: quoted(String(size)), size };
  const fits = Number.isInteger(size) && size > 0 && size <= Math.min(node.field?.maxLength ?? Infinity, 5001);
  return isFreeText(node) && fits
    ? { value: textOfLength(node, size), words: count(size, 'character'), size }
    : undefined;
}

function takesNumbers(node: PageNode): boolean {
  return /^(number|range)$/.test(node.field?.type ?? '') || (isFreeText(node) && /^\d{1,2}$/.test(validValue(node)));
}

function plain(values: string[]): TestValue[] {
  return [...new Set(values)].filter((value) => !holdsSecret(value)).map((value) => ({ value, words: quoted(value) }));
}

function comparedValues(node: PageNode, hints: DiffHints): TestValue[] {
  const { options, optionValues, type } = node.field ?? {};
  if (options)
    return plain(options.filter((label, index) => label && hints.compares(label, optionValues?.[index]))).slice(0, 4);
  const conditions = hints.conditionsOn(node).slice(0, 3);
  const texts = isFreeText(node) && type !== 'password' ? conditions.flatMap(({ values }) => values) : [];
  return [
    ...conditions.flatMap(({ edge }) => edge?.toReversed().flatMap((size) => amountFor(node, size) ?? []) ?? []),
    ...plain(texts.flatMap((text) => [text, inOtherCase(text)])),
  ];
}

function inOtherCase(text: string): string {
  return text === text.toUpperCase() ? text.toLowerCase() : text.toUpperCase();
}

function otherValues(page: Observation, node: PageNode, hints: DiffHints): TestValue[] {
  const options = node.field?.options;
  if (options) {
    const others = [...options.slice(1), ...options.slice(0, 1)].filter(Boolean);
    return plain([...others.filter((option) => hints.shows(option) || hints.mentions(option)), ...others]).slice(
      0,
      MOST_OTHER_OPTIONS,
    );
  }
  const around = (numbers: number[]): number[] => [
    ...new Set([-1, 0, 1].flatMap((step) => numbers.slice(0, 4).map((number) => number + step))),
  ];
  const amounts = (sizes: number[]): TestValue[] => sizes.flatMap((size) => amountFor(node, size) ?? []);
  if (takesNumbers(node)) return amounts([...around(hints.numbers), 0, -1, 1000].slice(0, 10));
  const fromTests = hints.testInputs
    .filter((text) => /\S@\S/.test(text) === validValue(node).includes('@'))
    .slice(0, 3);
  if (node.field?.type === 'date') return plain(['2001-06-15']);
  if (node.field?.type === 'email')
    return plain(
      [
        ...fromTests,
        ...takenNames(hints, true),
        'someone@example',
        ...hints.added.filter((text) => /^@?[\w-]+\.\w+$/.test(text)).map((text) => `someone@${text.replace('@', '')}`),
      ].slice(0, 5),
    );
  if (!isFreeText(node)) return [];
  const lengths = amounts(around(hints.numbers.filter((number) => Number.isInteger(number) && number > 1)));
  if (node.field?.type === 'password') return lengths;
  const codes = [
    ...hints.added,
    ...hints.removed,
    ...hints.targets.flatMap(({ nearby }) => nearby.filter((text) => /^[A-Z][A-Z\d]{3,}$/.test(text))),
  ].filter((text) => /^[\w-]{3,20}$/.test(text));
  const example = EXAMPLE.exec(node.placeholder ?? '')?.[1];
  // An editor's placeholder and the diff's own samples show the syntax that it knows.
  const isEditor = node.field?.type === 'textarea' || node.field?.type === 'editor';
  const samples = isEditor
    ? [node.placeholder ?? '', ...hints.added.filter((text) => text.includes(' '))].filter(Boolean).slice(0, 3)
    : [];
  return [
    ...(isEditor && hints.handlesLineBreaks ? [{ value: 'First line\nSecond line', words: 'two lines' }] : []),
    ...plain([
      ...fromTests,
      ...(isSearchField(node) ? wordsOnPage(page, node) : takenNames(hints, false)),
      ...samples,
      ...codes.slice(0, 3),
      ...(example ? [example] : []),
    ]),
    ...lengths,
  ].slice(0, 12);
}

function takenNames(hints: DiffHints, isEmail: boolean): string[] {
  const names = hints.refusesDuplicates ? [...hints.recordNames] : [];
  return names
    .filter((name) => name.includes('@') === isEmail)
    .slice(0, 2)
    .flatMap((name, index) => (index === 0 ? [name, inOtherCase(name)] : name));
}

/** The first text of each of the first records that a page lists, and any address among them. */
export function recordNamesOn(page: Observation): string[] {
  const isRecord = (role: string, index: number): boolean =>
    /^(row|listitem|article)$/.test(role) && !isChrome(page, index) && page.nodes[index + 1]?.role !== 'columnheader';
  const records = page.nodes.flatMap(({ role, end }, index) =>
    isRecord(role, index) ? [page.nodes.slice(index, end)] : [],
  );
  return records.slice(0, 1).flatMap((nodes) => {
    const texts = nodes.map(({ ownText }) => ownText).filter((text) => /\p{L}{3}/u.test(text) && text.length < 80);
    return texts.filter((text, index) => (index === 0 || /^\S+@\S+$/.test(text)) && isLasting(text));
  });
}

/** Words from the records that the page lists below the field, in the spellings that tell one way of searching from another. */
function wordsOnPage(page: Observation, field: PageNode): string[] {
  const isRecord = (index: number): boolean => {
    const above = [index, ...ancestorsOf(page, index)].map((at) => nodeAt(page, at).role);
    return (
      above.some((role) => /^(cell|gridcell|rowheader|listitem|article|option)$/.test(role)) &&
      !above.some((role) => /^(navigation|combobox)$/.test(role))
    );
  };
  const wordsFrom = (start: number): string[] =>
    page.nodes.flatMap((node, index) =>
      index >= start && node.ownText && isRecord(index) ? (/\p{L}{4,}(?!.*\p{L}{4})/u.exec(node.ownText) ?? []) : [],
    );
  const below = wordsFrom(page.nodes.indexOf(field));
  const [first, ...rest] = new Set(below.length > 0 ? below : wordsFrom(0));
  return first ? [first, ...rest.slice(0, 1), first.toUpperCase(), ...rest.slice(1, 2), ` ${first} `] : [];
}
