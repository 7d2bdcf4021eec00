// Playwright takes " (" in a stack frame for the end of a function's name, so in "app (2)/a.spec.ts" it finds "2)/a.spec.ts".
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Location, TestError } from '@playwright/test/reporter';

/** Where the error was thrown, with the whole of its path. The JSON report keeps the stack in the message. */
export function locationOf({ location, stack, message }: TestError): Location | undefined {
  if (!location || path.isAbsolute(location.file)) return location;
  const frames = stripVTControlCharacters(stack ?? message ?? '').matchAll(/^ +at (?:async )?(.+):\d+:\d+\)?$/gm);
  const file = [...frames]
    .map(([, one = '']) => one)
    .find((one) => path.isAbsolute(one) && one.endsWith(location.file));
  return file ? { ...location, file } : location;
}
