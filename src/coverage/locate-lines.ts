// Finds the changed lines in a script as it runs: through its source map, or else by their text.

import path from 'node:path';
import { eachMapping, type TraceMap } from '@jridgewell/trace-mapping';
import { loadSourceMap, sourceMapLinkIn } from './source-maps.js';
import { LIBRARY_SCRIPT, lineStartsOf } from './v8.js';

export interface WatchedFile {
  /** From the git root. */
  file: string;
  lines: number[];
  text: string;
  /** Only a browser runs it to any effect. */
  isBrowsers?: boolean;
}

/** A place in a changed line, as `file:line:column`. A line holds several where it holds a branch or a callback. */
export type CoveragePoint = string;

export interface LocatedScript {
  map: TraceMap | undefined;
  points: { point: CoveragePoint; offset: number }[];
}

export function placeOf(point: CoveragePoint): { file: string; line: number } {
  const [, file = '', line] = /^(.*):(\d+):\d+$/.exec(point) ?? [];
  return { file, line: Number(line) };
}

/** Whether a source map's or a framework's name for a file means the repository's `file`. */
export function namesFile(source: string, file: string): boolean {
  const tail = source
    .replace(/\?.*$/, '')
    .replace(/^(\w[\w-]*:\/+[^/]*\/)?(\[project\]\/|\([\w-]+\)\/|\.{1,2}\/|\/)*/, '');
  return (
    tail !== '' &&
    !LIBRARY_SCRIPT.test(source) &&
    (`/${file}`.endsWith(`/${tail}`) || `/${source.replace(/\?.*$/, '')}`.endsWith(`/${file}`))
  );
}

/** `read` gives the text of a map that lies beside the script. */
export async function scriptOf(
  code: string,
  url: string,
  files: WatchedFile[],
  read: (address: string) => Promise<string>,
): Promise<LocatedScript> {
  const link = sourceMapLinkIn(code);
  if (!link) return { map: undefined, points: pointsByText(code, url, files) };
  const map = await loadSourceMap(link, url, read);
  return { map, points: pointsByMap(code, map, files) };
}

function pointsByMap(code: string, map: TraceMap, files: WatchedFile[]): LocatedScript['points'] {
  const watched = new Map(
    map.resolvedSources.map((source, index) => {
      const content = map.sourcesContent?.[index];
      const sameName = files.filter(({ file }) => source.replace(/\?.*$/, '').endsWith(path.posix.basename(file)));
      // Two files may be copies of each other, and then only the path tells them apart.
      const alike = sameName.filter(({ text }) => text === content);
      const isNamed = ({ file }: WatchedFile): boolean => namesFile(decodeURI(source), file);
      return [source, alike.find(isNamed) ?? alike[0] ?? sameName.find(isNamed)];
    }),
  );
  if (![...watched.values()].some(Boolean)) return [];
  const lineStarts = lineStartsOf(code);
  const points: LocatedScript['points'] = [];
  eachMapping(map, ({ source, originalLine, originalColumn, generatedLine, generatedColumn }) => {
    const file = source ? watched.get(source) : undefined;
    const offset = (lineStarts[generatedLine - 1] ?? 0) + generatedColumn;
    if (!file?.lines.includes(originalLine ?? 0) || !/[\w"'`$]/.test(code[offset] ?? '')) return;
    points.push({ point: `${file.file}:${originalLine}:${originalColumn}`, offset });
  });
  return points;
}

/** A script that runs as it was written needs no map. One that Node loaded from the file itself has every word in place. */
function pointsByText(code: string, url: string, files: WatchedFile[]): LocatedScript['points'] {
  const isFromDisk = url.startsWith('file:');
  const own = isFromDisk && files.find(({ file }) => decodeURI(url).endsWith(`/${file}`));
  const [lineStarts, running] = own ? [lineStartsOf(code), code.split('\n')] : [[], []];
  if (own && running.length - own.text.split('\n').length < 4)
    return own.lines.flatMap((line) =>
      [...(running[line - 1] ?? '').replace(/(^|\s)\/\/.*/, '').matchAll(/[\w$]+/g)]
        .filter(([word]) => !/^(else|catch|finally)$/.test(word))
        .map(({ index }) => ({ point: `${own.file}:${line}:${index}`, offset: (lineStarts[line - 1] ?? 0) + index })),
    );
  // On a server, a file of another name that holds the same line is another file.
  const candidates = files.filter(
    ({ file }) => !isFromDisk || path.posix.parse(url).name === path.posix.parse(file).name,
  );
  return candidates.flatMap(({ file, lines, text }) => {
    const all = text.split('\n');
    return lines.flatMap((line) => {
      const wanted = all[line - 1]?.trim() ?? '';
      const offset = code.indexOf(wanted);
      const isTelling = wanted.length > 11 && offset >= 0 && code.indexOf(wanted, offset + 1) < 0;
      return isTelling ? [{ point: `${file}:${line}:0`, offset }] : [];
    });
  });
}
