// Turns a difference into checks, best first, and foretells whether a check holds on an observed page.

import { containersOf, contentHints, selectorsFor } from '../../src/page/name-element.js';
import {
  ancestorsOf,
  CONTROL_ROLES,
  nodeAt,
  type Observation,
  type PageNode,
  STYLE_PROPERTIES,
} from '../../src/page/observation.js';
import type { Check, Selector } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { weightOf, wordPieces } from '../paths/scripts.js';
import { type Difference, STATES } from './differences.js';

const LONGEST_CHECKED = 120;

export interface Pages {
  /** The page on which the checks are to hold, and the one on which they are not. */
  page: Observation;
  other: Observation;
  allows: (text: string) => boolean;
  /** The lines that the change adds. */
  written?: string;
}

export function* checksFor(difference: Difference, pages: Pages): Generator<Check> {
  const { kind, head, base, after, property = '' } = difference;
  const { page, other, allows } = pages;
  if (!allows(after)) return yield* fixedWords(difference, pages);
  if (kind === 'url' || kind === 'title') yield { is: kind, value: after };
  else if (kind === 'removed' && base !== undefined) yield* absence(base, pages);
  else if (head === undefined) return;
  else if (kind === 'added') yield* presence(head, difference, pages);
  if (head === undefined) return;
  if (kind === 'added' || kind === 'moved') yield* order(head, pages);
  if (kind !== 'state' && kind !== 'style') return;
  for (const target of selectorsFor(page, head, { allows: (text) => allows(text) && text !== after })) {
    // It must find the same element on the other side, or its failure there would say nothing about this property.
    if (base !== undefined && String(resolve(other, target)) !== String(base)) continue;
    if (kind === 'style') yield { is: 'style', target, name: property, value: after };
    else if (property === 'value') yield { is: 'value', target, value: after };
    else if (property === 'options') yield* optionChecks(target, difference);
    else if (property === 'checked' || property === 'disabled' || property === 'refused')
      yield { is: property, target, value: after === 'true' };
    else yield { is: 'attribute', target, name: property, value: after };
  }
}

/** An option that came or went is checked alone, so that the next new one does not break the test. */
function* optionChecks(target: Selector, { before, after }: Difference): Generator<Check> {
  const [old, now] = [before.split('\n'), after.split('\n')];
  const added = now.find((value) => value && !old.includes(value));
  const removed = old.find((value) => value && !now.includes(value));
  if (added) yield { is: 'option', target, value: added };
  else if (removed) yield { is: 'option', target, value: removed, not: true };
  else yield { is: 'options', target, value: now };
}

/** Of a text with a date or an id in it, the longest run of words that the change wrote. */
function* fixedWords(
  { kind, head, before, after }: Difference,
  { page, allows, written = '' }: Pages,
): Generator<Check> {
  if (kind !== 'added' || head === undefined) return;
  const pieces = wordPieces(after.slice(0, LONGEST_CHECKED * 2));
  const runs = pieces.map((_, from) => {
    let to = from;
    while (to < pieces.length && written.includes(pieces.slice(from, to + 1).join(''))) to++;
    return pieces.slice(from, to).join('').trim();
  });
  const [value] = runs
    .filter((run) => weightOf(run) > 3 && !/\p{N}/u.test(run) && !before.includes(run) && allows(run))
    .sort((a, b) => b.length - a.length);
  const { frame } = nodeAt(page, head);
  if (!value) return;
  const target: Selector = [...(frame ? [{ by: 'frame', value: frame } as const] : []), { by: 'text', value }];
  yield { is: 'visible', target };
  // Each row of a list has it.
  yield { is: 'at-least', target, value: 1 };
}

/** Checks that the node is there, by what it says. */
export function* visibility(index: number, page: Observation, allows: (text: string) => boolean): Generator<Check> {
  for (const at of speakers(page, index)) {
    for (const target of selectorsFor(page, at, { allows, exact: true, byWording: true }))
      yield { is: 'visible', target };
  }
}

function* presence(index: number, { before, after }: Difference, { page, other, allows }: Pages): Generator<Check> {
  const node = nodeAt(page, index);
  const without = { allows: (text: string): boolean => allows(text) && !text.includes(after) && !after.includes(text) };
  const isInOther = (selector: Selector): boolean => resolve(other, selector).length === 1;
  const isPlain = (selector: Selector): boolean => selector.every(({ by }) => by !== 'css');
  const isShort = after.length <= LONGEST_CHECKED;
  const excerpt = isShort ? after : excerptOf(after, before);
  const frame: Selector = node.frame ? [{ by: 'frame', value: node.frame }] : [];
  const holders = containersOf(page, index, without).map((container) => [...frame, ...container]);
  const containing = (targets: Selector[]): Check[] =>
    node.ownText ? targets.map((target) => ({ is: 'containing', target, value: excerpt })) : [];

  // A message or a value is checked where it stands, which gives a failure that shows what stood there instead.
  if (node.ownText && isShort && !CONTROL_ROLES.has(node.role) && (node.testId || /^(alert|status)$/.test(node.role))) {
    for (const target of selectorsFor(page, index, without))
      if (isPlain(target)) yield { is: 'text', target, value: after };
  }
  if (/\d/.test(after) && after.length < 25)
    yield* containing(
      holders.filter((target) => isPlain(target) && isInOther(target) && target.at(-1)?.value !== 'main').slice(0, 2),
    );
  const isNewWording = !other.nodes.some((one) => one.role === node.role && (one.text === after || one.name === after));
  for (const check of visibility(index, page, allows)) {
    const container = 'target' in check ? check.target.slice(0, -1) : [];
    if (isNewWording || container.length === frame.length || isInOther(container)) yield check;
  }
  if (!isShort) yield { is: 'visible', target: [...frame, { by: 'text', value: excerpt }] };
  yield* containing(holders.filter((target) => isNewWording || isInOther(target)));
  yield* counts(node, frame, page);
}

function* absence(index: number, { page, other, allows }: Pages): Generator<Check> {
  const node = nodeAt(other, index);
  for (const check of visibility(index, other, allows)) {
    if (!('target' in check)) continue;
    const container = check.target.slice(0, -1).filter(({ by }) => by !== 'frame');
    const unscoped = check.target.filter((part) => !container.includes(part));
    yield { is: 'absent', target: unscoped };
    if (container.length > 0 && resolve(page, check.target.slice(0, -1)).length === 1)
      yield { is: 'absent', target: check.target };
  }
  const frame: Selector = node.frame ? [{ by: 'frame', value: node.frame }] : [];
  if (node.text.length > LONGEST_CHECKED && allows(node.text))
    yield { is: 'absent', target: [...frame, { by: 'text', value: excerptOf(node.text, '') }] };
  if (allows(node.name + node.text)) yield* counts(node, frame, page);
}

function* counts(node: PageNode, frame: Selector, page: Observation): Generator<Check> {
  if (node.text.length > LONGEST_CHECKED || (!node.name && !node.ownText)) return;
  const target: Selector = [
    ...frame,
    node.role && node.name
      ? { by: 'role', value: node.role, name: node.name, exact: true }
      : { by: 'text', value: node.text, exact: true },
  ];
  yield { is: 'count', target, value: resolve(page, target).length };
}

/** The first items of the list that holds the node, in their order. */
function* order(index: number, { page, other, allows }: Pages): Generator<Check> {
  for (const item of [index, ...ancestorsOf(page, index)].filter((at) =>
    /^(row|listitem|article|option|tab|menuitem|heading|link|button|columnheader)$/.test(nodeAt(page, at).role),
  )) {
    const { role, frame } = nodeAt(page, item);
    const list =
      containersOf(page, item, { allows }).find(
        (container) => !container[0]?.hasText && resolve(other, container).length === 1,
      ) ?? [];
    const target: Selector = [
      ...(frame ? [{ by: 'frame', value: frame } as const] : []),
      ...list,
      { by: 'role', value: role },
    ];
    const items = resolve(page, target);
    const from = Math.max(Math.min(items.indexOf(item) - 1, items.length - 3), 0);
    const value = items.slice(from, from + 3).flatMap((at) => contentHints(page, at, allows).slice(0, 1));
    const isOnBoth = (text: string): boolean =>
      resolve(other, target).some((at) => nodeAt(other, at).text.includes(text));
    if (value.length > 1 && value.every(isOnBoth)) yield { is: 'order', target, value };
  }
}

/** The control or heading that a piece of text names, then the text itself. */
function speakers(page: Observation, index: number): number[] {
  const owner = ancestorsOf(page, index)
    .slice(0, 3)
    .find((at) => {
      const { role, name } = nodeAt(page, at);
      return (
        (CONTROL_ROLES.has(role) || role === 'heading') &&
        name.length <= nodeAt(page, index).text.length + 20 &&
        name.includes(nodeAt(page, index).text)
      );
    });
  return owner === undefined || nodeAt(page, index).role ? [index] : [owner, index];
}

/** A few whole words around the first place where a long text departs from the old one. */
function excerptOf(text: string, old: string): string {
  const at = [...text].findIndex((character, index) => character !== old[index]);
  // Some scripts have no spaces.
  const from = Math.max(text.lastIndexOf(' ', Math.max(at - 20, 0)) + 1, at - 45);
  const piece = text.slice(at < 20 ? 0 : from, from + 70);
  return piece.length < 70 ? piece : piece.replace(/\s+\S{0,20}$/, '');
}

/** Whether Playwright would find the check true on this page. Checks of what happened are not about a page. */
export function holds(check: Check, page: Observation): boolean {
  if (check.is === 'url' || check.is === 'title') return page[check.is] === check.value;
  if (!('target' in check)) return true;
  const nodes = resolve(page, check.target).map((index) => nodeAt(page, index));
  if (check.is === 'absent') return nodes.length === 0;
  if (check.is === 'count') return nodes.length === check.value;
  if (check.is === 'at-least') return nodes.length >= check.value;
  if (check.is === 'order') {
    const left = [...check.value];
    for (const { text } of nodes) if (left[0] !== undefined && text.includes(left[0])) left.shift();
    return left.length === 0;
  }
  const [node] = nodes;
  if (!node || nodes.length > 1) return false;
  const holdsText = (value: string): boolean =>
    node.text.includes(value) ||
    page.nodes.slice(page.nodes.indexOf(node), node.end).some(({ text }) => text.includes(value));
  switch (check.is) {
    case 'visible':
      return true;
    case 'text':
      return node.text === check.value;
    case 'containing':
      return holdsText(check.value);
    case 'not-containing':
      return !holdsText(check.value);
    case 'option':
      return node.field?.options?.includes(check.value) === !check.not;
    case 'options':
      return String(node.field?.options) === String(check.value);
    case 'style':
      return page.styles[node.style ?? -1]?.[STYLE_PROPERTIES.indexOf(check.name as 'color')] === check.value;
    case 'attribute':
      return String(STATES[check.name]?.(node) ?? '') === check.value;
    case 'value':
    case 'checked':
    case 'disabled':
    case 'refused':
      return node[check.is] === check.value;
    default:
      // The search makes none of the other kinds: only the runner can tell.
      return true;
  }
}
