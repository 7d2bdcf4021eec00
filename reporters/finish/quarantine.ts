// Tests that the user knows to be flaky. Until their date they run and are reported, and decide nothing.
import type { Settings } from '../../src/project/settings.js';
import { type TestRecord, titleOf } from '../record/record.js';

const MOST_SUGGESTED = 3;

export class Quarantine {
  private readonly today = new Date().toISOString().slice(0, 10);

  constructor(private readonly entries: Settings['quarantine']) {}

  /** The last day of its quarantine, while that lasts. */
  until(test: TestRecord): string | undefined {
    return this.entries.find((entry) => entry.until >= this.today && names(entry.test, test))?.until;
  }

  /** `wasFlaky` tells of earlier runs. */
  notesOn(tests: TestRecord[], wasFlaky: (test: TestRecord) => boolean): string[] {
    const red = tests.filter(({ outcome }) => outcome === 'failed' || outcome === 'flaky');
    const ended = this.entries.filter(
      (entry) => entry.until < this.today && red.some((test) => names(entry.test, test)),
    );
    const candidates = red.filter((test) => wasFlaky(test) && !this.entries.some((entry) => names(entry.test, test)));
    const notes = [
      ...red.flatMap((test) =>
        this.until(test)
          ? [`"${titleOf(test)}" is quarantined until ${this.until(test)}, and does not decide the verdict.`]
          : [],
      ),
      ...ended.map(({ test, until }) => `The quarantine of "${test}" ended on ${until}.`),
      ...candidates
        .slice(0, MOST_SUGGESTED)
        .map(
          (test) =>
            `"${titleOf(test)}" was flaky in an earlier run too. "quarantine" in .pr-test.yml sets it aside until a date.`,
        ),
    ];
    return [...new Set(notes)];
  }
}

/** By its whole title, its last part, its file, or both. Never by a piece, which would take in others. */
function names(given: string, test: TestRecord): boolean {
  const titles = [titleOf(test), test.titles.at(-1)];
  return [test.file, ...titles, ...titles.map((title) => `${test.file} › ${title}`)].includes(
    given.replaceAll(' > ', ' › '),
  );
}
