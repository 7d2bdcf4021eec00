// Wraps Playwright's methods without moving its steps and errors away from the user's line.
import { runInThisContext } from 'node:vm';

export type AnyMethod = (this: object, ...args: unknown[]) => unknown;
type AsyncMethod = (...args: never[]) => Promise<unknown>;

/** The call as it is finally made: function, receiver and arguments. */
export type Invocation = [AnyMethod, unknown, unknown[]];

export interface Detour {
  /** Awaited first, and called in place of the original. */
  before?: Promise<Invocation>;
  /** Runs once the call has passed. */
  after?: () => Promise<void>;
}

/** Playwright places a step at the nearest stack frame that is not Node's, so wrappers are compiled as Node's own. */
function compileAsNode<T>(source: string): T {
  return runInThisContext(source, { filename: 'node:proctor' });
}

const withResult = compileAsNode<(method: unknown, after: unknown) => never>(
  '(method, after) => function (...args) { return after(method.apply(this, args), args); }',
);

/** Passes each call's promise through `after`. Returns a function that puts the method back. */
export function afterEachCall<Name extends string, Owner extends Record<Name, AsyncMethod>>(
  owner: Owner,
  name: Name,
  after: (result: ReturnType<Owner[Name]>, args: Parameters<Owner[Name]>) => Promise<unknown>,
): () => void {
  const method = owner[name];
  owner[name] = withResult(method, after);
  return () => {
    owner[name] = method;
  };
}

/** Playwright's `close` events come too late to ask a page anything. */
export function beforeClosing(owner: { close(...args: never[]): Promise<void> }, work: () => Promise<unknown>): void {
  const close = owner.close.bind(owner);
  owner.close = async (...args) => {
    await work();
    return close(...args);
  };
}

/** A call without a detour goes straight through. An error keeps the stack of the call that the user wrote. */
export const withDetour = compileAsNode<
  (original: AnyMethod, detourFor: (self: object, args: unknown[]) => Detour | undefined) => AnyMethod
>(`
  (original, detourFor) => function (...args) {
    const { before, after } = detourFor(this, args) ?? {};
    if (!before && !after) return original.apply(this, args);
    const frames = new Error().stack.replace(/^.*/, '');
    return (async () => {
      try {
        const result = await Reflect.apply(...(before ? await before : [original, this, args]));
        await after?.();
        return result;
      } catch (error) {
        if (before && typeof error?.stack === 'string') error.stack = error.stack.replace(/\\n\\s+at [^]*$/, '') + frames;
        throw error;
      }
    })();
  }`);
