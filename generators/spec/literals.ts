// Values as JavaScript source. Whatever they hold stays data.

import { oneLine } from '../../src/core/text/plain-text.js';
import { UNIQUE, UNIQUE_LENGTH } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';

export function listCode(texts: string[]): string {
  return `[${texts.map(stringCode).join(', ')}]`;
}

export function jsonCode(value: unknown): string {
  if (typeof value === 'string') return stringCode(value);
  if (Array.isArray(value)) return `[${value.map(jsonCode).join(', ')}]`;
  if (!value || typeof value !== 'object') return String(value);
  const keyCode = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : `[${stringCode(key)}]`);
  const entries = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => `${keyCode(key)}: ${jsonCode(field)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** Padding up to a limit reads better as its length. */
export function valueCode(value: string): string {
  const start = /^(.*?)x{12,}$/.exec(value)?.[1];
  const { length } = value.replaceAll(UNIQUE, 'x'.repeat(UNIQUE_LENGTH));
  return start === undefined ? stringCode(value) : `${stringCode(start)}.padEnd(${length}, 'x')`;
}

export function patternCode({ pattern, ignoreCase }: { pattern: string; ignoreCase?: boolean }): string {
  const flags = ignoreCase ? 'i' : '';
  const isPlain = !/[\p{C}\u2028\u2029]/u.test(pattern);
  return isPlain ? String(new RegExp(pattern, flags)) : `new RegExp(${stringCode(pattern)}${flags && `, '${flags}'`})`;
}

export function commentCode(text: string): string {
  return `// ${oneLine(text.replaceAll(UNIQUE, '…'), 400)}`;
}
