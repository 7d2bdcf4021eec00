// What the search did not reach or could not do, and the faults that were there before the change.

import type { Side } from '../../src/app/app.js';
import { describeOutward, howToAllow } from '../../src/app/network/policy.js';
import type { Target } from '../../src/change/targets.js';
import type { Coverage, Finding } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import type { LineCoverage } from '../../src/coverage/line-coverage.js';
import type { Refusal } from '../../src/page/gate.js';
import { MOST_NODES } from '../../src/page/observation.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import type { Discovery } from '../compare/discovery.js';
import { harmIn } from '../compare/harm.js';
import type { Judge } from '../compare/judge.js';
import type { SearchResult } from '../compare/search-result.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isMocked, reachesChange, type Visit } from '../paths/visit.js';
import { routeOf } from '../search/page-candidates.js';
import type { Search } from '../search/search.js';
import { pathInWords } from '../spec/words.js';
import { lineReport } from './line-report.js';

const HELD_BACK: Partial<Record<Refusal, string>> = {
  delete: 'it would delete data that this run did not create. "allow_deletes: true" in .pr-test.yml allows that',
  'remote write':
    'it would change data on a host that is not local. "allow_remote_writes: true" in .pr-test.yml allows that',
};

interface FinishedSearch {
  search: Search;
  judge: Judge;
  /** What the judge and the audits saw to differ. */
  shown: Discovery[];
  hints: DiffHints;
  coverage: LineCoverage;
  hadBase: boolean;
  head: Side;
}

export function remainderOf(outcome: FinishedSearch): Omit<SearchResult, 'discoveries'> {
  const { search, judge, hints, hadBase } = outcome;
  const measuresServer = (outcome.head.seal?.counting.length ?? 0) > 0;
  const { coverage, hunks } = lineReport({
    ...outcome,
    discoveries: outcome.shown,
    measuresServer,
    hasMigrated: outcome.head.seal?.hasMigrated,
  });
  const reached = hints.reach.places.filter(({ distance }) => distance < Infinity).map(({ path }) => path);
  const walls = [...search.walls.hidden].filter(
    (route) => reached.length === 0 || reached.some((path) => path.startsWith(route)),
  );
  const uncompared = new Map<string, number>();
  for (const { noBase, skippedAtBase } of hadBase ? search.visits : []) {
    const reason = skippedAtBase === 'out of time' ? 'the time budget ended before the base was asked' : noBase;
    if (reason) uncompared.set(reason, (uncompared.get(reason) ?? 0) + 1);
  }

  const notes = [
    ...(walls.length > 0 ? [`A login wall hid ${walls.slice(0, 5).join(', ')}.`] : []),
    ...(search.ranOutOfTime ? ['The time budget ended before the search did. --budget SECONDS gives it more.'] : []),
    ...[...uncompared]
      .slice(0, 3)
      .map(([reason, paths]) => `${count(paths, 'path')} could not be compared: ${reason}.`),
    ...(judge.unconfirmed > 0
      ? [`${count(judge.unconfirmed, 'path')} seemed to differ, but could not be looked at again.`]
      : []),
    ...[...search.held].flatMap(([refusal, where]) =>
      HELD_BACK[refusal] ? [`Not done: ${where}; ${HELD_BACK[refusal]}.`] : [],
    ),
    ...(search.held.has('unsealed')
      ? [`Not done: ${search.held.get('unsealed')}; ${outcome.head.whyReadOnly()}.`]
      : []),
    ...[...search.troubles].slice(0, 3),
    ...search.visits
      .filter(({ head }) => head.page.nodes.length >= MOST_NODES)
      .slice(0, 1)
      .map(({ head }) => `Only the first ${count(MOST_NODES, 'element')} of ${head.page.url} were compared.`),
    ...(outcome.head.whyUnsealed() ? leftBehind(search.visits) : []),
  ];
  const isUnseen =
    judge.discoveries.length === 0 && hints.targets.some((target) => mayBeHidden(target, coverage, outcome));
  const blocked =
    isUnseen && walls.length > 0
      ? {
          cause: `a login wall hid ${walls.slice(0, 5).join(', ')}, so the change could not be seen.`,
          remedy: 'Set PROCTOR_USERNAME and PROCTOR_PASSWORD, or give the Playwright config a storageState that works.',
        }
      : search.visits.length === 0
        ? {
            cause: `no page of the app could be loaded. ${[...search.troubles][0] ?? ''}`.trim(),
            remedy: 'Check that it opens in a browser.',
          }
        : undefined;
  const pages = new Set(search.visits.map(({ head }) => routeOf(head.page.url, hints))).size;
  return {
    coverage,
    notes,
    blocked,
    pages,
    findings: [...unjudged(judge), ...oldFaults(outcome)],
    behaviour: judge.uncheckable,
    hunks,
    review: judge.questions,
    doubt: doubtOf(outcome),
  };
}

function unjudged(judge: Judge): Finding[] {
  return [...judge.unjudged.values()].slice(0, 5).map(({ visit, summary, stopped }) => ({
    severity: 'low',
    title: `Not judged: ${summary}`,
    description: `Seen at head only, on ${pathInWords(visit)}, after proctor stopped ${describeOutward(stopped)}.`,
    suggestion: `If that is a test account, ${howToAllow([stopped.host])}.`,
  }));
}

/** What the search sent to the app, which may have kept it. */
function leftBehind(visits: Visit[]): string[] {
  const saved = visits.filter(({ wrote }) => wrote);
  const requests = saved.flatMap(({ head }) =>
    head.happenings.exchanges
      .filter(({ method, status }) => !/^(GET|HEAD|OPTIONS)$/.test(method) && status >= 200 && status < 400)
      .map(({ method, url }) => `${method} ${new URL(url).pathname}`),
  );
  const listed = [...new Set(requests)].slice(0, 8).map((one) => {
    const times = requests.filter((other) => other === one).length;
    return times > 1 ? `${one} ${times} times` : one;
  });
  const which = listed.length > 0 ? ` (${listed.join(', ')})` : '';
  return saved.length > 0
    ? [
        `${count(saved.length, 'path')} sent changes to the app${which}. Where it keeps them, the records that were created say "proctor".`,
      ]
    : [];
}

/** A change that also applies to pages that were seen, as a stylesheet does, was not hidden by a wall elsewhere. */
function mayBeHidden(
  { file, kind, side }: Target,
  coverage: Coverage | null,
  { search, hints }: FinishedSearch,
): boolean {
  if (kind === 'code' && side === 'browser' && coverage) return coverage.missed.some((one) => one.file === file);
  const places = hints.reach.places.filter(({ targets }) => targets.includes(file));
  if (places.length === 0) return kind !== 'style' && kind !== 'config' && kind !== 'asset';
  return !places.some(({ path }) => search.walls.seen.has(path) && !isEntranceAddress(path));
}

/** Faults that the base has too, and those that no base was there to compare with. Neither fails the run. */
function oldFaults({ search, hints }: FinishedSearch): Finding[] {
  const found = new Map<string, Finding>();
  for (const visit of search.visits.filter((one) => !isMocked(one) && !one.effects?.stopped.length)) {
    const atBase = visit.base ? harmIn('base', visit, visit.base, hints).map(({ signature }) => signature) : undefined;
    for (const { signature, summary } of harmIn('head', visit, visit.head, hints)) {
      // An address that the search made up is rightly missing.
      const isGuess = signature === 'error page|missing' && !visit.candidate.from && !visit.isLinked;
      if (isGuess || found.has(signature) || (atBase && !atBase.includes(signature))) continue;
      found.set(signature, {
        severity: atBase ? 'info' : 'low',
        title: `${atBase ? 'Also at base' : 'Not compared with the base'}: ${summary}`,
        description: `Seen on ${pathInWords(visit)}.`,
        suggestion: atBase ? 'This change did not cause it.' : 'Check whether this change caused it.',
      });
    }
  }
  return [...found.values()].slice(0, 8);
}

/** Why the run cannot say that nothing else has changed. */
function doubtOf({ search, judge, hadBase }: FinishedSearch): string | undefined {
  const reaching = search.visits.filter(reachesChange);
  if (!hadBase) return 'The base did not run, so nothing was compared.';
  if (judge.unjudged.size > 0) return 'Something failed after proctor stopped a write, and could not be judged.';
  if (judge.unconfirmed > 0)
    return `${count(judge.unconfirmed, 'path')} seemed to differ, and could not be looked at again.`;
  if (reaching.some(({ base }) => !base) || !search.visits.some(({ base }) => base))
    return 'The base could not take the paths that reach the change.';
  return undefined;
}
