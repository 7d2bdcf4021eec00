// Which elements of a page a Mention means. It gives all that fit equally well, and never guesses among them.

import { nearestFirst } from '../../../src/core/text/likeness.js';
import {
  ancestorsOf,
  CONTROL_ROLES,
  nodeAt,
  type Observation,
  type PageNode,
  subtreeOf,
  wordingOf,
} from '../../../src/page/observation.js';
import type { Mention } from '../sentences/intent.js';
import { type ElementKind, rolesOf } from '../sentences/kinds.js';
import { fold, holdsWords, letters, wordsOfName } from './wording.js';

/** What the step wants of the element. */
export type ElementUse = 'point' | 'type' | 'tick' | 'choose' | 'upload' | 'look';

export interface ElementMatches {
  nodes: number[];
  /** The name is only a part of what the elements say. */
  isLoose?: boolean;
  /** The container that the mention named. */
  inside?: number;
}

/** Kinds that are known by what they hold. */
const HOLDERS = new Set<ElementKind | undefined>(
  'row item cell dialog toast error tooltip section form table list menu navigation sidebar header footer'.split(
    ' ',
  ) as ElementKind[],
);
/** How pages mark the kinds that they give no role. */
const MARKS: Partial<Record<ElementKind, RegExp>> = {
  error: /error|invalid|danger|destructive|warning/i,
  toast: /toast|snack|notif|flash|notice|success|\balert/i,
  spinner: /spinner|loading|loader/i,
  dialog: /\b(modal|dialog|popup|drawer)\b(?![-_])/i,
  tooltip: /tooltip/i,
  item: /(^|[\s_-])(card|item|tile|result)(\s|$)/i,
  sidebar: /sidebar(\s|$)/i,
  section: /^section |panel|summary/i,
  form: /^form /,
  header: /^header /,
  footer: /^footer /,
  image: /^(img|svg) |logo|avatar/i,
};
const RECORD_ROLES = /^(row|listitem|article)$/;
const SYNONYMS = [
  ['login', 'signin', 'logon'],
  ['logout', 'signout', 'logoff'],
  ['signup', 'register'],
  ['x', '×', '✕', 'close'],
];

export function isControl(node: PageNode): boolean {
  return CONTROL_ROLES.has(node.role) || Boolean(node.field ?? node.clickable);
}

const SUITS: Record<ElementUse, (node: PageNode) => boolean> = {
  point: (node) => isControl(node) && (!node.field || /checkbox|radio|file/.test(node.field.type)),
  type: (node) => (node.field ? !/radio|file/.test(node.field.type) : /textbox|combobox/.test(node.role)),
  tick: (node) => node.checked !== undefined || node.pressed !== undefined,
  choose: (node) => /combobox|listbox|radiogroup|group/.test(node.role) || Boolean(node.opensPopup),
  upload: (node) => node.field?.type === 'file',
  look: () => true,
};

export function isOfKind(node: PageNode, kind: ElementKind): boolean {
  if (kind === 'field' || kind === 'select')
    return kind === 'field'
      ? node.field !== undefined || SUITS.type(node)
      : SUITS.choose(node) && node.role !== 'group';
  const isMarked = MARKS[kind]?.test(
    `${node.tag} ${node.classes} ${node.id ?? ''} ${node.testId ?? ''}`.trimEnd() +
      (/section|form|header|footer|image/.test(kind) ? ' ' : ''),
  );
  const isOne =
    rolesOf(kind).includes(node.role) ||
    (isMarked === true && !isControl(node)) ||
    (kind === 'spinner' && node.busy === true);
  // An empty live region is always there, and says nothing.
  return isOne && (!/toast|error|tooltip/.test(kind) || node.text !== '');
}

export function find(page: Observation, mention: Mention, use: ElementUse): ElementMatches {
  const found = findAsRead(page, mention, use);
  const other = (found.nodes.length === 0 || found.isLoose) && mention.or ? find(page, mention.or, use) : undefined;
  return other && other.nodes.length > 0 && (found.nodes.length === 0 || !other.isLoose) ? other : found;
}

function findAsRead(page: Observation, mention: Mention, use: ElementUse): ElementMatches {
  if (mention.selector || mention.it) return { nodes: [] };
  const reachable = page.nodes.flatMap((node, index) => (use === 'look' || !node.inert ? [index] : []));
  if (!mention.within) return among(page, reachable, mention, use);
  const places = find(page, mention.within, 'look').nodes;
  const holding = places
    .map((inside) => ({
      inside,
      ...among(
        page,
        reachable.filter((index) => index > inside && index < nodeAt(page, inside).end),
        mention,
        use,
      ),
    }))
    .filter(({ nodes }) => nodes.length > 0);
  const best = holding.some(({ isLoose }) => !isLoose) ? holding.filter(({ isLoose }) => !isLoose) : holding;
  if (best.length > 0) return { ...best[0], nodes: [...new Set(best.flatMap(({ nodes }) => nodes))] };
  // "Delete" next to "Lamp": the two share a record.
  if (places.some((place) => HOLDERS.has(mention.within?.kind) && nodeAt(page, place).role !== 'heading'))
    return { nodes: [] };
  const anywhere = among(page, reachable, mention, use);
  const records = anywhere.nodes.map((node) => ({ node, record: recordOf(page, node, anywhere.nodes) }));
  // On a record's own page, its name is the heading.
  const isItsPage = records.length === 1 && places.some((place) => nodeAt(page, place).tag === 'h1');
  if (isItsPage) return anywhere;
  const near = records.filter(({ record }) =>
    places.some((place) => place >= record && place < nodeAt(page, record).end),
  );
  return { ...anywhere, nodes: near.map(({ node }) => node), inside: near[0]?.record };
}

/** The largest container of this element that holds none of the other matches. */
function recordOf(page: Observation, index: number, rivals: number[]): number {
  let record = index;
  for (const above of ancestorsOf(page, index)) {
    const { end, role, parent, tag, classes } = nodeAt(page, above);
    if (rivals.some((rival) => rival !== index && rival > above && rival < end) || /main|body/.test(tag)) break;
    record = above;
    const hasTwin =
      classes !== '' &&
      page.nodes.some((other, at) => at !== above && other.parent === parent && other.classes === classes);
    if (RECORD_ROLES.test(role) || (hasTwin && nodeAt(page, above).text !== nodeAt(page, index).text && tag !== 'td'))
      break;
  }
  return record;
}

function among(
  page: Observation,
  pool: number[],
  { name, kind, noun, quoted }: Mention,
  use: ElementUse,
): ElementMatches {
  const having = (test: (node: PageNode, index: number) => boolean, from = pool): number[] =>
    from.filter((index) => test(nodeAt(page, index), index));
  const ofKind = kind && kind !== 'text' ? having((node) => isOfKind(node, kind)) : undefined;
  if (name === undefined) {
    const byNoun = use !== 'look' && noun ? among(page, pool, { name: noun }, use) : undefined;
    const main =
      kind === 'heading'
        ? having(({ tag }) => tag === (/^h\d$/i.test(noun ?? '') ? noun?.toLowerCase() : 'h1'), ofKind)
        : [];
    if (byNoun?.nodes.length && !byNoun.isLoose) return byNoun;
    return {
      nodes: outermost(
        page,
        main.length > 0 ? main : having((node) => use !== 'type' || SUITS.type(node), ofKind ?? []),
      ),
    };
  }
  const suited = having(SUITS[use]);
  const isControlKind =
    kind !== undefined && (rolesOf(kind).some((role) => CONTROL_ROLES.has(role)) || kind === 'menu');
  // People call a link a button, but never a heading.
  const pools =
    use === 'look'
      ? [ofKind ?? pool, ...(isControlKind ? [having(isControl)] : [])]
      : [
          ...(ofKind ? [use === 'point' ? ofKind : having(SUITS[use], ofKind)] : []),
          suited,
          ...(use === 'point' ? [having(isControl), pool] : []),
        ];
  const [wanted, whole] = [fold(name), noun && !quoted ? fold(`${name} ${noun}`) : undefined];
  const spellings = SYNONYMS.find((words) => !quoted && words.includes(letters(name) || name)) ?? [letters(name)];
  const texts = (node: PageNode): string[] =>
    [node.name, node.label, node.placeholder, node.title, node.field ? '' : node.text].filter(Boolean) as string[];
  const headingOf = (index: number): string[] =>
    subtreeOf(page, index)
      .slice(1, 12)
      .flatMap((at) =>
        nodeAt(page, at).role === 'heading' || nodeAt(page, at).tag === 'caption' ? [nodeAt(page, at).text] : [],
      )
      .slice(0, 1);
  const isHolder = HOLDERS.has(kind);
  const exactly: ((node: PageNode, index: number) => boolean)[] = [
    (node) => texts(node).some((text) => fold(text) === whole),
    (node) => texts(node).some((text) => text === name),
    (node, index) => [...texts(node), ...(isHolder ? headingOf(index) : [])].some((text) => fold(text) === wanted),
    (node) =>
      letters(name) !== '' &&
      texts(node).some((text) => spellings.includes(letters(text.replace(/\s*\(.*\)\s*$/, '')))),
    (node, index) => node.field !== undefined && !node.label && fold(textBefore(page, index)) === wanted,
    (node, index) =>
      isHolder &&
      kind !== undefined &&
      isOfKind(node, kind) &&
      subtreeOf(page, index).some((at) => fold(nodeAt(page, at).text) === wanted),
    (node) =>
      (!quoted || use !== 'look' || isControlKind) &&
      letters(name) !== '' &&
      namesInCode(node).some(
        (word) => word === letters(name) || (noun !== undefined && word.endsWith(letters(name + noun))),
      ),
  ];
  const loosely = (node: PageNode): boolean =>
    texts(node).some((text) => holdsWords(text, name)) ||
    (!quoted && isControl(node) && wordsOfName(name).every((word) => holdsWords(wordingOf(node), word)));
  for (const from of pools) {
    for (const test of exactly) {
      const nodes = having(test, from);
      if (nodes.length > 0) return { nodes: oneOfEachNest(page, nodes, isHolder) };
    }
    const holding = isHolder && from === pools[0] ? having(loosely, from) : [];
    if (holding.length > 0) return { nodes: innermost(page, holding) };
  }
  const nodes = pools.map((from) => having(loosely, from)).find((some) => some.length > 0) ?? [];
  return { nodes: innermost(page, nodes), isLoose: true };
}

/** What the page's author calls it. */
function namesInCode(node: PageNode): string[] {
  const type = /^(email|password|search)$/.test(node.field?.type ?? '')
    ? node.field?.type
    : node.submits
      ? 'submit'
      : '';
  const classes = isControl(node) ? [] : node.classes.split(' ').slice(0, 3);
  return [node.testId, node.id, node.field?.name, node.field?.autocomplete, type, ...classes]
    .filter(Boolean)
    .map((word) => letters(word as string));
}

/** The words that stand before a field which has no label. */
function textBefore(page: Observation, index: number): string {
  const before = page.nodes.slice(Math.max(index - 4, 0), index).findLast((node) => node.ownText || node.field);
  return before && !before.field ? before.ownText : '';
}

/** A link and the heading around it are one thing to a reader. The control is taken, or else the one with a role. */
function oneOfEachNest(page: Observation, nodes: number[], isHolder: boolean): number[] {
  const rank = (index: number): number =>
    isControl(nodeAt(page, index)) ? 3 : /^(heading|alert|status|region|img)$/.test(nodeAt(page, index).role) ? 2 : 1;
  const isNested = (a: number, b: number): boolean => Math.max(a, b) < nodeAt(page, Math.min(a, b)).end;
  if (isHolder) return innermost(page, nodes);
  const single = nodes.filter(
    (index) =>
      !nodes.some(
        (other) =>
          other !== index &&
          isNested(index, other) &&
          (rank(other) > rank(index) || (rank(other) === rank(index) && other > index)),
      ),
  );
  // A field's label says what the field does.
  return single.filter(
    (index) => nodeAt(page, index).tag !== 'label' || !single.some((other) => nodeAt(page, other).field),
  );
}

export function innermost(page: Observation, nodes: number[]): number[] {
  return nodes.filter((index, at) => (nodes[at + 1] ?? Infinity) >= nodeAt(page, index).end);
}

function outermost(page: Observation, nodes: number[]): number[] {
  return nodes.filter((index) => !nodes.some((other) => other < index && index < nodeAt(page, other).end));
}

/** The names on the page that come nearest to one that is not there. */
export function nearestTo(page: Observation, { name = '' }: Mention, use: ElementUse): number[] {
  const pool = page.nodes.flatMap((node, index) =>
    !node.inert && wordingOf(node) && (use === 'look' ? node.ownText : SUITS[use](node)) ? [index] : [],
  );
  return nearestFirst(name, pool, (index) => wordingOf(nodeAt(page, index))).slice(0, 4);
}
