// The search waits for the page after each step, and a test does not. So a draft waits for what a slow step showed.

import { ancestorsOf, nodeAt, type Observation } from '../../src/page/observation.js';
import type { Check, Step } from '../../src/page/scenario.js';
import { isLasting } from '../paths/lasting.js';
import { hasStored, showsNewKey, trailOf, type Visit } from '../paths/visit.js';
import { holds, visibility } from './checks.js';
import { differencesOf } from './differences.js';

const MOST_TRIED = 10;

/** The visit's steps, with a check after each earlier one that saved something or showed a spinner. */
export function withWaypoints(visit: Visit): Step[] {
  return trailOf(visit).flatMap((one): Step[] => {
    const own = one.steps.slice(one.candidate.from?.steps.length ?? 0);
    const check =
      one !== visit && (hasStored(one) || one.head.wasBusy || one.candidate.otherSide) ? outcomeOf(one) : undefined;
    return check ? [...own, { do: 'expect', check, isWaypoint: true }] : own;
  });
}

/** Something that the step brought about on each side that took it, so that waiting for it tells nothing about the change. */
function outcomeOf(visit: Visit): Check | undefined {
  const { head, base, candidate } = visit;
  const before = head.prior ?? candidate.from?.head.page;
  if (!candidate.from || !before || !base) return undefined;
  const holdsAtBase = (check: Check): boolean => base.stoppedAt !== undefined || holds(check, base.page);
  const appeared = differencesOf(head.page, before).filter(({ kind }) => kind === 'added');
  // A message says that the work is done. A counter or a tip may say anything.
  const telling = appeared.filter(({ after }) => /\p{L}{3}/u.test(after) && !showsNewKey(visit, after));
  for (const { head: index = 0 } of telling.slice(0, MOST_TRIED)) {
    const [check] = visibility(index, head.page, isLasting);
    const isChance = head.page.isRandom && !isMessage(head.page, index);
    if (check && !isChance && holds(check, head.page) && holdsAtBase(check) && !holds(check, before)) return check;
  }
  return undefined;
}

export function isMessage(page: Observation, index: number): boolean {
  return [index, ...ancestorsOf(page, index).slice(0, 5)].some((at) => {
    const { role, classes, name } = nodeAt(page, at);
    return /^(alert|status|heading)$/.test(role) || /toast|notif|snack/i.test(classes + name);
  });
}
