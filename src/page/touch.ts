// Swipes and long presses as real touch input: once to perform, and once as the code that a spec carries.
import type { Locator, Page } from '@playwright/test';

export const LONG_PRESS_MS = 800;
/** How far the finger travels, in pixels across and down. */
export const SWIPES = { left: [-160, 0], right: [160, 0], up: [0, -160], down: [0, 160] } satisfies Record<
  string,
  [number, number]
>;

export async function touch(
  page: Page,
  on: Locator | undefined,
  dx: number,
  dy: number,
  holdMs: number,
): Promise<void> {
  await on?.scrollIntoViewIfNeeded({ timeout: 2500 });
  const box = (await on?.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0, ...page.viewportSize() };
  const at = (part: number) => [{ x: box.x + box.width / 2 + dx * part, y: box.y + box.height / 2 + dy * part }];
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0) });
  await new Promise((resolve) => setTimeout(resolve, holdMs));
  for (const part of dx || dy ? [0.25, 0.5, 0.75, 1] : [])
    await cdp.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: at(part) });
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await cdp.detach();
}

/** A promoted test must run in a project that does not keep proctor, so it imports none of this. */
export const TOUCH_CODE = `/** Puts a finger on an element or the screen, holds it, moves it and lifts it. Needs Chromium. */
async function touch(page: Page, on: Locator | undefined, dx: number, dy: number, holdMs: number) {
  await on?.scrollIntoViewIfNeeded();
  const box = (await on?.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0, ...page.viewportSize() };
  const at = (part: number) => [{ x: box.x + box.width / 2 + dx * part, y: box.y + box.height / 2 + dy * part }];
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0) });
  await new Promise((resolve) => setTimeout(resolve, holdMs));
  for (const part of dx || dy ? [0.25, 0.5, 0.75, 1] : [])
    await cdp.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: at(part) });
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}
`;
