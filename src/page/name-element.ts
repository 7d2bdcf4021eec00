// Names an element as a careful tester would: by role, label, placeholder, text, then test id; and where that is
// ambiguous, inside a container that is named by its own name or its content. Never by position.
import type { Page } from '@playwright/test';
import { ancestorsOf, nodeAt, type Observation, type PageNode, subtreeOf } from './observation.js';
import { nodesMatching } from './observe.js';
import type { Part, Selector } from './scenario.js';
import { cssFor, resolve, toLocator } from './selectors.js';

const LONGEST_NAME = 60;
const MOST_CANDIDATES = 12;
/** Roles that mean something without a name. */
const LANDMARKS = new Set(
  'dialog alertdialog alert status navigation main banner contentinfo complementary menu tabpanel tablist table list listbox form search tooltip'.split(
    ' ',
  ),
);
const ITEM_ROLES = new Set(['row', 'listitem', 'article', 'group', 'option', 'button', 'link']);

export interface NamingOptions {
  /** Whether a text may stand in a selector. Use it to keep out noise, and the very text that a check asserts. */
  allows?: (text: string) => boolean;
  /** Match whole names only, so that a longer or shorter wording does not pass. */
  exact?: boolean;
  /** Find it by what it says, or not at all. */
  byWording?: boolean;
}

/** Selectors that match this node alone in the observation, best first. */
export function* selectorsFor(page: Observation, index: number, options: NamingOptions = {}): Generator<Selector> {
  const node = nodeAt(page, index);
  const frame: Selector = node.frame ? [{ by: 'frame', value: node.frame }] : [];
  const isOnly = (selector: Selector): boolean => {
    const found = resolve(page, selector);
    return found.length === 1 && found[0] === index;
  };
  let containers: Selector[] | undefined;
  let count = 0;
  for (const tier of ownParts(page, index, options)) {
    const alone = tier.map((part) => [...frame, part]).filter(isOnly);
    yield* alone;
    if (tier.length === 0) continue;
    containers ??= containersOf(page, index, options).map((container) => [...frame, ...container]);
    for (const container of containers) {
      const scoped = tier.map((part) => [...container, part]).find(isOnly);
      if (scoped) yield scoped;
      if (scoped && ++count >= MOST_CANDIDATES) return;
    }
    // An observation leaves hidden elements out, and these can make a text ambiguous on the live page.
    yield* alone.map((selector) => [...frame, { ...(selector.at(-1) as Part), visible: true }]);
  }
}

/** The first selector for a node that the live page confirms. `seen` is the page's latest observation. */
export async function nameElement(
  page: Page,
  seen: Observation,
  index: number,
  options: NamingOptions & { unique?: string } = {},
): Promise<Selector | undefined> {
  for (const selector of selectorsFor(seen, index, options)) {
    const found = await nodesMatching(toLocator(page, selector, options.unique), seen, nodeAt(seen, index).frame).catch(
      () => [],
    );
    if (found.length === 1 && found[0] === index) return selector;
  }
  return undefined;
}

/** The ways to name the node itself, in tiers: a later tier is tried only after an earlier one in every container. */
function ownParts(
  page: Observation,
  index: number,
  { allows = () => true, exact, byWording }: NamingOptions,
): Part[][] {
  const node = nodeAt(page, index);
  const worded = (text: string | undefined, make: (text: string) => Part): Part[] => {
    if (!text || !allows(text)) return [];
    if (text.length > LONGEST_NAME * (exact ? 2 : 1)) return exact ? [] : [make(shorten(text))];
    return [...(exact ? [] : [make(text)]), { ...make(text), exact: true }];
  };
  const byRole = node.role ? worded(node.name, (name) => ({ by: 'role', value: node.role, name })) : [];
  const byLabel = worded(node.label, (value) => ({ by: 'label', value }));
  const wording = [
    // A password field has no role in the standard, and people know it by its label.
    ...(node.field?.type === 'password' ? [...byLabel, ...byRole] : [...byRole, ...byLabel]),
    ...worded(node.placeholder, (value) => ({ by: 'placeholder', value })),
    ...(node.ownText || !node.role ? worded(node.text, (value) => ({ by: 'text', value })) : []),
    ...worded(node.title, (value) => ({ by: 'title', value })),
  ];
  if (byWording) return [wording];
  const hint = contentHints(page, index, allows)[0];
  const byContent: Part[] = node.role && hint ? [withContent(node, hint)] : [];
  const css = cssFor(node).map((value): Part => ({ by: 'css', value }));
  return [
    wording,
    [...(node.testId && allows(node.testId) ? [{ by: 'test-id', value: node.testId } as const] : []), ...byContent],
    node.role ? [{ by: 'role', value: node.role }] : [],
    [...css, ...(hint ? css.map((part) => ({ ...part, hasText: hint })) : [])],
  ];
}

/** Selectors for the node's ancestors, nearest first, with those that need CSS last. */
export function containersOf(page: Observation, index: number, { allows = () => true }: NamingOptions): Selector[] {
  const { text } = nodeAt(page, index);
  const [plain, withCss]: [Part[], Part[]] = [[], []];
  for (const at of ancestorsOf(page, index)) {
    const node = nodeAt(page, at);
    const hints = contentHints(page, at, (hint) => allows(hint) && hint !== text);
    const isNamed = node.role && node.name && node.name.length <= LONGEST_NAME && allows(node.name);
    if (isNamed && !(text && node.name.includes(text))) plain.push({ by: 'role', value: node.role, name: node.name });
    else if (ITEM_ROLES.has(node.role)) plain.push(...hints.map((hint) => withContent(node, hint)));
    if (LANDMARKS.has(node.role)) plain.push({ by: 'role', value: node.role });
    const others: Part[] = node.testId && allows(node.testId) ? [{ by: 'test-id', value: node.testId }] : [];
    const css = cssFor(node)
      .filter((value) => value !== 'body')
      .map((value): Part => ({ by: 'css', value }));
    for (const [parts, list] of [
      [others, plain],
      [css, withCss],
    ] as const) {
      list.push(...parts.flatMap((part) => [part, ...hints.map((hasText) => ({ ...part, hasText }))]));
    }
  }
  const frame = nodeAt(page, index).frame;
  const isSingle = (part: Part): boolean =>
    resolve(page, frame ? [{ by: 'frame', value: frame }, part] : [part]).length === 1;
  return [...plain, ...withCss].filter(isSingle).map((part) => [part]);
}

/** Texts inside a node that could tell it from its siblings: headings and words before figures. */
export function contentHints(page: Observation, index: number, allows: (text: string) => boolean): string[] {
  const rank = (node: PageNode): number =>
    node.role === 'heading' || node.role === 'rowheader' ? 0 : /\p{L}{3}/u.test(node.text) ? 1 : 2;
  const texts = subtreeOf(page, index)
    .slice(0, 80)
    .map((at) => nodeAt(page, at))
    .filter((node) => node.ownText && node.text.length > 1 && allows(node.text))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ text, ownText }) => shorten(text.includes(ownText) ? ownText : text));
  return [...new Set(texts)].slice(0, 3);
}

function withContent(node: PageNode, hint: string): Part {
  const isNamedByContent = node.role === 'row' || node.name.includes(hint);
  return isNamedByContent
    ? { by: 'role', value: node.role, name: hint }
    : { by: 'role', value: node.role, hasText: hint };
}

function shorten(text: string): string {
  return text.length <= LONGEST_NAME ? text : text.slice(0, LONGEST_NAME - 19).replace(/\s+\S*$/, '');
}
