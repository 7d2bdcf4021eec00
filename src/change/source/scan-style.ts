// Scans CSS and its dialects for rules and declarations.
import { commentsIn, emptyScan, type SourcePiece, type SourceScan } from './scan.js';
import { blank, squeeze } from './text.js';

interface OpenRule {
  start: number;
  selectors: string[];
}

const MAX_SELECTORS = 100;
/** Each `& + &` doubles a selector, so nesting without bound would fill the memory. */
const LONGEST_PARENT = 500;

/** Nested selectors written out in full. An at-rule passes its parent's on. */
function nest(prelude: string, parents: string[]): string[] {
  if (prelude.startsWith('@') || /^(from|to|[\d.%, ]+)$/.test(prelude)) return parents;
  const plain = prelude.replace(/:(?:global|deep)\(([^()]*)\)/g, '$1');
  const own = (plain.match(/(?:\([^()]*\)|\[[^\]]*\]|[^,])+/g) ?? []).map((selector) => selector.trim());
  if (parents.length === 0) return own;
  return parents
    .filter((parent) => parent.length <= LONGEST_PARENT)
    .flatMap((parent) =>
      own
        .slice(0, MAX_SELECTORS)
        .map((selector) => (selector.includes('&') ? selector.replaceAll('&', parent) : `${parent} ${selector}`)),
    )
    .slice(0, MAX_SELECTORS);
}

export function scanStyle(file: string, text: string): SourceScan {
  const comments = commentsIn(file, text);
  const pieces: SourcePiece[] = [];
  const open: OpenRule[] = [];
  const statements =
    /((?:"[^"\n]*"|'[^'\n]*'|url\([^()]*\)|#\{[^{}]*\}|[^{};\s])(?:"[^"\n]*"|'[^'\n]*'|url\([^()]*\)|#\{[^{}]*\}|[^{};])*)?([{};]|$)/g;
  for (const match of blank(text, comments).matchAll(statements)) {
    const statement = match[1]?.trimEnd() ?? '';
    const span = { start: match.index, end: match.index + statement.length };
    if (match[2] === '{')
      open.push({ start: span.start, selectors: nest(squeeze(statement), open.at(-1)?.selectors ?? []) });
    if (statement) {
      pieces.push({ ...span, role: 'style', text: statement });
      const content = /^content\s*:\s*(['"])(.+)\1$/.exec(statement)?.[2];
      if (content) pieces.push({ ...span, role: 'text', text: content });
      // A changed @media line changes every rule inside it, so those take their selectors back to that line.
      const outer = match[2] === '{' ? open.at(-2) : undefined;
      for (const selector of open.at(-1)?.selectors ?? []) {
        pieces.push({ ...span, role: 'selector', text: selector });
        if (outer?.selectors.length === 0)
          pieces.push({ start: outer.start, end: outer.start + 1, role: 'selector', text: selector });
      }
    }
    if (match[2] === '}') open.pop();
  }
  return { ...emptyScan(), comments, pieces };
}
