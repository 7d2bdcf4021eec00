// report.md: its order, and that no text can change its layout.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../reporters/markdown/report.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { sampleResults } from './sample.js';

/** The marks that a markdown reader acts on: whatever is outside fences, code spans and escapes. */
function layoutOf(markdown: string): string[] {
  const outsideCode = markdown
    .replace(/^(`{3,})\w*\n[\s\S]*?\n\1$/gm, '')
    .replace(/^<summary>.*/gm, (line) => line.match(/<[^>]*>|@\w/g)?.join('') ?? '')
    .replace(/\\.|(`+)(?!`).*?[^`]\1(?!`)/g, 'x');
  return outsideCode.match(/^#+ |^- |^> |<[^>]*>|[|`[\]*]|@\w/gm) ?? [];
}

test('the sections stand in order, failures first and open', () => {
  const report = renderMarkdown(sampleResults('words'), { screenshots: 'https://shots.example/run/' });

  expect(report.match(/^(#{2,4} .*|\*\*(Summary|Verdict|Cost|Where):.*|<details.*)/gm)).toEqual([
    '## PRoctor report — PR #12 @ 1a2b3c4',
    '**Summary:** ❌ 1/3 passed · 1 failed · 1 skipped',
    '**Verdict:** no-go. It found 1 application bug.',
    '**Cost:** $0.50 · 1,200 tokens in, 300 out',
    '**Where:** plan $0.50',
    '### Bugs',
    '#### 1. large words (high)',
    '### To confirm',
    '#### Was this meant? words',
    '### What changed for users',
    '### Changed lines that nothing exercised',
    '### Visual changes',
    '### Failures by class',
    '### Items',
    '<details open>',
    '<details>',
    '<details>',
    '### Auto-fix',
    '### Recommendations',
    '#### 1. small words (low)',
    '<details>',
  ]);
  expect(report).toContain(
    '| application-bug | 1 |\n| test-code-error | 0 |\n| environment-issue | 0 |\n| inconclusive | 0 |',
  );
  expect(report).toContain('![screenshot](https://shots.example/run/images/head.png)');
  expect(report).toContain('git apply --3way .proctor/runs/20260101-120000-000abc/patches/1.patch');
});

test('a section with nothing to say is left out', () => {
  const report = renderMarkdown(buildResults({ run_id: 'r', command: 'test', items: [] }));

  expect(report).toBe(
    '## PRoctor report\n\n**Summary:** ⏭ 0/0 passed · 0 failed · 0 skipped\n\n**Verdict:** inconclusive. Nothing was checked.\n\n**Run:** `r`\n',
  );
});

test('no text changes the layout or mentions a person', () => {
  const marks = [
    '`',
    '```',
    '|',
    '\n',
    '\n\n# ',
    '</details>',
    '<img src=x>',
    '[a](b)',
    '**',
    '\\',
    '@ada',
    '\u001b[31m',
    '- ',
    ' ',
  ];
  const plain = layoutOf(renderMarkdown(sampleResults('words')));

  fc.assert(
    fc.property(fc.array(fc.constantFrom(...marks)), (parts) => {
      expect(layoutOf(renderMarkdown(sampleResults(`${parts.join('')}a${parts.join('')}`)))).toEqual(plain);
    }),
    { seed: 4, numRuns: 200 },
  );
});
