// Offers the search the paths of the project's tests, one part after the other, as candidates.
import type { Step } from '../../src/page/scenario.js';
import type { Persona } from '../paths/personas.js';
import type { Candidate, CandidateSource, Visit } from '../paths/visit.js';
import { pageCandidate } from '../search/page-candidates.js';
import { targetInWords } from '../spec/words.js';

/** Above the search's own ideas. */
const SCORE = 140;
const DOING: Partial<Record<Step['do'], string>> = {
  click: 'clicking',
  tap: 'tapping',
  'double-click': 'double-clicking',
  'right-click': 'right-clicking',
  hover: 'hovering over',
  fill: 'filling in',
  select: 'choosing in',
  check: 'checking',
  uncheck: 'unchecking',
};

export class SuitePaths implements CandidateSource {
  private readonly starts: Candidate[] = [];
  /** By a candidate's key, the parts that tests took next. Tests that begin alike share their first visits. */
  private readonly next = new Map<string, Step[][]>();

  /** Paths that are added first are taken first. */
  add(persona: Persona, [first = [], ...rest]: Step[][]): void {
    if (first[0]?.do !== 'goto') return;
    const start = { ...pageCandidate(persona, first[0].path, SCORE - this.starts.length), fromSuite: true as const };
    this.starts.push(start);
    let { key } = start;
    for (const part of rest) {
      this.next.set(key, [...(this.next.get(key) ?? []), part]);
      key = keyOf(key, part);
    }
  }

  first(): Candidate[] {
    return this.starts;
  }

  after(visit: Visit): Candidate[] {
    const { persona, key } = visit.candidate;
    return (this.next.get(key) ?? []).map((part) => {
      const enters = part.some((step) => step.do === 'fill');
      return {
        persona,
        from: visit,
        moves: part.map((step) => ({ do: 'step', step })),
        score: SCORE + 10,
        key: keyOf(key, part),
        label: labelOf(part.at(-1) as Step),
        fromSuite: true,
        writes: true,
        ...(enters && { input: 'valid' }),
      };
    });
  }
}

function keyOf(before: string, part: Step[]): string {
  return `${before}|${JSON.stringify(part)}`;
}

function labelOf(step: Step): string {
  if (step.do === 'goto') return `going on to ${step.path}`;
  if (step.do === 'press') return `pressing ${step.key}`;
  if ('target' in step && step.target) return `${DOING[step.do] ?? 'using'} ${targetInWords(step.target)}`;
  return step.do === 'reload' ? 'reloading' : step.do === 'type' ? 'typing' : `going ${step.do}`;
}
