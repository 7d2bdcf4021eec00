// The text and attribute values of HTML, in a file or inside a string.
import { literalsIn, type SourcePiece } from './scan.js';
import { blank, spansOf } from './text.js';

/** Replaces a template's expression, so that the text before and after it is read separately. */
export const HOLE = '\uE000';

/** Attributes that draw something and say nothing. */
export const SILENT_ATTRIBUTE = /^(d|points|viewBox|transform|xmlns|fill|stroke[\w-]*)$/;
const STYLE_ATTRIBUTE = /^(:|v-bind:|\[)?(class|style|ngClass|ngStyle)\b/;
const BOUND_ATTRIBUTE = /^([:@#[(*]|v-|x-|on[:a-z])/;

const TAG = /<[/!]?[A-Za-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/g;
const ATTRIBUTE = /(?<=\s)([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/dg;
const BETWEEN_HOLES = new RegExp(`[^${HOLE}\\s](?:[^${HOLE}]*[^${HOLE}\\s])?`, 'g');

const ENTITIES = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    apos: "'",
    nbsp: ' ',
    copy: '©',
    euro: '€',
    pound: '£',
    hellip: '…',
    mdash: '—',
    ndash: '–',
    middot: '·',
    times: '×',
    rsquo: '’',
    lsquo: '‘',
    rdquo: '”',
    ldquo: '“',
    larr: '←',
    rarr: '→',
    laquo: '«',
    raquo: '»',
  }),
);

export function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (entity, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name ?? '') ?? entity),
  );
}

function textPieces(text: string, offset: number, role: SourcePiece['role']): SourcePiece[] {
  return spansOf(text, BETWEEN_HOLES).map(({ start, end }) => ({
    role,
    text: decodeEntities(text.slice(start, end)),
    start: offset + start,
    end: offset + end,
  }));
}

function attributePieces(tag: string, offset: number): SourcePiece[] {
  return [...tag.matchAll(ATTRIBUTE)].flatMap((match) => {
    const name = match[1] ?? '';
    const group = [2, 3, 4].find((index) => match[index] !== undefined) ?? 2;
    const [value, start] = [match[group] ?? '', offset + (match.indices?.[group]?.[0] ?? 0)];
    if (STYLE_ATTRIBUTE.test(name) || SILENT_ATTRIBUTE.test(name)) return textPieces(value, start, 'style');
    return BOUND_ATTRIBUTE.test(name) ? literalsIn(value, start) : textPieces(value, start, 'text');
  });
}

/** `html` has a HOLE for every character of an expression, and begins at `offset` in its file. */
export function markupPieces(html: string, offset: number): SourcePiece[] {
  const tags = spansOf(html, TAG);
  return [
    ...tags.flatMap(({ start, end }) => attributePieces(html.slice(start, end), offset + start)),
    ...textPieces(blank(html, tags, HOLE), offset, 'text'),
  ];
}
