// When two controls are the same one, or the same thing for another record.
import { ancestorsOf, nodeAt, type Observation, wordingOf } from '../../src/page/observation.js';
import { UNIQUE } from '../../src/page/scenario.js';

/** Equal for one control before and after a step. */
export function identityOf(page: Observation, index: number): string {
  const node = nodeAt(page, index);
  const holder = ancestorsOf(page, index)
    .map((at) => nodeAt(page, at))
    .find(({ role }) => /dialog|menu|tabpanel|listbox/.test(role));
  return [
    holder?.role,
    holder?.name.replace(/\d+/g, ''),
    node.role || node.tag,
    (node.field?.name || wordingOf(node)).slice(0, 60).replace(/\(\d+\)/, '') || node.classes,
  ].join(' ');
}

/** The text of the row, card or list item that holds a control. */
export function recordOf(page: Observation, index: number): string {
  const holder = [index, ...ancestorsOf(page, index)].find((at) =>
    /^(row|listitem|article)$/.test(nodeAt(page, at).role),
  );
  return holder === undefined || isChrome(page, index)
    ? nodeAt(page, index).text.includes(UNIQUE)
      ? UNIQUE
      : ''
    : nodeAt(page, holder).text;
}

/** Equal for the same control in each of a list's items. */
export function shapeOf(page: Observation, index: number): string {
  const node = nodeAt(page, index);
  const above = ancestorsOf(page, index)
    .slice(0, 6)
    .map((at) => nodeAt(page, at));
  const item = above.findIndex(({ role }) => /^(row|listitem|article)$/.test(role));
  const start = item < 0 ? 0 : (ancestorsOf(page, index)[item] as number);
  const peers = page.nodes
    .slice(start, index)
    .filter((other) => other.role === node.role && other.classes === node.classes).length;
  const isOneOfMany =
    item >= 0 || node.role === 'option' || wordingOf(node).length > 40 || /^\d+$/.test(node.text) || node.clickable;
  return [
    node.role,
    node.classes,
    above.map(({ tag }) => tag),
    isOneOfMany ? (item < 0 ? '' : peers) : wordingOf(node).replace(/\d+/g, ''),
  ].join('|');
}

/** Headers and sidebars repeat on every page, and are tried on one. */
export function isChrome(page: Observation, index: number): boolean {
  const above = ancestorsOf(page, index).map((at) => nodeAt(page, at));
  const isFrame = above.some(({ role }) => /^(banner|navigation|contentinfo|complementary)$/.test(role));
  return isFrame && !above.some(({ role }) => role === 'main');
}
