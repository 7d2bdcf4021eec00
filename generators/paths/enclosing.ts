// What a changed line lies inside: conditions, panels and functions. Their names are those of the controls that lead to it.

const LONGEST_FILE = 20_000;
const MOST_LINES = 200;
const NEAREST_GUARDS = 15;
const LEAVES = /\b(return|throw|raise|continue)\b/;
const CLOSES_A_HEAD = /^\s*(\/?>|[)}\]].*[({[>])\s*$/;
const NAMES_A_STATE =
  /\b(v-(else-)?if|v-show|ngIf|if|case|when|function|const|def)\b|&&|\?\s*\(?\s*$|\b(value|name|title|label|tab|key|id)=/;

const depthOf = (line: string): number => line.search(/\S/);

/** Read from the indentation, so it works alike in every language and template. `lines` count from 1. */
export function enclosingLines(source: string, lines: number[]): string[] {
  const all = source.split('\n').slice(0, LONGEST_FILE);
  const found = new Set(
    lines.slice(0, MOST_LINES).flatMap((line) => linesAround(all, line).map((at) => all[at - 1] ?? '')),
  );
  return [...found]
    .map((text) => text.replace(/\bclass(Name)?=("[^"]*"|'[^']*')/g, '').trim())
    .filter((text) => NAMES_A_STATE.test(text));
}

/** The numbers of the lines that decide whether a line runs: those around it, then the `if`s just before it that may leave. */
export function guardingLines(all: string[], line: number): number[] {
  const earlier: number[] = [];
  const depth = depthOf(all[line - 1] ?? '');
  for (let at = line - 1; depth > 0 && at > Math.max(line - NEAREST_GUARDS, 0); at--) {
    const text = all[at - 1] ?? '';
    if (depthOf(text) === 0) break;
    if (depthOf(text) <= depth && /^\s*if\b/.test(text) && LEAVES.test(`${text} ${all[at] ?? ''}`)) earlier.push(at);
  }
  return [...new Set([...linesAround(all, line), ...earlier])];
}

/** Their numbers, from the innermost outwards. */
function linesAround(all: string[], line: number): number[] {
  const found: number[] = [];
  let depth = depthOf(all[line - 1] ?? '');
  // The head of a tag or a call may run over several lines, and ends on one as deep as its first.
  let isInHead = false;
  for (let at = line - 2; at >= 0 && (depth > 0 || isInHead); at--) {
    const text = all[at] ?? '';
    const own = depthOf(text);
    if (own < 0 || (!isInHead && own >= depth)) continue;
    found.push(at + 1);
    if (own > depth) continue;
    depth = own;
    isInHead = CLOSES_A_HEAD.test(text);
  }
  return found;
}
