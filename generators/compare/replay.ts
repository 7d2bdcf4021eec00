// Takes the head's paths at base, and tells a base that differs from one that merely does not work.

import { BaseUnavailable } from '../../src/app/app.js';
import type { PageLook } from '../../src/page/app-tab.js';
import { resolve } from '../../src/page/selectors.js';
import { isLoginWall } from '../paths/login.js';
import type { PathWalker } from '../paths/path-walker.js';
import { ownSteps, reachesChange, startOf, trailOf, type Visit } from '../paths/visit.js';
import { areaOf, closeUp } from './close-ups.js';
import { stepAtBase } from './counterpart.js';
import { differencesOf } from './differences.js';

const MOST_PICTURED = 20;

/** Fills in `base`, `noBase` or `skippedAtBase` on each visit. */
export async function replay(
  walker: PathWalker,
  visits: Visit[],
  deadline: number,
  signInFailure: string | undefined,
): Promise<void> {
  const needed = new Set(visits.filter((one) => reachesChange(one) || one.candidate.kind === 'link').flatMap(trailOf));
  const started = walker.clock.now();
  const pictured = new Set<string>();
  for (const [index, visit] of visits.entries()) {
    const { from, persona } = visit.candidate;
    // The order is the head's, so that data changes alike. When time is short, the least promising are left out.
    const pace = (walker.clock.now() - started) / Math.max(index, 1);
    const isShort = walker.clock.now() + pace * visits.slice(index).filter((one) => needed.has(one)).length > deadline;
    if (from?.base?.stoppedAt !== undefined) visit.base = from.base;
    else if (from && !from.base) Object.assign(visit, { noBase: from.noBase, skippedAtBase: from.skippedAtBase });
    else if (signInFailure && persona.signedIn) visit.noBase = `signing in failed at base: ${signInFailure}`;
    else if (isShort && !needed.has(visit) && index > 0) visit.skippedAtBase = 'out of time';
    else {
      walker.deadline = Math.max(deadline, walker.clock.now()) + 30_000;
      if (from?.base) {
        const { page } = from.base;
        const own = visit.steps.slice(from.steps.length).map((step) => stepAtBase(step, from.head.page, page));
        visit.baseSteps = [...(from.baseSteps ?? from.steps), ...own];
      }
      await replayOne(walker, visit, false);
      // A development server that has just found a new dependency fails one load, and then recovers.
      if (!visit.base && !from) await replayOne(walker, visit, true);
      await pictureBase(walker, visit, pictured);
    }
    const failure = walker.side.failure();
    if (failure) throw new BaseUnavailable(`the base stopped: ${failure}`);
  }
}

/** Fills in `base` where what the base has shown already lacks the visit's first control. */
export function foretellStop(visit: Visit): boolean {
  const { from } = visit.candidate;
  const [step] = ownSteps(visit);
  if (!from?.base || !step) return false;
  const { page, stoppedAt } = from.base;
  const isMissing =
    'target' in step &&
    step.target &&
    resolve(page, step.target).length === 0 &&
    stepAtBase(step, from.head.page, page) === step;
  if (stoppedAt === undefined && !isMissing) return false;
  visit.base = { ...from.base, closeUp: undefined, stoppedAt: stoppedAt ?? from.steps.length };
  return true;
}

/** The base is not looked at again, so its picture is taken wherever something differs for the first time. */
async function pictureBase(walker: PathWalker, visit: Visit, pictured: Set<string>): Promise<void> {
  const { base, head, candidate } = visit;
  if (!base || base.stoppedAt !== undefined || pictured.size >= MOST_PICTURED) return;
  const all = differencesOf(head.page, base.page);
  const seenBefore = candidate.from?.base ? differencesOf(candidate.from.head.page, candidate.from.base.page) : [];
  const fresh = all.filter(({ signature }) => !seenBefore.some((one) => one.signature === signature));
  const key = `${head.page.url} ${fresh.map(({ signature }) => signature)}`;
  if (fresh.length === 0 || pictured.has(key)) return;
  pictured.add(key);
  const area = areaOf(fresh, head.page, base.page);
  const picture = await closeUp(await walker.tabOf(candidate.persona), base.page, area);
  base.closeUp = picture && { area, picture };
}

async function replayOne(walker: PathWalker, visit: Visit, afresh: boolean): Promise<void> {
  const outcome = await walker.inTime(walker.repeat(visit, afresh)).catch(() => walker.drop(visit.candidate.persona));
  if (outcome?.tab.gate.refused === 'reaches the head') {
    throw new BaseUnavailable(
      "the base's pages call your running server, which is the head. Stop it, and proctor runs both sides",
    );
  }
  const path = startOf(visit.steps);
  const seen = outcome?.seen;
  const fault = seen && !faultOf(visit.head) ? faultOf(seen) : undefined;
  const isLockedOut =
    seen &&
    visit.candidate.persona.signedIn &&
    !visit.candidate.from &&
    isLoginWall(path, seen) &&
    !seen.happenings.exchanges.some(({ status }) => status === 403) &&
    !isLoginWall(path, visit.head);
  if (!seen || (seen.stoppedAt !== undefined && !visit.candidate.from)) visit.noBase = `the base did not serve ${path}`;
  else if (fault) visit.noBase = `the base did not serve ${path}: ${fault}`;
  else if (isLockedOut) visit.noBase = 'the base did not accept the sign-in';
  else Object.assign(visit, { base: seen, noBase: undefined });
}

/** Signs that the app could not be built or served, as opposed to behaving otherwise. */
export function faultOf({ page, happenings }: PageLook): string | undefined {
  if (page.overlay) return page.overlay;
  const failed = happenings.exchanges.find(({ type, status, method }) =>
    type === 'script'
      ? status === 0 || status >= 500
      : status === 0 || status === 502 || status === 504 || (type === 'document' && method === 'GET' && status >= 500),
  );
  return failed && `${new URL(failed.url).pathname} answered ${failed.status || 'nothing'}`;
}
