// The regular expression for a value that is compared in some way.
import { escapeRegExp } from '../../../src/change/source/text.js';
import type { Comparison } from './intent.js';

/** `matches` takes the value for a regular expression, with or without its slashes. */
export function patternOf(value: string, how: Comparison): string {
  if (how !== 'matches')
    return `${/equals|starts/.test(how) ? '^' : ''}${escapeRegExp(value)}${/equals|ends/.test(how) ? '$' : ''}`;
  const source = /^\/(.+)\/[gimsu]*$/.exec(value)?.[1] ?? value;
  try {
    return new RegExp(source).source;
  } catch {
    return escapeRegExp(value);
  }
}
