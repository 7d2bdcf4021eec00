// Finds where the function around a changed line is used: a handler is often far from the control that calls it.
import type { Outline } from './outline.js';
import { escapeRegExp } from './text.js';

const DEFINITION =
  /\bfunction\s+([\w$]+)|\b(?:const|let)\s+([\w$]+)\s*(?::[^=]+)?=\s*(?:async\b|function\b|\(|[\w$]+\s*=>|useCallback\b)|^\s*(?:async\s+)?(?!(?:if|for|while|switch|catch)\b)([\w$]+)\s*\([^()]*\)\s*(?::[^={]+)?\{/;
const MOST_LINES = 20;
const FARTHEST = 80;

/** The other lines that name the function around each of `lines`. */
export function callersOf({ live }: Outline, lines: number[]): number[] {
  const definitions = new Map(lines.slice(0, MOST_LINES).flatMap((line) => functionAround(live, line)));
  return [...definitions].flatMap(([name, defined]) => {
    const mention = new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`);
    return live.flatMap((text, index) => (index + 1 !== defined && mention.test(text) ? [index + 1] : []));
  });
}

/** By indentation, which holds for scripts inside markup too. A component's name has a capital, and tells nothing. */
function functionAround(all: string[], line: number): [name: string, line: number][] {
  let depth = Infinity;
  for (let at = line; at > Math.max(line - FARTHEST, 0); at--) {
    const text = (all[at - 1] ?? '').slice(0, 300);
    const indent = text.search(/\S/);
    if (indent < 0 || indent >= depth) continue;
    depth = indent;
    const name = DEFINITION.exec(text)?.slice(1).find(Boolean);
    if (name) return /^[A-Z]/.test(name) ? [] : [[name, at]];
  }
  return [];
}
