// How alike two fingerprints are, from 0 to 1.
import { sharedWords } from '../core/text/likeness.js';

/** The fields of a fingerprint that are compared. */
interface Features {
  tag: string;
  role: string;
  wording: string;
  classes: string;
  containers: string[];
  box: number[];
  placeholder?: string;
  testId?: string;
  id?: string;
  href?: string;
  fieldName?: string;
  item?: string;
  before?: string;
  after?: string;
}

/** Undefined where the old element had no such feature. */
type Measure = (old: Features, now: Features) => number | undefined;

/** Sharing some words counts for less than being the same. */
function words(read: (print: Features) => string | undefined): Measure {
  return (old, now) => {
    const [a, b = ''] = [read(old), read(now)];
    return !a ? undefined : a === b ? 1 : 0.6 * sharedWords(a, b);
  };
}

function nearness({ box: [x = 0, y = 0] }: Features, { box: [otherX = 0, otherY = 0] }: Features): number {
  return 1 / (1 + Math.hypot(x - otherX, y - otherY) / 100);
}

const MEASURES: [weight: number, Measure][] = [
  [3, words((print) => print.wording)],
  [2.5, words((print) => print.testId)],
  [2, words((print) => print.id)],
  [2, words((print) => print.fieldName)],
  [2, words((print) => print.href)],
  [2, words((print) => print.item)],
  [1.5, words((print) => print.containers.join(' '))],
  [1, words((print) => print.placeholder)],
  [1, words((print) => print.classes)],
  [1, words((print) => print.before)],
  [1, words((print) => print.after)],
  [1, (old, now) => (Number(old.role === now.role) + Number(old.tag === now.tag)) / 2],
  [1, nearness],
];

export function likeness(old: Features, now: Features): number {
  let [sum, weights] = [0, 0];
  for (const [weight, measure] of MEASURES) {
    const value = measure(old, now);
    if (value === undefined) continue;
    sum += weight * value;
    weights += weight;
  }
  return sum / weights;
}
