// From a script as it runs to the app's source. Coverage of changed lines, the coverage map and stack frames share it.
import { AnyMap, type TraceMap } from '@jridgewell/trace-mapping';

const DOWNLOAD_MS = 10_000;

/** The map that a script names, inline or beside it. `read` gives the text at an address, or refuses it. */
export async function loadSourceMap(
  link: string,
  scriptUrl: string,
  read: (address: string) => Promise<string>,
): Promise<TraceMap> {
  if (link.startsWith('data:')) return new AnyMap(textOfDataUrl(link), scriptUrl);
  const address = new URL(link, scriptUrl).href;
  return new AnyMap(await read(address), address);
}

function textOfDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  return url.endsWith(';base64', comma) ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

/** Only comments may follow it, such as the `sourceURL` of an evaluated module. Anywhere else it is in a string. */
export function sourceMapLinkIn(code: string): string | undefined {
  const start = code.lastIndexOf('sourceMappingURL=') - '//# '.length;
  const [first = '', ...rest] = start < 0 ? [] : code.slice(start).split('\n');
  const isLast = rest.every((line) => /^\s*(\/\/|$)/.test(line));
  return isLast ? /^\/\/[#@] sourceMappingURL=(\S+)\s*(\/\/.*)?$/.exec(first)?.[1] : undefined;
}

/** Fetches straight from this process, so that no step or evidence of a test shows it. */
export function readerBeside(scriptUrl: string, timeoutMs = DOWNLOAD_MS): (address: string) => Promise<string> {
  return async (address) => {
    // A page must not be able to send this process to another host.
    if (new URL(address).origin !== new URL(scriptUrl).origin) throw new Error(`${address} is on another host`);
    const response = await fetch(address, { redirect: 'error', signal: AbortSignal.timeout(timeoutMs) });
    if (!response.ok) throw new Error(`${address} answers ${response.status}`);
    return response.text();
  };
}
