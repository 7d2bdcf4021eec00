// The matrix of persona against page, as rows of plain text for any report.
import type { Access } from '../src/core/runs/results.js';

/** The first row holds the headings. A cell that changed says what it was. */
export function accessRows({ personas, pages }: Access): string[][] {
  const rows = pages.map(({ path, head, base }) => [
    path,
    ...head.map((now, index) => {
      const was = base[index] ?? 'unknown';
      return was === now || was === 'unknown' || now === 'unknown' ? now : `${now} (was ${was})`;
    }),
  ]);
  return [['Page', ...personas], ...rows];
}
