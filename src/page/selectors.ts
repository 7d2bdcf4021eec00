// What a Selector matches: on a live page, and in an observation.
import type { FrameLocator, Locator, Page } from '@playwright/test';
import { nodeAt, type Observation, type PageNode } from './observation.js';
import { type Part, type Selector, UNIQUE } from './scenario.js';

type LocatorScope = Page | FrameLocator | Locator;

export function toLocator(page: Page, selector: Selector, unique = ''): Locator {
  const real = <T extends string | undefined>(text: T): T => text?.replaceAll(UNIQUE, unique) as T;
  let scope: LocatorScope = page;
  for (const part of selector) {
    const [value, exact] = [real(part.value), part.exact];
    const from: LocatorScope = scope;
    if (part.by === 'frame') {
      scope = from.frameLocator(value);
      continue;
    }
    const find: Record<typeof part.by, () => Locator> = {
      role: () => from.getByRole(value as 'button', { name: real(part.name), exact }),
      label: () => from.getByLabel(value, { exact }),
      placeholder: () => from.getByPlaceholder(value, { exact }),
      text: () => from.getByText(value, { exact }),
      title: () => from.getByTitle(value, { exact }),
      'test-id': () => from.getByTestId(value),
      css: () => from.locator(value),
    };
    const found = find[part.by]();
    const kept =
      part.hasText || part.visible ? found.filter({ hasText: real(part.hasText), visible: part.visible }) : found;
    scope = part.nth === undefined ? kept : kept.nth(part.nth);
  }
  return scope as Locator;
}

/** The nodes that the selector would match. It foretells Playwright's answer, which the live page then confirms. */
export function resolve(page: Observation, selector: Selector): number[] {
  const frame = selector[0]?.by === 'frame' ? selector[0].value : undefined;
  let found: number[] | undefined;
  for (const part of selector.slice(frame ? 1 : 0)) {
    const ranges = found?.map((index) => [index + 1, nodeAt(page, index).end] as const) ?? [
      [0, page.nodes.length] as const,
    ];
    const next = new Set<number>();
    for (const [from, to] of ranges) {
      for (let index = from; index < to; index++) {
        const node = nodeAt(page, index);
        if (node.frame === frame && matches(node, part)) next.add(index);
      }
    }
    const all = [...next];
    // Text belongs to the smallest element that holds it.
    found = part.by === 'text' ? all.filter((index, at) => (all[at + 1] ?? Infinity) >= nodeAt(page, index).end) : all;
    if (part.nth !== undefined) found = found.slice(part.nth).slice(0, 1);
  }
  return found ?? [];
}

function matches(node: PageNode, part: Part): boolean {
  const has = (text: string | undefined, wanted: string, exact?: boolean): boolean =>
    exact ? text === wanted : (text ?? '').toLowerCase().includes(wanted.toLowerCase());
  const isMatch = (): boolean => {
    if (part.by === 'role') {
      return (
        node.role === part.value &&
        (!part.name || has(node.name || (node.role === 'row' ? node.text : ''), part.name, part.exact))
      );
    }
    if (part.by === 'test-id') return node.testId === part.value;
    if (part.by === 'css') return cssFor(node).includes(part.value);
    return part.by !== 'frame' && has(node[part.by], part.value, part.exact);
  };
  return isMatch() && (!part.hasText || has(node.text, part.hasText));
}

/** The plain CSS selectors that name a node, leaving out ids and classes that a tool made up. */
export function cssFor(node: PageNode): string[] {
  const isWritten = (word: string | undefined): word is string =>
    word !== undefined &&
    /^[a-z][a-z_-]*[a-z]$/i.test(word) &&
    !/^(radix|headlessui|mui|css|sc|svelte|ng|reka)-/i.test(word);
  return [
    ...(node.field?.name && /^[\w.[\]-]+$/.test(node.field.name) ? [`${node.tag}[name="${node.field.name}"]`] : []),
    ...(isWritten(node.id) ? [`#${node.id}`] : []),
    ...(['form', 'summary', 'label'].includes(node.tag) ? [node.tag] : []),
    // More classes than this are utilities, which say how it looks and not what it is.
    ...(node.classes.split(' ').length <= 3
      ? node.classes
          .split(' ')
          .filter(isWritten)
          .map((name) => `.${name}`)
      : []),
    ...(['body', 'header', 'footer', 'section'].includes(node.tag) ? [node.tag] : []),
  ];
}
