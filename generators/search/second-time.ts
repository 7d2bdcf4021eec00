// A dialog that is opened a second time shows what the first time left in it.
import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { Step } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { isFreeText, validValue } from '../paths/field-values.js';
import { asMoves, type Candidate, type CandidateMove, trailOf, type Visit } from '../paths/visit.js';

const isDialog = ({ role }: { role: string }): boolean => /dialog$/.test(role);
const hasDialog = (page: Observation): boolean => page.nodes.some(isDialog);

/** For a step that ran changed code and closed a dialog with a field: the same, with something typed, then the way back in. */
export function secondTimeCandidates(visit: Visit): Candidate[] {
  const { from, input, label, score, key, persona, deletes } = visit.candidate;
  if (!from || visit.newPoints.length === 0 || hasDialog(visit.head.page)) return [];
  const { page } = from.head;
  const field = page.nodes.findIndex(
    (node, index) => isFreeText(node) && ancestorsOf(page, index).some((at) => isDialog(nodeAt(page, at))),
  );
  const wayIn = field < 0 ? [] : wayBackIn(from, visit.head.page);
  if (wayIn.length === 0) return [];
  const again = { persona, score: score + 10, key: `${key}|again`, label: `${label} and opening it again` };
  if (input) return [{ ...again, from: visit, moves: asMoves(wayIn) }];
  const typing: CandidateMove = { do: 'fill', node: field, value: validValue(nodeAt(page, field)) };
  return [
    { ...again, from, deletes, moves: [typing, ...asMoves([...visit.steps.slice(from.steps.length), ...wayIn])] },
  ];
}

/** The last steps that opened the dialog, from the first whose control `now` still shows. */
function wayBackIn(inside: Visit, now: Observation): Step[] {
  const opener = trailOf(inside).findLast(({ candidate }) => candidate.from && !hasDialog(candidate.from.head.page));
  const steps = opener?.steps ?? [];
  const start = steps.findLastIndex(
    (step) => 'target' in step && step.target && resolve(now, step.target).length === 1,
  );
  return start < 0 ? [] : steps.slice(start);
}
