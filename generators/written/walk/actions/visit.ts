import { nodeAt, type PageNode } from '../../../../src/page/observation.js';
import { linkTarget } from '../../../search/page-candidates.js';
import type { ActionContext } from '../action-context.js';
import { isPageCalled } from '../checks/address.js';
import { find, isControl } from '../find.js';
import { Unresolved } from '../walk-state.js';
import { letters } from '../wording.js';

/** Follows the page's own link where there is one, since a new load would lose what the app holds in memory. */
export async function visit({ walk, take, toPath }: ActionContext, name: string | undefined): Promise<void> {
  if (name === undefined || walk.page.url === '') await take({ do: 'goto', path: toPath('') });
  if (name === undefined || isPageCalled(walk.page, name)) return;
  const named = find(walk.page, { name }, 'point');
  const controls = named.nodes.filter((index) => isControl(nodeAt(walk.page, index)));
  if (controls.length > 0 && !named.isLoose)
    return take({ do: 'click', target: (await walk.locate({ name }, 'point')).target });
  const hrefs = await walk.tab.page
    .locator('a[href]')
    .evaluateAll((all) => all.map((link) => [link.getAttribute('href') ?? '', link.textContent ?? '']));
  const origin = new URL(walk.tab.page.url()).origin;
  const paths = hrefs.flatMap(([href, text = '']) => {
    const path = linkTarget({ href, name: text } as PageNode, walk.page.url, origin);
    return path && (letters(text) === letters(name) || isPageCalled({ ...walk.page, nodes: [], url: path }, name))
      ? [path]
      : [];
  });
  if (new Set(paths).size === 1) return take({ do: 'goto', path: paths[0] as string });
  if (controls.length > 0) return take({ do: 'click', target: (await walk.locate({ name }, 'point')).target });
  throw new Unresolved(
    `no link on ${walk.page.url} leads to "${name}". Give the page's address`,
    [...new Set(paths)],
    true,
  );
}
