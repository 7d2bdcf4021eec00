// Which changed lines ran in the browser, from V8's block coverage and the scripts' source maps.
import path from 'node:path';
import { AnyMap, eachMapping, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { CDPSession, Page } from '@playwright/test';

export interface WatchedFile {
  /** From the git root. */
  file: string;
  lines: number[];
  text: string;
}

/** A place in a changed line, as `file:line:column`. A line holds several where it holds a branch or a callback. */
export type Probe = string;

interface Script {
  map: TraceMap | undefined;
  probes: { probe: Probe; offset: number }[];
}

/** A script that has no address of its own. */
interface InPage {
  cdp: CDPSession;
  scriptId: string;
  length: number | undefined;
}

const LIBRARY = /node_modules|\/@(vite|react-refresh|id)\b|\/\.vite\/|^(chrome|devtools|blob|data):/;
/** A script that V8 takes from its cache has lost its block counters, and every branch of it then seems to have run. */
export const COVERAGE_ARGS = ['--js-flags=--no-compilation-cache'];
const SINGLE_SOURCE = /\.(tsx?|jsx|vue|svelte|css|scss|json|svg)$/;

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

export class LineCoverage {
  /** Every probe of the scripts that have loaded so far. */
  readonly known = new Set<Probe>();
  private readonly scripts = new Map<string, Promise<Script>>();

  constructor(private readonly files: WatchedFile[]) {}

  /** In a browser that was started without `COVERAGE_ARGS` the debugger keeps the cache off, at a higher price. */
  async start(cdp: CDPSession, hasArgs = true): Promise<void> {
    if (this.files.length === 0) return;
    if (!hasArgs) await enableDebugger(cdp);
    await cdp.send('Profiler.enable');
    await cdp.send('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  }

  /** The probes that ran since the last call. */
  async take(page: Page, cdp: CDPSession): Promise<Set<Probe>> {
    const ran = new Set<Probe>();
    if (this.files.length === 0) return ran;
    const { result } = await cdp.send('Profiler.takePreciseCoverage');
    for (const { url, scriptId, functions } of result.filter((script) => this.mayHoldChange(script.url))) {
      // Inline scripts share their page's address, and evaluated ones cannot be fetched.
      const isFile =
        /^https?:/.test(url) && url !== page.url() && /\.\w+$/.test(new URL(url).pathname) && !/\.html?$/.test(url);
      const ranges = functions.flatMap((one) => one.ranges);
      const length = ranges[0]?.startOffset === 0 ? ranges[0].endOffset : undefined;
      const { probes } = await this.read(page, url, isFile ? undefined : { cdp, scriptId, length });
      for (const { probe, offset } of probes) {
        const around = ranges.filter((range) => range.startOffset <= offset && offset < range.endOffset);
        const innermost = around.sort((a, b) => a.endOffset - a.startOffset - (b.endOffset - b.startOffset))[0];
        if (innermost?.count) ran.add(probe);
      }
    }
    return ran;
  }

  /** Where in the source a position of a served script lies. */
  async sourceOf(page: Page, url: string, line: number, column: number): Promise<{ source: string; line: number }> {
    const { map } = await this.read(page, url, undefined);
    const original = map && originalPositionFor(map, { line, column: Math.max(column - 1, 0) });
    return original?.source ? { source: original.source, line: original.line } : { source: url, line };
  }

  private mayHoldChange(url: string): boolean {
    if (!url || LIBRARY.test(url)) return false;
    const name = path.posix.basename(url.replace(/\?.*$/, ''));
    return (
      !SINGLE_SOURCE.test(name) || this.files.some(({ file }) => path.posix.basename(file) === decodeURIComponent(name))
    );
  }

  private read(page: Page, url: string, inPage: InPage | undefined): Promise<Script> {
    const key = inPage && /^https?:/.test(url) ? `${url}#${inPage.scriptId}` : url;
    const script = this.scripts.get(key) ?? this.load(page, url, inPage).catch(() => ({ map: undefined, probes: [] }));
    this.scripts.set(key, script);
    return script;
  }

  private async load(page: Page, url: string, inPage: InPage | undefined): Promise<Script> {
    const download = async (address: string): Promise<string> => {
      // A development server for scripts may run beside the one for pages.
      const { origin, hostname } = new URL(address);
      if (origin !== new URL(page.url()).origin && !/^(localhost|127\.0\.0\.1|\[::1\])$/.test(hostname))
        throw new Error('not a script of the app');
      return (await page.request.get(address, { timeout: 10_000, headers: { 'sec-fetch-dest': 'script' } })).text();
    };
    const code = inPage ? await sourceInPage(page, url, inPage) : await download(url);
    const link = /\/\/[#@] sourceMappingURL=(\S+)\s*(\/\/.*\s*)?$/.exec(
      code.slice(code.lastIndexOf('sourceMappingURL=') - 4),
    )?.[1];
    const mapUrl = link && !link.startsWith('data:') ? new URL(link, url).href : url;
    const json =
      link &&
      (link.startsWith('data:')
        ? Buffer.from(link.slice(link.indexOf(',') + 1), 'base64').toString()
        : await download(mapUrl));
    const map = json ? new AnyMap(json, mapUrl) : undefined;
    const probes = map ? this.probesByMap(code, map) : this.probesByText(code);
    for (const { probe } of probes) this.known.add(probe);
    return { map, probes };
  }

  private probesByMap(code: string, map: TraceMap): Script['probes'] {
    const watched = new Map(
      map.resolvedSources.map((source, index) => {
        const content = map.sourcesContent?.[index];
        const sameName = this.files.filter(({ file }) =>
          source.replace(/\?.*$/, '').endsWith(path.posix.basename(file)),
        );
        // Two files may be copies of each other, and then only the path tells them apart.
        const alike = sameName.filter(({ text }) => text === content);
        const isNamed = ({ file }: WatchedFile): boolean => namesFile(decodeURI(source), file);
        return [source, alike.find(isNamed) ?? alike[0] ?? sameName.find(isNamed)];
      }),
    );
    if (![...watched.values()].some(Boolean)) return [];
    const lineStarts = [0, ...[...code.matchAll(/\n/g)].map((match) => match.index + 1)];
    const probes: Script['probes'] = [];
    eachMapping(map, ({ source, originalLine, originalColumn, generatedLine, generatedColumn }) => {
      const file = source ? watched.get(source) : undefined;
      const offset = (lineStarts[generatedLine - 1] ?? 0) + generatedColumn;
      if (!file?.lines.includes(originalLine ?? 0) || !/[\w"'`$]/.test(code[offset] ?? '')) return;
      probes.push({ probe: `${file.file}:${originalLine}:${originalColumn}`, offset });
    });
    return probes;
  }

  /** A script that is served as it was written needs no map. */
  private probesByText(code: string): Script['probes'] {
    return this.files.flatMap(({ file, lines, text }) => {
      const all = text.split('\n');
      return lines.flatMap((line) => {
        const wanted = all[line - 1]?.trim() ?? '';
        const offset = code.indexOf(wanted);
        const isTelling = wanted.length > 11 && offset >= 0 && code.indexOf(wanted, offset + 1) < 0;
        return isTelling ? [{ probe: `${file}:${line}:0`, offset }] : [];
      });
    });
  }
}

/** The debugger slows every load, so it is asked only for what the document does not hold. */
async function sourceInPage(page: Page, url: string, { cdp, scriptId, length }: InPage): Promise<string> {
  if (/^https?:/.test(url)) {
    const inline = await page.evaluate(() => [...document.scripts].map(({ text }) => text));
    return inline.find((text) => text.length === length) ?? '';
  }
  await enableDebugger(cdp);
  return (await cdp.send('Debugger.getScriptSource', { scriptId })).scriptSource;
}

/** It stays on: switching it off would drop the block counters of every script in the page. */
async function enableDebugger(cdp: CDPSession): Promise<void> {
  await cdp.send('Debugger.enable');
  await cdp.send('Debugger.setSkipAllPauses', { skip: true });
}
