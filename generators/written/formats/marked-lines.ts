// The lines of a file of headings, lists and tables, each without its mark.

import { straighten } from '../sentences/quotes.js';
import { type MarkedLine, sectionOf } from './marked-line.js';
import { markdownTableAt, rowsOfTable } from './tables.js';

export const NUMBER = /^(?:\(?\d+(?:\.\d+)*[.)]|\d+(?:\.\d+)+|\d+ ?[-–:]|step \d+ ?[:.)–—-])\s+|^\d+[.)]$/i;
const BULLET = /^(?:[-*+–—]\s+|[•◦▪▫‣⁃·●○■□➤►✓✔→]\s*|->\s+|[a-z][.)]\s+)(?:\[[ xX]\]\s+)?/;

/** The lines that say something, without their marks. */
export function markedLinesOf(text: string): MarkedLine[] {
  const rows: MarkedLine[] = [];
  let fence: string[] | undefined;
  const source = text.replace(
    /<!--[\s\S]*?-->/g,
    (comment) => comment.replaceAll('\n', ' ') + '\n'.repeat(comment.split('\n').length - 1),
  );
  const lines = source.split('\n');
  let tableEnd = 0;
  for (const [index, raw] of lines.entries()) {
    if (index < tableEnd) continue;
    const table = fence ? undefined : markdownTableAt(lines, index);
    const ofTable = table && rowsOfTable(table);
    if (table && ofTable) {
      rows.push(...ofTable);
      tableEnd = table.at(-1)?.line ?? 0;
      continue;
    }
    const spaced = straighten(fence ? raw : asLabelled(raw)).replaceAll('\t', '    ');
    const place = { line: index + 1, indent: Math.max(spaced.search(/\S/), 0), level: 0 };
    if (/^\s*(```|~~~)/.test(spaced)) {
      // JSON beneath a step is its body.
      const last = rows.at(-1);
      if (last && fence && /^\s*[{[]/.test(fence.join('')) && /\b(POST|PUT|PATCH)\b/i.test(last.text))
        last.text += ` ${fence.join(' ').trim()}`;
      fence = fence ? undefined : [];
    } else if (fence) fence.push(spaced);
    else {
      const body = spaced.replace(/<!--.*?-->/g, '').trim();
      const [, hashes, title] = /^(#+)\s*(.*?)\s*#*$/.exec(body) ?? [];
      const unwrapped = (words: string): string => words.replace(/^(\*\*|__)([^*_]+)\1(:?)$/, '$2$3').trim();
      const mark = NUMBER.test(unwrapped(body)) ? 'number' : BULLET.test(body) ? 'bullet' : 'none';
      const above = rows.at(-1);
      // A quotation on a line of its own ends the sentence above it.
      if (above?.text.endsWith(':') && above.mark !== 'heading' && /^(> ?)?"[^"]+"\.?$/.test(body))
        above.text += ` ${body.replace(/^> ?/, '')}`;
      else if (hashes)
        rows.push({
          ...place,
          mark: 'heading',
          level: hashes.length,
          text: (title ?? '').replaceAll('**', ''),
          ...(/^#+\p{L}/u.test(body) && { kind: 'tight' }),
        });
      else if (/[\p{L}\d]/u.test(body)) {
        const words =
          mark === 'none'
            ? body
            : unwrapped(
                mark === 'number'
                  ? unwrapped(body)
                      .replace(NUMBER, '')
                      .replace(/^\[[ xX]\] /, '')
                  : body.replace(BULLET, ''),
              );
        rows.push({
          ...place,
          mark,
          text: words,
          ...(/^[✓✔]\s*(assert|verify|expect)/i.test(body) && { section: 'after' }),
        });
      }
      for (const [, comment = ''] of spaced.matchAll(/<!--(.*?)-->/g))
        rows.push({ ...place, mark: 'comment', text: comment.trim() });
    }
  }
  return rows;
}

/** Some give a case's details as a table of two columns. Its row `| Precondition | … |` is `Precondition: …`. */
function asLabelled(line: string): string {
  const [, label, value] = /^\s*\|\s*\**([a-z][a-z -]*?):?\**\s*\|\s*([^|]*?)\s*\|\s*$/i.exec(line) ?? [];
  return label && value && sectionOf(label) ? `${label}: ${value}` : line;
}
