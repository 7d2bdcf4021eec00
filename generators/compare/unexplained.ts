// Which of a path's differences the author did not write out, and so has to confirm.
import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { type AuthorsWords, tokensOf } from './authors-words.js';
import type { WriteDifference } from './compare-writes.js';
import { type Difference, shapeOf } from './differences.js';

const RECORD_ROLE = /^(row|listitem|article)$/;
/** The attributes by which a browser refuses what a field holds. */
const CONSTRAINTS = ['required', 'pattern', 'minlength', 'min', 'max', 'step'];

type DiffTexts = Pick<DiffHints, 'shows' | 'added' | 'removed' | 'targets' | 'read'>;

export interface ComparedPages {
  head: Observation;
  base: Observation;
  /** The head's page before the step. Undefined for a page load. */
  previous?: Observation;
}

export interface UnexplainedDifferences {
  differences: Difference[];
  /** The head lists records that the base does not. No description explains that. */
  showsNewRecords: boolean;
  /** The page shows something new that the author wrote, such as a refusal, a question or a column. */
  hasNewPart: boolean;
}

export function unexplainedAmong(
  all: Difference[],
  pages: ComparedPages,
  words: AuthorsWords,
  hints: DiffTexts,
): UnexplainedDifferences {
  const { head, base, previous } = pages;
  const differences = all.filter(({ kind }) => kind !== 'style');
  const isWritten = (one: Difference): boolean => isWrittenOnPage(one, head, words);
  const isRewording = ({ before }: Difference): boolean => hints.shows(before, hints.removed);
  const newParts = differences.filter(
    (one) =>
      (one.kind === 'added' || one.kind === 'url') &&
      !isRewording(one) &&
      !isOtherNumber(one) &&
      (hints.shows(one.after) || (/\p{L}/u.test(one.after) && one.before === '' && isWritten(one))),
  );
  const hasNewPart = newParts.length > 0;
  // As an empty table's headings give way to a sentence. The text is the app's own, and no data.
  const isReplaced = ({ before, base: at = 0 }: Difference): boolean =>
    newParts.some((part) => part.head !== undefined && isLevelWith(nodeAt(head, part.head), nodeAt(base, at))) &&
    hints.targets.some(({ file }) => hints.read(file).includes(before));
  const hasRemovedPart = differences.some((one) => one.kind === 'removed' && isRewording(one));
  const wasThere = (text: string): boolean =>
    previous?.nodes.some((node) => node.text === text || wordingOf(node) === text) ?? false;
  const extraRecord = ({ kind, head: at, after }: Difference): ListedRecord | undefined =>
    kind === 'added' && !hints.shows(after) ? surplusRecord(head, at, base, hints, hints.added) : undefined;

  // What comes or goes with a part that the author added or removed belongs to it. Another value or record does not.
  const follows = (one: Difference): boolean => {
    const { kind, before, after } = one;
    if (kind === 'moved' || (isOtherNumber(one) && !wasThere(after))) return false;
    if (kind === 'removed') {
      const isWithheldOutcome = hasNewPart && previous !== undefined && !wasThere(before);
      if (isWithheldOutcome || isReplaced(one)) return true;
      return hasRemovedPart && !surplusRecord(base, one.base, head, hints, hints.removed);
    }
    if (kind !== 'added') return hasNewPart && (kind !== 'state' || previous !== undefined);
    // After a refusal the page still shows what it did before the step.
    return hasNewPart && (wasThere(after) || (!extraRecord(one) && (before === '' || words.explains(before, ''))));
  };
  const newRecords = differences.filter((one) => {
    const record = extraRecord(one);
    return record?.hasRole && !wasThere(record.text);
  });
  const open = differences.filter((one) => !newRecords.includes(one) && !isWritten(one) && !follows(one));
  return { differences: [...newRecords, ...open], showsNewRecords: newRecords.length > 0, hasNewPart };
}

function isWrittenOnPage(difference: Difference, head: Observation, words: AuthorsWords): boolean {
  const { kind, property = '', before, after } = difference;
  if (kind === 'moved') return words.moves(after);
  if (kind !== 'state') return words.explains(before, after);
  const isSwitched = (name: string): boolean => (after === 'true' ? words.brings(name) : words.drops(name));
  if (property === 'refused') {
    const { type = '', min, max, minLength } = nodeAt(head, difference.head ?? 0).field ?? {};
    const rules = Object.entries({ type, min, max, minLength });
    return CONSTRAINTS.some(isSwitched) || rules.some(([name, value]) => words.assigns(name, String(value)));
  }
  if (/^(true|false)$/.test(after)) return isSwitched(property);
  return words.assigns(property, after) || (after === '' && words.drops(property)) || words.explains(before, after);
}

export function isWrittenOut(
  { kind, where, base, head, names, counts }: WriteDifference,
  words: AuthorsWords,
): boolean {
  if (!head) return false;
  if (!base) {
    // A table's name explains that it is written to at all, and not that more of its rows are.
    const isNewTable = kind !== 'sent' && counts.base === 0 && words.brings(where.replace(/.*[ ./]|"/g, ''));
    const holdsNewText = Object.values(head.fields).some((value) => words.respells('', value));
    return isNewTable || (counts.head === counts.base + 1 && holdsNewText);
  }
  return names.every((name) => {
    const [before, after] = [base.fields[name], head.fields[name]];
    const column = name.replace(/.*\./, '');
    if (!after) return false;
    if (words.assigns(column, after) || (before === undefined && words.brings(column))) return true;
    // On a page another letter case is a matter of style. In a store it is another value.
    const hasSameWords = String(tokensOf(before ?? '')) === String(tokensOf(after));
    return hasSameWords ? words.respells(before ?? '', after) : words.explains(before ?? '', after);
  });
}

function isLevelWith({ box: [, top, , height] }: PageNode, { box: [, otherTop, , otherHeight] }: PageNode): boolean {
  return top < otherTop + otherHeight && otherTop < top + height;
}

function isOtherNumber({ before, after }: Difference): boolean {
  const shape = (text: string): string => text.replace(/-?\d[\d.,]*/g, '#');
  return before !== after && shape(before) === shape(after);
}

interface ListedRecord {
  text: string;
  /** Its role says that it is one. A card with no role only looks like its neighbours. */
  hasRole: boolean;
}

/** The record that holds the node, where `other` has that list too, and shorter. `own` are the diff's texts for `page`. */
function surplusRecord(
  page: Observation,
  index: number | undefined,
  other: Observation,
  hints: DiffTexts,
  own: string[],
): ListedRecord | undefined {
  if (index === undefined) return undefined;
  const around = [index, ...ancestorsOf(page, index)];
  const byRole = around.find((at) => RECORD_ROLE.test(nodeAt(page, at).role));
  const cards = around.slice(1, 4).filter((at) => nodeAt(page, at).classes !== '');
  for (const record of byRole === undefined ? cards : [byRole]) {
    const [shape, { tag, text }] = [shapeOf(page, record), nodeAt(page, record)];
    const alike = (side: Observation): string[] =>
      side.nodes.flatMap((node, at) => (node.tag === tag && shapeOf(side, at) === shape ? [node.text] : []));
    const [here, there] = [alike(page), alike(other)];
    const times = (texts: string[]): number => texts.filter((one) => one === text).length;
    const surplus = here.length - there.length;
    if (there.length === 0 || surplus <= 0 || times(here) <= times(there)) continue;
    // An entry that the diff spells out is the author's. A new label on every record does not make it so.
    const isAuthors = hints.shows(text, own) && here.filter((one) => hints.shows(one, own)).length <= surplus;
    return isAuthors ? undefined : { text, hasRole: byRole !== undefined };
  }
  return undefined;
}
