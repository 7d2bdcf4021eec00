// A test's reach: the app code that it ran and the addresses that it asked for. It travels as an attachment.
import { createHash } from 'node:crypto';

export const REACH_ATTACHMENT = 'proctor-reach';
/** Set to 1, it has the fixtures record each test's reach. */
export const RECORD_MAP = 'PROCTOR_RECORD_MAP';

/** A source file as the browser knows it. */
export interface ReachedSource {
  /** From a source map, or the path of the script's address. */
  file: string;
  /** Of the text that `ran` counts its lines in. */
  digest?: string;
  /** First and last lines, in pairs, of the code in functions that ran. Absent where any of it may have run. */
  ran?: number[];
  /** It is a script without a source map, which may have been built from any file. */
  isUnmapped?: boolean;
}

export interface TestReach {
  format: 1;
  sources: ReachedSource[];
  /** The paths of the pages that it opened. */
  pages: string[];
  /** The paths that it or its pages asked for data. */
  calls: string[];
  /** The paths of pictures and the like, which a route may serve. */
  assets: string[];
  /** A script held several sources, so a constant of one may have been copied into another. */
  isBundled: boolean;
  /** Something ran or was asked for that could not be recorded. */
  hasGaps: boolean;
}

export function sourceDigest(text: string): string {
  const plain = text.replace(/^\uFEFF/, '').replace(/\r+\n/g, '\n');
  return createHash('sha256').update(plain).digest('hex').slice(0, 12);
}

/** Lines in any order, as sorted pairs of first and last. */
export function toSpans(lines: Iterable<number>): number[] {
  const spans: number[] = [];
  for (const line of [...new Set(lines)].sort((a, b) => a - b)) {
    if (spans.at(-1) === line - 1) spans[spans.length - 1] = line;
    else spans.push(line, line);
  }
  return spans;
}

export function linesOf(spans: number[]): number[] {
  return spans.flatMap((first, at) =>
    at % 2 ? [] : Array.from({ length: (spans[at + 1] ?? first) - first + 1 }, (_, step) => first + step),
  );
}

export function overlaps(spans: number[], first: number, last: number): boolean {
  return spans.some((start, at) => at % 2 === 0 && start <= last && first <= (spans[at + 1] ?? start));
}
