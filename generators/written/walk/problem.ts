// A step that could not be written, in words.

import type { StepQuestion } from '../../../src/core/runs/results.js';
import { redact } from '../../../src/core/secrets/redact.js';
import type { WrittenStep } from '../flow.js';

export interface StepProblem {
  step: WrittenStep;
  reason: string;
  candidates: string[];
  isMissing: boolean;
  /** What somebody who would finish the step needs to know. */
  question?: StepQuestion;
}

export function problemInWords(source: string, { step, reason, candidates, isMissing }: StepProblem): string {
  const others = candidates.length > 0 ? ` ${isMissing ? 'Nearest' : 'Candidates'}: ${candidates.join('; ')}.` : '';
  return `${source}:${step.line}: ${shownText(step)} — ${reason}.${others}`;
}

/** The comment that stands above a step's code. */
export function shownText({ text }: WrittenStep): string {
  return redact(text);
}
