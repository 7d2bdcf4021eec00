// Which changed lines ran, in the browser and in Node's servers, from V8's block coverage.

import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { originalPositionFor } from '@jridgewell/trace-mapping';
import type { CDPSession, Page } from '@playwright/test';
import {
  type CoveragePoint,
  type LocatedScript,
  namesFile,
  placeOf,
  scriptOf,
  type WatchedFile,
} from './locate-lines.js';
import { type CountedRange, LIBRARY_SCRIPT, pointsThatRan, ScriptReadings, startCounting } from './v8.js';

export { type CoveragePoint, namesFile, placeOf, type WatchedFile };

export interface CountingServer {
  take(): Promise<{ url: string; scriptId: string; functions: { ranges: CountedRange[] }[] }[]>;
  sourceOf(scriptId: string): Promise<string>;
}

/** A script that has no address of its own. */
interface ScriptInPage {
  cdp: CDPSession;
  scriptId: string;
  length: number | undefined;
}

const NO_SCRIPT: LocatedScript = { map: undefined, points: [] };
/** A script that V8 takes from its cache has lost its block counters, and every branch of it then seems to have run. */
export const COVERAGE_ARGS = ['--js-flags=--no-compilation-cache'];
const SINGLE_SOURCE = /\.(tsx?|jsx|vue|svelte|css|scss|json|svg)$/;

export class LineCoverage {
  /** Every point of the scripts that have loaded so far. */
  readonly known = new Set<CoveragePoint>();
  /** Those that a server has run, whoever asked it. */
  readonly ranOnServer = new Set<CoveragePoint>();
  /** The files that a browser has loaded. */
  readonly inBrowser = new Set<string>();
  private readonly serverScripts = new WeakMap<CountingServer, Map<string, LocatedScript>>();
  private readonly scripts = new Map<string, Promise<LocatedScript>>();
  private readonly readings = new WeakMap<LocatedScript, ScriptReadings>();

  constructor(private readonly files: WatchedFile[]) {}

  /** In a browser that was started without `COVERAGE_ARGS` the debugger keeps the cache off, at a higher price. */
  async start(cdp: CDPSession, hasArgs = true): Promise<void> {
    if (this.files.length === 0) return;
    if (!hasArgs) await enableDebugger(cdp);
    await startCounting(cdp, 'blocks');
  }

  /** The points that ran since the last call. */
  async take(page: Page, cdp: CDPSession): Promise<Set<CoveragePoint>> {
    const ran = new Set<CoveragePoint>();
    if (this.files.length === 0) return ran;
    const { result } = await cdp.send('Profiler.takePreciseCoverage');
    for (const { url, scriptId, functions } of result.filter((script) => this.mayHoldChange(script.url))) {
      // Inline scripts share their page's address, and evaluated ones cannot be fetched.
      const isFile =
        /^https?:/.test(url) && url !== page.url() && /\.\w+$/.test(new URL(url).pathname) && !/\.html?$/.test(url);
      const top = functions[0]?.ranges[0];
      const length = top?.startOffset === 0 ? top.endOffset : undefined;
      const script = await this.read(page, url, isFile ? undefined : { cdp, scriptId, length });
      for (const point of this.ranIn(script, functions)) ran.add(point);
    }
    return ran;
  }

  /** The points that these servers ran since the last call. */
  async takeFrom(servers: CountingServer[]): Promise<CoveragePoint[]> {
    const ran: CoveragePoint[] = [];
    for (const server of servers) {
      const scripts = this.serverScripts.get(server) ?? new Map<string, LocatedScript>();
      this.serverScripts.set(server, scripts);
      for (const { url, scriptId, functions } of (await server.take()).filter((one) => this.mayHoldChange(one.url))) {
        const script = scripts.get(scriptId) ?? (await this.loadFrom(server, scriptId, url).catch(() => NO_SCRIPT));
        scripts.set(scriptId, script);
        ran.push(...this.ranIn(script, functions).filter((point) => this.known.has(point)));
      }
    }
    for (const point of ran) this.ranOnServer.add(point);
    return ran;
  }

  /** Where in the source a position of a served script lies. */
  async sourceOf(page: Page, url: string, line: number, column: number): Promise<{ source: string; line: number }> {
    const { map } = await this.read(page, url, undefined);
    const original = map && originalPositionFor(map, { line, column: Math.max(column - 1, 0) });
    return original?.source ? { source: original.source, line: original.line } : { source: url, line };
  }

  private ranIn(script: LocatedScript, functions: { ranges: CountedRange[] }[]): CoveragePoint[] {
    if (script.points.length === 0) return [];
    const readings = this.readings.get(script) ?? new ScriptReadings();
    this.readings.set(script, readings);
    return pointsThatRan(script.points, readings.rangesOf(functions)).map(({ point }) => point);
  }

  private mayHoldChange(url: string): boolean {
    if (!url || LIBRARY_SCRIPT.test(url)) return false;
    const name = path.posix.basename(url.replace(/\?.*$/, ''));
    return (
      !SINGLE_SOURCE.test(name) || this.files.some(({ file }) => path.posix.basename(file) === decodeURIComponent(name))
    );
  }

  private read(page: Page, url: string, inPage: ScriptInPage | undefined): Promise<LocatedScript> {
    const key = inPage && /^https?:/.test(url) ? `${url}#${inPage.scriptId}` : url;
    const script = this.scripts.get(key) ?? this.load(page, url, inPage).catch(() => NO_SCRIPT);
    this.scripts.set(key, script);
    return script;
  }

  private async load(page: Page, url: string, inPage: ScriptInPage | undefined): Promise<LocatedScript> {
    const download = async (address: string): Promise<string> => {
      // A development server for scripts may run beside the one for pages.
      const { origin, hostname } = new URL(address);
      if (origin !== new URL(page.url()).origin && !/^(localhost|127\.0\.0\.1|\[::1\])$/.test(hostname))
        throw new Error('not a script of the app');
      return (await page.request.get(address, { timeout: 10_000, headers: { 'sec-fetch-dest': 'script' } })).text();
    };
    const code = inPage ? await sourceInPage(page, url, inPage) : await download(url);
    const script = await scriptOf(code, url, this.files, download);
    for (const file of new Set(script.points.map(({ point }) => placeOf(point).file))) {
      // A server's copy of a component has other points, in handlers that it never calls.
      if (!this.inBrowser.has(file))
        for (const point of this.known) if (placeOf(point).file === file) this.known.delete(point);
      this.inBrowser.add(file);
    }
    for (const { point } of script.points) this.known.add(point);
    return script;
  }

  private async loadFrom(server: CountingServer, scriptId: string, given: string): Promise<LocatedScript> {
    const url = path.isAbsolute(given) ? pathToFileURL(given).href : given;
    const files = this.files.filter(({ isBrowsers }) => !isBrowsers);
    const script = await scriptOf(await server.sourceOf(scriptId), url, files, (map) => readFile(new URL(map), 'utf8'));
    for (const { point } of script.points) if (!this.inBrowser.has(placeOf(point).file)) this.known.add(point);
    return script;
  }
}

/** The debugger slows every load, so it is asked only for what the document does not hold. */
async function sourceInPage(page: Page, url: string, { cdp, scriptId, length }: ScriptInPage): Promise<string> {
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
