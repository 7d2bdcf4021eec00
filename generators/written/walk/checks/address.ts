// Checks of which page the browser is on.
import { escapeRegExp } from '../../../../src/change/source/text.js';
import { nodeAt, type Observation, type PageNode } from '../../../../src/page/observation.js';
import type { Check } from '../../../../src/page/scenario.js';
import { patternOf } from '../../sentences/comparison.js';
import type { Comparison } from '../../sentences/intent.js';
import { find } from '../find.js';
import { Unresolved, type WalkState } from '../walk-state.js';
import { holdsWords, letters } from '../wording.js';

export async function urlCheck(
  walk: WalkState,
  value: string,
  how: Comparison,
  not: boolean | undefined,
): Promise<Check> {
  const variable = /\\\{\w+\\\}|(?<=[/=]):\w+|\\\[\w+\\\]|<\w+>|\\\*/g;
  const own = escapeRegExp(value.replace(/(?<=.)\/$/, '')).replace(variable, '[^/?#]+');
  // A query or a closing slash that the author did not mention does not make it another page.
  const pattern =
    how === 'equals'
      ? `^\\w+://[^/]+${own === '/' ? '' : own}/?${/[?#]/.test(value) ? '$' : '(?:[?#]|$)'}`
      : how === 'starts' && value.startsWith('/')
        ? `^\\w+://[^/]+${own}`
        : patternOf(value, how);
  await walk.until(() => new RegExp(pattern).test(`http://app${walk.page.url}`) !== Boolean(not));
  const isPlain =
    how === 'equals' &&
    !not &&
    own === escapeRegExp(value) &&
    (walk.page.url === value || !new RegExp(pattern).test(`http://app${walk.page.url}`));
  return isPlain && value.startsWith('/') ? { is: 'url', value } : { is: 'url-matching', pattern, not };
}

/** A page is known by its address or by its heading. */
export async function pageCheck(
  walk: WalkState,
  name: string | undefined,
  not: boolean | undefined,
  home: string,
): Promise<Check> {
  if (name === undefined) return urlCheck(walk, home, 'equals', not);
  await walk.until(() => isPageCalled(walk.page, name) !== Boolean(not));
  const page = [walk.page, ...walk.earlier].find((one) => isPageCalled(one, name));
  const segment = page && segmentOf(page, name);
  if (segment)
    return { is: 'url-matching', pattern: `/${escapeRegExp(segment)}${/\w$/.test(segment) ? '\\b' : ''}`, not };
  const heading = page && headingOf(page, name);
  if (heading)
    return {
      is: not ? 'absent' : 'visible',
      target: [{ by: 'role', value: 'heading', name: heading.name, exact: true }],
    };
  const link = [walk.page, ...walk.earlier].flatMap((one) =>
    find(one, { name, kind: 'link' }, 'look').nodes.map((index) => nodeAt(one, index).href),
  )[0];
  if (link?.startsWith('/')) return urlCheck(walk, link, 'equals', not);
  throw new Unresolved(
    `neither the address ${walk.page.url} nor a heading says "${name}". Give the page's address`,
    [],
    true,
  );
}

export function isPageCalled(page: Observation, name: string): boolean {
  return segmentOf(page, name) !== undefined || headingOf(page, name) !== undefined;
}

function spellingsOf(name: string): string[] {
  const own = letters(name);
  return /^(login|signin)$/.test(own)
    ? ['login', 'signin']
    : /^(signup|register|registration)$/.test(own)
      ? ['signup', 'register']
      : [own, `${own}s`];
}

function segmentOf({ url }: Observation, name: string): string | undefined {
  const last = url
    .replace(/\?[^#]*/, '')
    .split(/[/#]/)
    .filter(Boolean)
    .at(-1)
    ?.replace(/\.html?$/, '');
  return last && spellingsOf(name).includes(letters(last)) ? last : undefined;
}

function headingOf(page: Observation, name: string): PageNode | undefined {
  const headings = page.nodes.filter(({ role }) => role === 'heading');
  const main = headings.find(({ tag }) => tag === 'h1') ?? headings[0];
  return main && (spellingsOf(name).includes(letters(main.name)) || holdsWords(main.name, name)) ? main : undefined;
}
