// What frameworks in development mode tell about an element: the files that rendered it, and its handlers.

interface Fiber {
  _debugStack?: { stack?: string };
  _debugSource?: { fileName?: string };
  _debugOwner?: Fiber;
}
interface VueComponent {
  type?: { __file?: string };
  parent?: VueComponent;
}

const known = new WeakMap<Element, string[]>();

const READERS: ((element: Element) => (string | undefined)[])[] = [
  (element) => {
    const files: (string | undefined)[] = [];
    for (
      let fiber = propertyOf<Fiber>(element, '__reactFiber');
      fiber && files.length < 24;
      fiber = fiber._debugOwner
    ) {
      const caller = fiber._debugStack?.stack?.split('\n')[2];
      files.push(fiber._debugSource?.fileName ?? /\/\/[^/]*(\/[^?]+?)(\?[^:]*)?:\d+:\d+/.exec(caller ?? '')?.[1]);
    }
    return files;
  },
  (element) => {
    const files: (string | undefined)[] = [];
    for (let one = propertyOf<VueComponent>(element, '__vueParentComponent'); one; one = one.parent)
      files.push(one.type?.__file);
    return files;
  },
  (element) => [propertyOf<{ loc?: { file?: string } }>(element, '__svelte_meta')?.loc?.file],
];

export function sourcesOf(element: Element): string[] {
  let files = known.get(element);
  if (!files) {
    const all = READERS.flatMap((read) => read(element)).filter((file) => file && !file.includes('node_modules'));
    files = [...new Set(all as string[])].slice(0, 4);
    known.set(element, files);
  }
  return files;
}

const listening = new WeakMap<EventTarget, Set<string>>();

export function watchListeners(): void {
  const add = EventTarget.prototype.addEventListener;
  EventTarget.prototype.addEventListener = function (this: EventTarget, ...args: Parameters<typeof add>): void {
    if (this instanceof Element) listening.set(this, (listening.get(this) ?? new Set<string>()).add(args[0]));
    add.apply(this, args);
  };
}

/** `events` are named as React names them: `Click`, `MouseEnter`. */
export function handles(element: Element, events: string[]): boolean {
  const props = propertyOf<Record<string, unknown>>(element, '__reactProps');
  const own = listening.get(element);
  // A framework's root listens to every event on behalf of its tree.
  const heard = own && own.size < 12 ? own : undefined;
  return events.some(
    (event) => props?.[`on${event}`] || heard?.has(event.toLowerCase()) || element.hasAttribute(`on${event}`),
  );
}

function propertyOf<T>(element: Element, prefix: string): T | undefined {
  const key = Object.getOwnPropertyNames(element).find((name) => name.startsWith(prefix));
  return key ? (Reflect.get(element, key) as T) : undefined;
}
