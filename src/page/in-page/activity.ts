// Whether the page is still reacting to the last step: changes to the DOM, short timers and finite animations.

/** Debounces and fake delays are shorter than this; the timers that take a toast away are longer. */
const SHORT_TIMER_MS = 1000;
/** A timer that typing has just set is a debounce, and may be longer. */
const DEBOUNCE = { longestMs: 1600, setWithinMs: 100 };
const WATCHED = ['class', 'hidden', 'open', 'disabled', 'aria-expanded', 'aria-hidden', 'aria-busy', 'data-state'];

const timers = new Set<number>();
let changes = 0;
let lastChange = 0;
let lastInput = -Infinity;
let lastSlice = -Infinity;
let timerDepth = 0;

/** Fields that the browser's own validation has refused. */
export const refused = new WeakSet<EventTarget>();

export function watchActivity(): void {
  new MutationObserver(() => {
    changes++;
    lastChange = performance.now();
  }).observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: WATCHED });
  addEventListener('invalid', ({ target }) => target && refused.add(target), true);
  addEventListener(
    'input',
    () => {
      lastInput = performance.now();
    },
    true,
  );

  // React renders a large page in slices, passing itself messages, and changes nothing until the last.
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (this: MessagePort, ...args: unknown[]): void {
    if (args[0] === null) lastChange = lastSlice = performance.now();
    Reflect.apply(postMessage, this, args);
  };

  const { setTimeout: set, clearTimeout: clear } = window;
  const tracked = (handler: unknown, delay = 0, ...args: unknown[]): number => {
    if (typeof handler !== 'function') return set(handler as string, delay, ...args);
    const depth = timerDepth + 1;
    const id: number = set(() => {
      timers.delete(id);
      timerDepth = depth;
      try {
        handler.apply(window, args);
      } finally {
        timerDepth = 0;
      }
    }, delay);
    // A timer that keeps setting the next one is a clock or a poll, and never ends.
    const longest = performance.now() - lastInput < DEBOUNCE.setWithinMs ? DEBOUNCE.longestMs : SHORT_TIMER_MS;
    if (delay < longest && depth <= 2) timers.add(id);
    return id;
  };
  const cleared = (id?: number): void => {
    timers.delete(id as number);
    clear(id);
  };
  Object.assign(window, { setTimeout: tracked, clearTimeout: cleared });
}

export function changeCount(): number {
  return changes;
}

export function isRendering(): boolean {
  return performance.now() - lastSlice < 300;
}

/** For how many milliseconds nothing has happened. */
export function quietFor(): number {
  const isMoving = document.getAnimations().some((animation) => {
    const { endTime } = animation.effect?.getComputedTiming() ?? {};
    return animation.playState === 'running' && Number(endTime) <= SHORT_TIMER_MS;
  });
  return document.readyState === 'loading' || timers.size > 0 || isMoving ? 0 : performance.now() - lastChange;
}
