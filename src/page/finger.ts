// One finger on the screen, as real touch input. It needs Chromium.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';

const MOVES = 12;

export interface ScreenPoint {
  x: number;
  y: number;
}

/** Puts it down at `from`, moves it to `to` within `duration` ms, holds it there for `hold` ms and lifts it. */
export async function drag(
  page: Page,
  from: ScreenPoint,
  to: ScreenPoint | undefined,
  duration: number,
  hold: number,
): Promise<void> {
  const cdp = await page.context().newCDPSession(page);
  try {
    await cdp.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
    const start = Date.now();
    for (let move = 1; to && move <= MOVES; move++) {
      const share = move / MOVES;
      await sleep(Math.max(start + duration * share - Date.now(), 0));
      const point = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
      await cdp.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [point] });
    }
    await sleep(hold);
    await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  } finally {
    await cdp.detach().catch(() => {});
  }
}
