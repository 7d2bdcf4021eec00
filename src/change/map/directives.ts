// `<!-- proctor:… -->` comments in a description, and the paths that they select.
import picomatch from 'picomatch';
import { CategorySchema, type Directives } from '../change-map.js';

function merged<T>(known: T[] | undefined, more: T[]): T[] {
  return [...new Set([...(known ?? []), ...more])];
}

const READERS = new Map<string, (words: string[], known: Directives) => Directives>([
  ['skip-paths', (words, known) => ({ skip_paths: merged(known.skip_paths, words) })],
  ['focus-paths', (words, known) => ({ focus_paths: merged(known.focus_paths, words) })],
  [
    'skip-categories',
    (words, known) => {
      const categories = words.flatMap((word) => CategorySchema.safeParse(word.toLowerCase()).data ?? []);
      return categories.length > 0 ? { skip_categories: merged(known.skip_categories, categories) } : {};
    },
  ],
  [
    'accept',
    (words, known) => {
      const ids = words.filter((word) => /^r-[\da-f]{6}$/.test(word));
      return ids.length > 0 ? { accept: merged(known.accept, ids) } : {};
    },
  ],
  ['max-items', ([count = '']) => (/^[1-9]\d{0,8}$/.test(count) ? { max_items: Number(count) } : {})],
]);

export function readDirectives(body: string): Directives | undefined {
  const directives: Directives = {};
  for (const [, name = '', rest = ''] of body.matchAll(/<!--\s*proctor:\s*([\w-]+)([^<>]*?)-->/g)) {
    // A comma separates, except inside a glob's braces.
    const words = rest.match(/"[^"]+"|(?:\{[^{}\s]*\}|[^\s,])+/g)?.map((word) => word.replace(/^"|"$/g, ''));
    if (words) Object.assign(directives, READERS.get(name)?.(words, directives));
  }
  return Object.keys(directives).length > 0 ? directives : undefined;
}

/** A pattern is a file, a folder or a glob from the git root; a glob without a slash holds at any depth. */
function matcher(patterns: string[]): (file: string) => boolean {
  const tests = patterns.map((written) => {
    const pattern = written.replace(/^\.?\/|\/$/g, '') || '**';
    const anywhere = pattern.includes('*') && !written.includes('/');
    const isMatch = picomatch([anywhere ? `**/${pattern}` : pattern, `${pattern}/**`], { dot: true, nonegate: true });
    // Route folders such as `(shop)` and `[id]` are meant as written.
    return (file: string) => file === pattern || file.startsWith(`${pattern}/`) || isMatch(file);
  });
  return (file) => tests.some((test) => test(file));
}

export function pathFilter(directives: Directives | undefined): (file: string) => boolean {
  const skipped = matcher(directives?.skip_paths ?? []);
  const focused = directives?.focus_paths ? matcher(directives.focus_paths) : () => true;
  return (file) => !skipped(file) && focused(file);
}
