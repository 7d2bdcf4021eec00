// Which of a path's differences the author did not write out, and so has to confirm.
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { type AuthorsWords, tokensOf } from './authors-words.js';
import type { WriteDifference } from './compare-writes.js';
import { type Difference, shapeOf } from './differences.js';

const RECORD = /^(row|listitem|article)$/;

export interface Sides {
  head: Observation;
  base: Observation;
}

export interface Unexplained {
  differences: Difference[];
  /** The head lists records that the base does not. No description explains that. */
  showsNewRecords: boolean;
  /** The page shows something new that the author wrote, such as a refusal, from which other writes may follow. */
  hasNovelty: boolean;
}

export function unexplainedAmong(
  all: Difference[],
  sides: Sides,
  words: AuthorsWords,
  hints: Pick<DiffHints, 'shows' | 'removed'>,
): Unexplained {
  const differences = all.filter(({ kind }) => kind !== 'style');
  const isWritten = ({ kind, property = '', before, after }: Difference): boolean => {
    if (kind === 'moved') return words.moves(after);
    if (/^(true|false)$/.test(after) && kind === 'state') {
      const attribute = property === 'refused' ? 'required' : property;
      return words.brings(attribute) || words.drops(attribute);
    }
    return words.explains(before, after);
  };
  const isRewording = ({ before }: Difference): boolean => before !== '' && hints.shows(before, hints.removed);
  const hasNovelty = differences.some(
    (one) =>
      (one.kind === 'added' || one.kind === 'url') &&
      !isRewording(one) &&
      !isOtherNumber(one) &&
      (hints.shows(one.after) || (/\p{L}/u.test(one.after) && one.before === '' && isWritten(one))),
  );
  const hasRemoval = differences.some((one) => one.kind === 'removed' && hints.shows(one.before, hints.removed));
  const newRecords = differences.filter((one) => {
    const text = extraRecord(one, sides);
    return text !== undefined && !hints.shows(text);
  });
  // What comes or goes with a new or a removed part of the page belongs to it. Another number or order does not.
  const follows = (one: Difference): boolean =>
    (hasNovelty && one.kind !== 'moved' && !isOtherNumber(one)) || (hasRemoval && one.kind === 'removed');
  const open = differences.filter((one) => !newRecords.includes(one) && !isWritten(one) && !follows(one));
  return { differences: [...newRecords, ...open], showsNewRecords: newRecords.length > 0, hasNovelty };
}

export function isWrittenOut({ kind, where, base, head, names }: WriteDifference, words: AuthorsWords): boolean {
  if (!head) return false;
  if (!base) return kind !== 'sent' && words.brings(where.replace(/.*[ .]|"/g, ''));
  return names.every((name) => {
    const [before, after] = [base.fields[name], head.fields[name]];
    const column = name.replace(/.*\./, '');
    if (before === undefined) return words.brings(column) || words.explains('', after ?? '');
    if (after === undefined) return false;
    // On a page another letter case is a matter of style. In a store it is another value.
    return after !== '' && String(tokensOf(before)) !== String(tokensOf(after)) && words.explains(before, after);
  });
}

function isOtherNumber({ before, after }: Difference): boolean {
  const shape = (text: string): string => text.replace(/-?\d[\d.,]*/g, '#');
  return before !== after && shape(before) === shape(after);
}

/** The text of the record that the difference lies in, where the base has that list and it is shorter. */
function extraRecord({ kind, head: index }: Difference, { head, base }: Sides): string | undefined {
  if (kind !== 'added' || index === undefined) return undefined;
  const record = [index, ...ancestorsOf(head, index)].find((at) => RECORD.test(nodeAt(head, at).role));
  if (record === undefined) return undefined;
  const shape = shapeOf(head, record);
  const alike = (page: Observation): string[] =>
    page.nodes.flatMap(({ role, text }, at) => (RECORD.test(role) && shapeOf(page, at) === shape ? [text] : []));
  const [now, then, { text }] = [alike(head), alike(base), nodeAt(head, record)];
  const times = (texts: string[]): number => texts.filter((one) => one === text).length;
  return then.length > 0 && now.length > then.length && times(now) > times(then) ? text : undefined;
}
