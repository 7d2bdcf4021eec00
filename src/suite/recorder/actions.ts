// A test's action on a locator as a step, and the element that it was taken on.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Locator } from '@playwright/test';
import type { Observation } from '../../page/observation.js';
import { nodesMatching, observe } from '../../page/observe.js';

const ATTACHED_MS = 10_000;
const LOOKS = 4;
const BETWEEN_LOOKS_MS = 300;

/** These change nothing that a later step depends on, or Playwright does them by itself. */
export const PASSED_OVER = new Set(['scrollIntoViewIfNeeded', 'selectText', 'blur', 'focus']);
export const TYPING = new Set(['fill', 'type', 'pressSequentially']);

/** Without its target. Undefined for what a Scenario cannot say, such as a drag or a click with a key held. */
export function stepOf(method: string, [first]: unknown[]): object | undefined {
  if (TYPING.has(method)) return { do: 'fill', value: String(first) };
  if (method === 'clear') return { do: 'fill', value: '' };
  if (method === 'press') return { do: 'press', key: String(first) };
  if (method === 'setChecked') return { do: first ? 'check' : 'uncheck' };
  if (method === 'selectOption') return { do: 'select' };
  if (method === 'dblclick') return { do: 'double-click' };
  const { button = 'left', modifiers = [] } = (first ?? {}) as { button?: string; modifiers?: string[] };
  if (method === 'click' && modifiers.length === 0) return { do: button === 'left' ? 'click' : 'right-click' };
  return ['hover', 'check', 'uncheck', 'tap'].includes(method) ? { do: method } : undefined;
}

/** The page as it is just before the action, and the locator's node in it: -1 where the element does not show. */
export async function findNode(
  locator: Locator,
  testIdAttribute: string,
): Promise<{ page?: Observation; node: number }> {
  const first = locator.first();
  try {
    await first.waitFor({ state: 'attached', timeout: ATTACHED_MS });
  } catch {
    return { node: -1 };
  }
  for (let look = 0; look < LOOKS; look++) {
    try {
      const page = await observe(locator.page(), { testIdAttribute, styles: false });
      const isInFrame = await first.evaluate(() => window !== window.top, undefined, { timeout: BETWEEN_LOOKS_MS });
      const frames = [...new Set(page.nodes.flatMap(({ frame }) => frame ?? []))];
      if (isInFrame && frames.length !== 1) break;
      const [node = -1] = await nodesMatching(first, page, isInFrame ? frames[0] : undefined);
      if (node >= 0) return { page, node };
    } catch {
      // The page was in the middle of a navigation.
    }
    await sleep(BETWEEN_LOOKS_MS);
  }
  return { node: -1 };
}

/** The label of the option that `selectOption` is about to choose. */
export function labelOfOption(locator: Locator, given: unknown): Promise<string | undefined> {
  const find = (select: HTMLSelectElement, wanted: string | { value?: string; label?: string; index?: number }) =>
    [...select.options].find((option) =>
      typeof wanted === 'string'
        ? option.value === wanted || option.label === wanted
        : option.value === wanted.value || option.label === wanted.label || option.index === wanted.index,
    )?.label;
  return locator
    .first()
    .evaluate(find, [given].flat()[0] as string, { timeout: BETWEEN_LOOKS_MS })
    .catch(() => undefined);
}
