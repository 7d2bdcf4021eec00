// On a record that the user has just made, its owner and the user are the same, and so a change that mixes the two up
// shows nothing. Where changed code first ran on such a record, the same control is tried on one that was there before.
import { nodeAt } from '../../src/page/observation.js';
import { MARK, UNIQUE } from '../../src/page/scenario.js';
import { recordOf, shapeOf } from '../paths/same-control.js';
import { type Candidate, trailOf, type Visit } from '../paths/visit.js';

/** As much as the change itself. */
const SCORE = 100;

export function otherRecordCandidates(visit: Visit): Candidate[] {
  const { from, moves, key } = visit.candidate;
  const [move] = moves;
  if (!from || !visit.wrote || visit.newPoints.length === 0 || moves.length > 1 || move?.do !== 'click') return [];
  if (!recordOf(from.head.page, move.node).includes(UNIQUE)) return [];
  const [shape, { name }] = [shapeOf(from.head.page, move.node), nodeAt(from.head.page, move.node)];
  for (const start of trailOf(from)) {
    const { page } = start.head;
    const node = page.nodes.findIndex((one, at) => {
      const record = one.name === name ? recordOf(page, at) : '';
      return record !== '' && !record.includes(UNIQUE) && !record.includes(MARK) && shapeOf(page, at) === shape;
    });
    if (node < 0) continue;
    const deletes = visit.candidate.deletes && 'other';
    const changed = { from: start, score: SCORE, key: `${key}|other record`, writes: true };
    return [{ ...visit.candidate, ...changed, moves: [{ do: 'click', node }], deletes }];
  }
  return [];
}
