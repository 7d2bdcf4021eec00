// Whether a text may stand in a test that will still be run next month.

import { holdsSecret } from '../../src/core/secrets/redact.js';
import { patternOf } from '../../src/core/text/words.js';
import { MARK } from '../../src/page/scenario.js';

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
  return !PASSING.some((pattern) => pattern.test(text)) && !tellsTheTime(text, now) && !holdsSecret(text);
}

/** Two runs within a minute agree about the clock, and two within a day about the date. */
function tellsTheTime(text: string, now: Date): boolean {
  if (!/\d/.test(text)) return false;
  const minutes = [...text.matchAll(/\b\d\d?:(\d\d)\b/g)].map(
    ([, minute]) => (now.getMinutes() - Number(minute) + 60) % 60,
  );
  if (minutes.some((age) => age <= 5)) return true;
  const numbers = text.match(/\d+/g)?.map(Number) ?? [];
  // The page may be in another time zone.
  return [-1, 0, 1].some((offset) => {
    const day = new Date(now.getTime() + offset * 86_400_000);
    const namesMonth = text.includes(day.toLocaleString('en-US', { month: 'short' }));
    const hasYear =
      numbers.includes(day.getFullYear()) ||
      (/\d[/.]\d+[/.]\d/.test(text) && numbers.includes(day.getFullYear() % 100));
    return (
      numbers.includes(day.getDate()) &&
      (namesMonth ? hasYear || !/\d{4}/.test(text) : hasYear && numbers.includes(day.getMonth() + 1))
    );
  });
}
