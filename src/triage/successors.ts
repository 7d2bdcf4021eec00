// Looks for what took the place of an element that a locator no longer finds.
import { becameBroken } from '../page/harm-signs.js';
import type { WantedText } from './error-text.js';
import type { FailureFacts } from './facts.js';
import { crashText, shows } from './page-text.js';
import { differingMiddle, type LiteralSwap, lineWith, replacementsIn } from './replacements.js';

export function showsHarm({ badRequests, exceptions, elements, isOwn }: FailureFacts): boolean {
  return badRequests.some(({ url }) => isOwn(url)) || exceptions.length > 0 || crashText(elements) !== undefined;
}

/** Undefined where the evidence cannot tell. */
export function isOnPage({ elements, evidence }: FailureFacts, wanted: WantedText): boolean | undefined {
  if (wanted.kind === 'words')
    return elements.length > 0 || evidence?.pages.length ? shows(elements, wanted) : undefined;
  return evidence?.pages.length ? evidence.pages.some(({ hooks }) => hooks.includes(wanted.text)) : undefined;
}

type Rename = LiteralSwap & { wanted: WantedText; isSeen?: boolean };

/** A name may be made of a literal and data, as "Edit Lamp" is. That counts only where the page shows the new whole. */
function partlyRenamed(facts: FailureFacts, wanted: WantedText): Rename[] {
  const padded = ` ${wanted.text} `;
  const isPart = (literal: string): boolean =>
    literal !== wanted.text && /\p{L}{2}/u.test(literal) && padded.includes(` ${literal} `);
  return replacementsIn(wanted.kind === 'words' ? facts.hunks : [], isPart).flatMap((edit) => {
    const to = padded.replace(` ${edit.from} `, () => ` ${edit.to} `).trim();
    const isSeen =
      !becameBroken(edit.from, edit.to) && isOnPage(facts, { ...wanted, text: to }) && !isOnPage(facts, wanted);
    return isSeen ? [{ ...edit, to, wanted, isSeen, isWholeEdit: false }] : [];
  });
}

/** A test id may be made of a literal and data too, as in a template string. */
function partlyRenamedHook(facts: FailureFacts, wanted: WantedText): Rename[] {
  const fixed = (literal: string): string => literal.replace(/\$$/, '');
  const isPart = (literal: string): boolean =>
    fixed(literal) !== wanted.text && /\p{L}{2}/u.test(literal) && wanted.text.includes(fixed(literal));
  return replacementsIn(wanted.kind === 'hook' ? facts.hunks : [], isPart).flatMap((edit) => {
    const to = wanted.text.replace(fixed(edit.from), () => fixed(edit.to));
    const isSeen = isOnPage(facts, { ...wanted, text: to }) && !isOnPage(facts, wanted);
    return isSeen ? [{ ...edit, to, wanted, isSeen, isWholeEdit: false }] : [];
  });
}

/** The hunk that renamed what the locator looks for, and whether the page has the new name. */
export function renameOf(facts: FailureFacts): Rename | undefined {
  const renames = facts.wanted.flatMap((wanted) => {
    const sought = wanted.text.toLowerCase();
    const names = (literal: string): boolean =>
      wanted.kind === 'words' ? literal.toLowerCase().includes(sought) : literal.split(/\s+/).includes(wanted.text);
    const whole = replacementsIn(facts.hunks, names).flatMap((edit) => {
      const to = wanted.kind === 'hook' ? differingMiddle(edit.from, edit.to)[1] : edit.to;
      const seen = isOnPage(facts, { ...wanted, text: to });
      const isRename = to !== '' && !names(edit.to) && !(wanted.kind === 'words' && becameBroken(wanted.text, to));
      return isRename ? [{ ...edit, to, wanted, isSeen: seen }] : [];
    });
    return [...whole, ...partlyRenamed(facts, wanted), ...partlyRenamedHook(facts, wanted)];
  });
  const rank = ({ isSeen, isWholeEdit }: (typeof renames)[number]): number =>
    2 * Number(isSeen !== false) + Number(isWholeEdit);
  const [best] = renames.sort((a, b) => rank(b) - rank(a));
  const isContested = renames.some((other) => best && rank(other) === rank(best) && other.to !== best.to);
  return best && { ...best, isWholeEdit: best.isWholeEdit && !isContested };
}

/** The hunks that took the text away and put other lines there. What they added may be its successor. */
export function rewritesOf({ hunks }: FailureFacts, { text }: WantedText): FailureFacts['hunks'] {
  const has = (lines: { text: string }[]): boolean =>
    lines.some((line) => line.text.toLowerCase().includes(text.toLowerCase()));
  return hunks.filter(({ removed, added }) => has(removed) && added.length > 0 && !has(added));
}

/** The elements of the wanted role that these hunks brought to the page. */
export function newcomersOf(hunks: FailureFacts['hunks'], { elements }: FailureFacts, wanted: WantedText): string[] {
  const fitting = elements.filter(
    ({ role, words }) => (wanted.role ?? role) === role && words.length > 2 && !becameBroken(wanted.text, words),
  );
  const isNew = (words: string): boolean => !!lineWith(hunks, 'added', words) && !lineWith(hunks, 'removed', words);
  return [...new Set(fitting.map(({ words }) => words))].filter(isNew);
}
