// Reads a locator back from the text that Playwright prints for it in errors and step titles.
import type { LocatorCall } from './locator-calls.js';

const TOKEN = /'(?:\\.|[^'\\])*'|\/(?:\\.|[^/\\])+\/[a-z]*|-?\w+|\S/g;
const DEEPEST = 20;

/** A locator among the arguments, as under `has`, becomes its own list of calls. Text that is cut off gives what it holds. */
export function parseLocator(text: string): LocatorCall[] {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const startsCall = (): boolean => /^\w+$/.test(tokens[at] ?? '') && tokens[at + 1] === '(';
  const listUpTo = <T>(end: string, item: () => T): T[] => {
    const items: T[] = [];
    while (at < tokens.length && !take(end)) if (!take(',')) items.push(item());
    return items;
  };
  const calls = (depth: number): LocatorCall[] => {
    const found: LocatorCall[] = [];
    while (startsCall()) {
      const method = tokens[at] as string;
      at += 2;
      found.push({ method, args: listUpTo(')', () => value(depth + 1)) });
      if (!take('.')) break;
    }
    return found;
  };
  const entry = (depth: number): [string, unknown] => [
    tokens[at++] as string,
    take(':') ? value(depth + 1) : undefined,
  ];
  const value = (depth: number): unknown => {
    if (depth < DEEPEST && startsCall()) return calls(depth);
    if (depth < DEEPEST && take('{')) return Object.fromEntries(listUpTo('}', () => entry(depth)));
    return literalOf(tokens[at++] ?? '');
  };
  while (at < tokens.length && !startsCall()) at++;
  return calls(0);
}

function literalOf(token: string): unknown {
  if (/^'.*'$/s.test(token)) return token.slice(1, -1).replace(/\\(.)/g, (_, mark) => (mark === 'n' ? '\n' : mark));
  if (token === 'true' || token === 'false') return token === 'true';
  if (/^-?\d+$/.test(token)) return Number(token);
  const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(token) ?? [];
  try {
    return source === undefined ? undefined : new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
