// Takes proposed paths at base too, and decides what they show. A proposer's checks count only where the browser agrees.
import path from 'node:path';
import { BaseUnavailable } from '../../src/app/app.js';
import type { Progress } from '../../src/core/system/progress.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import type { LineCoverage } from '../../src/coverage/line-coverage.js';
import type { Check } from '../../src/page/scenario.js';
import { holds } from '../compare/checks.js';
import { chooseAnchor, needsAnchor } from '../compare/choose-checks.js';
import { describeVisit } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import { Judge } from '../compare/judge.js';
import { replay } from '../compare/replay.js';
import { contrast, mayBeData, newHarm } from '../compare/suspicion.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isLasting } from '../paths/lasting.js';
import type { RunningSides } from '../paths/running-sides.js';
import { startOf, trailOf, type Visit } from '../paths/visit.js';
import { checkInWords, pathInWords, slugOf } from '../spec/words.js';
import type { PathRecorder } from './path-recorder.js';

const PATH_MS = 60_000;

/** A path as it was proposed, with the checks that the head met at its end. */
export interface ProposedPath {
  visit: Visit;
  checks: Check[];
  title: string;
  /** Whether it is worth a draft even where the base behaves the same. */
  mayGuard: boolean;
  /** Inside the run folder. */
  screenshot?: string;
}

export interface ComparisonContext {
  sides: RunningSides;
  hints: DiffHints;
  coverage: LineCoverage;
  runDir: string;
  progress: Progress;
}

export interface ComparedPaths {
  discoveries: Discovery[];
  /** Each check that was left out, and why. */
  refusals: string[];
}

/** The path that the recorder has come to, with a picture of its end. */
export async function pathOf(
  recorder: PathRecorder,
  runDir: string,
  rest: Omit<ProposedPath, 'visit'>,
): Promise<ProposedPath[]> {
  if (!recorder.last) return [];
  const screenshot = `images/proposed-${recorder.visits.indexOf(recorder.last)}.png`;
  const taken = await recorder
    .here()
    .then(({ page }) => page.screenshot({ path: path.join(runDir, screenshot), timeout: 5000 }))
    .catch(() => undefined);
  return recorder.last ? [{ ...rest, visit: recorder.last, screenshot: taken && screenshot }] : [];
}

export async function comparePaths(paths: ProposedPath[], context: ComparisonContext): Promise<ComparedPaths> {
  const { sides, hints, coverage, runDir } = context;
  const visitsOf = (some: ProposedPath[]): Visit[] => [...new Set(some.flatMap(({ visit }) => trailOf(visit)))];
  const compared: ComparedPaths = { discoveries: [], refusals: [] };
  if (paths.length === 0) return compared;
  const { isUsers } = (await sides.enter('head')).side;
  await replayAtBase(visitsOf(paths), context);

  // The head starts anew, so that a random value from its start does not pass for a difference.
  await sides.stop('head');
  const undecided: ProposedPath[] = [];
  for (const one of paths) {
    const harms = trailOf(one.visit).flatMap((visit) => newHarm(visit, visit.head, new Set(), hints));
    // What follows harm must never be asserted as the new behaviour, whoever asks for it.
    const harm = harms.find(({ rule }) => rule !== 'console error');
    if (harm && one.checks.length > 0)
      compared.refusals.push(`the checks of ${pathInWords(one.visit)}, because ${harm.summary}`);
    const found = harm ? undefined : await withOwnChecks(one, hints, isUsers, compared.refusals);
    if (found) compared.discoveries.push(found);
    if (!found || harms.length > 0) undecided.push(one);
  }

  const judge = new Judge({ hints, coverage, runDir, recorded: false });
  const visits = visitsOf(undecided);
  if (judge.suspects(visits).length > 0) {
    const walker = sides.walk(await sides.enterClean('head'), { styles: hints.styled, coverage });
    await sides.warmUp(walker, (visits[0] as Visit).candidate.persona, startOf((visits[0] as Visit).steps));
    await judge.confirm(walker, visits, Date.now() + PATH_MS * undecided.length);
  }
  const isNew = ({ scenario }: Discovery): boolean =>
    compared.discoveries.every((one) => one.scenario.id !== scenario.id);
  return { ...compared, discoveries: [...compared.discoveries, ...judge.discoveries.filter(isNew)] };
}

export async function replayAtBase(visits: Visit[], { sides, hints, progress }: ComparisonContext): Promise<void> {
  const [first] = visits as [Visit];
  try {
    const base = await sides.enter('base');
    progress('Taking the proposed steps at base');
    const walker = sides.walk(base, { styles: hints.styled });
    await sides.warmUp(walker, first.candidate.persona, startOf(first.steps));
    await replay(walker, visits, Date.now() + PATH_MS * visits.length, base.failure);
  } catch (error) {
    if (!(error instanceof BaseUnavailable)) throw error;
    for (const visit of visits) Object.assign(visit, { base: undefined, noBase: error.message });
  }
}

async function withOwnChecks(
  one: ProposedPath,
  hints: DiffHints,
  isUsers: boolean,
  refusals: string[],
): Promise<Discovery | undefined> {
  const { visit, mayGuard } = one;
  const { head, base } = visit;
  const before = visit.candidate.from?.head.page;
  const refuse = (check: Check, why: string): false => {
    refusals.push(`the check "${checkInWords(check)}", because ${why}`);
    return false;
  };
  const pages = trailOf(visit).flatMap((step) => [step.head.page, ...(step.base ? [step.base.page] : [])]);
  const sound = one.checks.filter((check) => {
    if (!isLasting(JSON.stringify(check))) return refuse(check, 'it holds a time, an id or a secret');
    const isNegative = needsAnchor(check, undefined);
    return (
      !(isNegative && pages.every((page) => holds(check, page))) || refuse(check, 'it cannot fail: no page showed that')
    );
  });
  const telling = sound.filter((check) => !base || !holds(check, base.page));
  if (telling.length === 0 && !mayGuard) for (const check of sound) refuse(check, 'it holds at base too');
  const checks = telling.length > 0 ? telling : mayGuard ? sound : [];
  if (checks.length === 0) return undefined;

  const given = sound.filter((check) => !checks.includes(check));
  const atBase = base && base.stoppedAt === undefined && base.page.url === head.page.url ? [base.page] : [];
  const lacksAnchor = sound.every((check) => needsAnchor(check, before));
  const anchors = lacksAnchor
    ? [...(await chooseAnchor([head.page, ...atBase], before, async () => true)), ...given]
    : given;
  const all = telling.length > 0 ? (contrast(visit, head.page, hints)?.differences ?? []) : [];
  const said = JSON.stringify(checks);
  const meant = all.filter(({ before: was, after }) =>
    [was, after].some((text) => text && said.includes(text.slice(0, 40))),
  );
  const found = titled(
    describeVisit(visit, { checks, anchors, differences: meant.length > 0 ? meant : all }, hints),
    one,
  );
  if (all.length === 0) found.behaviour.after = checks.map(checkInWords).join(', ');

  // A base that lacks a control for some other reason, such as its data, proves nothing by failing there.
  const stopped = trailOf(visit).filter((step) => step.base?.stoppedAt !== undefined);
  const isByChange = stopped.some((step) => contrast(step, step.head.page, hints)?.differences.length);
  if (stopped.length > 0 && !isByChange) found.scenario.newFromStep = undefined;
  const isDoubtful = isUsers && base && telling.length > 0 && mayBeData(visit, all, hints);
  return isDoubtful ? { ...found, noBase: 'the difference may come from the data in your running server' } : found;
}

/** Under the proposer's title, where there is one. */
export function titled(found: Discovery, { title: given, screenshot }: ProposedPath): Discovery {
  const title = asTitle(given);
  const scenario = title ? { ...found.scenario, title, slug: slugOf(title) } : found.scenario;
  return { ...found, scenario, screenshot, relation: 'direct', objective: 'primary' };
}

/** Playwright would read an `@word` as a tag, by which a suite chooses what to run. */
export function asTitle(text: string): string {
  return oneLine(text.replace(/(^|\s)@+/g, '$1'), 100);
}
