// Maps an app by following its links: each kind of page once, with its forms and controls. It changes no data.

import type { Progress } from '../../src/core/system/progress.js';
import { says } from '../../src/core/text/words.js';
import type { PageLook } from '../../src/page/app-tab.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import { MARK } from '../../src/page/scenario.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import type { Tab } from '../../src/page/tab.js';
import { within } from '../paths/budget.js';
import { isLoginWall } from '../paths/login.js';
import type { Persona } from '../paths/personas.js';
import { takeSteps, type Walker } from '../paths/walker.js';
import { type Form, formsIn } from '../search/find-forms.js';
import { linkTarget } from '../search/page-candidates.js';
import { isControl } from '../written/walk/find.js';

const MOST_PAGES = 40;
const MOST_MENUS = 8;

export interface MappedPage extends PageLook {
  /** The address that was asked for. */
  path: string;
  persona: Persona;
  /** The page that links to it. */
  from: string | undefined;
  isBehindLogin: boolean;
}

export interface SiteMap {
  pages: MappedPage[];
  /** Addresses that were seen and not loaded. */
  left: string[];
  /** Addresses that did not answer. */
  silent: { path: string; from: string | undefined }[];
}

/** `/books/7` and `/books/8` are one kind of page. */
export function kindOf(path: string): string {
  return path
    .replace(/\?[^#]*/, '')
    .replace(/\/(?:\d+|[^/]*\d[^/]*\d[^/]*)(?=\/|$)/g, (id) => (/^\/[45]\d\d$/.test(id) ? id : '/:id'))
    .replace(/(?<=.)\/$/, '');
}

export function formsOf(page: Observation): Form[] {
  return formsIn(page, new Set(controlsOf(page)));
}

export function controlsOf(page: Observation): number[] {
  return page.nodes.flatMap((node, index) => (isControl(node) && !node.inert && !node.disabled ? [index] : []));
}

export function isInFrameOfPage(page: Observation, index: number): boolean {
  return ancestorsOf(page, index).some(
    (at) =>
      /^(navigation|banner|complementary|contentinfo)$/.test(nodeAt(page, at).role) ||
      /(^|\s)(\w+\/)?sidebar(\s|$)/.test(nodeAt(page, at).classes),
  );
}

/** The first persona maps all that it can reach. A guest then adds the pages that are for guests. */
export async function mapSite(
  walker: Walker,
  personas: Persona[],
  start: string,
  deadline: number,
  progress: Progress,
): Promise<SiteMap> {
  const map: SiteMap = { pages: [], left: [], silent: [] };
  const queue = personas.map((persona) => ({ path: start, from: undefined as string | undefined, persona }));
  const queued = new Set([kindOf(start)]);
  const openedMenus = new Set<string>();
  const origin = new URL(walker.options.side.url).origin;
  const guest = personas.at(-1) as Persona;
  for (const { path, from, persona } of queue) {
    if (map.pages.length >= MOST_PAGES || (Date.now() > deadline && map.pages.length > 0)) {
      map.left.push(path);
      continue;
    }
    progress(`Looking at ${path}`);
    walker.deadline = Date.now() + 60_000;
    const load = async (): Promise<void> => {
      const tab = await walker.goTo(persona, undefined);
      if (!tab || (await takeSteps(tab, [{ do: 'goto', path }])) !== undefined) throw new Error('it did not load');
      const look = await tab.look();
      const isTheWall = map.pages.some((other) => other.isBehindLogin && kindOf(other.page.url) === kindOf(path));
      const isBehindLogin = !isTheWall && isLoginWall(path, look);
      const arrived = kindOf(look.page.url);
      const isKnown = map.pages.some((other) => kindOf(other.page.url) === arrived && !other.isBehindLogin);
      if (!isKnown || isBehindLogin) map.pages.push({ ...look, path, from, persona, isBehindLogin });
      if (!isBehindLogin) queued.add(arrived);
      const links = [
        ...(isBehindLogin ? [look.page.url.replace(/\?.*/, '')] : []),
        ...(await linksOf(tab, look.page, origin, persona === personas[0] ? openedMenus : undefined)),
      ];
      const siblings = (link: string): number =>
        [...queued].filter(
          (kind) => kind.replace(/[^/]+$/, '') === kindOf(link).replace(/[^/]+$/, '') && kind.lastIndexOf('/') > 0,
        ).length;
      for (const link of links) {
        // Records that go by a name and not by a number are alike all the same.
        if (queued.has(kindOf(link)) || link.includes(MARK) || siblings(link) >= 6) continue;
        queued.add(kindOf(link));
        queue.push({
          path: link,
          from: look.page.url,
          persona: isEntranceAddress(link) && !says(link, 'edit', 'settings') ? guest : persona,
        });
      }
    };
    await within(walker.deadline, load()).catch(async () => {
      map.silent.push({ path, from });
      await walker.drop(persona);
    });
  }
  return map;
}

/** With `openedMenus`, it also looks into the navigation's menus that it has not seen yet. */
async function linksOf(
  tab: Tab,
  page: Observation,
  origin: string,
  openedMenus: Set<string> | undefined,
): Promise<string[]> {
  const read = async (): Promise<string[]> => {
    const links = await tab.page
      .locator('a[href]:not([download])')
      .evaluateAll((all) => all.map((link) => ({ href: link.getAttribute('href'), name: link.textContent })));
    return links.flatMap((link) => linkTarget(link as PageNode, page.url, origin) ?? []);
  };
  const links = await read();
  const menus = controlsOf(page).filter((index) => {
    const node = nodeAt(page, index);
    return (
      openedMenus &&
      node.role === 'button' &&
      (node.opensPopup || node.expanded === false) &&
      isInFrameOfPage(page, index) &&
      !openedMenus.has(wordingOf(node)) &&
      !says(node.name, 'signOut')
    );
  });
  const targets = [];
  for (const index of menus.slice(0, MOST_MENUS)) {
    openedMenus?.add(wordingOf(nodeAt(page, index)));
    targets.push(await tab.name(page, index));
  }
  for (const target of targets) {
    if (!target || (await takeSteps(tab, [{ do: 'click', target }])) !== undefined) continue;
    await tab.rest();
    links.push(...(await read()));
    await tab.act({ do: 'press', key: 'Escape' });
    await tab.rest();
  }
  return links;
}
