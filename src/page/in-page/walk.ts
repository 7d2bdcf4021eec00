// Walks the document, open shadow roots included, into an Observation.
import {
  LONGEST_TEXT,
  MOST_NODES,
  type Observation,
  type ObserveOptions,
  type PageNode,
  STYLE_PROPERTIES,
} from '../observation.js';
import { describeElement } from './describe-element.js';
import { fold, nameOf, roleOf } from './roles.js';

const NO_CONTENT = 'script, style, noscript, template, head, option, optgroup, br, nextjs-portal, next-route-announcer';
/** Development tools that mount themselves in the page are not a part of the app. */
const DEV_TOOLS =
  '[class*="tsqd-"], [class*="TanStackRouterDevtools"], #tanstack_devtools, [id*="devtools" i], astro-dev-toolbar, #djDebug, #svelte-announcer';
const HYDRATING_GLOBAL =
  /^(__NEXT_DATA__|__next_f|__sveltekit|__NUXT__|useNuxtApp|__remixContext|__reactRouterContext|\$_TSR)/;
const HYDRATING = 'astro-island, [ng-server-context]';
const LONGEST_OWN_TEXT = 50_000;
const OVERLAYS = 'vite-error-overlay, #webpack-dev-server-client-overlay';

/** The elements of the last observation, by the index of their nodes. */
export const elements: Element[] = [];

interface Inherited {
  parent: number;
  ariaHidden: boolean;
  inert: boolean;
  pointer: boolean;
  hovered: boolean;
}

export function observe(options: ObserveOptions): Observation {
  const nodes: PageNode[] = [];
  const styles = new Map<string, number>();
  const modal = [...document.querySelectorAll('dialog:modal, [aria-modal="true"]')].findLast((one) =>
    one.checkVisibility(),
  );
  const testIdAttributes = options.testIdAttribute.split(',');
  elements.length = 0;

  const visit = (element: Element, above: Inherited): string => {
    if (element.matches(`${NO_CONTENT}, ${DEV_TOOLS}, ${OVERLAYS}`) || nodes.length >= MOST_NODES) return '';
    const style = getComputedStyle(element);
    if (style.display === 'none' || (style.display !== 'contents' && !element.checkVisibility()))
      return element.textContent ?? '';
    const box = element.getBoundingClientRect();
    const inner: Inherited = {
      parent: above.parent,
      ariaHidden: above.ariaHidden || element.getAttribute('aria-hidden') === 'true',
      inert: above.inert || element.hasAttribute('inert'),
      pointer: style.cursor === 'pointer',
      // The page and its large regions are always under the pointer.
      hovered: above.hovered || (box.width * box.height < (innerWidth * innerHeight) / 4 && element.matches(':hover')),
    };
    const children = [...(element.shadowRoot?.childNodes ?? []), ...element.childNodes];
    const isShown =
      style.visibility === 'visible' && ((box.width > 0 && box.height > 0) || element.hasAttribute('role'));
    let node: PageNode | undefined;
    if (isShown) {
      const role = inner.ariaHidden ? '' : roleOf(element);
      const own = element.matches('textarea') ? [] : children.filter((child) => child.nodeType === Node.TEXT_NODE);
      const ownText = fold(own.map((child) => child.nodeValue).join(''));
      node = {
        parent: above.parent,
        end: 0,
        tag: element.localName,
        role,
        name: nameOf(element, role).slice(0, LONGEST_TEXT),
        text: '',
        ownText: ownText.slice(0, LONGEST_OWN_TEXT),
        classes: fold(element.getAttribute('class')).slice(0, 300),
        box: [box.x + scrollX, box.y + scrollY, box.width, box.height].map(Math.round) as PageNode['box'],
        testId: testIdAttributes.map((name) => element.getAttribute(name)).find((value) => value !== null),
        inert: inner.inert || inner.ariaHidden || (modal && !modal.contains(element)) || undefined,
      };
      Object.assign(node, describeElement(element, node, inner.pointer && !above.pointer));
      if (options.styles) {
        const values = STYLE_PROPERTIES.map((property) => style.getPropertyValue(property)).join('\n');
        if (!styles.has(values)) styles.set(values, styles.size);
        node.style = styles.get(values);
        node.underPointer = inner.hovered || undefined;
      }
      inner.parent = nodes.push(node) - 1;
      elements.push(element);
    }
    let text = '';
    for (const child of children) {
      if (child.nodeType === Node.TEXT_NODE) text += child.nodeValue;
      else if (
        child instanceof Element &&
        (!(child instanceof SVGElement) || child.matches('svg') || child.textContent)
      )
        text += visit(child, inner);
    }
    const longest = node && node.ownText.length > LONGEST_TEXT ? LONGEST_OWN_TEXT : LONGEST_TEXT;
    text = text.replace(/\s+/g, ' ').slice(0, longest + 1);
    if (node) Object.assign(node, { text: fold(text).slice(0, longest), end: nodes.length });
    return text;
  };
  if (document.body)
    visit(document.body, { parent: -1, ariaHidden: false, inert: false, pointer: false, hovered: false });

  const overlay = document.querySelector(OVERLAYS);
  return {
    url: location.pathname + location.search + location.hash,
    title: fold(document.title),
    nodes,
    styles: [...styles.keys()].map((values) => values.split('\n')),
    storage: storageDigest(),
    hydrates:
      Object.keys(window).some((name) => HYDRATING_GLOBAL.test(name)) ||
      document.querySelector(HYDRATING) !== null ||
      undefined,
    overlay: overlay ? fold(overlay.shadowRoot?.querySelector('.message')?.textContent) || 'a build error' : undefined,
  };
}

function storageDigest(): number | undefined {
  try {
    // Routers note where each page was scrolled to.
    const entries = [localStorage, sessionStorage].flatMap(Object.entries).filter(([key]) => !/scroll/i.test(key));
    const text = JSON.stringify([entries.sort(), document.cookie]);
    let digest = 0;
    for (let index = 0; index < text.length; index++) digest = (digest * 31 + text.charCodeAt(index)) | 0;
    return digest;
  } catch {
    // A sandboxed frame has no storage.
    return undefined;
  }
}
