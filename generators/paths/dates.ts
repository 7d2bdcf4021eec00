// Whether a text depends on the day, in any language that `Intl` knows well. No month or phrase is listed here.

const LANGUAGES = 'en de fr es it pt nl sv da nb fi pl cs hu ro el tr ru uk ar he hi th vi id ja ko zh'.split(' ');
const UNITS = ['second', 'minute', 'hour', 'day', 'week', 'month', 'year'] as const;
/** Enough numbers to meet each plural form. Some languages have a word for one or two, and no digit. */
const AMOUNTS = [1, 2, 3, 5, 11, 21];
const DAY_MS = 86_400_000;

let monthNames: string[][] | undefined;
let distances: { past: RegExp; future: RegExp } | undefined;

/** The Arabic and Persian zeros end in hex 0, and the Devanagari one in 6. */
function inLatinDigits(text: string): string {
  return text.replace(/[٠-٩۰-۹]|([०-९])/g, (digit, isIndic) => String((digit.charCodeAt(0) % 16) - (isIndic ? 6 : 0)));
}

/** "vor 4 Tagen", "3日前". */
export function tellsTimeAgo(text: string): boolean {
  return distancePatterns().past.test(inLatinDigits(text));
}

/** "in 3 Tagen". It may as well be a fixed promise, such as a time of delivery. */
export function tellsTimeAhead(text: string): boolean {
  return distancePatterns().future.test(inLatinDigits(text));
}

/** A time of day in the last few minutes. */
export function tellsTheClock(text: string, now: Date): boolean {
  const minutes = [...inLatinDigits(text).matchAll(/\b\d\d?:(\d\d)\b/g)].map(([, minute]) => Number(minute));
  return minutes.some((minute) => (now.getMinutes() - minute + 60) % 60 <= 5);
}

/** A date at most so many days from today. */
export function tellsDateNear(given: string, now: Date, days: number): boolean {
  const text = inLatinDigits(given).toLowerCase();
  if (!/\d/.test(text)) return false;
  const numbers = text.match(/\d+/g)?.map(Number) ?? [];
  const words = new Set([...(text.match(/[\p{L}\p{M}]+/gu) ?? []), ...(text.match(/\d+[月월]/g) ?? [])]);
  const inFigures = /\d([./-] ?)\d+\1\d/.test(text);
  for (let offset = -days; offset <= days; offset++) {
    const day = new Date(now.getTime() + offset * DAY_MS);
    if (!numbers.includes(day.getDate())) continue;
    const hasYear = numbers.includes(day.getFullYear()) || (inFigures && numbers.includes(day.getFullYear() % 100));
    const isNamed = namesOfMonths()[day.getMonth()]?.some((name) => words.has(name));
    if (isNamed ? hasYear || !/\d{4}/.test(text) : inFigures && hasYear && numbers.includes(day.getMonth() + 1))
      return true;
  }
  return false;
}

function namesOfMonths(): string[][] {
  if (monthNames) return monthNames;
  const formats = LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).map(
      (month) => new Intl.DateTimeFormat(language, { month, day: 'numeric', calendar: 'gregory' }),
    ),
  );
  monthNames = Array.from({ length: 12 }, (_, month) => [
    `${month + 1}月`,
    `${month + 1}월`,
    ...formats.flatMap((format) => {
      const name = format.formatToParts(new Date(2000, month, 15)).find(({ type }) => type === 'month')?.value ?? '';
      return /\d/.test(name) ? [] : (name.toLowerCase().match(/[\p{L}\p{M}]{3,}/gu) ?? []);
    }),
  ]);
  return monthNames;
}

function distancePatterns(): { past: RegExp; future: RegExp } {
  if (distances) return distances;
  const formats = LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).map((style) => new Intl.RelativeTimeFormat(language, { style })),
  );
  const patternFor = (sign: number): RegExp => {
    const phrases = formats
      .flatMap((format) => UNITS.flatMap((unit) => AMOUNTS.map((amount) => format.format(sign * amount, unit))))
      .map((phrase) =>
        inLatinDigits(phrase)
          .replace(/[.*+?()]/g, '\\$&')
          .replace(/\d+/, '\\d+ ?')
          .replace(/ \?\s|\s(?!\?)/g, '\\s?'),
      );
    return new RegExp(`(?<![a-z])(?:${[...new Set(phrases)].join('|')})(?![a-z])`, 'i');
  };
  distances = { past: patternFor(-1), future: patternFor(1) };
  return distances;
}
