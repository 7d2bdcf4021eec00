// Offsets, lines and spans of source text.

export interface Span {
  start: number;
  end: number;
}

/** Gives the line, counted from 1, of an offset. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

/** Overwrites spans and keeps every offset and line where it was. */
export function blank(text: string, spans: Span[], filler = ' '): string {
  let result = '';
  let done = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    const from = Math.max(start, done);
    result += text.slice(done, from) + text.slice(from, end).replace(/[^\n]/g, filler);
    done = end;
  }
  return result + text.slice(done);
}

/** The text with everything but the spans overwritten. */
export function keepOnly(text: string, spans: Span[]): string {
  const gaps = [...spans, { start: text.length }].map(({ start }, index) => ({
    start: spans[index - 1]?.end ?? 0,
    end: start,
  }));
  return blank(text, gaps);
}

/** Where a group of each match lies. The pattern needs the `g` flag, and `d` for a group. */
export function spansOf(text: string, pattern: RegExp, group = 0): Span[] {
  return [...text.matchAll(pattern)].flatMap((match) => {
    const [start, end] = group === 0 ? [match.index, match.index + match[0].length] : (match.indices?.[group] ?? []);
    return start === undefined || end === undefined ? [] : [{ start, end }];
  });
}

export function squeeze(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
