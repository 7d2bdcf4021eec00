// What must be undone even when a run is interrupted.

type Undo = () => void | Promise<void>;

const pending = new Set<() => Promise<void>>();
let interrupted = false;

/** Registers `undo` for an interruption, and returns a function that runs it now instead. It runs once. */
export function undoOnInterrupt(undo: Undo): () => Promise<void> {
  let result: Promise<void> | undefined;
  const once = (): Promise<void> => {
    result ??= (async () => undo())().finally(() => pending.delete(once));
    return result;
  };
  pending.add(once);
  return once;
}

/** Undoes everything that is pending, and lets nothing new begin. The caller exits afterwards. */
export function undoAll(): Promise<void> {
  interrupted = true;
  return undoPending();
}

/** Undoes everything that is pending, newest first. */
export async function undoPending(): Promise<void> {
  while (pending.size > 0) await ([...pending].at(-1) as () => Promise<void>)().catch(() => {});
}

export function isInterrupted(): boolean {
  return interrupted;
}
