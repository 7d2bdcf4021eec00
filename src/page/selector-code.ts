// A Selector as Playwright source text. Whatever a page said stays inside a string.
import { callsFor, printCalls } from './locator-calls.js';
import { type Selector, UNIQUE } from './scenario.js';

/** A JavaScript string. `UNIQUE` becomes the variable `unique`. */
export function stringCode(text: string): string {
  const escaped = (piece: string, quote: string): string =>
    piece
      .replaceAll('\\', '\\\\')
      .replaceAll(quote, `\\${quote}`)
      .replaceAll('\n', '\\n')
      .replace(/[\p{C}\u2028\u2029\u00a0]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  if (text === UNIQUE) return 'unique';
  if (text.includes(UNIQUE)) {
    const pieces = text.split(UNIQUE).map((piece) => escaped(piece, '`').replaceAll('${', '\\${'));
    return `\`${pieces.join(`\${unique}`)}\``;
  }
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return quote + escaped(text, quote) + quote;
}

/** The calls without their receiver: `getByRole('row', { name: 'Lamp' }).getByRole('button')`. */
export function selectorCode(selector: Selector): string {
  return printCalls(callsFor(selector), stringCode);
}
