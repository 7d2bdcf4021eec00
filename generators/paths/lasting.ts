// Whether a text may stand in a test that will still be run next month.

import { holdsSecret } from '../../src/core/secrets/redact.js';
import { patternOf } from '../../src/core/text/words.js';
import { MARK } from '../../src/page/scenario.js';
import { tellsDateNear, tellsTheClock, tellsTimeAgo, tellsTimeAhead } from './dates.js';

/** Sample data is mostly dated from the day on which it is made. */
export const SAMPLE_DAYS = 31;
const PASSING = [
  /\b[0-9a-f]{8}-[0-9a-f]{4}-/i,
  /\b(?=\w*\d)(?=\w*[a-f])[0-9a-f]{7,}\b/,
  /\b1[6-9]\d{8}(\d{3})?\b/,
  patternOf('ago'),
  // What an earlier path of this run saved.
  new RegExp(`${MARK}[0-9a-z]{8}`, 'i'),
  /x{16}/,
  /\blocalhost:\d|\b127\.0\.0\.1:\d/,
];

export function isLasting(text: string, now = new Date()): boolean {
  return isComparable(text, now) && !tellsTimeAhead(text) && !tellsDateNear(text, now, SAMPLE_DAYS);
}

/** Whether a text that differs between two runs of one day differs by the code's doing, and may be shown. */
export function isComparable(text: string, now = new Date()): boolean {
  if (PASSING.some((pattern) => pattern.test(text)) || holdsSecret(text)) return false;
  // The page may be in another time zone.
  return !tellsTimeAgo(text) && !tellsTheClock(text, now) && !tellsDateNear(text, now, 1);
}
