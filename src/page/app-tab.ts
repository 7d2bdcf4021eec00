// All that the search needs of a tab. `Tab` does it with a browser, and the tests with a model of an app.
import type { CoveragePoint } from '../coverage/line-coverage.js';
import type { Gate } from './gate.js';
import type { Happenings } from './happenings.js';
import type { NamingOptions } from './name-element.js';
import type { Observation, Obstacle } from './observation.js';
import type { Selector, Step } from './scenario.js';

/** What a page shows once it has settled, and what happened since the last look at it. */
export interface PageLook {
  page: Observation;
  happenings: Happenings;
  /** The changed code that ran. */
  ran: Set<CoveragePoint>;
  /** Whether any of `ran` was the browser's own doing. */
  ranInBrowser?: boolean;
  /** What the look before this one saw. Unlike an earlier load of the page, it holds the same random texts. */
  prior?: Observation;
  /** The page showed a spinner before it settled. */
  wasBusy?: boolean;
}

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface AppTab {
  /** What `UNIQUE` stands for until the next reset. */
  readonly unique: string;
  /** How long the last page took to load, before its scripts asked for any data. */
  readonly loadMs: number;
  /** No wait goes on past this time. */
  deadline: number;
  readonly gate: Gate;

  /** Performs a step without waiting for the page to finish with it. False where the page does not allow it. */
  attempt(step: Step): Promise<boolean>;
  /** Returns to how a new test would begin. */
  reset(): Promise<void>;
  /** Has the app's own router leave the page and come to `url`. Undefined where no router answered. */
  reenter(url: string): Promise<PageLook | undefined>;
  renewUnique(): void;
  close(): Promise<void>;

  observe(): Promise<Observation>;
  /** Waits for the page to settle, and observes it. */
  rest(): Promise<Observation>;
  look(): Promise<PageLook>;
  /** A selector for a node of the latest observation, confirmed on the page. */
  name(seen: Observation, index: number, options?: NamingOptions): Promise<Selector | undefined>;
  count(target: Selector): Promise<number>;
  isVisible(target: Selector): Promise<boolean>;
  obstacleTo(target: Selector): Promise<Obstacle | undefined>;
  /** Those of `texts` that the document holds out of sight: in a closed dialog, in a folded section. */
  hiddenAmong(texts: string[]): Promise<string[]>;
  /** Whether a lasting cookie that the tab began with is gone. */
  hasLostSession(): Promise<boolean>;
  /** A PNG of the viewport, or of a part of the page. Undefined where none could be taken. */
  picture(area?: Area): Promise<Buffer | undefined>;
  /** Where in the source a position of a served script lies. */
  sourceOf(url: string, line: number, column: number): Promise<{ source: string; line: number } | undefined>;
}
