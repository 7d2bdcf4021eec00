// Observes a live page, with the frames of its own origin.
import { readFileSync } from 'node:fs';
import type { Frame, Locator, Page } from '@playwright/test';
import type {} from './in-page/index.js';
import type { Observation, ObserveOptions } from './observation.js';

const MOST_FRAMES = 5;
let script: string | undefined;

/** As an init script it also sees timers and listeners. Without that, `observe` injects it on the spot. */
export function inPageScript(): string {
  script ??= readFileSync(new URL('./in-page.bundle.js', import.meta.url), 'utf8');
  return script;
}

export async function observe(page: Page, options: ObserveOptions): Promise<Observation> {
  const whole = await observeFrame(page.mainFrame(), options);
  const { origin } = new URL(page.url());
  const isOwn = (frame: Frame): boolean => frame.url().startsWith(`${origin}/`) || frame.url().startsWith('about:');
  for (const frame of page.mainFrame().childFrames().filter(isOwn).slice(0, MOST_FRAMES)) {
    const selector = await selectorOf(frame).catch(() => undefined);
    const inner = selector && (await observeFrame(frame, options).catch(() => undefined));
    if (!inner) continue;
    const [nodes, styles] = [whole.nodes.length, whole.styles.length];
    whole.styles.push(...inner.styles);
    for (const node of inner.nodes) {
      const style = node.style === undefined ? undefined : node.style + styles;
      whole.nodes.push({
        ...node,
        frame: selector,
        parent: node.parent < 0 ? -1 : node.parent + nodes,
        end: node.end + nodes,
        style,
      });
    }
  }
  return whole;
}

/** The nodes of `seen`, the page's latest observation, that a live locator matches; -1 for an element that is not shown. */
export async function nodesMatching(locator: Locator, seen: Observation, frame: string | undefined): Promise<number[]> {
  const first = seen.nodes.findIndex((node) => node.frame === frame);
  const indexes = await locator.evaluateAll((all) => all.map((element) => window.__proctor.indexOf(element)));
  return indexes.map((index) => (index < 0 ? -1 : first + index));
}

async function observeFrame(frame: Frame, options: ObserveOptions): Promise<Observation> {
  const ask = (): Promise<string | undefined> => frame.evaluate((given) => window.__proctor?.observe(given), options);
  const text = (await ask()) ?? (await frame.evaluate(inPageScript()).then(ask));
  return JSON.parse(text as string) as Observation;
}

async function selectorOf(frame: Frame): Promise<string | undefined> {
  const handle = await frame.frameElement();
  return handle.evaluate((element: Element) => {
    if (!element.checkVisibility() || element.getBoundingClientRect().height < 2) return undefined;
    const named = ['title', 'name', 'id', 'src'].filter((name) => element.getAttribute(name));
    const selectors = [
      ...named.map((name) => `iframe[${name}=${JSON.stringify(element.getAttribute(name))}]`),
      'iframe',
    ];
    return selectors.find((selector) => document.querySelectorAll(selector).length === 1);
  });
}
