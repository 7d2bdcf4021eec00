// Which changed lines ran, in the browser and in Node's servers, from V8's block coverage.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { originalPositionFor } from '@jridgewell/trace-mapping';
import type { CDPSession, Page } from '@playwright/test';
import {
  LIBRARY,
  namesFile,
  type Probe,
  placeOf,
  probesThatRan,
  type Range,
  type Script,
  scriptOf,
  type WatchedFile,
} from './locate-lines.js';

export { namesFile, type Probe, placeOf, type WatchedFile };

export interface CountingServer {
  take(): Promise<{ url: string; scriptId: string; functions: { ranges: Range[] }[] }[]>;
  sourceOf(scriptId: string): Promise<string>;
}

/** A script that has no address of its own. */
interface InPage {
  cdp: CDPSession;
  scriptId: string;
  length: number | undefined;
}

const NO_SCRIPT: Script = { map: undefined, probes: [] };
/** A script that V8 takes from its cache has lost its block counters, and every branch of it then seems to have run. */
export const COVERAGE_ARGS = ['--js-flags=--no-compilation-cache'];
const SINGLE_SOURCE = /\.(tsx?|jsx|vue|svelte|css|scss|json|svg)$/;

export class LineCoverage {
  /** Every probe of the scripts that have loaded so far. */
  readonly known = new Set<Probe>();
  /** Those that a server has run, whoever asked it. */
  readonly ranOnServer = new Set<Probe>();
  /** The files that a browser has loaded. */
  readonly inBrowser = new Set<string>();
  private readonly serverScripts = new WeakMap<CountingServer, Map<string, Script>>();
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
      const script = await this.read(page, url, isFile ? undefined : { cdp, scriptId, length });
      for (const probe of probesThatRan(script, ranges)) ran.add(probe);
    }
    return ran;
  }

  /** The probes that these servers ran since the last call. */
  async takeFrom(servers: CountingServer[]): Promise<Probe[]> {
    const ran: Probe[] = [];
    for (const server of servers) {
      const scripts = this.serverScripts.get(server) ?? new Map<string, Script>();
      this.serverScripts.set(server, scripts);
      for (const { url, scriptId, functions } of (await server.take()).filter((one) => this.mayHoldChange(one.url))) {
        const script = scripts.get(scriptId) ?? (await this.loadFrom(server, scriptId, url).catch(() => NO_SCRIPT));
        scripts.set(scriptId, script);
        const ranges = functions.flatMap((one) => one.ranges);
        ran.push(...probesThatRan(script, ranges).filter((probe) => this.known.has(probe)));
      }
    }
    for (const probe of ran) this.ranOnServer.add(probe);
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
    const script = this.scripts.get(key) ?? this.load(page, url, inPage).catch(() => NO_SCRIPT);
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
    const script = await scriptOf(code, url, this.files, download);
    for (const file of new Set(script.probes.map(({ probe }) => placeOf(probe).file))) {
      // A server's copy of a component has other probes, in handlers that it never calls.
      if (!this.inBrowser.has(file))
        for (const probe of this.known) if (placeOf(probe).file === file) this.known.delete(probe);
      this.inBrowser.add(file);
    }
    for (const { probe } of script.probes) this.known.add(probe);
    return script;
  }

  private async loadFrom(server: CountingServer, scriptId: string, given: string): Promise<Script> {
    const url = path.isAbsolute(given) ? pathToFileURL(given).href : given;
    const files = this.files.filter(({ isBrowsers }) => !isBrowsers);
    const script = await scriptOf(await server.sourceOf(scriptId), url, files, (map) => readFile(new URL(map), 'utf8'));
    for (const { probe } of script.probes) if (!this.inBrowser.has(placeOf(probe).file)) this.known.add(probe);
    return script;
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
