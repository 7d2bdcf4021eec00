// Finds a list of like elements, for "3 products" and "the second row".
import { ancestorsOf, nodeAt, type Observation, type PageNode } from '../../../src/page/observation.js';
import type { Part } from '../../../src/page/scenario.js';
import { cssFor } from '../../../src/page/selectors.js';
import type { Mention } from '../sentences/intent.js';
import { rolesOf } from '../sentences/kinds.js';
import { find } from './find.js';
import { letters } from './wording.js';

export interface ElementCollection {
  /** The node inside which `part` is looked for. */
  holder?: number;
  part: Part;
}

const LISTS = /^(list|table|grid)$/;

function singular(word: string): string {
  return letters(word)
    .replace(/ies$/, 'y')
    .replace(/(?<=[sxh])es$|(?<!s)s$/, '');
}

/** Several where the mention could mean any of them. */
export function collectionsOf(page: Observation, mention: Mention): ElementCollection[] {
  const { name, kind, quoted, selector, within } = mention;
  const places = within ? find(page, within, 'look').nodes : [];
  // A name such as "the cart" may be that of a link too.
  const holders = places.filter((index) => nodeAt(page, index).end > index + 2);
  if (within && holders.length !== 1) return [];
  const [holder] = holders;
  if (selector) return [{ holder, part: { by: 'css', value: selector, visible: true } }];
  const inside = page.nodes.flatMap((node, index) =>
    holder === undefined || (index >= holder && index < nodeAt(page, holder).end) ? [{ node, index }] : [],
  );
  const isRecord = kind === 'row' || kind === 'item' || kind === undefined || (kind === 'text' && name === undefined);

  if (!isRecord || (quoted && !kind)) {
    const shown =
      name === undefined
        ? undefined
        : find(page, { ...mention, nth: undefined }, 'look').nodes.map((index) => nodeAt(page, index))[0];
    if (!kind || kind === 'text')
      return name ? [{ holder, part: { by: 'text', value: name, exact: shown?.text === name, visible: true } }] : [];
    const roles = rolesOf(kind);
    const role = shown?.role || (roles.find((one) => inside.some(({ node }) => node.role === one)) ?? roles[0]);
    if (name && !quoted && !shown) return [];
    return role ? [{ holder, part: { by: 'role', value: role, name, exact: shown && shown.name === name } }] : [];
  }

  const noun = singular(name ?? mention.noun ?? '');
  const isCalled = (word: string | undefined): boolean =>
    word !== undefined && [noun, noun + singular(mention.noun ?? 'item'), `${noun}card`].includes(singular(word));
  const isContent = (index: number): boolean =>
    !ancestorsOf(page, index).some((at) =>
      /^(navigation|banner|contentinfo|menu|complementary)$/.test(nodeAt(page, at).role),
    );
  const lists = inside.filter(
    ({ node, index }) => LISTS.test(node.role) && isContent(index) && (kind !== 'row' || node.role !== 'list'),
  );
  const ofList = ({ node, index }: { node: PageNode; index: number }): ElementCollection => ({
    holder: index,
    part: {
      ...(node.role === 'list'
        ? { by: 'role', value: 'listitem' }
        : {
            by: 'css',
            value: node.tag === 'table' ? 'tbody tr:has(td)' : '[role=row]:not(:has([role=columnheader]))',
          }),
      ...(quoted && { hasText: name }),
    },
  });
  const named = quoted
    ? []
    : lists.filter(({ node }) =>
        [node.name, node.id, node.testId].some((word) => word && (isCalled(word) || singular(word) === `${noun}list`)),
      );
  if (named.length > 0) return named.map(ofList);
  // A class such as `row` is more often about layout.
  const isGeneric = name === undefined && (kind === 'row' || (noun === 'item' && lists.length > 0));
  for (const { node } of quoted || isGeneric ? [] : inside) {
    if (isCalled(node.testId)) return [{ holder, part: { by: 'test-id', value: node.testId as string } }];
    const css = cssFor(node).find((one) => one.startsWith('.') && isCalled(one));
    if (css && !LISTS.test(node.role) && !/s$/.test(css)) return [{ holder, part: { by: 'css', value: css } }];
  }
  const isTopic = page.nodes.some(
    ({ role, text }) => role === 'heading' && text.split(' ').some((word) => singular(word) === noun),
  );
  if (!kind && !isTopic && !within) return [];
  const articles = inside.some(({ node }) => node.role === 'article') && kind !== 'row';
  return lists.length === 0 && articles ? [{ holder, part: { by: 'role', value: 'article' } }] : lists.map(ofList);
}
