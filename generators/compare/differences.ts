// What a user would notice between two observations of a page. Markup that only moved or was wrapped is nothing.
import { diffArrays } from 'diff';
import {
  ancestorsOf,
  CONTROL_ROLES,
  LONGEST_TEXT,
  MOST_NODES,
  nodeAt,
  type Observation,
  type PageNode,
  STYLE_PROPERTIES,
  wordingOf,
} from '../../src/page/observation.js';

import { UNIQUE } from '../../src/page/scenario.js';

export interface Difference {
  kind: 'url' | 'title' | 'added' | 'removed' | 'moved' | 'state' | 'style';
  /** Its node at head and at base, where it has one. An added node's `base` is the one it replaced. */
  head?: number;
  base?: number;
  /** Which state or style. */
  property?: string;
  before: string;
  after: string;
  /** Equal for the same difference, wherever it is seen. */
  signature: string;
  /** Equal for differences that one piece of code makes for different data. */
  shape: string;
}

/** An element's role or its own text: the units in which two pages are lined up. */
interface Token {
  key: string;
  node: number;
  isText: boolean;
}

const NOTICED_ROLES = new Set([
  ...CONTROL_ROLES,
  'heading',
  'img',
  'dialog',
  'alertdialog',
  'progressbar',
  'columnheader',
]);
export const STATES: Record<string, (node: PageNode) => string | boolean | undefined> = {
  refused: (node) => node.refused,
  value: (node) => (node.field?.type === 'password' ? undefined : node.value),
  checked: (node) => node.checked,
  disabled: (node) => node.disabled,
  href: (node) => node.href,
  placeholder: (node) => node.field && (node.placeholder ?? ''),
  type: (node) => (node.tag === 'input' ? node.field?.type : undefined),
  maxlength: (node) => node.field && String(node.field.maxLength ?? ''),
  min: (node) => node.field && (node.field.min ?? ''),
  max: (node) => node.field && (node.field.max ?? ''),
  options: (node) => node.field?.options?.join('\n'),
  title: (node) => node.title ?? '',
  'aria-expanded': (node) => (node.tag === 'summary' ? undefined : node.expanded),
  'aria-selected': (node) => node.selected,
  'aria-pressed': (node) => node.pressed,
};
const SPACING = /^(padding|margin|.*-gap|flex|justify|max-width|position|text-align|line-height|white-space)/;
const OF_TEXT = /^(color|font|text-|line-height|letter-spacing|white-space)/;

export function differencesOf(head: Observation, base: Observation): Difference[] {
  const found: Difference[] = [];
  const add = (kind: Difference['kind'], before: string, after: string, rest: Partial<Difference> = {}): void => {
    const [page, index] = rest.head === undefined ? [base, rest.base] : [head, rest.head];
    const subject = index !== undefined && kind === 'state' ? wordingOf(nodeAt(page, index)) : '';
    const signature = [kind, rest.property, subject, kind === 'added' ? '' : before, after].join('|');
    const general = kind === 'url' ? signature.replace(/=[^&|]*/g, '') : signature;
    const shape =
      index === undefined || kind === 'style'
        ? general.replaceAll(UNIQUE, '').replace(kind === 'style' ? '' : /\d+|x{3,}/g, '')
        : [kind, rest.property, shapeOf(page, index)].join('|');
    found.push({ kind, before, after, signature, shape, ...rest });
  };
  if (head.url !== base.url) add('url', base.url, head.url);
  if (head.title !== base.title) add('title', base.title, head.title);

  const [now, then] = [tokensOf(head), tokensOf(base)];
  const surplus = new Map<string, number>();
  for (const [tokens, step] of [
    [now, 1],
    [then, -1],
  ] as const)
    for (const { key } of tokens) surplus.set(key, (surplus.get(key) ?? 0) + step);
  const say = (page: Observation, { node, isText }: Token): string =>
    isText ? nodeAt(page, node).text : wordingOf(nodeAt(page, node));
  const { pairs, runs } = lineUp(then, now, ({ key }) => key);

  const rewrapped = runs.some(({ removed, added }) => removed.length + added.length > 0)
    ? samePhrases(head, base)
    : undefined;
  const isRewrapped = (page: Observation, { isText, key, node }: Token): boolean =>
    isText &&
    surplus.get(key) !== 0 &&
    [node, ...ancestorsOf(page, node).slice(0, 2)].some((at) => rewrapped?.has(phraseOf(page, at)));

  // Of a page that is too large, each side is cut off at another place.
  const [lastThen, lastNow] = pairs.at(-1) ?? [];
  const isCut = Math.max(head.nodes.length, base.nodes.length) >= MOST_NODES;
  const follows = (tokens: Token[], last?: Token): boolean => tokens.every(({ node }) => last && node > last.node);

  for (const { removed, added } of runs) {
    if (isCut && follows(removed, lastThen) && follows(added, lastNow)) continue;
    const gone = removed.filter((token) => !isRewrapped(base, token));
    const come = added.filter((token) => !isRewrapped(head, token));
    const replaced = new Set<Token>();
    for (const token of come) {
      const old = gone.find(
        (one) =>
          !replaced.has(one) &&
          one.isText === token.isText &&
          nodeAt(base, one.node).tag === nodeAt(head, token.node).tag,
      );
      if (old) replaced.add(old);
      const kind = surplus.get(token.key) === 0 && !old ? 'moved' : 'added';
      add(kind, old ? say(base, old) : '', say(head, token), { head: token.node, base: old?.node });
    }
    for (const token of gone) {
      if (!replaced.has(token) && (surplus.get(token.key) ?? 0) < 0)
        add('removed', say(base, token), '', { base: token.node });
    }
  }
  for (const [old, token] of pairs) {
    const [was, is] = [nodeAt(base, old.node), nodeAt(head, token.node)];
    if (token.isText || wordingOf(was) !== wordingOf(is)) continue;
    for (const [property, read] of Object.entries(STATES)) {
      const [before, after] = [read(was), read(is)];
      if (before !== undefined && after !== undefined && before !== after) {
        add('state', String(before), String(after), { head: token.node, base: old.node, property });
      }
    }
  }
  for (const style of styleChanges(head, base)) add('style', style.before, style.after, style);
  return found;
}

/** An element's text, however it is cut into pieces, and how much of it shows. Empty for a large region. */
function phraseOf(page: Observation, index: number): string {
  const { text, end } = nodeAt(page, index);
  if (text.length >= LONGEST_TEXT || end - index > 30) return '';
  const shown = page.nodes.slice(index, end).map(({ ownText }) => squeezed(ownText));
  return `${squeezed(text)} ${shown.join('').length}`;
}

/** The phrases that both pages show equally often. A wrapper that adds nothing to its child does not count again. */
function samePhrases(head: Observation, base: Observation): Set<string> {
  const surplus = new Map<string, number>();
  for (const [page, step] of [
    [head, 1],
    [base, -1],
  ] as const) {
    const phrases = page.nodes.map((_, index) => phraseOf(page, index));
    for (const [index, phrase] of phrases.entries()) {
      if (phrase && phrase !== phrases[nodeAt(page, index).parent])
        surplus.set(phrase, (surplus.get(phrase) ?? 0) + step);
    }
  }
  return new Set([...surplus].flatMap(([phrase, count]) => (count === 0 ? [phrase] : [])));
}

function squeezed(text: string): string {
  return text.replace(/\s/g, '');
}

function tokensOf(page: Observation): Token[] {
  return page.nodes.flatMap((node, index) => {
    const tokens: Token[] = [];
    if (
      NOTICED_ROLES.has(node.role) ||
      node.field ||
      (node.role && node.name && node.name !== node.text && !/cell|row/.test(node.role))
    ) {
      // A name that comes from the content is compared as that content, piece by piece.
      const name = node.text !== '' && squeezed(node.name) === squeezed(node.text) ? '' : node.name;
      tokens.push({ key: `<${node.role} ${name}>`, node: index, isText: false });
    }
    if (node.ownText) tokens.push({ key: node.ownText, node: index, isText: true });
    return tokens;
  });
}

function lineUp<T>(
  before: T[],
  after: T[],
  keyOf: (item: T) => string,
): { pairs: [T, T][]; runs: { removed: T[]; added: T[] }[] } {
  const changes = diffArrays(before.map(keyOf), after.map(keyOf), { maxEditLength: 3000 });
  if (!changes) return { pairs: [], runs: [{ removed: before, added: after }] };
  const pairs: [T, T][] = [];
  const runs = [{ removed: [] as T[], added: [] as T[] }];
  let [old, now] = [0, 0];
  for (const { added, removed, count } of changes) {
    const run = runs.at(-1) as (typeof runs)[number];
    if (removed) run.removed.push(...before.slice(old, old + count));
    else if (added) run.added.push(...after.slice(now, now + count));
    else {
      for (let step = 0; step < count; step++) pairs.push([before[old + step] as T, after[now + step] as T]);
      runs.push({ removed: [], added: [] });
    }
    old += added ? 0 : count;
    now += removed ? 0 : count;
  }
  return { pairs, runs };
}

function styleChanges(
  head: Observation,
  base: Observation,
): Pick<Difference, 'before' | 'after' | 'head' | 'base' | 'property'>[] {
  if (head.styles.length === 0) return [];
  const { pairs } = lineUp(
    [...base.nodes.entries()],
    [...head.nodes.entries()],
    ([, node]) => `${node.tag} ${node.text.slice(0, 60)}`,
  );
  // Spacing that went from one wrapper to another moves nothing.
  const hasMoved = pairs.some(([[, was], [, is]]) => (is.ownText || is.role) && String(was.box) !== String(is.box));
  return pairs.flatMap(([[old, was], [index, is]]) => {
    const [before = [], after = []] = [base.styles[was.style ?? -1], head.styles[is.style ?? -1]];
    // Elements that say nothing can be told from each other only by their place.
    const isAnonymous = !is.text && !is.role && !is.field;
    if ((isAnonymous || !hasMoved) && String(was.box) !== String(is.box)) return [];
    return STYLE_PROPERTIES.flatMap((property, at) => {
      const side = /^border-(\w+)-color/.exec(property)?.[1];
      const isUnseen =
        (OF_TEXT.test(property) && !is.ownText && !is.field && !(is.role && is.text)) ||
        (side && after[STYLE_PROPERTIES.indexOf(`border-${side}-width` as 'color')] === '0px') ||
        (SPACING.test(property) &&
          !hasMoved &&
          !(
            property === 'text-align' &&
            /center|right|end/.test(`${before[at]}${after[at]}`) &&
            !/^(rightend|endright)$/.test(`${before[at]}${after[at]}`)
          ) &&
          property !== 'position');
      return before[at] === after[at] || isUnseen
        ? []
        : [{ property, before: before[at] ?? '', after: after[at] ?? '', head: index, base: old }];
    });
  });
}

export function shapeOf(page: Observation, index: number): string {
  const nodes = [index, ...ancestorsOf(page, index).slice(0, 2)].map((at) => nodeAt(page, at));
  return nodes.map(({ tag, role, classes }) => `${tag} ${role} ${classes.split(' ')[0]}`).join('<');
}
