import { nodeAt, type PageNode } from '../../../../src/page/observation.js';
import { linkTarget } from '../../../search/page-candidates.js';
import type { Acting } from '../action-context.js';
import { isPageCalled } from '../checks/address.js';
import { find, isControl } from '../find.js';
import { Unresolved } from '../spot.js';
import { letters } from '../wording.js';

/** By the page's own way there, so that what the app holds in memory stays. */
export async function visit({ spot, take, toPath }: Acting, name: string | undefined): Promise<void> {
  if (name === undefined || spot.page.url === '') await take({ do: 'goto', path: toPath('') });
  if (name === undefined || isPageCalled(spot.page, name)) return;
  const named = find(spot.page, { name }, 'point');
  const controls = named.nodes.filter((index) => isControl(nodeAt(spot.page, index)));
  if (controls.length > 0 && !named.isLoose)
    return take({ do: 'click', target: (await spot.locate({ name }, 'point')).target });
  const hrefs = await spot.tab.page
    .locator('a[href]')
    .evaluateAll((all) => all.map((link) => [link.getAttribute('href') ?? '', link.textContent ?? '']));
  const origin = new URL(spot.tab.page.url()).origin;
  const paths = hrefs.flatMap(([href, text = '']) => {
    const path = linkTarget({ href, name: text } as PageNode, spot.page.url, origin);
    return path && (letters(text) === letters(name) || isPageCalled({ ...spot.page, nodes: [], url: path }, name))
      ? [path]
      : [];
  });
  if (new Set(paths).size === 1) return take({ do: 'goto', path: paths[0] as string });
  if (controls.length > 0) return take({ do: 'click', target: (await spot.locate({ name }, 'point')).target });
  throw new Unresolved(
    `no link on ${spot.page.url} leads to "${name}". Give the page's address`,
    [...new Set(paths)],
    true,
  );
}
