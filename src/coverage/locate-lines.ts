// Finds the changed lines in a script as it runs: through its source map, or else by their text.
import path from 'node:path';
import { AnyMap, eachMapping, type TraceMap } from '@jridgewell/trace-mapping';

export interface WatchedFile {
  /** From the git root. */
  file: string;
  lines: number[];
  text: string;
  /** Only a browser runs it to any effect. */
  isBrowsers?: boolean;
}

/** A place in a changed line, as `file:line:column`. A line holds several where it holds a branch or a callback. */
export type Probe = string;

export interface Script {
  map: TraceMap | undefined;
  probes: { probe: Probe; offset: number }[];
}

export interface Range {
  startOffset: number;
  endOffset: number;
  count: number;
}

export const LIBRARY = /node_modules|\/@(vite|react-refresh|id)\b|\/\.vite\/|^(chrome|devtools|blob|data):/;

export function placeOf(probe: Probe): { file: string; line: number } {
  const [, file = '', line] = /^(.*):(\d+):\d+$/.exec(probe) ?? [];
  return { file, line: Number(line) };
}

/** Whether a source map's or a framework's name for a file means the repository's `file`. */
export function namesFile(source: string, file: string): boolean {
  const tail = source
    .replace(/\?.*$/, '')
    .replace(/^(\w[\w-]*:\/+[^/]*\/)?(\[project\]\/|\([\w-]+\)\/|\.{1,2}\/|\/)*/, '');
  return (
    tail !== '' &&
    !LIBRARY.test(source) &&
    (`/${file}`.endsWith(`/${tail}`) || `/${source.replace(/\?.*$/, '')}`.endsWith(`/${file}`))
  );
}

/** `read` gives the text of a map that lies beside the script. */
export async function scriptOf(
  code: string,
  url: string,
  files: WatchedFile[],
  read: (address: string) => Promise<string>,
): Promise<Script> {
  const link = /\/\/[#@] sourceMappingURL=(\S+)\s*(\/\/.*\s*)*$/.exec(
    code.slice(code.lastIndexOf('sourceMappingURL=') - 4),
  )?.[1];
  if (!link) return { map: undefined, probes: probesByText(code, url, files) };
  const isInline = link.startsWith('data:');
  const mapUrl = isInline ? url : new URL(link, url).href;
  const json = isInline ? Buffer.from(link.slice(link.indexOf(',') + 1), 'base64').toString() : await read(mapUrl);
  const map = new AnyMap(json, mapUrl);
  return { map, probes: probesByMap(code, map, files) };
}

/** V8 gives nested ranges, of which the innermost counts. */
export function probesThatRan({ probes }: Script, ranges: Range[]): Probe[] {
  return probes.flatMap(({ probe, offset }) => {
    const around = ranges.filter((range) => range.startOffset <= offset && offset < range.endOffset);
    const innermost = around.sort((a, b) => a.endOffset - a.startOffset - (b.endOffset - b.startOffset))[0];
    return innermost?.count ? [probe] : [];
  });
}

function lineStartsOf(code: string): number[] {
  return [0, ...[...code.matchAll(/\n/g)].map((match) => match.index + 1)];
}

function probesByMap(code: string, map: TraceMap, files: WatchedFile[]): Script['probes'] {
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
  const probes: Script['probes'] = [];
  eachMapping(map, ({ source, originalLine, originalColumn, generatedLine, generatedColumn }) => {
    const file = source ? watched.get(source) : undefined;
    const offset = (lineStarts[generatedLine - 1] ?? 0) + generatedColumn;
    if (!file?.lines.includes(originalLine ?? 0) || !/[\w"'`$]/.test(code[offset] ?? '')) return;
    probes.push({ probe: `${file.file}:${originalLine}:${originalColumn}`, offset });
  });
  return probes;
}

/** A script that runs as it was written needs no map. One that Node loaded from the file itself has every word in place. */
function probesByText(code: string, url: string, files: WatchedFile[]): Script['probes'] {
  const isFromDisk = url.startsWith('file:');
  const own = isFromDisk && files.find(({ file }) => decodeURI(url).endsWith(`/${file}`));
  const [lineStarts, running] = own ? [lineStartsOf(code), code.split('\n')] : [[], []];
  if (own && running.length - own.text.split('\n').length < 4)
    return own.lines.flatMap((line) =>
      [...(running[line - 1] ?? '').replace(/(^|\s)\/\/.*/, '').matchAll(/[\w$]+/g)]
        .filter(([word]) => !/^(else|catch|finally)$/.test(word))
        .map(({ index }) => ({ probe: `${own.file}:${line}:${index}`, offset: (lineStarts[line - 1] ?? 0) + index })),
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
      return isTelling ? [{ probe: `${file}:${line}:0`, offset }] : [];
    });
  });
}
