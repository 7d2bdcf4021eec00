// Leaves a page and comes back to it as the Back button would, so that a router builds it anew without a load.

import { isRendering } from './activity.js';

const PATIENCE_MS = { idle: 700, rendering: 4000 };

export function travel(url: string): void {
  // Some routers wrap the page's own pushState, and would hear of the move twice.
  History.prototype.pushState.call(history, history.state, '', url);
  scrollTo(0, 0);
  dispatchEvent(new PopStateEvent('popstate', { state: history.state }));
}

/** Goes to an address beside `url` that no app has. False where nothing on the page followed. */
export async function leave(url: string): Promise<boolean> {
  const shown = [...document.body.querySelectorAll('*')];
  const hasLeft = (): boolean => shown.some((element) => !element.isConnected);
  travel(
    url.includes('#/') ? url.replace(/#.*/, '#/no-such-page') : url.replace(/[^/?]*(\?.*)?$/, 'no-such/page/at/all'),
  );
  const started = performance.now();
  while (!hasLeft() && performance.now() - started < PATIENCE_MS[isRendering() ? 'rendering' : 'idle'])
    await new Promise((resolve) => setTimeout(resolve, 15));
  return hasLeft();
}
