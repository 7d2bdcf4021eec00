// Reads .pr-test.yml however it was saved, and keeps YAML from changing what was typed.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { type Document, isMap, isScalar } from 'yaml';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { readText } from '../core/system/files.js';

const LONGEST = 1_000_000;
const MISNAMED = ['.pr-test.yaml', 'pr-test.yml', '.pr-test.yml.txt'];
const SWITCHES: Record<string, boolean> = { yes: true, on: true, true: true, no: false, off: false, false: false };

export function readSettingsText(file: string): string {
  const name = path.basename(file);
  const text = readText(file);
  const misnamed = text === undefined && MISNAMED.find((other) => existsSync(path.join(file, '..', other)));
  if (misnamed) throw new ProctorError(`proctor does not read ${misnamed}.`, `Rename it to ${name}.`);
  if (text === undefined) return '';
  if (text.length > LONGEST) throw new ProctorError(`${name} is larger than 1 MB.`, 'Keep only settings in it.');
  // Text that was pasted from a web page is indented with no-break spaces.
  const plain = text
    .replace(/\r\n?/g, '\n')
    .replace(/^[ \u00a0]*(?:-[ \u00a0]+)?(?:[\w-]+:[ \u00a0]*)?/gm, (lead) => lead.replaceAll('\u00a0', ' '));
  const garbled = plain.split('\n').findIndex((line) => line.replace(/(^|\s)#.*/, '').includes('\uFFFD'));
  if (garbled >= 0)
    throw new ProctorError(`${name}:${garbled + 1}: this line is not UTF-8.`, 'Save the file as UTF-8.');
  return plain;
}

/**
 * YAML reads `PIN: 0123` as 123 and `VERSION: 1.10` as 1.1, but a variable is text. A switch or a number that is written
 * as `no` or `"60"` can mean only one thing. `defaults` tells which keys are switches.
 */
export function readAsTyped(document: Document, defaults: Record<string, unknown>, name: string): void {
  try {
    document.toJS();
  } catch (error) {
    // An alias that leads nowhere, or so many that they would fill the memory.
    throw new ProctorError(`${name}: ${messageOf(error)}.`, 'Put a value that begins with * in quotes.');
  }
  for (const { key, value } of isMap(document.contents) ? document.contents.items : []) {
    if (String(key).endsWith('_env') && isMap(value)) {
      for (const { value: one } of value.items) if (isScalar(one)) one.value = one.source ?? one.value;
    } else if (isScalar(value) && typeof value.value === 'string') {
      const text = value.value.toLowerCase();
      if (typeof defaults[String(key)] === 'boolean' && Object.hasOwn(SWITCHES, text)) value.value = SWITCHES[text];
      if (String(key).endsWith('_seconds') && /^\d+$/.test(text)) value.value = Number(text);
    }
  }
}
