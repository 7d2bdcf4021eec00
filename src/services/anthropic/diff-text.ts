// A change as a prompt shows it: few lines of context, no file that must stay on the machine, and a bounded size.
import type { Change, PatchHunk } from '../../change/change.js';
import { clip, count } from '../../core/text/plain-text.js';
import type { Claude } from './claude.js';
import { mayLeave } from './outgoing.js';

const CONTEXT_LINES = 2;
const LONGEST_LINE = 200;
const LEAST_SHARE = 400;
const MOST_HUNKS = 40;
const GENERATED = /(^|\/)(package-lock\.json|pnpm-lock\.yaml|[^/]+\.(lock|lockb|sum|map|snap|svg|min\.\w+))$/;

export interface NumberedHunk {
  /** `h1`, `h2`, … */
  id: string;
  file: string;
  /** Its place among the hunks of its file. */
  index: number;
  hunk: PatchHunk;
}

/** The hunks that may be sent, with those of the `first` files in front. */
export function sendableHunks({ root, files }: Change, first: string[] = []): NumberedHunk[] {
  const isFirst = (file: string): number => Number(first.includes(file));
  return files
    .filter(({ path, hunks }) => hunks.length > 0 && !GENERATED.test(path))
    .toSorted((a, b) => isFirst(b.path) - isFirst(a.path))
    .slice(0, MOST_HUNKS)
    .filter(({ path, oldPath = path }) => root && [...new Set([path, oldPath])].every((one) => mayLeave(root, one)))
    .flatMap(({ path, hunks }) => hunks.map((hunk, index) => ({ file: path, index, hunk })))
    .slice(0, MOST_HUNKS)
    .map((one, at) => ({ ...one, id: `h${at + 1}` }));
}

/** At most about `length` characters. A small hunk stays whole, and the large ones share what is left. */
export function diffText(claude: Claude, hunks: NumberedHunk[], length: number): string {
  const parts = hunks.slice(0, Math.floor(length / LEAST_SHARE)).map(({ id, file, hunk }) => {
    const lines = claude.redact(linesOf(hunk).join('\n')).split('\n');
    return `${id} ${file}\n${lines.map((line) => clip(line, LONGEST_LINE)).join('\n')}`;
  });
  let [room, share] = [length, length];
  for (const [at, size] of parts
    .map((part) => part.length)
    .sort((a, b) => a - b)
    .entries()) {
    share = Math.floor(room / (parts.length - at));
    if (size > share) break;
    room -= size;
  }
  const left = hunks.length - parts.length;
  return [
    ...parts.map((part) => clip(part, share)),
    ...(left > 0 ? [`(${count(left, 'more hunk')} left out)`] : []),
  ].join('\n');
}

/** Lines of the head carry their numbers. */
function linesOf({ before, after, added, removed }: PatchHunk): string[] {
  const [come, gone] = [new Set(added.map(({ line }) => line)), new Set(removed.map(({ line }) => line))];
  const rows: { mark: string; line: number | ''; text: string }[] = [];
  let old = 0;
  const takeRemoved = (): void => {
    for (; gone.has(before[old]?.line ?? -1); old++) rows.push({ mark: '-', line: '', text: before[old]?.text ?? '' });
  };
  for (const { line, text } of after) {
    takeRemoved();
    rows.push({ mark: come.has(line) ? '+' : ' ', line, text });
    if (!come.has(line)) old++;
  }
  takeRemoved();
  return rows
    .filter((_, at) =>
      rows.slice(Math.max(at - CONTEXT_LINES, 0), at + CONTEXT_LINES + 1).some(({ mark }) => mark !== ' '),
    )
    .map(({ mark, line, text }) => `${mark}${line} ${text.trim()}`);
}
