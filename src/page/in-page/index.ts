// The script that runs inside the app's pages. The build bundles it into one file, which observe.ts injects.
import type { ObserveOptions } from '../observation.js';
import { changeCount, quietFor, watchActivity } from './activity.js';
import { obstacleTo } from './obstacles.js';
import { hasDrawn, watchRandomness } from './randomness.js';
import { leave, travel } from './reenter.js';
import { watchListeners } from './sources.js';
import { elements, observe } from './walk.js';

const pageScript = {
  // One string crosses to Node far faster than thousands of objects.
  observe: (options: ObserveOptions): string =>
    JSON.stringify({ ...observe(options), isRandom: hasDrawn() || undefined }),
  indexOf: (element: Element): number => elements.indexOf(element),
  obstacleTo,
  quietFor,
  changeCount,
  leave,
  travel,
};

declare global {
  interface Window {
    __proctor: typeof pageScript;
  }
}

if (!window.__proctor) {
  Object.defineProperty(window, '__proctor', { value: pageScript });
  watchActivity();
  watchListeners();
  watchRandomness();
}
