import { ancestorsOf, nodeAt, type Observation, type PageNode } from '../../../../src/page/observation.js';
import { type Check, type Part, type Selector, UNIQUE } from '../../../../src/page/scenario.js';
import { type Mention, mentionInWords } from '../../sentences/intent.js';
import { rolesOf } from '../../sentences/kinds.js';
import { find, isControl, nearestTo } from '../find.js';
import { describe, Unresolved, type WalkState } from '../walk-state.js';
import { fold, wordsPattern } from '../wording.js';

export const BODY: Selector = [{ by: 'css', value: 'body' }];
/** Kinds whose name is what they say. */
export const MESSAGES = /^(toast|error|tooltip|spinner|text)$/;
/**
 * The author quoted the page's words, or named a kind that every page marks alike, so a page without it fails the check.
 * Any other name is only a reading until the page bears it out.
 */
export function isExact({ name, quoted, kind, selector }: Mention): boolean {
  return Boolean(quoted || selector || (!name && /^(dialog|toast|error|table|tooltip|heading)$/.test(kind ?? '')));
}

/** A locator made of the author's words alone, for what the page does not show. */
export async function asWritten(
  walk: WalkState,
  { name, kind, selector, within, nth }: Mention,
  isAbsent = false,
): Promise<Selector> {
  const scope = within ? await placeOf(walk, within, !isAbsent) : [];
  const [role] = kind ? rolesOf(kind) : [];
  const part = ((): Part => {
    if (selector) return { by: 'css', value: selector };
    if (name !== undefined && kind === 'field') return { by: 'label', value: name };
    if (name === undefined)
      return kind === 'toast'
        ? { by: 'css', value: ':is([role=status], [role=alert]):not(:empty)' }
        : { by: 'role', value: role ?? 'generic' };
    if (!role || MESSAGES.test(kind ?? '') || /section|form/.test(kind ?? '')) return { by: 'text', value: name };
    return /row|item|dialog|list|table/.test(kind ?? '')
      ? { by: 'role', value: role, hasText: name }
      : { by: 'role', value: role, name };
  })();
  const isPartOfAnother = part.name !== undefined && (await walk.live([...scope, part])).length > 0;
  return [...scope, { ...part, exact: isPartOfAnother || undefined, nth }];
}

/** The selector of a container, which may have gone with its content. */
export async function placeOf(walk: WalkState, mention: Mention, mayBeWritten = true): Promise<Selector> {
  for (const page of [walk.page, ...walk.earlier]) {
    const { nodes } = page === walk.page ? await walk.matches(mention, 'look') : find(page, mention, 'look');
    const holders = nodes.map((index) => widened(page, index)).filter((index) => !isControl(nodeAt(page, index)));
    if (holders.length > 1) throw walk.ambiguous(mention, holders, page);
    const [index] = holders;
    if (index === undefined) continue;
    const allows = ownWords(nodeAt(page, index), mention);
    const target =
      page === walk.page
        ? await walk.selectorFor(mention, index, undefined, allows)
        : await walk.name(index, { page, allows });
    if (target) return target;
  }
  if (mention.selector || (mayBeWritten && isExact(mention))) return asWritten(walk, mention);
  throw missing(walk, mention);
}

/** From a heading to the section beneath it, and from a record's name to its row or item. */
export function widened(page: Observation, index: number): number {
  const node = nodeAt(page, index);
  const record = ancestorsOf(page, index)
    .slice(0, 3)
    .find((at) => /^(row|listitem|article)$/.test(nodeAt(page, at).role));
  const isInNavigation = ancestorsOf(page, index).some((at) => nodeAt(page, at).role === 'navigation');
  if (
    node.end - index > 3 ||
    node.field ||
    isInNavigation ||
    /row|listitem|article|region|alert|status|dialog/.test(node.role)
  )
    return index;
  return record ?? (node.role === 'heading' && node.parent >= 0 ? node.parent : index);
}

/** A locator may hold the name that the author gave, and nothing else that the element says. */
export function ownWords(node: PageNode, { name }: Mention): (text: string) => boolean {
  return (text) =>
    (name !== undefined && fold(text) === fold(name)) ||
    !node.text.includes(text) ||
    (text === node.name && text !== node.text && node.role !== 'row');
}

export async function many(walk: WalkState, mention: Mention): Promise<Selector> {
  for (const page of [walk.page, ...walk.earlier]) {
    const target = await walk.collection(mention, page);
    if (target) return target;
  }
  throw new Unresolved(
    `${walk.page.url} has no list, table or class that is called ${mentionInWords(mention)}`,
    [],
    true,
  );
}

export function containing(target: Selector, words: string): Check {
  // As plain text, "2" would be found in "12".
  return /^\d|\d$/.test(words) && !words.includes(UNIQUE)
    ? { is: 'text-matching', target, pattern: wordsPattern(words) }
    : { is: 'containing', target, value: words };
}

/** The nearest named part of the page around a node, or the page's main content. */
export async function mainOf(walk: WalkState, index?: number): Promise<Selector> {
  const around =
    index === undefined
      ? [walk.page.nodes.findIndex(({ role }) => role === 'main')]
      : [index, ...ancestorsOf(walk.page, index)];
  const holder = around.find(
    (at) => at >= 0 && /^(region|dialog|main|navigation|banner|status|alert)$/.test(nodeAt(walk.page, at).role),
  );
  return (
    (holder !== undefined && (await walk.name(holder, { allows: ownWords(nodeAt(walk.page, holder), {}) }))) || BODY
  );
}

export function missing(walk: WalkState, mention: Mention): Unresolved {
  const nearest = mention.name ? nearestTo(walk.page, mention, 'look').map((index) => describe(walk.page, index)) : [];
  return new Unresolved(
    `nothing on ${walk.page.url} is called ${mentionInWords(mention)}. Quote the text to expect`,
    nearest,
    true,
  );
}
