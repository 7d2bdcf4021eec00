// Whether a new wording says what the old one said, something else, or is simply broken.

import { lettersApart, wordsIn } from '../../core/text/likeness.js';
import { becameBroken } from '../../page/harm-signs.js';
import type { AppHunk } from '../../triage/failure.js';
import { swapOf } from '../../triage/replacements.js';

/** Words of one line are one word. */
const SYNONYMS = [
  'sign in, log in, login, signin, log on',
  'sign out, log out, logout, signout, log off',
  'sign up, signup, register, create account',
  'delete, deleted, remove, removed, erase, trash, destroy, purge',
  'cart, basket, bag',
  'next, continue, proceed',
  'back, previous',
  'close, dismiss',
  'search, find',
  'email, e mail',
  'settings, preferences',
  'fail, failed, failure, error, unable, invalid, cannot, wrong',
].map((line) => line.split(', '));

/** A wording that gains or loses one of these asks for, or reports, another thing. */
const TURNING_WORDS = new Set(
  'delete cancel discard reset clear undo revert reject decline deny disable stop back fail all not no never signout signup unsubscribe archive'.split(
    ' ',
  ),
);
/** An element of such a role is a record: with other words it is another record. */
export const RECORD_ROLES = /^(row|listitem|article|option|cell|gridcell)$/;
const FILLERS = new Set('a an the your my now please btn button'.split(' '));

const HANDLER =
  /\bon[A-Z:]\w+\s*=|\bon(click|submit|change)\b|@(click|submit)|\((click|submit)\)|\b(href|to|(form)?action|data-action|hx-\w+)=/;
const HANDLER_LINES = 4;

function meaningOf(text: string): string[] {
  let words = ` ${wordsIn(text)
    .filter((word) => !FILLERS.has(word))
    .join(' ')} `;
  for (const line of SYNONYMS) {
    for (const synonym of line) words = words.replaceAll(` ${synonym} `, ` ${line[0]?.replace(' ', '')} `);
  }
  return words.trim().split(' ');
}

export function meansTheSame(old: string, now: string): boolean {
  return wordsIn(old).length > 0 && meaningOf(old).join() === meaningOf(now).join();
}

/** Why `now` cannot be taken for a rewording of `old`, if it cannot. */
export function objectionTo(old: string, now: string): string | undefined {
  if (!now) return `the element that was "${old}" has lost its name`;
  if (becameBroken(old, now)) return `it now reads "${now}", which looks like a fault`;
  const figures = (text: string): string => String(text.match(/\d+/g));
  if (figures(old) !== figures(now)) return `it now reads "${now}", and a figure is no wording`;
  const [before, after] = [meaningOf(old), meaningOf(now)];
  const turns = (words: string[], others: string[]): boolean =>
    words.some(
      (word) =>
        !others.includes(word) && (TURNING_WORDS.has(word) || others.includes(word.replace(/^(un|dis|de)/, ''))),
    );
  return turns(before, after) || turns(after, before) ? `"${now}" does not mean "${old}"` : undefined;
}

/**
 * Why a rewording is only proposed, from its form alone. New words throughout, or another first word, name the same act
 * anew. Where some words stay and what they lead to changes, it may be the same act on another thing.
 */
export function doubtAbout(old: string, now: string): string | undefined {
  if (meansTheSame(old, now)) return undefined;
  const [before, after] = [meaningOf(old), meaningOf(now)];
  const [gone, come] = [before.filter((word) => !after.includes(word)), after.filter((word) => !before.includes(word))];
  const isNearly = (a: string, b: string): boolean =>
    a.length > 4 && !a.startsWith(b) && !b.startsWith(a) && lettersApart(a, b) <= 2;
  if (gone.some((word) => come.some((other) => isNearly(word, other)))) return 'one of the two may be misspelt';
  const shouted = (text: string): string[] => (/\p{Ll}/u.test(text) ? (text.match(/\p{Lu}{3,}/gu) ?? []) : []);
  if (shouted(now).some((word) => !old.toUpperCase().includes(word))) return 'it may hold a note that was left in';
  if (gone.length === before.length) return undefined;
  const isNewVerb = gone.length === 1 && gone[0] === before[0] && come.length <= 1;
  return isNewVerb || gone.length + come.length <= 1 ? undefined : 'it may now mean something else';
}

/** Where the diff puts `now` in the place of `old` and leaves alone what the element does. */
export function plainRename(hunks: AppHunk[], old: string, now: string): string | undefined {
  const swap = swapOf(hunks, old, now);
  const location = swap?.isWholeEdit
    ? swap.location
    : (lineThatOnlySwaps(hunks, old, now) ?? tagThatOnlySwaps(hunks, old, now));
  const line = Number(/\d+$/.exec(location ?? '')?.[0]);
  const hunk = hunks.find(({ file, added }) => added.some((one) => `${file}:${one.line}` === location));
  // A tag that is written over several lines has its handler on a line of its own.
  const isRewired = hunk?.added.some(
    (one) => one.line < line && line - one.line <= HANDLER_LINES && HANDLER.test(one.text) && !one.text.includes('</'),
  );
  return isRewired ? undefined : location;
}

/** For a wording with quotes or brackets in it, which end a literal for `swapOf`. */
function lineThatOnlySwaps(hunks: AppHunk[], old: string, now: string): string | undefined {
  for (const { file, removed, added } of old && now ? hunks : []) {
    const swapped = removed
      .filter(({ text }) => text.includes(old))
      .map(({ text }) => text.replace(old, () => now).trim());
    const found = added.find(({ text }) => swapped.includes(text.trim()));
    if (found) return `${file}:${found.line}`;
  }
  return undefined;
}

/** The line changes elsewhere too, but the element's own tag is as it was. */
function tagThatOnlySwaps(hunks: AppHunk[], old: string, now: string): string | undefined {
  for (const { file, removed, added } of old && now ? hunks : []) {
    const tags = removed.flatMap(({ text }) =>
      [...text.matchAll(/(<\w[^<>]*>)([^<>]*)</g)].flatMap(([, tag, words]) =>
        words === old ? [`${tag}${now}<`] : [],
      ),
    );
    const found = added.find(({ text }) => tags.some((tag) => text.includes(tag)));
    if (found) return `${file}:${found.line}`;
  }
  return undefined;
}
