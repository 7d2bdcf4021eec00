// Runs red tests with some edits reverted, and remembers each outcome so that no trial is paid for twice.
import path from 'node:path';
import type { Change } from '../change/change.js';
import type { Item } from '../core/runs/results.js';
import { readText } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { count, firstLine } from '../core/text/plain-text.js';
import type { Project } from '../project/project.js';
import type { Outcome } from '../suite/outcomes.js';
import { sharesState } from '../suite/source/run-order.js';
import { type Piece, reverting } from './pieces.js';
import type { TryOut } from './scratch-copy.js';

const MOST_TRIALS = 32;
const SHORTEST_TIMEOUT_MS = 15_000;

/** A test that passes at base and fails at head. */
export interface Regression {
  item: Item;
  /** The files through which Playwright loads it, absolute, where they are not its own. */
  loaders?: string[];
  /** Its titles. Absent for a draft, which is alone in its file. */
  titles?: string[];
  /** How long it took at base. */
  greenMs?: number;
}

export interface BlameJob {
  project: Project;
  change: Change;
  runDir: string;
  /** For Playwright. */
  args?: string[];
  progress: Progress;
}

/** `broken`: the test did not run to its end, as where the app does not start with these edits reverted. */
type TrialOutcome = 'green' | 'red' | 'broken';

export class OutOfTrials extends Error {}

export class Trials {
  count = 0;
  /** Why the app last failed to start, as long as it has never started. */
  neverStarted: string | undefined;
  private hasStarted = false;
  private slowestMs = 0;
  private readonly seen = new Map<string, Map<Regression, TrialOutcome>>();

  constructor(
    private readonly job: BlameJob,
    private readonly tryOut: TryOut,
  ) {}

  hasSeenRed(test: Regression): boolean {
    return [...this.seen.values()].some((outcomes) => outcomes.get(test) === 'red');
  }

  async cures(test: Regression, pieces: Piece[]): Promise<boolean> {
    const key = JSON.stringify(pieces.map(({ file, line }) => `${file.path}:${line}`).sort());
    const known = this.seen.get(key) ?? new Map();
    if (!known.has(test)) this.seen.set(key, new Map([...known, ...(await this.run([test], pieces))]));
    return this.seen.get(key)?.get(test) === 'green';
  }

  async run(tests: Regression[], pieces: Piece[]): Promise<Map<Regression, TrialOutcome>> {
    if (++this.count > MOST_TRIALS) throw new OutOfTrials();
    const { project, change, args, progress } = this.job;
    progress(`Blame: trial ${this.count}, with ${count(pieces.length, 'edit')} reverted`);
    const fileOf = ({ item }: Regression): string => path.resolve(project.dir, item.file ?? '');
    // A red test often waits out its whole timeout, which a green one does not need.
    const enough = Math.max(SHORTEST_TIMEOUT_MS, ...tests.map(({ greenMs }) => 4 * (greenMs ?? Infinity)));
    const isSlowToFail = Math.max(this.slowestMs, ...tests.map(({ item }) => item.duration_ms ?? 0)) > enough;
    const { outcomes, errors } = await this.tryOut(reverting(change, pieces), {
      files: tests.flatMap((test) => [
        { file: fileOf(test), line: sharesState(readText(fileOf(test)) ?? '') ? undefined : test.item.line },
        ...(test.loaders ?? []).map((file) => ({ file })),
      ]),
      projects: tests.every(({ item }) => item.project)
        ? [...new Set(tests.map(({ item }) => item.project ?? ''))]
        : [],
      limits: isSlowToFail ? { timeout: enough } : {},
      args,
    });
    this.slowestMs = Math.max(this.slowestMs, ...outcomes.map(({ durationMs }) => durationMs));
    this.hasStarted ||= outcomes.length > 0;
    this.neverStarted = this.hasStarted ? undefined : firstLine(errors[0]?.message ?? 'no test ran');
    const isOf = (test: Regression, { file, titles, project: name }: Outcome): boolean =>
      file === fileOf(test) &&
      (test.item.project ?? name) === name &&
      (!test.titles || test.titles.join() === titles.filter(Boolean).join());
    return new Map(
      tests.map((test) => {
        const own = outcomes.filter((outcome) => isOf(test, outcome)).map(({ status }) => status);
        if (own.includes('failed')) return [test, 'red'];
        return [test, own.length > 0 && !own.includes('skipped') ? 'green' : 'broken'];
      }),
    );
  }
}
