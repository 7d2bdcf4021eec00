// A Selector as Playwright source text. Whatever a page said stays inside a string.
import { type Part, type Selector, UNIQUE } from './scenario.js';

export const METHODS: Record<Part['by'], string> = {
  role: 'getByRole',
  label: 'getByLabel',
  placeholder: 'getByPlaceholder',
  text: 'getByText',
  title: 'getByTitle',
  'test-id': 'getByTestId',
  css: 'locator',
  frame: 'frameLocator',
};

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
  const options = (given: Record<string, string | boolean | undefined>): string => {
    const set = Object.entries(given).filter(([, value]) => value);
    return set.map(([key, value]) => `${key}: ${typeof value === 'string' ? stringCode(value) : value}`).join(', ');
  };
  const calls = selector.map(({ by, value, name, exact, hasText, visible, nth }) => {
    const [own, filter] = [options({ name, exact }), options({ hasText, visible })];
    const position = nth === undefined ? '' : nth === 0 ? '.first()' : nth === -1 ? '.last()' : `.nth(${nth})`;
    return `${METHODS[by]}(${stringCode(value)}${own && `, { ${own} }`})${filter && `.filter({ ${filter} })`}${position}`;
  });
  return calls.join('.');
}
