// Finds the file of the suite that a draft belongs in, by what the two have in common.
import path from 'node:path';
import { readText } from '../../core/system/files.js';
import type { TestProject } from '../../project/playwright-config.js';
import type { SourceText } from '../../suite/source/test-file.js';
import { stemOf, testFilesOf } from '../test-file-name.js';
import { wordsOf } from './conventions.js';

/** What is shared, how much that says, and how to find it in a test. */
const SIGNS: [weight: number, pattern: RegExp][] = [
  [3, /\bgoto\(\s*['"`](\/[^'"`?$]+)/g],
  [2, /\bnew (\w+)\(page\b/g],
  [1, /(?:\bname: |getBy(?:Label|TestId|Placeholder)\()['"`]([^'"`]{3,40})['"`]/g],
];
const NAME_WEIGHT = 3;
const LEAST_SCORE = 3;

export interface RelatedSpec {
  file: string;
  shared: string[];
}

export function relatedSpecOf(draft: SourceText, projects: TestProject[]): RelatedSpec | undefined {
  const signsOf = ({ file, text }: SourceText): Map<string, number> =>
    new Map([
      ...SIGNS.flatMap(([weight, pattern]) =>
        [...text.matchAll(pattern)].map(([, sign = '']): [string, number] => [
          weight === 1 ? `"${sign}"` : sign.replace(/\/\d+\b/g, '/:id'),
          weight,
        ]),
      ),
      ...wordsOf(stemOf(path.basename(file)).replace(/\..*/, ''))
        .filter((word) => word.length > 3)
        .map((word): [string, number] => [`the word ${word.replace(/s$/, '')}`, NAME_WEIGHT]),
    ]);
  const own = signsOf(draft);
  const ranked = [...new Set(projects.flatMap(testFilesOf))].map((file) => {
    const shared = [...signsOf({ file, text: readText(file) ?? '' })]
      .filter(([sign]) => own.has(sign))
      .sort((a, b) => b[1] - a[1]);
    return { file, shared: shared.map(([sign]) => sign), score: shared.reduce((sum, [, weight]) => sum + weight, 0) };
  });
  const [best, second] = ranked.sort((a, b) => b.score - a.score);
  return best && best.score >= LEAST_SCORE && best.score > (second?.score ?? 0)
    ? { file: best.file, shared: best.shared.slice(0, 3) }
    : undefined;
}
