// V8's precise coverage: starting it in a page, and reading its nested ranges.
import type { CDPSession } from '@playwright/test';

/** Offsets in a script, with how often that stretch ran since the last reading. */
export interface CountedRange {
  startOffset: number;
  endOffset: number;
  count: number;
}

/** Packages, a development server's own scripts, and those of the browser or of Node. */
export const LIBRARY_SCRIPT =
  /node_modules|\/@(vite|react-refresh|id)\b|\/\.vite\/|^(chrome[\w-]*|devtools|blob|data|node):/;

/** Counting blocks tells the branches of a function apart, and costs more. */
export async function startCounting(cdp: CDPSession, unit: 'blocks' | 'functions'): Promise<void> {
  await Promise.all([
    cdp.send('Profiler.enable'),
    cdp.send('Profiler.startPreciseCoverage', { callCount: true, detailed: unit === 'blocks' }),
  ]);
}

/**
 * Completes the readings of one script. When an async function resumes, V8 reports the resumed block and leaves out the
 * uncalled functions inside it, which would then seem to have run. It listed them in the reading in which it began.
 */
export class ScriptReadings {
  private readonly uncalled = new Map<string, CountedRange>();

  /** The first range of each function is the whole of it. */
  rangesOf(functions: { ranges: CountedRange[] }[]): CountedRange[] {
    const omitted = new Map(this.uncalled);
    for (const whole of functions.flatMap(({ ranges }) => ranges.slice(0, 1))) {
      const key = `${whole.startOffset}-${whole.endOffset}`;
      this.uncalled.set(key, { ...whole, count: 0 });
      omitted.delete(key);
    }
    return [...functions.flatMap(({ ranges }) => ranges), ...omitted.values()];
  }
}

/** The points whose innermost range ran, in the order of their offsets. */
export function pointsThatRan<Point extends { offset: number }>(points: Point[], ranges: CountedRange[]): Point[] {
  const outerFirst = ranges.toSorted((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
  const around: CountedRange[] = [];
  let next = 0;
  return points
    .toSorted((a, b) => a.offset - b.offset)
    .filter(({ offset }) => {
      while ((outerFirst[next]?.startOffset ?? Infinity) <= offset) around.push(outerFirst[next++] as CountedRange);
      while ((around.at(-1)?.endOffset ?? Infinity) <= offset) around.pop();
      return (around.at(-1)?.count ?? 0) > 0;
    });
}

/** The offset at which each line begins, since V8 counts in offsets and source maps in lines. */
export function lineStartsOf(code: string): number[] {
  return [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)];
}
