// What a rule for harm is given, and what it finds.

import type { Triage } from '../../src/core/runs/results.js';
import type { Observation } from '../../src/page/observation.js';
import type { Check } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Replayed, Visit } from '../paths/visit.js';

export interface Harm {
  rule: string;
  /** Equal for the same harm, wherever it is seen. */
  signature: string;
  /** In a few words: `TypeError: total is not a function`. */
  summary: string;
  /** What a sound app does instead: `throws no error`. */
  sound: string;
  symptom: Triage['symptom'];
  owner: Triage['owner'];
  confidence: Triage['confidence'];
  /** A check of the harm itself, beside those of what the base showed. */
  check?: Check;
  stack?: string;
  /** What the page does afterwards is no part of this harm, and is still worth a test. */
  leavesPageWorking?: boolean;
}

export interface HarmContext {
  visit: Visit;
  seen: Replayed;
  /** The other side on the same path. Undefined where it could not take it. */
  other: Replayed | undefined;
  /** Each side before the last step. */
  before: { seen: Observation | undefined; other: Observation | undefined };
  hints: DiffHints;
}

export type HarmSign = Omit<Harm, 'rule' | 'signature'> & { signature?: string };

export type HarmRules = Record<string, (given: HarmContext) => HarmSign[]>;

export const FRONT = { owner: 'frontend', confidence: 'high' } as const;
